//! The natural semantics of figure 3.

use crate::data::{Inspect, Shape};
use crate::outcome::Outcome;
use crate::run::{Event, Run, Stop};
use crate::term::{Binary, Binder, Form, Name, Term};
use std::cell::RefCell;
use tertium_terms::syntax::Builtin;

/// How many of the heap's newest bindings a trace shows.
const BINDINGS_IN_A_TRACE: usize = 6;

struct Natural<'a> {
    run: &'a Run,
    /// Ψ. The variable with serial number n is the nth.
    heap: RefCell<Vec<(Name<'a>, Term<'a>)>>,
    /// The • that Variable leaves in the heap.
    hole: Term<'a>,
}

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    Natural { run, heap: RefCell::default(), hole: run.term(Form::Fault(Builtin::BlackHole)) }.print(term)
}

impl<'a> Natural<'a> {
    /// ⟨Ψ⟩ term ⇓ ⟨Φ⟩ V
    fn evaluate(&self, term: Term<'a>) -> Result<Term<'a>, Stop> {
        self.run.derive(term, "⇓", |term| self.show(term), || self.rule(term))
    }

    fn rule(&self, term: Term<'a>) -> Result<(&'static str, Term<'a>), Stop> {
        let run = self.run;
        let (rule, result) = match term.form {
            Form::Constant(_) | Form::Binder(Binder::Lambda, ..) | Form::Fault(_) => ("Result", Ok(term)),
            Form::Binary(Binary::Apply, m1, m2) => {
                let function = self.evaluate(m1)?;
                match function.form {
                    Form::Binder(Binder::Lambda, x, n) => {
                        ("Application", self.evaluate(run.substitute(n, x, self.allocate(x, m2))?))
                    }
                    Form::Fault(_) => ("Error_β", Ok(function)),
                    _ => return Err(Stop::Stuck),
                }
            }
            Form::Var(x) => ("Variable", self.variable(x)),
            Form::LetRec(xs, ms, n) => ("Letrec", self.letrec(xs, ms, n)),

            Form::Defined(_, definition) => ("Result", Ok(definition)),
            Form::Binder(Binder::Mu, f, m) => ("Letrec", self.letrec(&[f], &[m], run.var(f))),
            Form::Let(x, m, n) => ("Let", self.evaluate(run.substitute(n, x, self.allocate(x, m))?)),
            Form::Data(..) => ("Constructor", run.map(term, |_, field| Ok(self.shared(field)))),
            Form::Binary(Binary::Operate(operator), m, n) => {
                ("Operator", self.operate(operator, m, n).map(|constant| run.term(Form::Constant(constant))))
            }
            Form::If(l, m, n) => ("If", self.choose(l, m, n).and_then(|branch| self.evaluate(branch))),
            Form::Case(m, arms) => {
                let arm = self.select(self.shared(m), arms);
                ("Case", arm.and_then(|(delta, n)| self.evaluate(run.substitute_all(n, &delta)?)))
            }
            _ => return Err(Stop::Stuck),
        };
        Ok((rule, run.catching(result)?))
    }

    fn variable(&self, x: Name<'a>) -> Result<Term<'a>, Stop> {
        let index = x.serial.checked_sub(1).ok_or(Stop::Stuck)?;
        let bound = std::mem::replace(&mut self.heap.borrow_mut()[index].1, self.hole);
        if std::ptr::eq(bound, self.hole) {
            self.run.note(Event::BlackHoleHit);
        }
        let result = self.evaluate(bound)?;
        self.heap.borrow_mut()[index].1 = result;
        Ok(result)
    }

    fn letrec(&self, xs: &[Name<'a>], ms: &[Term<'a>], n: Term<'a>) -> Result<Term<'a>, Stop> {
        let first = self.heap.borrow().len();
        let renaming: Vec<_> = xs.iter().map(|&x| (x, self.allocate(x, self.hole))).collect();
        for (index, m) in ms.iter().enumerate() {
            self.heap.borrow_mut()[first + index].1 = self.run.substitute_all(m, &renaming)?;
        }
        self.evaluate(self.run.substitute_all(n, &renaming)?)
    }

    /// Extends the heap with x′ ↦ term, and gives x′.
    fn allocate(&self, x: Name<'a>, term: Term<'a>) -> Term<'a> {
        let mut heap = self.heap.borrow_mut();
        let fresh = x.renamed(heap.len() + 1);
        heap.push((fresh, term));
        self.run.var(fresh)
    }

    /// A term that can be copied without its work being repeated.
    fn shared(&self, term: Term<'a>) -> Term<'a> {
        if matches!(term.form, Form::Var(_) | Form::Constant(_)) { term } else { self.allocate(Name::new("t"), term) }
    }

    fn show(&self, term: Term<'a>) -> String {
        let heap = self.heap.borrow();
        let hidden = heap.len().saturating_sub(BINDINGS_IN_A_TRACE);
        let bindings: Vec<_> = heap[hidden..].iter().map(|(x, m)| format!("{x} ↦ {m}")).collect();
        format!("⟨{}{}⟩ {term}", if hidden > 0 { "…, " } else { "" }, bindings.join(", "))
    }
}

impl<'a> Inspect<'a> for Natural<'a> {
    type Field = Term<'a>;
    const LAZY: bool = true;

    fn run(&self) -> &'a Run {
        self.run
    }

    fn inspect(&self, term: Term<'a>) -> Result<Shape<'a, Term<'a>>, Stop> {
        match self.evaluate(term)?.form {
            Form::Fault(fault) => Err(Stop::Fault(fault)),
            Form::Constant(constant) => Ok(Shape::Constant(constant)),
            Form::Data(constructor, fields) => Ok(Shape::Data(constructor, fields)),
            _ => Ok(Shape::Opaque("<fun>")),
        }
    }
}
