//! Runs the machine down both sides of each `or` and through every interleaving of threads, as far as fuel goes.
//!
//! Two things keep the search small. A step that no other thread can observe is taken at once. And a configuration
//! that has been met before is not explored again, which also ends a thread's busy waiting.

use super::machine::{Configuration, Transition};
use super::simplify::Simplifier;
use crate::data::Inspect;
use crate::outcome::{Observed, Outcome};
use crate::run::{Event, Run, Stop};
use crate::term::Term;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
enum Schedules {
    RoundRobin,
    All,
}

struct Search<'a> {
    run: &'a Run,
    schedules: Schedules,
    had_a_choice: bool,
}

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    let initial = Configuration::initial(term);
    run.step("", || initial.to_string());
    // One fair schedule comes first, so that there is an outcome to allow even if the whole search is too large.
    let mut search = Search { run, schedules: Schedules::RoundRobin, had_a_choice: false };
    let mut allowed = BTreeSet::new();
    search.explore(initial.clone(), &mut allowed)?;
    let mut complete = true;
    if search.had_a_choice && !run.is_tracing() {
        run.note(Event::ThreadsInterleaved);
        search.schedules = Schedules::All;
        match search.explore(initial, &mut allowed) {
            Err(Stop::OutOfFuel) => complete = false,
            other => other?,
        }
    }
    Ok(match allowed.first() {
        Some(only) if complete && allowed.len() == 1 => Outcome::Ended(only.clone()),
        _ => Outcome::OneOf { allowed, complete },
    })
}

impl<'a> Search<'a> {
    /// Adds what can be observed from `start` on.
    fn explore(&mut self, start: Configuration<'a>, found: &mut BTreeSet<Observed>) -> Result<(), Stop> {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::new();
        let mut arrived = Some(start);
        loop {
            if let Some(configuration) = arrived {
                self.schedule(configuration, &mut seen, &mut pending, found)?;
            }
            let Some((mut configuration, thread)) = pending.pop() else { return Ok(()) };
            arrived = match configuration.step(self.run, thread)? {
                Transition::Stepped => Some(configuration),
                Transition::Crashed(observed) => {
                    found.insert(observed);
                    None
                }
                Transition::Chose(right) => {
                    self.both(configuration, right, found)?;
                    None
                }
            };
        }
    }

    /// Adds to `pending` the threads that may step next, the one to try first last.
    fn schedule(
        &mut self,
        mut configuration: Configuration<'a>,
        seen: &mut FxHashSet<u64>,
        pending: &mut Vec<(Configuration<'a>, usize)>,
        found: &mut BTreeSet<Observed>,
    ) -> Result<(), Stop> {
        let (run, threads) = (self.run, configuration.threads.len());
        if threads == 0 {
            found.insert(self.result(configuration.result)?);
            return Ok(());
        }
        if threads > 1 {
            run.work(configuration.size())?;
        }
        for thread in 0..threads {
            configuration.expose(run, thread)?;
            if threads == 1 || configuration.is_private(thread) {
                pending.push((configuration, thread));
                return Ok(());
            }
        }
        self.had_a_choice = true;
        // The thread that has waited longest goes to the back of the queue, and steps.
        configuration.threads.rotate_left(1);
        if self.schedules == Schedules::All {
            if !seen.insert(configuration.fingerprint()) {
                return Ok(());
            }
            for thread in 0..threads - 1 {
                pending.push((configuration.copy(run)?, thread));
            }
        }
        pending.push((configuration, threads - 1));
        Ok(())
    }

    fn both(
        &mut self,
        left: Configuration<'a>,
        right: Configuration<'a>,
        found: &mut BTreeSet<Observed>,
    ) -> Result<(), Stop> {
        let (mut firsts, mut seconds) = (BTreeSet::new(), BTreeSet::new());
        self.explore(left, &mut firsts)?;
        self.run.step("or", || right.to_string());
        self.explore(right, &mut seconds)?;
        for (first, second) in firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second))) {
            let observed = first.followed_by(second);
            self.run.work(observed.printed.len() + observed.raised.len())?;
            found.insert(observed);
        }
        Ok(())
    }

    fn result(&self, result: Option<Term<'a>>) -> Result<Observed, Stop> {
        let Some(result) = result else { return Ok(Observed::default()) };
        match Simplifier(self.run).print(result).unwrap_or_else(Outcome::from) {
            Outcome::Ended(observed) => Ok(observed),
            Outcome::OutOfFuel => Err(Stop::OutOfFuel),
            _ => Err(Stop::Stuck),
        }
    }
}
