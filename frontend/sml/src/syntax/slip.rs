//! Text whose layout says one thing and whose grammar another. A message about such text gets a hint.

use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

#[derive(Clone, Copy)]
pub struct Slip {
    pub(super) span: Span,
    pub(super) hint: &'static str,
}

impl Slip {
    /// Gives the hint to a message about a part of this text, or about the whole.
    pub fn explain(&self, diagnostic: &mut Diagnostic) {
        let is_inside =
            |span: Span| span.file == self.span.file && self.span.start <= span.start && span.end <= self.span.end;
        if diagnostic.labels.first().is_some_and(|label| is_inside(label.span))
            && !diagnostic.message.starts_with("unbound")
        {
            diagnostic.hint = Some(self.hint.into());
        }
    }
}
