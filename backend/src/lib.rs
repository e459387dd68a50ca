//! Native code for a closure-converted CPS program, through Cranelift. Internal to Tertium, with no stable interface.
//!
//! `lower` turns a function into Cranelift IR and `compile` turns that into bytes. `module` puts those, the `statics`
//! and the collector's tables into a Cranelift module, which is either the `jit` or an `object` file. `target` and `link`
//! hold all that depends on the system.

mod arena;
mod c_symbols;
mod compile;
mod dwarf;
mod error;
mod jit;
mod layout;
mod link;
mod lower;
mod module;
mod object;
mod options;
mod peephole;
mod places;
mod pool;
mod raising;
mod statics;
mod target;
mod tighten;
mod twins;
mod unit;

pub use compile::{Listing, dump};
pub use error::{Error, Result};
pub use jit::Jit;
pub use link::CCompiler;
pub use object::object;
pub use options::Options;
pub use pool::pool;
pub use target::Target;
