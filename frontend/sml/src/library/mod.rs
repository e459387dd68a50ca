//! The text of the libraries that the compiler holds.

#[cfg_attr(not(debug_assertions), allow(dead_code, reason = "a release build has its index from the build script"))]
pub mod index;
pub mod shelf;
