//! Reals: the C library's mathematics, rounding modes, and decimal text.

pub mod decimal;
pub mod math;
pub mod rounding;
