//! The inference rules for normal-order and eager evaluation of closed terms.

use crate::Semantics;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::term::{Binary, Form, Term};
use crate::watch::Watch;

pub const NORMAL_ORDER: Semantics = Semantics {
    name: "big-step",
    source: "slides, normal-order evaluation",
    evaluate: |run, term| evaluate(run, term, false),
};
pub const EAGER: Semantics =
    Semantics { name: "big-step", source: "slides, eager evaluation", evaluate: |run, term| evaluate(run, term, true) };

const EVALUATES: Notation = Notation { arrow: "⇒", rules: &["termination", "β-evaluation"] };
const EVALUATES_EAGERLY: Notation = Notation { arrow: "⇒_E", rules: &["termination", "β_E-evaluation"] };

struct BigStep<'a> {
    run: &'a Run,
    eager: bool,
    /// Holds the judgements that wait for the one in hand.
    watch: Watch<'a>,
}

fn evaluate<'a>(run: &'a Run, term: Term<'a>, eager: bool) -> Result<Outcome, Stop> {
    super::outcome(run, BigStep { run, eager, watch: Watch::new(run) }.evaluate(term)?)
}

impl<'a> BigStep<'a> {
    /// ⊢ term ⇒ z
    fn evaluate(&mut self, term: Term<'a>) -> Result<Term<'a>, Stop> {
        let (run, waiting) = (self.run, self.watch.position());
        let rule = match (term.is_lambda(), self.eager) {
            (true, _) => "termination",
            (false, false) => "β-evaluation",
            (false, true) => "β_E-evaluation",
        };
        let z = run.derive(
            (if self.eager { &EVALUATES_EAGERLY } else { &EVALUATES }, rule),
            |out, view| view.term(out.fixed("⊢ "), term),
            |_| if term.is_lambda() { Ok(term) } else { self.application(term) },
            |out, view, z| view.term(out, z),
        );
        self.watch.rewind(waiting);
        z
    }

    fn application(&mut self, term: Term<'a>) -> Result<Term<'a>, Stop> {
        self.watch.visit(|snapshot| snapshot.term(term))?;
        let Form::Binary(Binary::Apply, e1, e2) = term.form else { return Err(Stop::Stuck) };
        let Form::Binder(_, v, body) = self.evaluate(e1)?.form else { return Err(Stop::Stuck) };
        let argument = if self.eager { self.evaluate(e2)? } else { e2 };
        self.evaluate(self.run.substitute(body, v, argument)?)
    }
}
