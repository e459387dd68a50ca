//! The direct semantics of section 4, for terms without handlers or packets. Built-in exceptions are Rust's `Err`.

use super::thunk::Thunk;
use crate::constant::Constant;
use crate::data::{Inspect, Shape};
use crate::environment::Environment;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::steps::{draw_meaning, draw_value, equation};
use crate::term::{Binary, Binder, Form, Term, Unary};
use std::cell::Cell;
use tertium_terms::layout::Layout;
use tertium_terms::syntax::Builtin;

const EQUATIONS: Notation =
    Notation { arrow: "=", rules: &["constant", "variable", "abstraction", "application", "fixed-point"] };

type Denotation<'a> = Result<Value<'a>, Stop>;
type Rho<'a> = Environment<'a, Value<'a>>;

#[derive(Clone, Copy)]
enum Value<'a> {
    Constant(Constant),
    Data(&'a str, &'a [Value<'a>]),
    Function(&'a (dyn Fn(Value<'a>) -> Denotation<'a> + 'a)),
    Thunk(&'a Cell<Thunk<(Term<'a>, &'a Cell<Rho<'a>>), Denotation<'a>>>),
}

#[derive(Clone, Copy)]
struct Direct<'a>(&'a Run);

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    Direct(run).print(Direct(run).denote(term, Rho::EMPTY)?)
}

impl<'a> Direct<'a> {
    /// ⟦term⟧ρ
    fn denote(self, term: Term<'a>, rho: Rho<'a>) -> Denotation<'a> {
        let value = |out: &mut Layout, d| draw_value(out, d, |d| self.inspect(d));
        self.0.derive(
            (&EQUATIONS, equation(term)),
            |out, view| draw_meaning(out, view, (term, rho), |out, _, d| value(out, d)),
            |_| self.equation(term, rho),
            |out, _, &d| value(out, d),
        )
    }

    fn equation(self, term: Term<'a>, rho: Rho<'a>) -> Denotation<'a> {
        let run = self.0;
        let denote = |term| self.denote(term, rho);
        match term.form {
            Form::Constant(constant) => Ok(Value::Constant(constant)),
            Form::Var(x) => rho.get(x),
            Form::Binder(..) | Form::Unary(Unary::Lazy, _) => self.close(term, run.alloc(Cell::new(rho))),
            Form::Binary(Binary::Apply, m, n) => match denote(m)? {
                Value::Function(function) => function(denote(n)?),
                _ => Err(Stop::Stuck),
            },

            Form::Defined(_, definition) => denote(definition),
            Form::Let(x, m, n) => self.denote(n, rho.with(run, x, denote(m)?)),
            Form::LetRec(xs, ms, n) => {
                let knot = run.alloc(Cell::new(rho));
                for (&x, m) in xs.iter().zip(ms) {
                    knot.set(knot.get().with(run, x, self.close(m, knot)?));
                }
                self.denote(n, knot.get())
            }
            Form::Data(constructor, fields) => {
                let fields = fields.iter().map(|field| denote(field)).collect::<Result<Vec<_>, _>>()?;
                Ok(Value::Data(constructor, run.slice(&fields)))
            }
            Form::Binary(Binary::Operate(operator), m, n) => {
                self.operate(operator, denote(m)?, denote(n)?).map(Value::Constant)
            }
            Form::If(l, m, n) => denote(self.choose(denote(l)?, m, n)?),
            Form::Case(m, arms) => {
                let (bindings, n) = self.select(denote(m)?, arms)?;
                self.denote(n, rho.with_all(run, bindings))
            }
            Form::Fault(fault) => Err(Stop::Fault(fault)),
            Form::Binary(Binary::Try(caught), m, n) => match denote(m) {
                Err(Stop::Fault(fault)) if fault == caught => denote(n),
                other => other,
            },
            Form::Unary(Unary::Force, m) => self.force(denote(m)?),
            _ => Err(Stop::Stuck),
        }
    }

    /// A function or a thunk. Its environment is read late, so that it can come to hold the value itself.
    fn close(self, term: Term<'a>, rho: &'a Cell<Rho<'a>>) -> Denotation<'a> {
        let run = self.0;
        match term.form {
            Form::Binder(Binder::Lambda, x, m) => {
                Ok(Value::Function(run.alloc(move |d| self.denote(m, rho.get().with(run, x, d)))))
            }
            // ⊔ Fᵢ, of which each call unfolds one more.
            Form::Binder(Binder::Mu, f, function) => Ok(Value::Function(run.alloc(move |d| {
                let Form::Binder(_, x, m) = function.form else { return Err(Stop::Stuck) };
                self.denote(m, rho.get().with(run, f, self.close(term, rho)?).with(run, x, d))
            }))),
            Form::Unary(Unary::Lazy, m) => Ok(Value::Thunk(run.alloc(Cell::new(Thunk::Delayed((m, rho)))))),
            _ => Err(Stop::Stuck),
        }
    }

    fn force(self, thunk: Value<'a>) -> Denotation<'a> {
        let Value::Thunk(thunk) = thunk else { return Err(Stop::Stuck) };
        let outcome = match thunk.replace(Thunk::Running) {
            Thunk::Delayed((m, rho)) => self.denote(m, rho.get()),
            Thunk::Running => return Err(Stop::Fault(Builtin::BlackHole)),
            Thunk::Finished(outcome) => outcome,
        };
        thunk.set(Thunk::Finished(outcome));
        outcome
    }
}

impl<'a> Inspect<'a> for Direct<'a> {
    type Field = Value<'a>;
    const LAZY: bool = false;

    fn run(&self) -> &'a Run {
        self.0
    }

    fn inspect(&self, value: Value<'a>) -> Result<Shape<'a, Value<'a>>, Stop> {
        Ok(match value {
            Value::Constant(constant) => Shape::Constant(constant),
            Value::Data(constructor, fields) => Shape::Data(constructor, fields),
            Value::Function(_) => Shape::Opaque("<fun>"),
            Value::Thunk(_) => Shape::Opaque("<lazy>"),
        })
    }
}
