//! Closed, well-typed programs, as the text of term files.

mod enumerate;
mod random;
mod types;

pub use enumerate::{Selection, count, enumerate};
pub use random::{random, random_within};
