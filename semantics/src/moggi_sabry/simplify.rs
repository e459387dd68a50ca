//! The simplification relation, applied at the head of a term until its outermost form shows.

use crate::data::{Inspect, Shape};
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term};

#[derive(Clone, Copy)]
pub struct Simplifier<'a>(pub &'a Run);

impl<'a> Simplifier<'a> {
    pub fn head_form(self, mut term: Term<'a>) -> Result<Term<'a>, Stop> {
        while let Some((rule, next)) = self.0.nested(|| self.step(term))? {
            self.0.step(rule, || next.to_string());
            term = next;
        }
        Ok(term)
    }

    fn step(self, term: Term<'a>) -> Result<Option<(&'static str, Term<'a>)>, Stop> {
        let run = self.0;
        run.spend()?;
        Ok(Some(match term.form {
            Form::Binary(Binary::Apply, e1, e2) => match self.head_form(e1)?.form {
                Form::Binder(Binder::Lambda, x, e) => ("β", run.substitute(e, x, e2)?),
                _ => return Err(Stop::Stuck),
            },
            Form::Binder(Binder::Fix | Binder::Mu, x, e) => ("fix", run.substitute(e, x, term)?),

            Form::Defined(_, definition) => ("δ", definition),
            Form::Let(x, e1, e2) => ("let", run.substitute(e2, x, e1)?),
            Form::LetRec(xs, es, e) => ("let rec", run.unfold(xs, es, e)?),
            Form::Binary(Binary::Operate(operator), e1, e2) => {
                ("δ", run.term(Form::Constant(self.operate(operator, e1, e2)?)))
            }
            Form::If(e, e1, e2) => ("if", self.choose(e, e1, e2)?),
            Form::Case(e, arms) => {
                let (delta, arm) = self.select(e, arms)?;
                ("case", run.substitute_all(arm, &delta)?)
            }
            _ => return Ok(None),
        }))
    }
}

impl<'a> Inspect<'a> for Simplifier<'a> {
    type Field = Term<'a>;
    const LAZY: bool = true;

    fn run(&self) -> &'a Run {
        self.0
    }

    fn inspect(&self, term: Term<'a>) -> Result<Shape<'a, Term<'a>>, Stop> {
        Ok(match self.head_form(term)?.form {
            Form::Constant(constant) => Shape::Constant(constant),
            Form::Data(constructor, fields) => Shape::Data(constructor, fields),
            Form::Binder(Binder::Lambda, ..) => Shape::Opaque("<fun>"),
            Form::Location(_) => Shape::Opaque("<ref>"),
            Form::Continuation(_) => Shape::Opaque("<cont>"),
            _ => Shape::Opaque("<computation>"),
        })
    }
}
