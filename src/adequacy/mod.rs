//! The adequacy checker: runs a program under the papers' semantics and as native code, and compares the outcomes.

mod job;
mod level;
mod native;
pub mod report;
mod survey;
#[cfg(test)]
mod tests;
mod translation;
pub mod worker;

pub use job::Collections;
pub use level::Level;
pub use survey::{Programs, Sample, Summary};

use crate::pipeline::{Failure, Result};
use tertium_semantics::{Event, Outcome, Semantics, Verdict};
use tertium_terms::syntax::{Calculus, Program, nowhere};

#[derive(Clone, Copy)]
pub struct Checker {
    pub semantics: fn(&Program) -> Vec<Semantics>,
    /// How many rules each semantics may apply to one program.
    pub fuel: u64,
    /// Whether what `tertium cps` makes of a program is one of its semantics.
    pub translation: bool,
    /// At which native code is run, if at any.
    pub levels: &'static [Level],
    pub verify: bool,
    pub collections: Collections,
    /// Whether native code runs in a [`worker`], which only the `tertium` command can be.
    pub apart: bool,
}

/// A program with its text, which its spans refer to as the first file.
#[derive(Clone)]
pub struct Subject {
    pub text: String,
    pub program: Program,
}

/// What each semantics made of a program.
#[derive(Clone, Default)]
pub struct Comparison {
    pub rows: Vec<Row>,
    pub events: Vec<Event>,
    /// The paper's semantics shares nothing, so it loops where native code finds a black hole.
    by_name: bool,
}

#[derive(Clone)]
pub struct Row {
    pub name: &'static str,
    pub source: &'static str,
    pub outcome: Outcome,
}

/// A program that is worth a look.
pub struct Example {
    pub subject: Subject,
    pub comparison: Comparison,
    pub collections: Collections,
}

/// Why a program is worth a look.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Disagreement,
    FiguresDiffer,
    /// It is inconclusive, but hints at native code that loops where it should not.
    OnlyNativeRanOut,
}

impl Subject {
    /// For text that the checker has made itself.
    fn parse(text: String) -> Result<Subject> {
        match tertium_terms::parse(nowhere().file, &text, Calculus::default()) {
            Ok(program) => Ok(Subject { text, program }),
            Err(error) => Err(Failure::Internal(format!("{} in\n{text}", error.message))),
        }
    }

    pub fn size(&self) -> usize {
        tertium_semantics::size(&self.program.term)
    }
}

impl Comparison {
    pub fn verdict(&self) -> Verdict {
        let outcomes = self.rows.iter().map(|row| &row.outcome);
        let loops_by_name = self.by_name && outcomes.clone().any(|outcome| *outcome == Outcome::Diverges);
        let is_black_hole = |outcome: &Outcome| matches!(outcome, Outcome::Ended(end) if end.raised.iter().any(|name| name == "BlackHole"));
        Verdict::of(outcomes.filter(|outcome| !(loops_by_name && is_black_hole(outcome))))
    }

    /// Whether a semantics has shown that the program diverges, and nothing has finished.
    pub fn diverges(&self) -> bool {
        self.rows.iter().any(|row| row.outcome == Outcome::Diverges) && self.verdict() == Verdict::Agree
    }

    pub fn finding(&self) -> Option<Finding> {
        let ran_out = |row: &Row| row.outcome == Outcome::OutOfFuel;
        let mut papers = self.rows.iter().filter(|row| !Level::ALL.iter().any(|level| level.name() == row.name));
        match self.verdict() {
            Verdict::Disagree => Some(Finding::Disagreement),
            Verdict::FiguresDiffer => Some(Finding::FiguresDiffer),
            _ if self.rows.iter().any(ran_out) && papers.all(|row| matches!(row.outcome, Outcome::Ended(_))) => {
                Some(Finding::OnlyNativeRanOut)
            }
            _ => None,
        }
    }

    fn broken_rows(&self) -> Vec<bool> {
        self.rows.iter().rev().take(Level::ALL.len()).map(|row| matches!(row.outcome, Outcome::Broken(_))).collect()
    }
}

impl Checker {
    pub fn new(fuel: u64) -> Checker {
        Checker {
            semantics: Semantics::of,
            fuel,
            translation: true,
            levels: &Level::ALL,
            verify: false,
            collections: Collections::Usual,
            apart: false,
        }
    }

    pub fn compare(&self, subject: &Subject) -> Comparison {
        let mut comparison = self.compare_papers(subject);
        self.add_native(&mut comparison, |level| self.run_natively(subject, level));
        comparison
    }

    fn compare_papers(&self, subject: &Subject) -> Comparison {
        let by_name = subject.program.calculus == Calculus::Monadic;
        let mut comparison = Comparison { by_name, ..Comparison::default() };
        for semantics in (self.semantics)(&subject.program) {
            let evaluation = semantics.evaluate(&subject.program, self.fuel);
            comparison.rows.push(Row { name: semantics.name, source: semantics.source, outcome: evaluation.outcome });
            comparison.events.extend(evaluation.events);
        }
        if self.translation {
            comparison.rows.extend(self.translated(subject, &comparison));
        }
        comparison.events.sort();
        comparison.events.dedup();
        comparison
    }

    fn add_native(&self, comparison: &mut Comparison, outcome: impl Fn(Level) -> Outcome) {
        let row = |&level: &Level| Row { name: level.name(), source: "", outcome: outcome(level) };
        comparison.rows.extend(self.levels.iter().map(row));
    }

    /// A program with the same finding, as small as shrinking can make it.
    pub fn shrink(&self, example: Example) -> Example {
        let Some((checker, comparison)) = self.repeat(&example) else { return example };
        let mut smallest = Example { comparison, collections: checker.collections, ..example };
        let wanted = (smallest.comparison.finding(), smallest.comparison.broken_rows());
        tertium_semantics::shrink(smallest.subject.program.clone(), |candidate| {
            if tertium_terms::check(candidate).ty.is_none() {
                return false;
            }
            let Ok(subject) = Subject::parse(candidate.to_string()) else { return false };
            let comparison = checker.compare(&subject);
            let is_same = (comparison.finding(), comparison.broken_rows()) == wanted;
            if is_same {
                smallest = Example { subject, comparison, collections: checker.collections };
            }
            is_same
        });
        smallest
    }

    /// A checker that makes the finding again. Random collections move as a program shrinks, so stress is tried first.
    fn repeat(&self, example: &Example) -> Option<(Checker, Comparison)> {
        let stress = matches!(example.collections, Collections::Random(_)).then_some(Collections::Everywhere);
        let checkers =
            stress.into_iter().chain([example.collections]).map(|collections| Checker { collections, ..*self });
        let mut attempts = checkers.map(|checker| (checker, checker.compare(&example.subject)));
        attempts.find(|(_, comparison)| comparison.finding() == example.comparison.finding())
    }
}
