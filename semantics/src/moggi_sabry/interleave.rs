//! Runs the machine down both sides of each `or` and through every interleaving of threads, as far as fuel goes.
//!
//! Two things keep the search small. A step that no other thread can observe is taken at once. And a configuration
//! that has been met before is not explored again, which also ends a thread's busy waiting.
//!
//! A program diverges if no interleaving ends. A thread that loops by itself is dropped, so that the others still run.

use super::configuration::Configuration;
use super::machine::{COMPUTATION, Transition};
use super::simplify::Simplifier;
use crate::data::Inspect;
use crate::outcome::{Observed, Outcome};
use crate::run::{Event, Run, Stop};
use crate::term::Term;
use crate::watch::Watch;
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
    /// Whether some interleaving has been given up as endless.
    met_a_loop: bool,
    watch: Watch<'a>,
}

/// A configuration, with what is known of the way to it.
struct Visit<'a> {
    configuration: Configuration<'a>,
    /// The position in the watch's trail since which one of several threads has taken only private steps.
    private_since: usize,
}

/// The search from one configuration on, apart from what follows an `or`.
struct Frontier<'a> {
    /// The watch's position at the start.
    start: usize,
    seen: FxHashSet<u64>,
    /// Each with the thread that steps and the watch's position. The one to try first is last.
    pending: Vec<(Visit<'a>, usize, usize)>,
}

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    let initial = Configuration::initial(term);
    // One fair schedule comes first, so that there is an outcome to allow even if the whole search is too large.
    let schedules = Schedules::RoundRobin;
    let mut search = Search { run, schedules, had_a_choice: false, met_a_loop: false, watch: Watch::new(run) };
    let mut allowed = BTreeSet::new();
    let fair = search.explore(initial.clone(), &mut allowed);
    let has_others = search.had_a_choice && !run.is_tracing();
    if !(has_others && fair == Err(Stop::Diverges)) {
        fair?;
    }
    let mut complete = true;
    if has_others {
        run.note(Event::ThreadsInterleaved);
        search.schedules = Schedules::All;
        search.watch.rewind(0);
        match search.explore(initial, &mut allowed) {
            Err(Stop::OutOfFuel) if !allowed.is_empty() => complete = false,
            other => other?,
        }
    }
    complete &= !search.met_a_loop;
    Ok(match allowed.first() {
        None => Outcome::Diverges,
        Some(only) if (complete || run.is_tracing()) && allowed.len() == 1 => Outcome::Ended(only.clone()),
        _ => Outcome::OneOf { allowed, complete },
    })
}

impl<'a> Search<'a> {
    /// Adds what can be observed from `start` on.
    fn explore(&mut self, start: Configuration<'a>, found: &mut BTreeSet<Observed>) -> Result<(), Stop> {
        let position = self.watch.position();
        let mut frontier = Frontier { start: position, seen: FxHashSet::default(), pending: Vec::new() };
        let mut arrived = Some(Visit { configuration: start, private_since: position });
        loop {
            if let Some(visit) = arrived {
                match self.schedule(visit, &mut frontier, found) {
                    Err(Stop::Diverges) if self.schedules == Schedules::All => self.met_a_loop = true,
                    other => other?,
                }
            }
            let Some((mut visit, thread, position)) = frontier.pending.pop() else { break };
            self.watch.rewind(position);
            arrived = match visit.configuration.step(self.run, thread)? {
                Transition::Stepped => Some(visit),
                Transition::Crashed(observed) => {
                    found.insert(observed);
                    None
                }
                Transition::Chose(right) => {
                    self.both(visit.configuration, right, found)?;
                    None
                }
            };
        }
        self.watch.rewind(frontier.start);
        Ok(())
    }

    /// Adds to the frontier the threads that may step next.
    fn schedule(
        &mut self,
        Visit { mut configuration, private_since }: Visit<'a>,
        frontier: &mut Frontier<'a>,
        found: &mut BTreeSet<Observed>,
    ) -> Result<(), Stop> {
        let (run, threads) = (self.run, configuration.threads.len());
        if threads == 0 {
            found.insert(self.result(&configuration)?);
            return Ok(());
        }
        if threads > 1 {
            run.work(configuration.size())?;
        }
        let earlier = self.watch.recognise(|snapshot| configuration.describe(snapshot));
        let is_private_loop = threads > 1 && earlier.is_some_and(|position| position >= private_since);
        match earlier.filter(|_| !is_private_loop) {
            Some(_) if threads == 1 || self.schedules == Schedules::RoundRobin => {
                run.end(&COMPUTATION, |out, view| configuration.draw(out, view, None));
                return Err(Stop::Diverges);
            }
            // All that can follow is on the frontier already.
            Some(position) if position >= frontier.start => return Ok(()),
            _ => {}
        }
        let position = self.watch.position();
        for thread in 0..threads {
            let is_endless = match configuration.expose(run, thread) {
                Err(Stop::Diverges) => true,
                other => other.map(|()| is_private_loop && configuration.is_private(thread))?,
            };
            if is_endless {
                configuration.threads.remove(thread);
                (configuration.is_endless, self.met_a_loop) = (true, true);
                return self.schedule(Visit { configuration, private_since: position }, frontier, found);
            }
            if threads == 1 || configuration.is_private(thread) {
                let private_since = if threads == 1 { position } else { private_since };
                frontier.pending.push((Visit { configuration, private_since }, thread, position));
                return Ok(());
            }
        }
        self.had_a_choice = true;
        // The thread that has waited longest goes to the back of the queue, and steps.
        configuration.threads.rotate_left(1);
        let choice = |configuration, thread| (Visit { configuration, private_since: position }, thread, position);
        if self.schedules == Schedules::All {
            if !frontier.seen.insert(configuration.fingerprint()) {
                return Ok(());
            }
            for thread in 0..threads - 1 {
                frontier.pending.push(choice(configuration.copy(run)?, thread));
            }
        }
        frontier.pending.push(choice(configuration, threads - 1));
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
        self.explore(right, &mut seconds)?;
        for (first, second) in firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second))) {
            let observed = first.followed_by(second);
            self.run.work(observed.printed.len() + observed.raised.len())?;
            found.insert(observed);
        }
        Ok(())
    }

    /// What is observed when no thread is left.
    fn result(&self, configuration: &Configuration<'a>) -> Result<Observed, Stop> {
        if configuration.is_endless {
            return Err(Stop::Diverges);
        }
        self.run.end(&COMPUTATION, |out, _| _ = out.fixed("done"));
        let Some(result) = configuration.result else { return Ok(Observed::default()) };
        match Simplifier::new(self.run).print(result).unwrap_or_else(Outcome::from) {
            Outcome::Ended(observed) => Ok(observed),
            Outcome::Diverges => Err(Stop::Diverges),
            Outcome::OutOfFuel => Err(Stop::OutOfFuel),
            _ => Err(Stop::Stuck),
        }
    }
}
