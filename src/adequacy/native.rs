//! The outcomes of native code.

use super::job::Job;
use super::level::Level;
use super::{Checker, Comparison, Subject, worker};
use tertium_semantics::{Observed, Outcome, Verdict};
use tertium_terms::syntax::{Calculus, Term};

/// Native code may make this many calls for each rule that a semantics may apply.
const CALLS_PER_RULE: u64 = 20;

impl Checker {
    pub(super) fn run_natively(&self, subject: &Subject, level: Level) -> Outcome {
        let job = Job {
            text: subject.text.clone(),
            calculus: subject.program.calculus,
            optimise: matches!(level, Level::Optimised),
            verify: self.verify,
            collections: self.collections,
            fuel: self.fuel.saturating_mul(CALLS_PER_RULE),
        };
        if self.apart { worker::run_apart(&job) } else { job.run() }
    }

    /// Compares programs that are so small that starting the compiler would cost more than compiling them.
    ///
    /// A closed term that yields an integer leaves nothing behind: no packet or thunk of it can be reached again. So
    /// all such terms can be the items of one list. If that prints anything unexpected, each is run alone.
    pub(super) fn compare_together(&self, subjects: &[Subject]) -> Vec<Comparison> {
        let mut comparisons: Vec<_> = subjects.iter().map(|subject| self.compare_papers(subject)).collect();
        let integers: Vec<_> = subjects.iter().zip(&comparisons).map(|(subject, it)| integer(subject, it)).collect();
        let items: Vec<_> = subjects.iter().zip(&integers).filter_map(|(subject, n)| Some((subject, (*n)?))).collect();
        let list = if self.levels.is_empty() { None } else { list_of(&items) };
        let passed =
            Level::ALL.map(|level| list.as_ref().is_some_and(|(list, all)| self.run_natively(list, level) == *all));
        for ((subject, comparison), integer) in subjects.iter().zip(&mut comparisons).zip(integers) {
            self.add_native(comparison, |level| match integer {
                Some(n) if passed[level as usize] => Outcome::Ended(Observed::printing(n.to_string())),
                _ => self.run_natively(subject, level),
            });
        }
        comparisons
    }
}

/// The natural number that all the semantics agree on, if the program can be an item of a list.
fn integer(subject: &Subject, papers: &Comparison) -> Option<u64> {
    let is_item =
        matches!(subject.program.calculus, Calculus::Exn | Calculus::Need) && subject.program.datatypes.is_empty();
    let Outcome::Ended(Observed { printed, .. }) = &papers.rows.first()?.outcome else { return None };
    printed.first().filter(|_| is_item && papers.verdict() == Verdict::Agree)?.parse().ok()
}

/// The program that lists these, and its outcome.
fn list_of(items: &[(&Subject, u64)]) -> Option<(Subject, Outcome)> {
    let calculus = items.first()?.0.program.calculus;
    let list = |items: Vec<String>| format!("Item {} None{}", items.join(" (Item "), ")".repeat(items.len() - 1));
    let term = |term: &Term| format!("({term})");
    let terms = list(items.iter().map(|(subject, _)| term(&subject.program.term)).collect());
    let subject = Subject::parse(format!("calculus {calculus}\ndata Items = None | Item int Items;\n{terms}")).ok()?;
    Some((subject, Outcome::Ended(Observed::printing(list(items.iter().map(|(_, n)| n.to_string()).collect())))))
}
