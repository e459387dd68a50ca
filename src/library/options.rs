//! How a program is compiled, and what its runs may use.

use crate::pipeline::Settings;
use tertium_runtime::{Limits, Size};

/// How a program is compiled, and what each of its runs may use. The default optimises, and limits the heap and the
/// stack to shares of the machine's memory.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    plain: bool,
    pub(super) limits: Limits,
}

impl Options {
    /// Whether to optimise. The results are the same either way.
    pub fn optimize(self, optimize: bool) -> Self {
        Options { plain: !optimize, ..self }
    }

    /// The most heap that a run may use, in bytes.
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.limits.max_heap = Some(Size(bytes));
        self
    }

    /// The most stack that a run may use, in bytes.
    pub fn max_stack(mut self, bytes: usize) -> Self {
        self.limits.max_stack = Some(Size(bytes));
        self
    }

    /// Ends a run after about this many calls and turns of loops. The count depends on how the program was optimised.
    pub fn fuel(mut self, steps: u64) -> Self {
        self.limits.fuel = Some(steps);
        self
    }

    pub(super) fn settings(&self) -> Settings {
        Settings { optimise: !self.plain, interruptible: self.limits.fuel.is_some(), ..Settings::default() }
    }
}
