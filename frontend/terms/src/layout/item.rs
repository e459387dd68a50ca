//! What a layout is a sequence of.

use crate::syntax::Name;

/// How far the lines that continue a form are indented.
pub const INDENT: usize = 2;

#[derive(Clone)]
pub(super) enum Item {
    Word(Word),
    Gap,
    IndentedGap,
    TightGap,
    Newline,
    Open { indent: usize },
    Close,
}

#[derive(Clone, PartialEq)]
pub(super) enum Word {
    /// Keywords, symbols and spaces.
    Fixed(&'static str),
    Name(Name),
    Number(i64),
    /// The `=` of a `let rec`, which Nakata writes `be`.
    Be,
    StartMark,
    EndMark,
}
