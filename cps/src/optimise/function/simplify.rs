//! Simplification of one function, repeated while one step makes work for another.

use super::tidy::tidy;
use super::{cells, fold, self_calls, thread, unbox};
use crate::ir::{Func, Function};
use crate::optimise::pass::Pass;
use crate::optimise::view::View;

/// Each round takes time with the size of the function, and later ones find little.
const MOST_ROUNDS: usize = 8;

/// Takes a tidy function, and says whether it changed it.
type Step = fn(&View, &mut Function) -> bool;

const STEPS: [(Pass, Step); 3] =
    [(Pass::Cells, cells::promote), (Pass::Thread, thread::thread_jumps), (Pass::Unbox, unbox::unbox_parameters)];

/// The function need not be tidy.
pub fn simplify(view: &mut View, id: Func, function: &mut Function) {
    tidy(view, function);
    for _ in 0..MOST_ROUNDS {
        let mut changed = view.runs(Pass::Fold) && fold::fold(view, function);
        changed |= view.runs(Pass::SelfCalls) && self_calls::make_loop(view, id, function);
        changed &= tidy(view, function);
        for (pass, step) in STEPS {
            if view.runs(pass) && step(view, function) {
                tidy(view, function);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
}

/// Moves the tests of loops to their bottoms, where more may be known.
pub fn rotate(view: &mut View, id: Func, function: &mut Function) {
    if thread::rotate_loops(view, function) {
        simplify(view, id, function);
    }
}
