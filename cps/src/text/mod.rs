//! The IR as text, which can be read back, and as a Graphviz drawing. `docs/ir.md` describes the form.

mod cursor;
mod declare;
mod dot;
mod listing;
mod mnemonics;
mod names;
mod parse;
mod print;
mod symbols;

pub use declare::parse;
pub use dot::dot;
pub(crate) use listing::{atom, exit, function, op, ty, tys};
