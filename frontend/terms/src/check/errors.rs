//! The errors of one program, and turns of phrase that they share.

use crate::limits;
use tertium_core::diagnostic::Diagnostic;

/// Keeps the first few errors: the later ones cost time and are seldom read.
#[derive(Default)]
pub struct Errors(pub Vec<Diagnostic>);

impl Errors {
    pub fn report(&mut self, error: impl FnOnce() -> Diagnostic) {
        if self.0.len() < limits::ERRORS {
            self.0.push(error());
        }
    }
}

pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    tertium_core::diagnostic::nearest(name, candidates).map(|near| format!("did you mean `{near}`?"))
}

/// `1 field`, `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
