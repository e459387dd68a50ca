//! What a running program needs: heap, collector, stack, continuations, thunks and primitives.
//! Internal to Tertium, with no stable interface. `docs/runtime.md` gives the design and its reasons.

#![allow(unsafe_code, reason = "the runtime works on the raw heap and stack of generated code")]

pub mod abi;
mod context;
mod executable;
mod foreign;
mod limits;
mod machine;
mod outcome;
mod output;

pub use executable::{EXECUTABLE_ENTRY, ExecutableLimits};
pub use foreign::foreign_address;
pub use limits::{Limits, Size};
pub use machine::{Config, Interrupter, Machine, Run, Statistics, entry_address};
pub use outcome::Outcome;
