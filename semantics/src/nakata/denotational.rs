//! The denotational semantics of figure 5.
//!
//! A denotation is worked out when it is first needed. One that is needed to work itself out is strict in itself, so
//! in the least fixed point it is ⊥. That proves ⊥ for some terms, where the others that denote it run out of fuel.

use crate::constant::Constant;
use crate::data::{Inspect, Shape};
use crate::environment::Environment;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::steps::{draw_meaning, draw_value, equation};
use crate::term::{Binary, Binder, Form, Name, Term};
use std::cell::Cell;
use tertium_terms::syntax::Builtin;

const FIGURE_5: Notation =
    Notation { arrow: "=", rules: &["constant", "variable", "black-hole", "abstraction", "application", "letrec"] };

/// An element of (V + Err)⊥.
type Denotation<'a> = Result<Value<'a>, Stop>;
type Suspended<'a> = &'a Cell<Progress<'a>>;
type Rho<'a> = Environment<'a, Suspended<'a>>;

#[derive(Clone, Copy)]
enum Value<'a> {
    Constant(Constant),
    Data(&'a str, &'a [Suspended<'a>]),
    Function(&'a (dyn Fn(Suspended<'a>) -> Denotation<'a> + 'a)),
}

#[derive(Clone, Copy)]
enum Progress<'a> {
    Pending(&'a (dyn Fn() -> Denotation<'a> + 'a)),
    Known(Denotation<'a>),
}

#[derive(Clone, Copy)]
struct Denotational<'a>(&'a Run);

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    Denotational(run).print(Denotational(run).suspend(term, Rho::EMPTY))
}

fn work_out(suspended: Suspended<'_>) -> Denotation<'_> {
    let denotation = match suspended.replace(Progress::Known(Err(Stop::Bottom))) {
        Progress::Pending(compute) => compute(),
        Progress::Known(denotation) => denotation,
    };
    suspended.set(Progress::Known(denotation));
    denotation
}

/// As much as has been worked out.
fn peek(suspended: Suspended<'_>) -> Result<Shape<'_, Suspended<'_>>, Stop> {
    let Progress::Known(denotation) = suspended.get() else { return Ok(Shape::Opaque("…")) };
    Ok(match denotation? {
        Value::Constant(constant) => Shape::Constant(constant),
        Value::Data(constructor, fields) => Shape::Data(constructor, fields),
        Value::Function(_) => Shape::Opaque("<fun>"),
    })
}

impl<'a> Denotational<'a> {
    /// ⟦term⟧ρ
    fn denote(self, term: Term<'a>, rho: Rho<'a>) -> Denotation<'a> {
        self.0.derive(
            (&FIGURE_5, equation(term)),
            |out, view| draw_meaning(out, view, (term, rho), |out, _, d| draw_value(out, d, peek)),
            |_| self.equation(term, rho),
            |out, _, &value| draw_value(out, self.0.alloc(Cell::new(Progress::Known(Ok(value)))), peek),
        )
    }

    fn equation(self, term: Term<'a>, rho: Rho<'a>) -> Denotation<'a> {
        let run = self.0;
        let suspend = |term| self.suspend(term, rho);
        match term.form {
            Form::Constant(constant) => Ok(Value::Constant(constant)),
            Form::Var(x) => work_out(rho.get(x)?),
            Form::Fault(fault) => Err(Stop::Fault(fault)),
            Form::Binder(Binder::Lambda, x, m) => {
                Ok(Value::Function(run.alloc(move |v| self.denote(m, rho.with(run, x, v)))))
            }
            Form::Binary(Binary::Apply, m, n) => match self.denote(m, rho)? {
                Value::Function(phi) => phi(suspend(n)),
                _ => Err(Stop::Stuck),
            },
            Form::LetRec(xs, ms, n) => self.denote(n, self.heap(xs, ms, rho)?),

            Form::Defined(_, definition) => self.denote(definition, rho),
            Form::Binder(Binder::Mu, f, m) => work_out(self.heap(&[f], &[m], rho)?.get(f)?),
            Form::Let(x, m, n) => self.denote(n, rho.with(run, x, suspend(m))),
            Form::Data(constructor, fields) => {
                Ok(Value::Data(constructor, run.slice(&fields.iter().map(|m| suspend(m)).collect::<Vec<_>>())))
            }
            Form::Binary(Binary::Operate(operator), m, n) => {
                self.operate(operator, suspend(m), suspend(n)).map(Value::Constant)
            }
            Form::If(l, m, n) => self.denote(self.choose(suspend(l), m, n)?, rho),
            Form::Case(m, arms) => {
                let (bindings, n) = self.select(suspend(m), arms)?;
                self.denote(n, rho.with_all(run, bindings))
            }
            _ => Err(Stop::Stuck),
        }
    }

    /// {{xs ↦ ms}}ρ⁽ⁿ⁾, for a heap of n bindings.
    fn heap(self, xs: &[Name<'a>], ms: &[Term<'a>], rho: Rho<'a>) -> Result<Rho<'a>, Stop> {
        let run = self.0;
        run.work(xs.len() * xs.len())?;
        let hole = run.alloc(Cell::new(Progress::Known(Err(Stop::Fault(Builtin::BlackHole)))));
        let rho_0 = rho.with_all(run, xs.iter().map(|&x| (x, hole)));
        // ρₘ₊₁ = μρ′. ρ[xᵢ ↦ ⟦Mᵢ⟧ρₘ · ⟦Mᵢ⟧ρ′]
        Ok(xs.iter().fold(rho_0, |rho_m, _| {
            let fixed_point = run.alloc(Cell::new(rho));
            let binding = |m| self.later(move || self.denote(m, rho_m).and_then(|_| self.denote(m, fixed_point.get())));
            fixed_point.set(rho.with_all(run, xs.iter().zip(ms).map(|(&x, &m)| (x, binding(m)))));
            fixed_point.get()
        }))
    }

    fn suspend(self, term: Term<'a>, rho: Rho<'a>) -> Suspended<'a> {
        self.later(move || self.denote(term, rho))
    }

    fn later(self, compute: impl Fn() -> Denotation<'a> + 'a) -> Suspended<'a> {
        self.0.alloc(Cell::new(Progress::Pending(self.0.alloc(compute))))
    }
}

impl<'a> Inspect<'a> for Denotational<'a> {
    type Field = Suspended<'a>;
    const LAZY: bool = true;

    fn run(&self) -> &'a Run {
        self.0
    }

    fn inspect(&self, suspended: Suspended<'a>) -> Result<Shape<'a, Suspended<'a>>, Stop> {
        work_out(suspended).and_then(|_| peek(suspended))
    }
}
