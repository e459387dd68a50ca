//! The translation that `tertium cps` prints, as one more semantics of `exn`.

use super::level::Level;
use super::{Checker, Comparison, Row, Subject};
use tertium_semantics::{Outcome, Semantics};
use tertium_terms::continuation_passing::{Style, translate};

/// The rules that the translation may take for each one of its source. Most go to finding thunks in the store.
const RULES_PER_RULE: u64 = 200;

impl Checker {
    /// Nothing for another calculus, or a term too large to translate. Nor if the result shows a packet, which only a
    /// handler can make.
    pub(super) fn translated(&self, subject: &Subject, papers: &Comparison) -> Option<Row> {
        let ended = papers.rows.iter().find(|row| matches!(row.outcome, Outcome::Ended(_)));
        if ended.is_some_and(|row| row.outcome.to_string().contains("<exn>")) {
            return None;
        }
        let text = translate(&subject.program, Style::Reduced).ok()?.program.to_string();
        let outcome = match Subject::parse(text) {
            Ok(translation) => self.outcome_of(&translation, ended.is_some()),
            Err(_) => Outcome::Broken("the translation cannot be read".into()),
        };
        Some(Row { name: "translation", source: "tertium cps", outcome })
    }

    /// If the source has ended, the translation is given all that it could need to end too.
    fn outcome_of(&self, translation: &Subject, has_ended: bool) -> Outcome {
        let program = &translation.program;
        if tertium_terms::check(program).ty.is_none() {
            return Outcome::Broken("the translation is ill-typed".into());
        }
        if tertium_semantics::has_handlers(program) {
            return Outcome::Broken("the translation has a handler".into());
        }
        let fuel = if has_ended { self.fuel.saturating_mul(RULES_PER_RULE) } else { self.fuel };
        match Semantics::CONTINUATION.evaluate(program, fuel).outcome {
            // The evaluator keeps all that it allocates, and so runs out of memory long before native code does.
            Outcome::OutOfFuel if has_ended && !self.levels.is_empty() => {
                Checker { fuel, ..*self }.run_natively(translation, Level::Plain)
            }
            outcome => outcome,
        }
    }
}
