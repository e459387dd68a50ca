//! What each paper gives the crate.

use crate::outcome::Outcome;
use crate::run::{Run, Stop};
use crate::term::Term;

/// One way to give a program an outcome.
#[derive(Clone, Copy)]
pub struct Semantics {
    pub name: &'static str,
    /// Where it is published.
    pub source: &'static str,
    pub(crate) evaluate: for<'a> fn(&'a Run, Term<'a>) -> Result<Outcome, Stop>,
}
