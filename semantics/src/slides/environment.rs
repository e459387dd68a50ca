//! The semantic equations, with environments η in place of substitution.
//!
//! A function is kept as its λ with its environment, so that a denotation can be read back as a term: as the canonical
//! form that it came from, or as a normal form, by applying it to a fresh variable.

use super::reduction::eta_contractum;
use crate::Semantics;
use crate::environment::Environment;
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::steps::{draw_meaning, equation};
use crate::term::{Binary, Binder, Form, Name, Term};
use crate::view::View;
use tertium_terms::layout::Layout;

pub const BETA: Semantics = Semantics {
    name: "environment",
    source: "slides, the equations in D∞",
    evaluate: |run, term| normal_form(run, term, false),
};
pub const BETA_ETA: Semantics = Semantics { evaluate: |run, term| normal_form(run, term, true), ..BETA };
pub const NORMAL_ORDER: Semantics = Semantics {
    name: "environment",
    source: "slides, semantics of normal-order evaluation",
    evaluate: |run, term| canonical_form(Equations { run, eager: false }, term),
};
pub const EAGER: Semantics = Semantics {
    name: "environment",
    source: "slides, semantics of eager evaluation",
    evaluate: |run, term| canonical_form(Equations { run, eager: true }, term),
};

const EQUATIONS: Notation = Notation { arrow: "=", rules: &["variable", "abstraction", "application"] };

/// ⟦e⟧η, not yet worked out.
#[derive(Clone, Copy)]
struct Closure<'a>(Term<'a>, Environment<'a, Closure<'a>>);

enum Value<'a> {
    /// The closure of a λ.
    Function(Closure<'a>),
    /// A variable that no environment binds, with its arguments.
    Neutral(Term<'a>, Vec<Closure<'a>>),
}

#[derive(Clone, Copy)]
struct Equations<'a> {
    run: &'a Run,
    eager: bool,
}

fn canonical_form<'a>(equations: Equations<'a>, term: Term<'a>) -> Result<Outcome, Stop> {
    let function = equations.function(Closure(term, Environment::EMPTY))?;
    super::outcome(equations.run, equations.source(function)?)
}

fn normal_form<'a>(run: &'a Run, term: Term<'a>, eta: bool) -> Result<Outcome, Stop> {
    super::outcome(run, Equations { run, eager: false }.read_back(Closure(term, Environment::EMPTY), 1, eta)?)
}

fn draw_closure(out: &mut Layout, view: &mut View, Closure(e, env): Closure) {
    draw_meaning(out, view, (e, env), draw_without_environment);
}

fn draw_without_environment(out: &mut Layout, view: &mut View, Closure(e, env): Closure) {
    view.term(out.fixed("⟦"), e);
    out.fixed("⟧").fixed(if e.free.iter().any(|&v| env.get(v).is_ok()) { "[…]" } else { "" });
}

impl<'a> Equations<'a> {
    /// ⟦e⟧η
    fn denote(self, closure: Closure<'a>) -> Result<Value<'a>, Stop> {
        self.run.derive(
            (&EQUATIONS, equation(closure.0)),
            |out, view| draw_closure(out, view, closure),
            |_| self.equation(closure),
            |out, view, value| match value {
                Value::Function(function) => draw_closure(out, view, *function),
                Value::Neutral(head, arguments) => {
                    view.term(out, head);
                    arguments
                        .iter()
                        .take(view.most_items())
                        .for_each(|it| draw_without_environment(out.soft_gap(), view, *it));
                    out.fixed(if arguments.len() > view.most_items() { " …" } else { "" });
                }
            },
        )
    }

    fn equation(self, closure @ Closure(e, env): Closure<'a>) -> Result<Value<'a>, Stop> {
        match e.form {
            Form::Var(v) => env.get(v).map_or(Ok(Value::Neutral(e, Vec::new())), |bound| self.denote(bound)),
            Form::Binder(Binder::Lambda, ..) => Ok(Value::Function(closure)),
            Form::Binary(Binary::Apply, e0, e1) => match self.denote(Closure(e0, env))? {
                Value::Function(function) => {
                    let argument = if self.eager { self.function(Closure(e1, env))? } else { Closure(e1, env) };
                    self.denote(self.enter(function, argument)?)
                }
                Value::Neutral(head, mut arguments) => {
                    arguments.push(Closure(e1, env));
                    Ok(Value::Neutral(head, arguments))
                }
            },
            _ => Err(Stop::Stuck),
        }
    }

    fn function(self, closure: Closure<'a>) -> Result<Closure<'a>, Stop> {
        if let Value::Function(function) = self.denote(closure)? { Ok(function) } else { Err(Stop::Stuck) }
    }

    /// φ (ψ (λx. ⟦e⟧[η | v: x])) argument
    fn enter(self, Closure(function, env): Closure<'a>, argument: Closure<'a>) -> Result<Closure<'a>, Stop> {
        let Form::Binder(_, v, e) = function.form else { return Err(Stop::Stuck) };
        Ok(Closure(e, env.with(self.run, v, argument)))
    }

    /// The closed term that a closure stands for.
    fn source(self, Closure(e, env): Closure<'a>) -> Result<Term<'a>, Stop> {
        self.run.spend()?;
        let delta = e.free.iter().map(|&v| Ok((v, self.source(env.get(v)?)?))).collect::<Result<Vec<_>, _>>()?;
        self.run.substitute_all(e, &delta)
    }

    fn read_back(self, closure: Closure<'a>, depth: usize, eta: bool) -> Result<Term<'a>, Stop> {
        let run = self.run;
        match self.denote(closure)? {
            Value::Function(function) => {
                let v = Name::new("v").renamed(depth);
                let body = self.enter(function, Closure(run.var(v), Environment::EMPTY))?;
                let lambda = run.lambda(v, self.read_back(body, depth + 1, eta)?);
                Ok(eta_contractum(lambda).filter(|_| eta).unwrap_or(lambda))
            }
            Value::Neutral(head, arguments) => arguments
                .into_iter()
                .try_fold(head, |function, argument| Ok(run.apply(function, self.read_back(argument, depth, eta)?))),
        }
    }
}
