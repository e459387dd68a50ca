//! Text that is read otherwise than it was likely meant, which explains the messages about it.

use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

#[derive(Clone, Copy)]
pub enum Slip {
    /// Its layout says one thing, and its grammar another.
    Layout { span: Span, hint: &'static str },
    /// As `f n-1` in a clause of `f n`, which is well typed and seldom ends.
    Recursion { span: Span, hint: &'static str },
    /// An operator of other languages, such as `&&`, which was taken for an argument somewhere in `whole`.
    Operator { operator: Span, whole: Span },
}

fn is_about(diagnostic: &Diagnostic, text: Span) -> bool {
    let place = diagnostic.labels.first().map(|label| label.span);
    place.is_some_and(|span| span.file == text.file && text.start <= span.start && span.end <= text.end)
}

fn is_unbound(diagnostic: &Diagnostic) -> bool {
    diagnostic.message.starts_with("unbound")
}

impl Slip {
    /// Warns of what is likely wrong though nothing else is said about it.
    pub fn warn(self, diagnostics: &mut Vec<Diagnostic>) {
        if let Slip::Recursion { span, hint } = self
            && !diagnostics.iter().any(|it| is_about(it, span))
        {
            let warning = Diagnostic::warning("this function calls itself with its last argument unchanged");
            diagnostics.push(warning.label(span, "").hint(hint));
        }
    }

    /// Gives the messages about this text a hint, or drops those that only follow from another.
    pub fn explain(self, diagnostics: &mut Vec<Diagnostic>) {
        match self {
            Slip::Layout { span, hint } | Slip::Recursion { span, hint } => {
                let concerned = diagnostics.iter_mut().filter(|it| is_about(it, span) && !is_unbound(it));
                concerned.for_each(|diagnostic| diagnostic.hint = Some(hint.into()));
            }
            Slip::Operator { operator, whole } => {
                if diagnostics.iter().any(|it| is_about(it, operator) && is_unbound(it)) {
                    diagnostics.retain(|it| !is_about(it, whole) || is_unbound(it));
                }
            }
        }
    }
}
