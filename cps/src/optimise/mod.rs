//! The optimiser.
//!
//! A pass in `function` changes one function. It sees the rest of the program through a `View`, which it cannot change.
//! A pass in `program` analyses the whole, and simplifies each function that it changes. Every change is one of the
//! named `Rewrite`s, and is counted.

mod function;
mod inlined;
mod pass;
mod program;
mod rewrite;
mod shape;
mod splice;
mod summary;
mod view;

pub use pass::{Pass, Skipped};
pub(crate) use program::{Optimiser, Pool, run};
pub use rewrite::{Counts, Rewrite};
