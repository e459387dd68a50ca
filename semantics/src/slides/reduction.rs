//! Normal-order reduction: each step contracts the leftmost outermost redex.

use crate::Semantics;
use crate::outcome::Outcome;
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term};

pub const BETA: Semantics = Semantics {
    name: "reduction",
    source: "slides, normal-order reduction",
    evaluate: |run, term| evaluate(run, term, false),
};
pub const BETA_ETA: Semantics = Semantics {
    name: "reduction",
    source: "slides, normal-order reduction with η",
    evaluate: |run, term| evaluate(run, term, true),
};

fn evaluate<'a>(run: &'a Run, mut term: Term<'a>, eta: bool) -> Result<Outcome, Stop> {
    run.step("", || term.to_string());
    while let Some((rule, next)) = step(run, term, eta)? {
        run.spend()?;
        run.step(rule, || next.to_string());
        term = next;
    }
    super::outcome(run, term)
}

fn step<'a>(run: &'a Run, term: Term<'a>, eta: bool) -> Result<Option<(&'static str, Term<'a>)>, Stop> {
    run.work(1)?;
    Ok(match term.form {
        Form::Binary(Binary::Apply, e0, e1) => match e0.form {
            Form::Binder(Binder::Lambda, v, e) => Some(("β", run.substitute(e, v, e1)?)),
            _ => match step(run, e0, eta)? {
                Some((rule, e0)) => Some((rule, run.apply(e0, e1))),
                None => step(run, e1, eta)?.map(|(rule, e1)| (rule, run.apply(e0, e1))),
            },
        },
        Form::Binder(Binder::Lambda, v, e) => match eta_contractum(term) {
            Some(contractum) if eta => Some(("η", contractum)),
            _ => step(run, e, eta)?.map(|(rule, e)| (rule, run.lambda(v, e))),
        },
        _ => None,
    })
}

/// The `e` of `λv. e v`, if `v` is not free in it.
pub(super) fn eta_contractum(term: Term<'_>) -> Option<Term<'_>> {
    let Form::Binder(Binder::Lambda, v, body) = term.form else { return None };
    let Form::Binary(Binary::Apply, e, argument) = body.form else { return None };
    (matches!(argument.form, Form::Var(w) if w == v) && !e.free.contains(&v)).then_some(e)
}
