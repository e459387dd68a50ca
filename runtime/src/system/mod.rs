//! What the runtime needs of the operating system, and knows of the processor.

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("the runtime supports Linux on x86-64 and aarch64");

mod available;
mod c_abi;
pub mod caught;
mod coroutine;
mod dispositions;
mod floating;
mod mapping;
mod overflow;
pub mod signals;
pub mod standard;

pub use available::{address_space_left, available_memory};
pub use c_abi::{CArguments, c_symbol, load_c_library};
pub use coroutine::Coroutine;
pub use dispositions::Dispositions;
pub use floating::DefaultFloats;
pub use mapping::{HUGE_PAGE, Mapping, PAGE};
pub use overflow::{Guard, SIGNAL_STACK_SIZE, catching_overflow};
