//! Three tempting mistakes, for the tests that show that the checker can fail.

use crate::outcome::{Observed, Outcome};
use crate::piliere::continuation::{self, Answer, Continuation, Rho, packet_constructor};
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Name, Term, Unary};
use crate::{Semantics, moggi_sabry, piliere};
use std::cell::Cell;

/// A handler is in force only until its body is left, as in ML.
pub const DYNAMIC_HANDLERS: Semantics =
    Semantics { name: "dynamic handlers", source: "deliberately wrong", evaluate: dynamic_handlers };

/// `y V` runs the handler without waiting for a `raise`.
pub const EAGER_PACKETS: Semantics = Semantics {
    name: "eager packets",
    source: "deliberately wrong",
    evaluate: |run, term| (piliere::CONTINUATION.evaluate)(run, rewrite(run, term, raise_at_once)?),
};

/// `Mfix` ties its knot by assignment, as Scheme's `letrec` does.
pub const ASSIGNING_MFIX: Semantics = Semantics {
    name: "assigning Mfix",
    source: "deliberately wrong",
    evaluate: |run, term| (moggi_sabry::MACHINE.evaluate)(run, rewrite(run, term, assign)?),
};

/// A stack of the handlers in force, in which each is known by the address of its entry.
#[derive(Clone, Copy)]
struct InForce<'a>(Option<&'a InForce<'a>>);

fn dynamic_handlers<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    let (top, uncaught) = (run.alloc(Cell::new(InForce(None))), run.alloc(Cell::new(false)));
    let handler = move |y, m, x, n, rho: Rho<'a>, c: Continuation<'a>| {
        let entry = run.alloc(top.get());
        top.set(InForce(Some(entry)));
        let raised = move |d| {
            if !std::iter::successors(top.get().0, |entry| entry.0).any(|live| std::ptr::eq(live, entry)) {
                uncaught.set(true);
                return Answer::Final(Err(Stop::Stuck));
            }
            top.set(*entry);
            Answer::Denote(n, rho.with(run, x, d), c)
        };
        let leave = move |passed| {
            top.set(*entry);
            Answer::Pass(c, passed)
        };
        Answer::Denote(m, rho.with(run, y, packet_constructor(run, raised)), run.alloc(leave))
    };
    let outcome = continuation::evaluate_with(run, term, run.alloc(handler));
    if uncaught.get() { Ok(Outcome::Ended(Observed::raising("Uncaught"))) } else { outcome }
}

/// Applies `rule` to every subterm, from the leaves up.
fn rewrite<'a>(run: &'a Run, term: Term<'a>, rule: fn(&'a Run, Term<'a>) -> Term<'a>) -> Result<Term<'a>, Stop> {
    Ok(rule(run, run.map(term, |_, part| rewrite(run, part, rule))?))
}

/// `⟨y. M | x. N⟩` becomes `⟨y. let y = λv. raise (y v) in M | x. N⟩`.
fn raise_at_once<'a>(run: &'a Run, term: Term<'a>) -> Term<'a> {
    let Form::Handler(y, m, x, n) = term.form else { return term };
    let v = Name::new("#v");
    let raising = run.lambda(v, run.term(Form::Unary(Unary::Raise, run.apply(run.var(y), run.var(v)))));
    run.term(Form::Handler(y, run.term(Form::Let(y, raising, m)), x, n))
}

/// `Mfix x. e` becomes `do l ← new (Mfix x. x); v ← let x = (do v ← get l; v) in e; set l (ret v); ret v`.
fn assign<'a>(run: &'a Run, term: Term<'a>) -> Term<'a> {
    let Form::Binder(Binder::Mfix, x, e) = term.form else { return term };
    let [l, v, unused] = ["#l", "#v", "_"].map(Name::new);
    let bind = |x, first, rest| run.term(Form::Do(x, first, rest));
    let unary = |kind, e| run.term(Form::Unary(kind, e));
    let unresolved = run.term(Form::Binder(Binder::Mfix, x, run.var(x)));
    let body = run.term(Form::Let(x, bind(v, unary(Unary::Get, run.var(l)), run.var(v)), e));
    let result = unary(Unary::Ret, run.var(v));
    let assignment = run.term(Form::Binary(Binary::Set, run.var(l), result));
    bind(l, unary(Unary::New, unresolved), bind(v, body, bind(unused, assignment, result)))
}
