//! The passes, in order.

use crate::close::{compact, convert_closures};
use crate::ir::Program;
use crate::optimise::*;

/// Sees the program after each pass, to time, verify or print it.
pub trait Observer {
    fn after(&mut self, pass: &'static str, program: &Program);
}

impl<F: FnMut(&'static str, &Program)> Observer for F {
    fn after(&mut self, pass: &'static str, program: &Program) {
        self(pass, program)
    }
}

type Pass = (&'static str, fn(&mut Optimiser));

const FIRST: &[Pass] = &[("shrink", shrink)];

/// Each of these makes work for the others, so they are repeated until nothing changes.
const ROUND: &[Pass] = &[
    ("globals", globals::settle),
    ("inline", inline::inline),
    ("parameters", parameters::trim),
    ("contify", contify::contify),
    ("flatten", flatten::flatten),
    ("specialise", specialise::specialise),
];
const MOST_ROUNDS: usize = 8;

const LAST: &[Pass] = &[("flow", flow::make_calls_direct), ("inline", inline::inline), ("unroll", recursion::unroll)];

/// After closure conversion, a function that only its closure's entry code calls moves into that code.
const CLOSED: &[Pass] = &[
    ("shrink", shrink),
    ("contify", contify::contify),
    ("inline", inline::into_entries),
    ("sink", sink::sink),
    ("tail construct", tail_construct::loop_constructions),
];

fn run(passes: &[Pass], optimiser: &mut Optimiser, observer: &mut impl Observer) {
    for (name, pass) in passes {
        pass(optimiser);
        observer.after(name, optimiser.program);
    }
}

/// What every program needs after conversion, whether it is to be optimised or not.
pub fn prepare(program: &mut Program, observer: &mut impl Observer) {
    observer.after("convert", program);
    split::split_huge_functions(program);
    observer.after("split", program);
}

pub fn optimise(program: &mut Program, observer: &mut impl Observer) {
    let optimiser = &mut Optimiser::new(program);
    run(FIRST, optimiser, observer);
    for _ in 0..MOST_ROUNDS {
        if std::mem::take(&mut optimiser.changed) {
            run(ROUND, optimiser, observer);
        }
    }
    run(LAST, optimiser, observer);
}

/// Makes the program ready for the back end. `optimised` says whether to optimise the code that this adds.
pub fn close(program: &mut Program, optimised: bool, observer: &mut impl Observer) {
    convert_closures(program);
    observer.after("close", program);
    if optimised {
        run(CLOSED, &mut Optimiser::new(program), observer);
    }
    compact(program);
    observer.after("compact", program);
}
