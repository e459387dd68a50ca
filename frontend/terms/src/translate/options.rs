//! What the caller chooses of a translation.

use crate::syntax::Program;
use std::str::FromStr;
use tertium_core::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub print: Print,
    /// How many nested constructors of a lazy result are printed.
    pub depth: u64,
    pub optimise: bool,
}

/// What is printed of a result in `pure`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Print {
    #[default]
    Term,
    /// The number that a Church numeral stands for.
    Nat,
    /// The number of its nodes.
    Size,
}

impl Default for Options {
    fn default() -> Self {
        Options { print: Print::Term, depth: 1000, optimise: true }
    }
}

impl Options {
    pub(crate) fn suit(&self, program: &Program) -> Result<(), Diagnostic> {
        if self.print == Print::Term || !program.calculus.is_typed() {
            return Ok(());
        }
        let start = tertium_core::Span { end: program.term.span.start, ..program.term.span };
        Err(Diagnostic::error("`--print nat` and `--print size` are for `calculus pure`")
            .label(start, format!("this term is in `{}`", program.calculus)))
    }
}

impl FromStr for Print {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "term" => Ok(Print::Term),
            "nat" => Ok(Print::Nat),
            "size" => Ok(Print::Size),
            _ => Err("the choices are term, nat and size".into()),
        }
    }
}
