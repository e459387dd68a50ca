//! Reals: the C library's mathematics, rounding modes, and decimal text.

pub mod decimal;
pub mod math;
pub mod rounding;

/// The bits of precision by which a program says that it means single precision.
pub const SINGLE_PRECISION: i64 = f32::MANTISSA_DIGITS as i64;
