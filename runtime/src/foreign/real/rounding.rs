//! The processor's rounding mode, which a program changes only for its own thread. Its machine keeps it between runs.

use crate::host::{Host, State};
use std::hint::black_box;

/// Numbered as in `IEEEReal.setRoundingMode`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rounding {
    #[default]
    Nearest,
    Down,
    Up,
    TowardsZero,
}

// SAFETY: this is its prototype in C, and it refuses a mode that it does not know.
unsafe extern "C" {
    safe fn fesetround(mode: i32) -> i32;
}

impl Rounding {
    fn apply(self) {
        let modes =
            if cfg!(target_arch = "aarch64") { [0, 2 << 22, 1 << 22, 3 << 22] } else { [0, 1 << 10, 2 << 10, 3 << 10] };
        fesetround(modes[self as usize]);
    }
}

impl State for Rounding {
    fn begin_run(&mut self) {
        self.apply();
    }
}

/// Runs Rust code that counts on rounding to nearest.
pub fn to_nearest<A, B>(host: &mut Host, argument: A, function: impl FnOnce(A) -> B) -> B {
    let current = *host.state::<Rounding>();
    if current == Rounding::Nearest {
        return function(argument);
    }
    Rounding::Nearest.apply();
    let result = black_box(function(black_box(argument)));
    current.apply();
    result
}

foreign! {
    fn set_rounding_mode(context, mode: i64) {
        let mode = [Rounding::Nearest, Rounding::Down, Rounding::Up, Rounding::TowardsZero][mode as usize];
        *context.host.state() = mode;
        mode.apply();
    }

    fn rounding_mode(context) -> i64 {
        *context.host.state::<Rounding>() as i64
    }

    /// The nearest real of single precision, whatever the mode.
    fn real_nearest_single(context, x: f64) -> f64 {
        to_nearest(&mut context.host, x, |x| x as f32).into()
    }
}
