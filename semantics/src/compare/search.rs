//! Tries contexts on all cores. Unless time runs out, what is found does not depend on how many there are.

use super::contexts;
use super::pair::{Pair, plugged};
use super::world::World;
use crate::evaluator::Semantics;
use crate::outcome::{Observed, Outcome};
use crate::run::STACK_NEEDED;
use crate::shrink::shrink;
use rayon::prelude::*;
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tertium_terms::syntax::{Calculus, Program, Strategy, Term, nowhere};

/// The first context gets this many times the fuel, the second half that, and so on down to the fuel itself. So terms
/// that compute for long are still compared, while terms that loop cost little more.
const FIRST_FUEL: u64 = 200;

/// One context in so many is enumerated, and the others are drawn.
const ENUMERATED_SHARE: u64 = 4;

/// An enumeration is given up if it takes more sequences of choices than this for each context.
const ATTEMPTS_PER_CONTEXT: u64 = 10;

const LARGEST_BATCH: u64 = 512;

#[derive(Clone, Copy)]
pub struct Budget {
    pub contexts: u64,
    /// How many rules a term may take in one context.
    pub fuel: u64,
    /// After this no context is begun.
    pub time: Duration,
    pub seed: u64,
}

#[derive(Default)]
pub struct Report {
    /// The contexts tried, up to the one that was found. In `pure` there is one, the empty context.
    pub tried: u64,
    /// How many of them were enumerated.
    pub enumerated: u64,
    /// In how many of them fuel ran out.
    pub inconclusive: u64,
    pub is_out_of_time: bool,
    pub witness: Option<Witness>,
}

/// Two programs that differ only in the two terms, and have different outcomes.
pub struct Witness {
    pub programs: [Program; 2],
    pub outcomes: [Outcome; 2],
}

enum Judgement {
    Alike,
    Inconclusive,
    Apart([Outcome; 2]),
}

/// The calling thread needs [`STACK_NEEDED`] bytes of stack.
pub fn search(pair: &Pair, budget: &Budget) -> Result<Report, ThreadPoolBuildError> {
    let Some(world) = &pair.world else { return Ok(normal_forms(&pair.terms, budget.fuel_for(0))) };
    let (pool, start) = (ThreadPoolBuilder::new().stack_size(STACK_NEEDED).build()?, Instant::now());
    let most_enumerated = budget.contexts.div_ceil(ENUMERATED_SHARE);
    let attempts = contexts::enumerated(world).zip(0..most_enumerated.saturating_mul(ATTEMPTS_PER_CONTEXT));
    let in_time = attempts.take_while(|_| start.elapsed() < budget.time);
    let mut enumeration = in_time.filter_map(|(context, _)| context).fuse();
    let mut report = Report::default();
    while report.tried < budget.contexts {
        let batch = report.tried..budget.contexts.min(report.tried + report.tried.clamp(8, LARGEST_BATCH));
        let listed = |index| (index, is_enumerated(index).then(|| enumeration.next()).flatten());
        let try_one = |(index, listed): (u64, Option<String>)| {
            let is_listed = listed.is_some();
            let text = listed.unwrap_or_else(|| contexts::random(world, budget.seed, index));
            let context = parsed(world, &text);
            (
                judge(&pair.terms.each_ref().map(|term| plugged(world, &context, term)), budget.fuel_for(index)),
                context,
                is_listed,
            )
        };
        let batch: Vec<_> = batch.map(listed).collect();
        let in_time = |item| (start.elapsed() < budget.time).then(|| try_one(item));
        for tried in pool.install(|| batch.into_par_iter().with_max_len(4).map(in_time).collect::<Vec<_>>()) {
            let Some((judgement, context, is_listed)) = tried else {
                report.is_out_of_time = true;
                continue;
            };
            let fuel = budget.fuel_for(report.tried);
            report.tried += 1;
            report.enumerated += u64::from(is_listed);
            match judgement {
                Judgement::Alike => {}
                Judgement::Inconclusive => report.inconclusive += 1,
                Judgement::Apart(outcomes) => {
                    let witness = shrunk(world, &pair.terms, context, outcomes, fuel, budget.time);
                    return Ok(Report { witness: Some(witness), ..report });
                }
            }
        }
        if report.is_out_of_time {
            break;
        }
    }
    Ok(report)
}

