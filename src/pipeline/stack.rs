//! The stack on which the compiler runs.

use super::failure::{Failure, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Enough for the deepest nesting that the parsers accept. Only the part that is used takes memory.
const STACK_SIZE: usize = 1 << 30;

/// Calls `work` on this thread, with a stack that is given back afterwards. A panic in it becomes a `Failure`.
pub fn with_large_stack<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let size = tertium_runtime::address_space_left().map_or(STACK_SIZE, |left| STACK_SIZE.min(left / 3));
    catching_faults(|| stacker::maybe_grow(size / 2, size, work))
}

pub(super) fn catching_faults<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        let panicked = || Failure::Internal(message.unwrap_or("the compiler panicked").into());
        Err(payload.downcast_ref::<Failure>().cloned().unwrap_or_else(panicked))
    })
}
