//! The functions that programs call by name. They run on the host's stack, and neither raise nor allocate in the heap.

/// Defines foreign functions, and `address`, which finds them by name. Each gets the `Context`, then at most five
/// arguments of type `i64`, `Sequence<T>` or `Object` and at most eight of type `f64` or `f32`. A truth value is an `i64`.
///
/// Only the JIT calls `address`, so the linker drops the functions that an executable does not name.
macro_rules! foreign {
    ($($(#[$attribute:meta])* fn $name:ident($context:pat $(, $($argument:ident)+: $type:ty)* $(,)?) $(-> $result:ty)? $body:block)*) => {
        $(
            $(#[$attribute])*
            #[unsafe(export_name = concat!("tertium_foreign_", stringify!($name)))]
            extern "C" fn $name($context: &mut $crate::context::Context $(, $($argument)+: $type)*) $(-> $result)? $body
        )*

        pub(crate) fn address(name: &str) -> Option<usize> {
            match name {
                $(stringify!($name) => Some($name as *const () as usize),)*
                _ => None,
            }
        }
    };
}

mod basic;
mod big;
mod files;
mod host;
mod paths;
mod process;
mod real;
mod reply;
mod show;
mod time;
mod view;

pub use host::{Host, State};
pub use view::{Bytes, Sequence};

const MODULES: &[fn(&str) -> Option<usize>] = &[
    basic::address,
    big::address,
    files::address,
    paths::address,
    process::address,
    real::decimal::address,
    real::math::address,
    real::rounding::address,
    reply::address,
    show::address,
    time::address,
];

/// The foreign function whose symbol is `abi::FOREIGN_PREFIX` and then `name`.
pub fn foreign_address(name: &str) -> Option<usize> {
    MODULES.iter().find_map(|address| address(name))
}
