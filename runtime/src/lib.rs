//! What a running program needs: heap, collector, stack, continuations, thunks and primitives.
//! Internal to Tertium, with no stable interface. `docs/runtime.md` gives the design and its reasons.

#![allow(unsafe_code, reason = "the runtime works on the raw heap and stack of generated code")]

pub mod abi;
mod context;
mod entry;
mod executable;
mod foreign;
mod heap;
mod limits;
mod machine;
mod memory;
mod outcome;
mod output;
mod site;
mod stack;
mod substitute;
mod system;

pub use executable::{EXECUTABLE_ENTRY, ExecutableLimits, FUNCTION_ENTRY};
pub use foreign::foreign_address;
pub use limits::{Limits, Size};
pub use machine::{Config, Interrupter, Machine, Run, Statistics};
pub use outcome::Outcome;
pub use system::{address_space_left, entry_address};
