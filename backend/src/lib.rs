//! Native code for a closure-converted CPS program, through Cranelift. Internal to Tertium, with no stable interface.
//!
//! `lower` turns a function into Cranelift IR and `compile` turns that into bytes. `module` puts those, the `statics`
//! and the collector's tables into a Cranelift module, which is either the `jit` or an `object` file. `target` and `link`
//! hold all that depends on the system.

mod arena;
mod c_symbols;
mod compile;
mod jit;
mod layout;
mod link;
mod lower;
mod module;
mod object;
mod peephole;
mod statics;
mod target;

pub use compile::{Listing, dump};
pub use jit::Jit;
pub use link::CCompiler;
pub use object::object;
pub use target::Target;

use std::fmt;

#[derive(Clone, Debug)]
pub struct Options {
    /// Whether to spend time on better code.
    pub optimize: bool,
    /// Whether the code counts fuel, so that the runtime can stop it.
    pub interruptible: bool,
    /// Whether to run Cranelift's verifier.
    pub verify: bool,
    /// Whether the JIT lists its functions where `perf` looks for them.
    pub perf_map: bool,
    /// Whether an executable takes `@MLton ... --` before its arguments.
    pub mlton_options: bool,
    pub target: Target,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            optimize: true,
            interruptible: false,
            verify: false,
            perf_map: false,
            mlton_options: false,
            target: Target::host(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The program is beyond the limit that the message names.
    Limit(String),
    /// The request cannot be met here: the machine lacks something, or refused it.
    System(String),
    /// A fault in the compiler.
    Internal(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Error::Limit(message) | Error::System(message) | Error::Internal(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Error {}

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Self {
        match error {
            cranelift_module::ModuleError::Allocation { err } => Error::System(format!("no memory for code: {err}")),
            other => Error::Internal(other.to_string()),
        }
    }
}
