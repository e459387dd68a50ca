//! The functions of `Math` and `Real` that are no single instruction.

/// The bits of precision by which a program says that it means single precision.
pub const SINGLE_PRECISION: i64 = f32::MANTISSA_DIGITS as i64;

// SAFETY: these are their prototypes in C, and they take no pointer that they keep.
unsafe extern "C" {
    safe fn frexp(x: f64, exponent: &mut i32) -> f64;
    safe fn ldexp(x: f64, exponent: i32) -> f64;
}

pub fn scale(x: f64, exponent: i64) -> f64 {
    ldexp(x, exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
}

foreign! {
    fn real_sin(_, x: f64) -> f64 { x.sin() }
    fn real_cos(_, x: f64) -> f64 { x.cos() }
    fn real_tan(_, x: f64) -> f64 { x.tan() }
    fn real_asin(_, x: f64) -> f64 { x.asin() }
    fn real_acos(_, x: f64) -> f64 { x.acos() }
    fn real_atan(_, x: f64) -> f64 { x.atan() }
    fn real_exp(_, x: f64) -> f64 { x.exp() }
    fn real_ln(_, x: f64) -> f64 { x.ln() }
    fn real_log10(_, x: f64) -> f64 { x.log10() }
    fn real_sinh(_, x: f64) -> f64 { x.sinh() }
    fn real_cosh(_, x: f64) -> f64 { x.cosh() }
    fn real_tanh(_, x: f64) -> f64 { x.tanh() }
    fn real_atan2(_, y: f64, x: f64) -> f64 { y.atan2(x) }
    fn real_rem(_, x: f64, y: f64) -> f64 { x % y }
    fn real_multiply_add(_, x: f64, y: f64, z: f64) -> f64 { x.mul_add(y, z) }
    fn real32_multiply_add(_, x: f32, y: f32, z: f32) -> f32 { x.mul_add(y, z) }
    fn real_scale(_, x: f64, exponent: i64) -> f64 { scale(x, exponent) }

    fn real_pow(_, x: f64, y: f64) -> f64 {
        // C has 1 here.
        if x.abs() == 1.0 && !y.is_finite() { f64::NAN } else { x.powf(y) }
    }

    /// The power of two that scales a mantissa in [0.5, 1) to `x`.
    fn real_exponent(_, x: f64) -> i64 {
        let mut exponent = 0;
        frexp(x, &mut exponent);
        exponent.into()
    }
}
