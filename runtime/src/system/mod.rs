//! All that depends on the operating system or the processor.

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("the runtime supports Linux on x86-64 and aarch64");

mod available;
mod mapping;
mod signals;
pub mod stubs;

pub use available::{address_space_left, available_memory};
pub use mapping::{HUGE_PAGE, Mapping, PAGE};
pub use signals::{SIGNAL_STACK_SIZE, catching_overflow, ignoring_broken_pipes};
pub use stubs::entry_address;
