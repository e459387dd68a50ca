//! The passes, in order.

use crate::close::{self};
use crate::ir::Program;
use crate::optimise::{self};

/// Sees the program after each pass, to time, verify or print it.
pub trait Observer {
    fn after(&mut self, pass: &'static str, program: &Program);
}

impl<F: FnMut(&'static str, &Program)> Observer for F {
    fn after(&mut self, pass: &'static str, program: &Program) {
        self(pass, program)
    }
}

pub fn optimise(_program: &mut Program, _observer: &mut impl Observer) {
    optimise::placeholder();
}

/// Makes the program ready for the back end. `optimised` says whether to optimise the code that this adds.
pub fn close(program: &mut Program, _optimised: bool, observer: &mut impl Observer) {
    close::convert_closures(program);
    observer.after("close", program);
    close::compact(program);
    observer.after("compact", program);
}
