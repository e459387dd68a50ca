//! The translation into continuation-passing style, and the search for contexts. `docs/equations.md` has the full sizes.

mod comparison;
mod functions;
mod translation;

use tertium_semantics::{Outcome, STACK_NEEDED, Semantics};
use tertium_terms::syntax::{Calculus, Program, nowhere};

fn parse(text: &str) -> Program {
    let program = tertium_terms::parse(nowhere().file, text, Calculus::Exn);
    program.unwrap_or_else(|error| panic!("{} in\n{text}", error.message))
}

/// It must also be one that can be written: the parser refuses a `μ` whose body is no `λ`.
fn is_well_typed(program: &Program) -> bool {
    let is_read = || tertium_terms::parse(nowhere().file, &program.to_string(), Calculus::Exn).is_ok();
    tertium_terms::check(program).ty.is_some() && is_read()
}

/// By the operational semantics of the program's paper.
fn outcome(program: &Program, fuel: u64) -> Outcome {
    Semantics::of(program)[0].evaluate(program, fuel).outcome
}

/// Runs work, and the parallel iterators in it, with the stack that evaluation needs.
fn on_all_cores<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().stack_size(4 * STACK_NEEDED).build().unwrap().install(work)
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} is a number")))
}