/// The smallest contexts come first. Later the two kinds take turns, so that both have had some if time runs out.
fn is_enumerated(index: u64) -> bool {
    index < 64 || index.is_multiple_of(ENUMERATED_SHARE)
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { contexts: 20_000, fuel: 2000, time: Duration::from_secs(5), seed: 0 }
    }
}

impl Budget {
    fn fuel_for(&self, index: u64) -> u64 {
        self.fuel.max(self.fuel.saturating_mul(FIRST_FUEL) / (index + 1))
    }
}

pub(super) fn parsed(world: &World, context: &str) -> Program {
    let declarations: String = world.datatypes.iter().map(ToString::to_string).collect();
    tertium_terms::parse(nowhere().file, &format!("{declarations} ({context})"), world.calculus)
        .unwrap_or_else(|error| panic!("{} in the context {context}", error.message))
}

/// By the Church–Rosser theorem, terms that have βη-normal forms are equal just if those are the same.
fn normal_forms(terms: &[Term; 2], fuel: u64) -> Report {
    let program =
        |term: &Term| Program { calculus: Calculus::Pure(Strategy::Eta), datatypes: vec![], term: term.clone() };
    let programs = terms.each_ref().map(program);
    let outcomes = programs.each_ref().map(|program| {
        // The semantics are quick on different terms, and only reduction can prove that there is no normal form.
        let mut outcomes = Semantics::of(program).into_iter().map(|it| it.evaluate(program, fuel).outcome);
        outcomes.find(|outcome| *outcome != Outcome::OutOfFuel).unwrap_or(Outcome::OutOfFuel)
    });
    let report = Report { tried: 1, enumerated: 1, ..Report::default() };
    match compared(outcomes.clone()) {
        Judgement::Apart(outcomes) => Report { witness: Some(Witness { programs, outcomes }), ..report },
        Judgement::Alike if matches!(outcomes[0], Outcome::Ended(_)) => report,
        _ => Report { inconclusive: 1, ..report },
    }
}

fn judge([left, right]: &[Program; 2], fuel: u64) -> Judgement {
    let outcome = |program| Semantics::of(program)[0].evaluate(program, fuel).outcome;
    match outcome(left) {
        Outcome::OutOfFuel => Judgement::Inconclusive,
        first => compared([first, outcome(right)]),
    }
}

/// Two outcomes differ if one can end in a way in which the other surely cannot.
fn compared(outcomes: [Outcome; 2]) -> Judgement {
    let [Some((left, is_all_left)), Some((right, is_all_right))] = outcomes.each_ref().map(endings) else {
        return Judgement::Inconclusive;
    };
    if is_all_right && !left.is_subset(&right) || is_all_left && !right.is_subset(&left) {
        Judgement::Apart(outcomes)
    } else if is_all_left && is_all_right {
        Judgement::Alike
    } else {
        Judgement::Inconclusive
    }
}

/// The ways in which a program is known to be able to end, and whether it has no others.
fn endings(outcome: &Outcome) -> Option<(BTreeSet<&Observed>, bool)> {
    match outcome {
        Outcome::Ended(observed) => Some(([observed].into(), true)),
        Outcome::OneOf { allowed, complete } => Some((allowed.iter().collect(), *complete)),
        Outcome::Diverges => Some((BTreeSet::new(), true)),
        _ => None,
    }
}

/// Shrinks the context alone, for at most so long.
fn shrunk(
    world: &World,
    terms: &[Term; 2],
    context: Program,
    outcomes: [Outcome; 2],
    fuel: u64,
    time: Duration,
) -> Witness {
    let programs = |context: &Program| terms.each_ref().map(|term| plugged(world, context, term));
    let (mut witness, start) = (Witness { programs: programs(&context), outcomes }, Instant::now());
    shrink(context, |candidate| {
        if start.elapsed() > time {
            return false;
        }
        let programs = programs(candidate);
        if programs.iter().any(|program| tertium_terms::check(program).ty.is_none()) {
            return false;
        }
        let Judgement::Apart(outcomes) = judge(&programs, fuel) else { return false };
        witness = Witness { programs, outcomes };
        true
    });
    witness
}
