//! Chooses the steps of an evaluation that a reader is shown.

mod latex;
mod text;
mod tree;

use crate::outcome::Outcome;
use crate::record::{Entry, Record};
use tertium_terms::layout::Layout;
use tertium_terms::syntax::Calculus;

/// A long trace keeps so many lines at its start, and at its end.
const FIRST_LINES: usize = 30;
const LAST_LINES: usize = 20;

/// Fewer lines than these are not worth leaving out.
const FEWEST_ELIDED: usize = 10;

const NODES_IN_A_TERM: usize = 120;
const NODES_IN_A_WHOLE_TERM: usize = 4000;

#[derive(Clone, Copy)]
pub struct TraceOptions {
    pub fuel: u64,
    /// Whether a long trace keeps its middle, and a large term its far parts.
    pub all: bool,
    pub only_the_papers_rules: bool,
}

pub struct Trace {
    calculus: Calculus,
    entries: Vec<Entry>,
    /// The position from which lines are left out for length, and how many they are.
    elided: Option<(usize, usize)>,
    definitions: Vec<Layout>,
    outcome: Outcome,
}

impl Trace {
    /// Evaluates twice: first to learn the steps, and then to draw only those that are shown.
    pub(crate) fn of(
        calculus: Calculus,
        options: TraceOptions,
        evaluate: impl Fn(Record) -> (Record, Outcome),
    ) -> Trace {
        let is_wanted = |entry: &Entry| !options.only_the_papers_rules || entry.is_from_the_paper();
        let (Record { entries, .. }, _) = evaluate(Record::default());
        let mut shown: Vec<usize> = (0..entries.len()).filter(|&at| at == 0 || is_wanted(&entries[at])).collect();
        let mut elided = None;
        if !options.all && shown.len() >= FIRST_LINES + FEWEST_ELIDED + LAST_LINES {
            let resumed = shown.len() - LAST_LINES;
            elided = Some((shown[FIRST_LINES], resumed - FIRST_LINES));
            shown.drain(FIRST_LINES..resumed);
        }
        let nodes_in_a_term = if options.all { NODES_IN_A_WHOLE_TERM } else { NODES_IN_A_TERM };
        let (Record { mut entries, glossary, .. }, outcome) =
            evaluate(Record { shown, nodes_in_a_term, ..Record::default() });
        entries.iter_mut().filter(|entry| !is_wanted(entry)).for_each(|entry| entry.rule = "");
        Trace { calculus, entries, elided, definitions: glossary.definitions, outcome }
    }

    /// How many lines are left out from this position on, if that is where they start.
    fn elided_at(&self, position: usize) -> Option<usize> {
        self.elided.filter(|&(start, _)| start == position).map(|(_, count)| count)
    }
}
