//! Checks many generated programs, on all cores.

use super::{Checker, Comparison, Example, Finding, Subject};
use crate::pipeline::{Result, with_large_stack};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use tertium_semantics::{Event, Verdict, generate};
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
    Random {
        count: u64,
        seed: u64,
    },
}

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
}

impl Programs {
    /// How many there are, unless counting would take long.
    pub fn count(self, calculus: Calculus) -> Option<u64> {
        const QUICKLY_COUNTED: u64 = 10_000_000;
        match self {
            Programs::Enumerated { size, selection } => {
                (1..=size).map(|size| generate::count(calculus, selection, size, QUICKLY_COUNTED)).sum()
            }
            Programs::Random { count, .. } => Some(count),
        }
    }

    /// Sends them in batches, until nobody is left to receive them.
    fn send(self, calculus: Calculus, workers: &SyncSender<Vec<String>>) {
        let batch_size = if matches!(self, Programs::Enumerated { .. }) { 64 } else { 4 };
        let mut batch = Vec::new();
        let mut add = |text| {
            batch.push(text);
            let is_refused = batch.len() == batch_size && workers.send(std::mem::take(&mut batch)).is_err();
            if is_refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        _ = match self {
            Programs::Enumerated { size, selection } => {
                (1..=size).try_for_each(|size| generate::enumerate(calculus, selection, size, &mut add))
            }
            Programs::Random { count, seed } => {
                (0..count).try_for_each(|index| add(generate::random(calculus, seed, index)))
            }
        };
        _ = workers.send(batch);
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
    fn add(&mut self, subject: Subject, comparison: Comparison) {
        let size = subject.size();
        self.all.add(&comparison, size);
        if tertium_semantics::has_handlers(&subject.program) {
            self.with_handlers.add(&comparison, size);
        }
        comparison.events.iter().for_each(|&event| *self.events.entry(event).or_default() += 1);
        if let Some(finding) = comparison.finding() {
            let (count, examples) = self.findings.entry(finding).or_default();
            *count += 1;
            examples.push(Example { subject, comparison });
            smallest_first(examples);
            examples.truncate(if finding == Finding::Disagreement { EXAMPLES_KEPT } else { 1 });
        }
    }
}

fn smallest_first(examples: &mut Vec<Example>) {
    examples.sort_by_cached_key(|example| (example.subject.size(), example.subject.text.clone()));
    examples.dedup_by(|a, b| a.subject.text == b.subject.text);
}

impl Checker {
    /// Tells `starting` of each batch of programs as work on it starts.
    pub fn survey(
        &self,
        calculus: Calculus,
        programs: Programs,
        starting: impl Fn(&[String]) + Sync,
    ) -> Result<Summary> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let summary = Mutex::new(Summary { calculus, ..Summary::default() });
        let (sender, receiver) = sync_channel::<Vec<String>>(2 * cores);
        let work = |receiver: Arc<Mutex<std::sync::mpsc::Receiver<Vec<String>>>>| {
            let next = || receiver.lock().ok()?.recv().ok();
            while let Some(texts) = next() {
                starting(&texts);
                let subjects = texts.into_iter().map(Subject::parse).collect::<Result<Vec<_>>>()?;
                let comparisons = match programs {
                    Programs::Enumerated { .. } => self.compare_together(&subjects),
                    Programs::Random { .. } => subjects.iter().map(|subject| self.compare(subject)).collect(),
                };
                let mut summary = summary.lock().expect("adding to a summary does not panic");
                subjects.into_iter().zip(comparisons).for_each(|(subject, it)| summary.add(subject, it));
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let spawn = |receiver| scope.spawn(|| with_large_stack(|| work(receiver)));
            let workers: Vec<_> = std::iter::repeat_n(Arc::new(Mutex::new(receiver)), cores).map(spawn).collect();
            programs.send(calculus, &sender);
            drop(sender);
            workers.into_iter().try_for_each(|worker| worker.join().expect("a worker's panic is caught"))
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
}
