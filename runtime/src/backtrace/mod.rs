//! The calls that led somewhere. A raise only notes return addresses in the `log`; they become `places` in the source,
//! and a `report`, if someone asks.

pub mod log;
mod path;
mod places;
mod report;

pub use path::{Path, Step};
pub use places::Places;
pub use report::report;
