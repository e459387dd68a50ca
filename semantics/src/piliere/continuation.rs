//! The continuation semantics of section 3.
//!
//! An answer is computed only when it is the program's. That is why `y V`, whose value is the answer that the handler
//! would give, runs nothing. One environment serves as ρ and η. A continuation also takes the built-in exceptions,
//! which makes the `try`s in force a part of it.

use super::thunk::Thunk;
use crate::constant::Constant;
use crate::data::{Inspect, Shape};
use crate::environment::Environment;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Event, Run, Stop};
use crate::steps::{draw_meaning, draw_stop, draw_value, equation};
use crate::term::{Binary, Binder, Form, Name, Term, Unary};
use crate::view::View;
use std::cell::Cell;
use tertium_terms::layout::Layout;
use tertium_terms::syntax::Builtin;

const EQUATIONS: Notation = Notation {
    arrow: "=",
    rules: &["constant", "variable", "abstraction", "application", "raise", "handler", "fixed-point", "continue"],
};

type Passed<'a> = Result<Value<'a>, Stop>;
pub type Rho<'a> = Environment<'a, Value<'a>>;
pub type Continuation<'a> = &'a (dyn Fn(Passed<'a>) -> Answer<'a> + 'a);

/// The meaning of `⟨y. M | x. N⟩` in an environment and a continuation.
pub type HandlerEquation<'a> =
    &'a (dyn Fn(Name<'a>, Term<'a>, Name<'a>, Term<'a>, Rho<'a>, Continuation<'a>) -> Answer<'a> + 'a);

/// An element of **O**, not yet computed.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    /// ⟦M⟧ρ c
    Denote(Term<'a>, Rho<'a>, Continuation<'a>),
    /// c(d)
    Pass(Continuation<'a>, Passed<'a>),
    Final(Passed<'a>),
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Constant(Constant),
    Data(&'a str, &'a [Value<'a>]),
    Function(&'a (dyn Fn(Value<'a>, Continuation<'a>) -> Answer<'a> + 'a)),
    /// ⟦false⟧ is **O**.
    Packet(&'a (dyn Fn() -> Answer<'a> + 'a)),
    Thunk(&'a ThunkCell<'a>),
}

pub struct ThunkCell<'a>(Cell<Thunk<(Term<'a>, &'a Cell<Rho<'a>>), Passed<'a>>>);

#[derive(Clone, Copy)]
struct Cps<'a> {
    run: &'a Run,
    handler: HandlerEquation<'a>,
}

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    // ⟦⟨y. M | x. N⟩⟧ρ c = ⟦M⟧ρ[(λd. λk. k (⟦N⟧ρ[d/x] c)) / y] c
    let handler = move |y, m, x, n, rho: Rho<'a>, c| {
        let c = watched(run, c);
        let constructor = packet_constructor(run, move |d| Answer::Denote(n, rho.with(run, x, d), c));
        Answer::Denote(m, rho.with(run, y, constructor), c)
    };
    evaluate_with(run, term, run.alloc(handler))
}

pub fn evaluate_with<'a>(run: &'a Run, term: Term<'a>, handler: HandlerEquation<'a>) -> Result<Outcome, Stop> {
    let cps = Cps { run, handler };
    let mut answer = Answer::Denote(term, Rho::EMPTY, &Answer::Final);
    loop {
        cps.record(answer);
        answer = match answer {
            Answer::Denote(term, rho, c) => run.spend().map(|()| cps.denote(term, rho, c))?,
            Answer::Pass(c, passed) => run.work(1).map(|()| c(passed))?,
            Answer::Final(passed) => return cps.print(passed?),
        }
    }
}

/// λd. λk. k (answer d)
pub fn packet_constructor<'a>(run: &'a Run, answer: impl Fn(Value<'a>) -> Answer<'a> + Copy + 'a) -> Value<'a> {
    Value::Function(run.alloc(move |d, k| Answer::Pass(k, Ok(Value::Packet(run.alloc(move || answer(d)))))))
}

/// `c`, taking note of a second return.
fn watched<'a>(run: &'a Run, c: Continuation<'a>) -> Continuation<'a> {
    let returned = run.alloc(Cell::new(false));
    run.alloc(move |passed| {
        if returned.replace(true) {
            run.note(Event::HandlerReentered);
        }
        Answer::Pass(c, passed)
    })
}

impl<'a> Cps<'a> {
    fn record(self, answer: Answer<'a>) {
        let value = |out: &mut Layout, passed: Passed<'a>| match passed {
            Ok(d) => draw_value(out, d, |d| self.inspect(d)),
            Err(stop) => draw_stop(out, stop),
        };
        let name =
            |view: &mut View, c: Continuation| view.variable(Name::new("c").renamed(std::ptr::from_ref(c).addr()));
        match answer {
            Answer::Denote(term, rho, c) => self.run.step(&EQUATIONS, equation(term), |out, view| {
                draw_meaning(out, view, (term, rho), |out, _, d| value(out, Ok(d)));
                out.fixed(" ").name(name(view, c));
            }),
            Answer::Pass(c, passed) => self.run.step(&EQUATIONS, "continue", |out, view| {
                value(out.name(name(view, c)).fixed("("), passed);
                out.fixed(")");
            }),
            Answer::Final(passed) => self.run.end(&EQUATIONS, |out, _| value(out, passed)),
        }
    }

    /// ⟦term⟧ρ c
    fn denote(self, term: Term<'a>, rho: Rho<'a>, c: Continuation<'a>) -> Answer<'a> {
        let run = self.run;
        match term.form {
            Form::Constant(constant) => Answer::Pass(c, Ok(Value::Constant(constant))),
            Form::Var(x) => Answer::Pass(c, rho.get(x)),
            Form::Binder(..) | Form::Unary(Unary::Lazy, _) => {
                Answer::Pass(c, self.close(term, run.alloc(Cell::new(rho))))
            }
            Form::Binary(Binary::Apply, m, n) => self.then(m, rho, c, move |m| {
                let Value::Function(m) = m else { return Err(Stop::Stuck) };
                Ok(self.then(n, rho, c, move |n| Ok(m(n, c))))
            }),
            Form::Unary(Unary::Raise, m) => self.then(m, rho, c, |packet| match packet {
                Value::Packet(answer) => Ok(answer()),
                _ => Err(Stop::Stuck),
            }),
            Form::Handler(y, m, x, n) => (self.handler)(y, m, x, n, rho, c),

            Form::Defined(_, definition) => Answer::Denote(definition, rho, c),
            Form::Let(x, m, n) => self.then(m, rho, c, move |d| Ok(Answer::Denote(n, rho.with(run, x, d), c))),
            Form::LetRec(xs, ms, n) => match self.tie(xs, ms, rho) {
                Ok(rho) => Answer::Denote(n, rho, c),
                Err(stop) => Answer::Final(Err(stop)),
            },
            Form::Data(constructor, fields) => self.construct(constructor, &[], fields, rho, c),
            Form::Binary(Binary::Operate(operator), m, n) => self.then(m, rho, c, move |a| {
                let result = move |b| Ok(Answer::Pass(c, self.operate(operator, a, b).map(Value::Constant)));
                Ok(self.then(n, rho, c, result))
            }),
            Form::If(l, m, n) => self.then(l, rho, c, move |d| Ok(Answer::Denote(self.choose(d, m, n)?, rho, c))),
            Form::Case(m, arms) => self.then(m, rho, c, move |d| {
                let (bindings, n) = self.select(d, arms)?;
                Ok(Answer::Denote(n, rho.with_all(run, bindings), c))
            }),
            Form::Fault(fault) => Answer::Pass(c, Err(Stop::Fault(fault))),
            Form::Binary(Binary::Try(caught), m, n) => {
                let catching = move |passed| match passed {
                    Err(Stop::Fault(fault)) if fault == caught => Answer::Denote(n, rho, c),
                    other => Answer::Pass(c, other),
                };
                Answer::Denote(m, rho, run.alloc(catching))
            }
            Form::Unary(Unary::Force, m) => self.then(m, rho, c, move |thunk| self.force(thunk, c)),
            _ => Answer::Final(Err(Stop::Stuck)),
        }
    }

    /// ⟦term⟧ρ (λd. rest d), where a built-in exception in either goes to `c`.
    fn then(
        self,
        term: Term<'a>,
        rho: Rho<'a>,
        c: Continuation<'a>,
        rest: impl Fn(Value<'a>) -> Result<Answer<'a>, Stop> + 'a,
    ) -> Answer<'a> {
        let k = move |passed: Passed<'a>| passed.and_then(&rest).unwrap_or_else(|stop| Answer::Pass(c, Err(stop)));
        Answer::Denote(term, rho, self.run.alloc(k))
    }

    /// A function or a thunk. Its environment is read late, so that it can come to hold the value itself.
    fn close(self, term: Term<'a>, rho: &'a Cell<Rho<'a>>) -> Passed<'a> {
        let run = self.run;
        match term.form {
            Form::Binder(Binder::Lambda, x, m) => {
                Ok(Value::Function(run.alloc(move |d, c| Answer::Denote(m, rho.get().with(run, x, d), c))))
            }
            // ⊔ Fᵢ, of which each call unfolds one more.
            Form::Binder(Binder::Mu, f, function) => {
                let Form::Binder(_, x, m) = function.form else { return Err(Stop::Stuck) };
                Ok(Value::Function(run.alloc(move |d, c| match self.close(term, rho) {
                    Ok(itself) => Answer::Denote(m, rho.get().with(run, f, itself).with(run, x, d), c),
                    Err(stop) => Answer::Final(Err(stop)),
                })))
            }
            Form::Unary(Unary::Lazy, m) => Ok(Value::Thunk(run.alloc(ThunkCell(Cell::new(Thunk::Delayed((m, rho))))))),
            _ => Err(Stop::Stuck),
        }
    }

    fn tie(self, xs: &[Name<'a>], ms: &[Term<'a>], rho: Rho<'a>) -> Result<Rho<'a>, Stop> {
        let knot = self.run.alloc(Cell::new(rho));
        for (&x, m) in xs.iter().zip(ms) {
            knot.set(knot.get().with(self.run, x, self.close(m, knot)?));
        }
        Ok(knot.get())
    }

    fn construct(
        self,
        constructor: &'a str,
        done: &'a [Value<'a>],
        fields: &'a [Term<'a>],
        rho: Rho<'a>,
        c: Continuation<'a>,
    ) -> Answer<'a> {
        let [field, rest @ ..] = fields else { return Answer::Pass(c, Ok(Value::Data(constructor, done))) };
        self.then(field, rho, c, move |d| {
            Ok(self.construct(constructor, self.run.slice(&[done, &[d]].concat()), rest, rho, c))
        })
    }

    fn force(self, thunk: Value<'a>, c: Continuation<'a>) -> Result<Answer<'a>, Stop> {
        let Value::Thunk(ThunkCell(thunk)) = thunk else { return Err(Stop::Stuck) };
        match thunk.get() {
            Thunk::Delayed((m, rho)) => {
                thunk.set(Thunk::Running);
                let update = move |outcome| {
                    let first = thunk.get().first(outcome);
                    thunk.set(Thunk::Finished(first));
                    Answer::Pass(c, first)
                };
                Ok(Answer::Denote(m, rho.get(), self.run.alloc(update)))
            }
            Thunk::Running => Err(Stop::Fault(Builtin::BlackHole)),
            Thunk::Finished(outcome) => Ok(Answer::Pass(c, outcome)),
        }
    }
}

impl<'a> Inspect<'a> for Cps<'a> {
    type Field = Value<'a>;
    const LAZY: bool = false;

    fn run(&self) -> &'a Run {
        self.run
    }

    fn inspect(&self, value: Value<'a>) -> Result<Shape<'a, Value<'a>>, Stop> {
        Ok(match value {
            Value::Constant(constant) => Shape::Constant(constant),
            Value::Data(constructor, fields) => Shape::Data(constructor, fields),
            Value::Function(_) => Shape::Opaque("<fun>"),
            Value::Packet(_) => Shape::Opaque("<exn>"),
            Value::Thunk(_) => Shape::Opaque("<lazy>"),
        })
    }
}
