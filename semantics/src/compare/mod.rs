//! Looks for a context that tells two terms apart.
//!
//! A context is `let it = □ in M`. That loses nothing: the terms are closed, and whatever else a context can do with
//! its hole it can do with `it`. The paper's operational semantics gives the outcomes.

mod choices;
mod contexts;
mod pair;
mod search;
#[cfg(test)]
mod tests;
mod world;

pub use pair::{Mismatch, Pair};
pub use search::{Budget, Report, Witness, search};
