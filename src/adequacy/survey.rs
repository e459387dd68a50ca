//! Checks many generated programs, on all cores.

use super::{Checker, Collections, Comparison, Example, Finding, Level, Subject};
use crate::pipeline::{Result, with_large_stack};
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU64;
use std::ops::ControlFlow;
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, OnceLock};
use tertium_semantics::{Event, Outcome, Verdict, generate};
use tertium_terms::syntax::Calculus;

/// How many programs with one finding are kept, and shrunk.
const EXAMPLES_KEPT: usize = 3;

#[derive(Clone, Copy)]
pub enum Programs {
    /// All up to a size, smallest first.
    Enumerated {
        size: usize,
        selection: generate::Selection,
    },
    Random(Sample),
}

/// A stretch of a seed's sequence of random programs. How each is run depends on its index alone.
#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub seed: u64,
    pub start: u64,
    pub count: u64,
    /// By default a few programs are large.
    pub most_steps: Option<usize>,
    /// By default none is put under stress.
    pub stress_one_in: Option<NonZeroU64>,
    /// By default all are run at `-O0` and as their translation too.
    pub full_one_in: Option<NonZeroU64>,
}

/// Some programs, and the index of the first.
type Batch = (u64, Vec<String>);

#[derive(Clone, Default)]
pub struct Tally {
    verdicts: BTreeMap<Verdict, u64>,
    /// Those that agree by diverging.
    pub diverge: u64,
    pub largest: usize,
}

/// What a survey of one calculus found. It does not depend on how the work was shared out.
#[derive(Default)]
pub struct Summary {
    pub calculus: Calculus,
    pub all: Tally,
    pub with_handlers: Tally,
    pub events: BTreeMap<Event, u64>,
    /// How often, and the smallest examples.
    pub findings: BTreeMap<Finding, (u64, Vec<Example>)>,
    /// The index of every random program on which the semantics disagree.
    pub disagreeing: BTreeSet<u64>,
}

impl Programs {
    /// How many there are, unless counting would take long.
    pub fn count(self, calculus: Calculus) -> Option<u64> {
        const QUICKLY_COUNTED: u64 = 10_000_000;
        match self {
            Programs::Enumerated { size, selection } => {
                (1..=size).map(|size| generate::count(calculus, selection, size, QUICKLY_COUNTED)).sum()
            }
            Programs::Random(sample) => Some(sample.count),
        }
    }

    /// Hands them over in batches, until one is refused.
    fn deal(self, calculus: Calculus, mut take: impl FnMut(Batch) -> ControlFlow<()>) {
        let (batch_size, mut index) = match self {
            Programs::Enumerated { .. } => (64, 0),
            Programs::Random(sample) => (4, sample.start),
        };
        let mut batch = Vec::new();
        let mut add = |text| {
            batch.push(text);
            if batch.len() < batch_size {
                return ControlFlow::Continue(());
            }
            let first = index;
            index = index.wrapping_add(batch_size as u64);
            take((first, std::mem::take(&mut batch)))
        };
        _ = match self {
            Programs::Enumerated { size, selection } => {
                (1..=size).try_for_each(|size| generate::enumerate(calculus, selection, size, &mut add))
            }
            Programs::Random(Sample { seed, start, count, most_steps, .. }) => {
                let program = |index| generate::random_within(calculus, seed, index, most_steps.unwrap_or(usize::MAX));
                (start..start.saturating_add(count)).map(program).try_for_each(&mut add)
            }
        };
        _ = take((index, batch));
    }
}

impl Tally {
    pub fn count(&self, verdict: Verdict) -> u64 {
        self.verdicts.get(&verdict).copied().unwrap_or(0)
    }

    pub fn total(&self) -> u64 {
        self.verdicts.values().sum()
    }

    fn add(&mut self, comparison: &Comparison, size: usize) {
        *self.verdicts.entry(comparison.verdict()).or_default() += 1;
        self.diverge += u64::from(comparison.diverges());
        self.largest = self.largest.max(size);
    }
}

