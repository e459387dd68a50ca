//! The simplification relation, applied at the head of a term until its outermost form shows.

use crate::data::{Inspect, Shape};
use crate::record::Notation;
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term};
use crate::watch::Watch;
use std::cell::RefCell;
use tertium_terms::layout::INDENT;

const SIMPLIFICATION: Notation = Notation { arrow: "⟶", rules: &["β", "fix"] };

pub struct Simplifier<'a> {
    run: &'a Run,
    /// Holds the terms whose head forms wait for that of the one in hand.
    watch: RefCell<Watch<'a>>,
}

impl<'a> Simplifier<'a> {
    pub fn new(run: &'a Run) -> Self {
        Simplifier { run, watch: Watch::new(run).into() }
    }

    pub fn head_form(&self, mut term: Term<'a>) -> Result<Term<'a>, Stop> {
        let waiting = self.watch.borrow().position();
        loop {
            self.watch.borrow_mut().visit(|snapshot| snapshot.term(term))?;
            let Some((rule, next)) = self.step(term)? else { break };
            self.run.aside(&SIMPLIFICATION, rule, |out, view| {
                view.redex(out, term, &[]);
                out.group(INDENT, |out| view.term(out.gap().fixed(SIMPLIFICATION.arrow).fixed(" "), next));
            });
            term = next;
        }
        self.watch.borrow_mut().rewind(waiting);
        Ok(term)
    }

    fn step(&self, term: Term<'a>) -> Result<Option<(&'static str, Term<'a>)>, Stop> {
        let run = self.run;
        run.spend()?;
        let unfolded = |next| {
            run.keep_name(term, next);
            next
        };
        Ok(Some(match term.form {
            Form::Binary(Binary::Apply, e1, e2) => match self.head_form(e1)?.form {
                Form::Binder(Binder::Lambda, x, e) => ("β", run.substitute(e, x, e2)?),
                _ => return Err(Stop::Stuck),
            },
            Form::Binder(Binder::Fix | Binder::Mu, x, e) => ("fix", unfolded(run.substitute(e, x, term)?)),

            Form::Defined(_, definition) => ("δ", definition),
            Form::Let(x, e1, e2) => {
                if e1.is_lambda() {
                    run.abbreviate(e1, x.text);
                }
                ("let", run.substitute(e2, x, e1)?)
            }
            Form::LetRec(xs, es, e) => ("let rec", unfolded(run.unfold(xs, es, e)?)),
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
        self.run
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
