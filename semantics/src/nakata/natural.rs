//! The natural semantics of figure 3.

use crate::data::{Inspect, Shape};
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Event, Run, Stop};
use crate::steps::draw_list;
use crate::term::{Binary, Binder, Form, Link, Name, Snapshot, Term};
use crate::view::View;
use crate::watch::Watch;
use std::cell::RefCell;
use tertium_terms::layout::{INDENT, Layout};
use tertium_terms::syntax::Builtin;

const FIGURE_3: Notation =
    Notation { arrow: "⇓", rules: &["Result", "Application", "Variable", "Letrec", "Error_β"] };

struct Natural<'a> {
    run: &'a Run,
    /// Ψ. The variable with serial number n is the nth.
    heap: RefCell<Vec<(Name<'a>, Term<'a>)>>,
    /// The • that Variable leaves in the heap.
    hole: Term<'a>,
    /// Holds the judgements that wait for the one in hand.
    watch: RefCell<Watch<'a>>,
}

pub fn evaluate<'a>(run: &'a Run, term: Term<'a>) -> Result<Outcome, Stop> {
    let hole = run.term(Form::Fault(Builtin::BlackHole));
    Natural { run, heap: RefCell::default(), hole, watch: Watch::new(run).into() }.print(term)
}

/// The rule for a term, unless it turns out to be Error_β.
fn rule_for(term: Term) -> &'static str {
    match term.form {
        Form::Binary(Binary::Apply, ..) => "Application",
        Form::Var(_) => "Variable",
        Form::LetRec(..) | Form::Binder(Binder::Mu, ..) => "Letrec",
        Form::Let(..) => "Let",
        Form::Data(..) => "Constructor",
        Form::Binary(..) => "Operator",
        Form::If(..) => "If",
        Form::Case(..) => "Case",
        _ => "Result",
    }
}

impl<'a> Natural<'a> {
    /// ⟨Ψ⟩ term ⇓ ⟨Φ⟩ V
    fn evaluate(&self, term: Term<'a>) -> Result<Term<'a>, Stop> {
        let waiting = self.watch.borrow().position();
        let result = self.run.derive(
            (&FIGURE_3, rule_for(term)),
            |out, view| self.draw(out, view, term),
            |rule| self.run.catching(self.prove(term, rule)),
            |out, view, result| self.draw(out, view, result),
        );
        self.watch.borrow_mut().rewind(waiting);
        result
    }

    fn prove(&self, term: Term<'a>, rule: &mut &'static str) -> Result<Term<'a>, Stop> {
        let run = self.run;
        match term.form {
            Form::Constant(_) | Form::Binder(Binder::Lambda, ..) | Form::Fault(_) => Ok(term),
            Form::Binary(Binary::Apply, m1, m2) => {
                self.watch.borrow_mut().visit(|snapshot| self.describe(term, snapshot))?;
                let function = self.evaluate(m1)?;
                match function.form {
                    Form::Binder(Binder::Lambda, x, n) => self.evaluate(run.substitute(n, x, self.allocate(x, m2))?),
                    Form::Fault(_) => {
                        *rule = "Error_β";
                        Ok(function)
                    }
                    _ => Err(Stop::Stuck),
                }
            }
            Form::Var(x) => self.variable(x),
            Form::LetRec(xs, ms, n) => self.letrec(xs, ms, n),

            Form::Defined(_, definition) => Ok(definition),
            Form::Binder(Binder::Mu, f, m) => self.letrec(&[f], &[m], run.var(f)),
            Form::Let(x, m, n) => {
                self.name_function(x, m);
                self.evaluate(run.substitute(n, x, self.allocate(x, m))?)
            }
            Form::Data(..) => run.map(term, |_, field| Ok(self.shared(field))),
            Form::Binary(Binary::Operate(operator), m, n) => {
                Ok(run.term(Form::Constant(self.operate(operator, m, n)?)))
            }
            Form::If(l, m, n) => self.evaluate(self.choose(l, m, n)?),
            Form::Case(m, arms) => {
                let (delta, n) = self.select(self.shared(m), arms)?;
                self.evaluate(run.substitute_all(n, &delta)?)
            }
            _ => Err(Stop::Stuck),
        }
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
        for (index, (&x, m)) in xs.iter().zip(ms).enumerate() {
            let m = self.run.substitute_all(m, &renaming)?;
            self.name_function(x, m);
            self.heap.borrow_mut()[first + index].1 = m;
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

    /// The term, with the part of the heap that it can reach.
    ///
    /// A variable that is bound to another counts as that one: they get one result, as nothing catches a •.
    fn describe(&self, term: Term<'a>, snapshot: &mut Snapshot<'a>) {
        let heap = self.heap.borrow();
        let mut next = Some(term);
        while let Some(term) = next {
            let mut steps = 0;
            snapshot.term_renaming(term, |x| {
                let alias = |x: &Name| if let Form::Var(y) = heap[x.serial - 1].1.form { Some(y) } else { None };
                std::iter::successors(Some(x), alias).take(heap.len()).inspect(|_| steps += 1).last()
            });
            snapshot.cost += steps;
            next = if let Some(Link::Variable(x)) = snapshot.next_link() { Some(heap[x.serial - 1].1) } else { None };
        }
    }

    /// A function as short as `λy. y` stays as it is, as in figure 4.
    fn name_function(&self, x: Name, term: Term) {
        if self.run.is_tracing() && term.is_lambda() && !term.parts()[0].parts().is_empty() {
            self.run.abbreviate(term, x.text);
        }
    }

    /// `⟨Ψ⟩ term`. Of a large heap only the bindings that are nearest to the term are drawn.
    fn draw(&self, out: &mut Layout, view: &mut View, term: Term<'a>) {
        let (heap, most) = (self.heap.borrow(), view.most_items());
        let mut shown: Vec<usize> = if heap.len() <= most { (0..heap.len()).collect() } else { Vec::new() };
        let (mut reached, mut followed) = (term, 0);
        while shown.len() < most {
            let unseen: Vec<usize> =
                reached.free.iter().map(|x| x.serial - 1).filter(|it| !shown.contains(it)).collect();
            shown.extend(unseen.into_iter().take(most - shown.len()));
            let Some(&next) = shown.get(followed) else { break };
            (reached, followed) = (heap[next].1, followed + 1);
        }
        shown.sort_unstable();
        view.primes = 1;
        out.fixed("⟨").group(1, |out| {
            draw_list(out, view, &shown, |out, view, &index| {
                let (x, m) = heap[index];
                out.name(view.variable(x)).fixed(" ↦ ");
                view.term(out, m);
            });
            if shown.len() < heap.len() {
                out.fixed(if shown.is_empty() { "…" } else { ", …" });
            }
        });
        out.fixed("⟩").group(INDENT, |out| view.term(out.gap(), term));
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
