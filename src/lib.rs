#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]

mod adequacy;
#[doc(hidden)]
pub mod cli;
mod library;
mod lsp;
mod pipeline;
mod repl;
mod terminal;

pub use library::{Diagnostic, Error, Label, Options, Output, Position, Program, Severity, Source, compile};
