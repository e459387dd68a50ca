//! What the `MLton` structure needs.

pub mod collector;
pub mod events;
pub mod history;
pub mod process;
