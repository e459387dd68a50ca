//! Reduction sequences: each step contracts the leftmost outermost redex that the strategy allows.

use crate::Semantics;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term};
use crate::watch::Watch;
use tertium_terms::syntax::Strategy;

pub const BETA: Semantics = Semantics {
    name: "reduction",
    source: "slides, normal-order reduction",
    evaluate: |run, term| evaluate(run, term, Strategy::Normal),
};
pub const BETA_ETA: Semantics = Semantics {
    name: "reduction",
    source: "slides, normal-order reduction with η",
    evaluate: |run, term| evaluate(run, term, Strategy::Eta),
};
pub const NORMAL_ORDER: Semantics = Semantics {
    name: "reduction",
    source: "slides, reduction to a canonical form",
    evaluate: |run, term| evaluate(run, term, Strategy::Name),
};
pub const EAGER: Semantics = Semantics {
    name: "reduction",
    source: "slides, β_E-reduction",
    evaluate: |run, term| evaluate(run, term, Strategy::Eager),
};

const REDUCES: Notation = Notation { arrow: "↦", rules: &["β", "η", "β_E"] };

struct Reducer<'a> {
    run: &'a Run,
    strategy: Strategy,
    /// The way to the redex.
    path: Vec<usize>,
}

type Reduct<'a> = Result<Option<(&'static str, Term<'a>)>, Stop>;

fn evaluate<'a>(run: &'a Run, mut term: Term<'a>, strategy: Strategy) -> Result<Outcome, Stop> {
    let (mut reducer, mut watch) = (Reducer { run, strategy, path: Vec::new() }, Watch::new(run));
    let ended = loop {
        reducer.path.clear();
        match watch.visit(|snapshot| snapshot.term(term)).and_then(|()| reducer.step(term)) {
            Ok(Some((rule, next))) => {
                run.step(&REDUCES, rule, |out, view| view.redex(out, term, &reducer.path));
                run.spend()?;
                term = next;
            }
            other => break other,
        }
    };
    run.end(&REDUCES, |out, view| view.term(out, term));
    ended.and_then(|_| super::outcome(run, term))
}

impl<'a> Reducer<'a> {
    fn step(&mut self, term: Term<'a>) -> Reduct<'a> {
        let (run, strategy) = (self.run, self.strategy);
        run.work(1)?;
        Ok(match term.form {
            Form::Binary(Binary::Apply, e0, e1) => match e0.form {
                Form::Binder(_, v, e) if strategy != Strategy::Eager => Some(("β", run.substitute(e, v, e1)?)),
                Form::Binder(_, v, e) if e1.is_lambda() => Some(("β_E", run.substitute(e, v, e1)?)),
                _ => match self.step_in(0, e0)? {
                    Some((rule, e0)) => Some((rule, run.apply(e0, e1))),
                    None => self.step_in(1, e1)?.map(|(rule, e1)| (rule, run.apply(e0, e1))),
                },
            },
            Form::Binder(Binder::Lambda, v, e) => match (strategy, eta_contractum(term)) {
                (Strategy::Name | Strategy::Eager, _) => None,
                (Strategy::Eta, Some(contractum)) => Some(("η", contractum)),
                _ => self.step_in(0, e)?.map(|(rule, e)| (rule, run.lambda(v, e))),
            },
            _ => None,
        })
    }

    fn step_in(&mut self, position: usize, part: Term<'a>) -> Reduct<'a> {
        self.path.push(position);
        let reduct = self.step(part)?;
        if reduct.is_none() {
            self.path.pop();
        }
        Ok(reduct)
    }
}

/// The `e` of `λv. e v`, if `v` is not free in it.
pub(super) fn eta_contractum(term: Term<'_>) -> Option<Term<'_>> {
    let Form::Binder(Binder::Lambda, v, body) = term.form else { return None };
    let Form::Binary(Binary::Apply, e, argument) = body.form else { return None };
    (matches!(argument.form, Form::Var(w) if w == v) && !e.free.contains(&v)).then_some(e)
}