impl Summary {
    fn add(&mut self, example: Example) {
        let Example { subject, comparison, .. } = &example;
        let size = subject.size();
        self.all.add(comparison, size);
        if tertium_semantics::has_handlers(&subject.program) {
            self.with_handlers.add(comparison, size);
        }
        comparison.events.iter().for_each(|&event| *self.events.entry(event).or_default() += 1);
        if let Some(finding) = comparison.finding() {
            let (count, examples) = self.findings.entry(finding).or_default();
            *count += 1;
            examples.push(example);
            smallest_first(examples);
            examples.truncate(if finding == Finding::Disagreement { EXAMPLES_KEPT } else { 1 });
        }
    }
}

fn smallest_first(examples: &mut Vec<Example>) {
    examples.sort_by_cached_key(|example| (example.subject.size(), example.subject.text.clone()));
    examples.dedup_by(|a, b| a.subject.text == b.subject.text);
}

/// Draws the programs on this thread, and checks them on those of the pool, up to the first failure.
fn share_out(calculus: Calculus, programs: Programs, check: impl Fn(Batch) -> Result<()> + Sync) -> Result<()> {
    let failure = OnceLock::new();
    let attempt = |batch| {
        if failure.get().is_none() {
            _ = with_large_stack(|| check(batch)).map_err(|error| failure.set(error));
        }
    };
    let progress = || if failure.get().is_none() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    if let Some(pool) = tertium_backend::pool() {
        let (sender, receiver) = sync_channel(2 * pool.current_num_threads());
        let receiver = Mutex::new(receiver);
        let next = || receiver.lock().ok()?.recv().ok();
        pool.in_place_scope(|scope| {
            for _ in 0..pool.current_num_threads() {
                scope.spawn(|_| std::iter::from_fn(next).for_each(attempt));
            }
            programs.deal(calculus, |batch| {
                sender.send(batch).expect("the receiver outlives the scope");
                progress()
            });
            drop(sender);
        });
    } else {
        programs.deal(calculus, |batch| {
            attempt(batch);
            progress()
        });
    }
    failure.into_inner().map_or(Ok(()), Err)
}

impl Checker {
    /// Tells `starting` of each batch of programs as work on it starts.
    pub fn survey(
        &self,
        calculus: Calculus,
        programs: Programs,
        starting: impl Fn(&[String]) + Sync,
    ) -> Result<Summary> {
        let summary = Mutex::new(Summary { calculus, ..Summary::default() });
        let lock = || summary.lock().expect("adding to a summary does not panic");
        share_out(calculus, programs, |(first, texts)| {
            starting(&texts);
            let subjects = texts.into_iter().map(Subject::parse).collect::<Result<Vec<_>>>()?;
            if let Programs::Random(sample) = programs {
                for (subject, index) in subjects.into_iter().zip(first..) {
                    let example = self.compare_random(subject, sample, index);
                    lock().disagreeing.extend((example.comparison.verdict() == Verdict::Disagree).then_some(index));
                    lock().add(example);
                }
            } else {
                for (comparison, subject) in self.compare_together(&subjects).into_iter().zip(subjects) {
                    lock().add(Example { subject, comparison, collections: self.collections });
                }
            }
            Ok(())
        })?;
        let mut summary = summary.into_inner().expect("adding to a summary does not panic");
        with_large_stack(|| {
            for (_, examples) in summary.findings.values_mut() {
                *examples = examples.drain(..).map(|example| self.shrink(example)).collect();
                smallest_first(examples);
            }
            Ok(summary)
        })
    }

    fn compare_random(&self, subject: Subject, sample: Sample, index: u64) -> Example {
        let mut checker = *self;
        if sample.full_one_in.is_some_and(|n| index % n != 0) && !self.levels.is_empty() {
            (checker.translation, checker.levels) = (false, &[Level::Optimised]);
        }
        let mut comparison = checker.compare_papers(&subject);
        if comparison.rows.iter().all(|row| matches!(row.outcome, Outcome::OutOfFuel | Outcome::Diverges)) {
            // There is no result to agree with, so a short run will do.
            (checker.fuel, checker.collections) = (self.fuel / 20, Collections::Usual);
        } else if sample.stress_one_in.is_some_and(|n| index % n == 0) {
            checker.collections = Collections::Everywhere;
        } else if let Collections::Random(seed) = self.collections {
            checker.collections = Collections::Random(seed.wrapping_add(index));
        }
        checker.add_native(&mut comparison, |level| checker.run_natively(&subject, level));
        Example { subject, comparison, collections: checker.collections }
    }
}
