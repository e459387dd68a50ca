//! What a running program needs: heap, collector, stack, continuations, thunks and primitives.
//! Internal to Tertium, with no stable interface. `docs/runtime.md` gives the design and its reasons, and
//! `docs/architecture.md` the layers.

#![allow(unsafe_code, reason = "the runtime works on the raw heap and stack of generated code")]

pub mod abi;
mod backtrace;
mod context;
mod executable;
mod foreign;
mod heap;
mod host;
mod interrupter;
mod limits;
mod machine;
mod mlton_options;
mod object;
mod operations;
mod outcome;
mod output;
mod stack;
mod system;
mod wait;
mod window;

pub use executable::{EXECUTABLE_ENTRY, ExecutableLimits, FUNCTION_ENTRY};
pub use foreign::foreign_address;
pub use heap::Statistics;
pub use interrupter::Interrupter;
pub use limits::{Limits, Size};
pub use machine::{Config, Machine, Run, entry_address};
pub use mlton_options::MltonOptions;
pub use outcome::Outcome;
pub use system::signals::without_signals;
pub use system::{DefaultFloats, address_space_left, c_symbol, load_c_library};
pub use wait::Blocking;
