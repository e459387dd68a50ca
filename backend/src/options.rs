//! What the back end can be asked for.

use crate::error::Result;
use crate::target::{Target, code_generator};
use cranelift_codegen::isa::OwnedTargetIsa;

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
    /// Whether an object has line tables.
    pub debug_info: bool,
    pub target: Target,
}

impl Options {
    pub(crate) fn code_generator(&self) -> Result<OwnedTargetIsa> {
        code_generator(&self.target, self.verify)
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            optimize: true,
            interruptible: false,
            verify: false,
            perf_map: false,
            mlton_options: false,
            debug_info: false,
            target: Target::host(),
        }
    }
}
