//! The passes, in order.

use crate::close::{compact, convert_closures, expand_thunks};
use crate::ir::Program;
use crate::optimise::{self, Counts, Optimiser, Pass, Pool, Skipped};

/// Each of these makes work for the others, so they are repeated until nothing changes.
const ROUND: &[Pass] = &[Pass::Globals, Pass::Inline, Pass::Parameters, Pass::Contify, Pass::Flatten, Pass::Specialise];
const MOST_ROUNDS: usize = 8;
/// A round reads the whole program. After so many, the last must have changed one in so many functions.
const SURE_ROUNDS: usize = 4;
const FUNCTIONS_A_REVISION: usize = 200;

const LAST: &[Pass] = &[Pass::Flow, Pass::Inline, Pass::Unroll];

/// After closure conversion, a function that only its closure's entry code calls moves into that code.
const CLOSED: &[Pass] =
    &[Pass::Shrink, Pass::Contify, Pass::InlineEntries, Pass::Rotate, Pass::Masks, Pass::Sink, Pass::TailConstruct];

/// Sees the program after each step, by that step's name, to time, verify or print it.
type Observer<'a> = &'a mut dyn FnMut(&'static str, &Program);

pub struct Pipeline<'a> {
    pub skipped: Skipped,
    pub counts: &'a mut Counts,
    pub observer: Observer<'a>,
    pub pool: Pool,
}

fn run(passes: &[Pass], optimiser: &mut Optimiser, observer: Observer) {
    for &pass in passes {
        optimise::run(optimiser, pass);
        observer(pass.name(), optimiser.program);
    }
}

impl Pipeline<'_> {
    /// What every program needs after conversion, whether it is to be optimised or not.
    pub fn prepare(&mut self, program: &mut Program) {
        (self.observer)("convert", program);
        run(&[Pass::Split], &mut Optimiser::new(program, self.skipped, self.counts, self.pool), self.observer);
    }

    pub fn optimise(&mut self, program: &mut Program) {
        let functions = program.functions.len();
        let optimiser = &mut Optimiser::new(program, self.skipped, self.counts, self.pool);
        run(&[Pass::Shrink], optimiser, self.observer);
        for round in 0..MOST_ROUNDS {
            let is_worthwhile = std::mem::take(&mut optimiser.revisions) * FUNCTIONS_A_REVISION >= functions;
            if !std::mem::take(&mut optimiser.changed) || round >= SURE_ROUNDS && !is_worthwhile {
                break;
            }
            run(ROUND, optimiser, self.observer);
        }
        run(LAST, optimiser, self.observer);
    }

    /// Makes the program ready for the back end. `optimised` says whether to optimise the code that this adds.
    pub fn close(&mut self, program: &mut Program, optimised: bool) {
        self.convert_closures(program);
        if optimised {
            run(CLOSED, &mut Optimiser::new(program, self.skipped, self.counts, self.pool), self.observer);
        }
        self.expand_thunks(program);
        compact(program);
        (self.observer)("compact", program);
    }

    pub fn convert_closures(&mut self, program: &mut Program) {
        convert_closures(program);
        (self.observer)("close", program);
    }

    pub fn expand_thunks(&mut self, program: &mut Program) {
        expand_thunks(program);
        (self.observer)("expand thunks", program);
    }

    /// Runs just these passes, once the program is tidy. A step of simplification runs only if it is among them.
    pub fn run_only(&mut self, program: &mut Program, passes: &[Pass]) {
        let optimiser = &mut Optimiser::new(program, Pass::ALL.iter().copied().collect(), self.counts, self.pool);
        if passes != [Pass::Split] {
            run(&[Pass::Shrink], optimiser, self.observer);
        }
        optimiser.set_skipped(Pass::ALL.iter().copied().filter(|pass| !passes.contains(pass)).collect());
        run(passes, optimiser, self.observer);
    }
}
