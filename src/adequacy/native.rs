//! The outcomes of native code.

use super::level::Level;
use super::{Checker, Comparison, Subject};
use crate::pipeline::{Compilation, Failure, Result, Settings, with_large_stack};
use tertium_runtime::{Config, Limits, Run, Size};
use tertium_semantics::{Observed, Outcome, Verdict};
use tertium_terms::syntax::{Calculus, Term};

/// Native code may make this many calls for each rule that a semantics may apply.
const CALLS_PER_RULE: u64 = 20;

const MEMORY: Size = Size(256 << 20);

impl Checker {
    pub(super) fn run_natively(&self, subject: &Subject, level: Level) -> Outcome {
        let optimise = matches!(level, Level::Optimised);
        let settings = Settings { optimise, verify: self.verify, interruptible: true, ..Settings::default() };
        let mut compilation = Compilation::new(settings);
        compilation.sources.add("<term>", subject.text.as_str());
        let fuel = Some(self.fuel.saturating_mul(CALLS_PER_RULE));
        let limits = Limits {
            max_heap: Some(MEMORY),
            max_stack: Some(MEMORY),
            gc_stress: self.gc_stress,
            gc_random: self.gc_random,
            fuel,
        };
        let outcome = with_large_stack(|| {
            let unit = compilation.translate_term(&subject.program)?;
            let code = compilation.lower(unit)?;
            let run = compilation.load(&code)?.run(Config { limits, capture_output: true, ..Config::default() })?;
            observe(&run, subject.program.calculus)
        });
        outcome.unwrap_or_else(|failure| {
            Outcome::Broken(match failure {
                Failure::Refused => compilation.diagnostics.pop().map(|error| error.message).unwrap_or_default(),
                Failure::Request(message) | Failure::Internal(message) => message,
            })
        })
    }

    /// Compares programs that are so small that starting the compiler would cost more than compiling them.
    ///
    /// A closed term that yields an integer leaves nothing behind: no packet or thunk of it can be reached again. So
    /// all such terms can be the items of one list. If that prints anything unexpected, each is run alone.
    pub(super) fn compare_together(&self, subjects: &[Subject]) -> Vec<Comparison> {
        let mut comparisons: Vec<_> = subjects.iter().map(|subject| self.compare_papers(subject)).collect();
        let integers: Vec<_> = subjects.iter().zip(&comparisons).map(|(subject, it)| integer(subject, it)).collect();
        let items: Vec<_> = subjects.iter().zip(&integers).filter_map(|(subject, n)| Some((subject, (*n)?))).collect();
        let list = if self.native { list_of(&items) } else { None };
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

fn observe(run: &Run, calculus: Calculus) -> Result<Outcome> {
    use tertium_runtime::Outcome::{OutOfFuel, OutOfHeap, OutOfStack, Returned};
    let printed: Vec<String> = String::from_utf8_lossy(&run.stdout).lines().map(Into::into).collect();
    let errors = String::from_utf8_lossy(&run.stderr);
    let reports = errors.lines().filter_map(|line| line.strip_prefix("uncaught exception "));
    let raised: Vec<String> =
        reports.map(|report| report.chars().take_while(|c| c.is_alphanumeric()).collect()).collect();
    Ok(match (run.outcome, &printed[..]) {
        (OutOfFuel | OutOfHeap(_) | OutOfStack(_), _) => Outcome::OutOfFuel,
        (Returned(0), [term]) if !calculus.is_typed() => {
            tertium_semantics::pure_result(&Subject::parse(format!("calculus pure\n{term}"))?.program)
        }
        (Returned(status), _) if status == u8::from(!raised.is_empty()) => Outcome::Ended(Observed { printed, raised }),
        (other, _) => Outcome::Broken(format!("ended with status {}", other.status())),
    })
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
