//! The papers' own evaluators, with the means to find and shrink programs on which they disagree.
//! Internal to Tertium, with no stable interface.
//!
//! This crate judges the compiler, so it takes nothing from it but syntax, and the types of the terms that
//! it builds contexts for.

pub mod compare;
mod constant;
mod data;
mod environment;
mod evaluator;
pub mod generate;
mod moggi_sabry;
mod nakata;
mod outcome;
mod piliere;
mod record;
mod run;
mod shrink;
mod slides;
mod steps;
mod term;
mod trace;
mod view;
mod watch;
pub mod wrong;

pub use evaluator::Semantics;
pub use outcome::{Observed, Outcome, Verdict};
pub use run::{Event, STACK_NEEDED};
pub use shrink::{shrink, size};
pub use trace::{Trace, TraceOptions};

use run::Run;
use tertium_terms::syntax::{self, Calculus, Program, Strategy, TermKind};

pub struct Evaluation {
    pub outcome: Outcome,
    pub events: Vec<Event>,
}

impl Semantics {
    /// The semantics of `exn` that takes no stack, however deep the calls of a program go.
    pub const CONTINUATION: Semantics = piliere::CONTINUATION;

    /// Those that apply to a program. The first is operational.
    pub fn of(program: &Program) -> Vec<Semantics> {
        use slides::{big_step, environment, reduction};
        match program.calculus {
            Calculus::Exn if has_handlers(program) => vec![piliere::REDUCTION, piliere::CONTINUATION],
            Calculus::Exn => vec![piliere::REDUCTION, piliere::DIRECT, piliere::CONTINUATION],
            Calculus::Need => vec![nakata::NATURAL, nakata::DENOTATIONAL],
            Calculus::Monadic => vec![moggi_sabry::MACHINE],
            Calculus::Pure(Strategy::Normal) => vec![reduction::BETA, environment::BETA],
            Calculus::Pure(Strategy::Eta) => vec![reduction::BETA_ETA, environment::BETA_ETA],
            Calculus::Pure(Strategy::Name) => {
                vec![big_step::NORMAL_ORDER, environment::NORMAL_ORDER, reduction::NORMAL_ORDER]
            }
            Calculus::Pure(Strategy::Eager) => vec![big_step::EAGER, environment::EAGER, reduction::EAGER],
        }
    }

    /// Applies at most `fuel` rules. The thread needs [`STACK_NEEDED`] bytes of stack.
    pub fn evaluate(&self, program: &Program, fuel: u64) -> Evaluation {
        let run = Run::new(fuel);
        Evaluation { outcome: self.outcome(&run, program), events: run.into_events() }
    }

    /// The thread needs as much stack as to [`evaluate`](Self::evaluate).
    pub fn trace(&self, program: &Program, options: TraceOptions) -> Trace {
        Trace::of(program.calculus, options, |record| {
            let mut run = Run::new(options.fuel);
            run.record = Some(record.into());
            let outcome = self.outcome(&run, program);
            (run.record.unwrap_or_default().into_inner(), outcome)
        })
    }

    fn outcome(&self, run: &Run, program: &Program) -> Outcome {
        let term = term::lower(run, program).and_then(|term| slides::expand_definitions(run, program, term));
        term.and_then(|term| (self.evaluate)(run, term)).unwrap_or_else(Outcome::from)
    }
}

/// The outcome of a `pure` program whose result is this term, in the form in which outcomes are compared.
pub fn pure_result(result: &Program) -> Outcome {
    let run = Run::new(slides::LARGEST_RESULT);
    term::lower(&run, result).and_then(|term| slides::outcome(&run, term)).unwrap_or_else(Outcome::from)
}

/// Whether the program is exceptional in Pilière's sense: it declares a handler or raises a packet.
pub fn has_handlers(program: &Program) -> bool {
    let mut pending: Vec<&syntax::Term> = vec![&program.term];
    while let Some(term) = pending.pop() {
        if matches!(*term.kind, TermKind::Handler { .. } | TermKind::Raise(_)) {
            return true;
        }
        term.for_each_child(|child| pending.push(child));
    }
    false
}
