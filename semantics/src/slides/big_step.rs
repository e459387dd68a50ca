//! The inference rules for normal-order and eager evaluation of closed terms.

use crate::Semantics;
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term};

pub const NORMAL_ORDER: Semantics = Semantics {
    name: "big-step",
    source: "slides, normal-order evaluation",
    evaluate: |run, term| super::outcome(run, normal_order(run, term)?),
};
pub const EAGER: Semantics = Semantics {
    name: "big-step",
    source: "slides, eager evaluation",
    evaluate: |run, term| super::outcome(run, eager(run, term)?),
};

/// ⊢ term ⇒ z
fn normal_order<'a>(run: &'a Run, term: Term<'a>) -> Result<Term<'a>, Stop> {
    run.derive(term, "⇒", ToString::to_string, || match term.form {
        Form::Binder(Binder::Lambda, ..) => Ok(("termination", term)),
        Form::Binary(Binary::Apply, e, argument) => {
            let Form::Binder(_, v, e1) = normal_order(run, e)?.form else { return Err(Stop::Stuck) };
            Ok(("β-evaluation", normal_order(run, run.substitute(e1, v, argument)?)?))
        }
        _ => Err(Stop::Stuck),
    })
}

/// ⊢ term ⇒_E z
fn eager<'a>(run: &'a Run, term: Term<'a>) -> Result<Term<'a>, Stop> {
    run.derive(term, "⇒_E", ToString::to_string, || match term.form {
        Form::Binder(Binder::Lambda, ..) => Ok(("termination", term)),
        Form::Binary(Binary::Apply, e1, e2) => {
            let Form::Binder(_, v, body) = eager(run, e1)?.form else { return Err(Stop::Stuck) };
            let z2 = eager(run, e2)?;
            Ok(("β_E-evaluation", eager(run, run.substitute(body, v, z2)?)?))
        }
        _ => Err(Stop::Stuck),
    })
}
