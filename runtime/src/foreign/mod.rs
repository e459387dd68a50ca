//! The functions that programs call by name. They run on the host's stack, and neither raise nor allocate in the heap.

#[macro_use]
mod declare;

mod basic;
mod big;
mod c_calls;
mod files;
mod mlton;
mod paths;
mod posix;
mod process;
mod real;
mod reply;
mod show;
mod time;
mod view;

const MODULES: &[fn(&str) -> Option<usize>] = &[
    basic::address,
    big::address,
    c_calls::address,
    c_calls::callback_address,
    files::address,
    mlton::collector::address,
    mlton::events::address,
    mlton::history::address,
    mlton::process::address,
    paths::address,
    posix::address,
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
