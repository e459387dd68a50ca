//! The computation relation: tables 2 and 4, with choice, exceptions and threads from sections 3.1 to 3.3.

use super::configuration::{Configuration, Context, Frame, Thread};
use super::simplify::Simplifier;
use crate::outcome::Observed;
use crate::record::Notation;
use crate::run::{Event, Run, Stop};
use crate::term::{Binary, Binder, Form, Name, Term, Unary};

pub const COMPUTATION: Notation = Notation {
    arrow: "⟼",
    rules: &[
        "A.0", "A.1", "A.2", "M.1", "M.2", "err", "new", "get", "set", "callcc", "throw", "or", "F.0", "F.do",
        "F.Mfix", "H.1", "H.2", "H.3", "spawn",
    ],
};

pub enum Transition<'a> {
    Stepped,
    /// The configuration has taken the left of an `or`, and this one the right.
    Chose(Configuration<'a>),
    Crashed(Observed),
}

impl<'a> Configuration<'a> {
    /// Simplifies a thread's term to a computational redex, or to a built-in exception.
    pub fn expose(&mut self, run: &'a Run, index: usize) -> Result<(), Stop> {
        let redex = |term| {
            let simplifier = Simplifier::new(run);
            let term = simplifier.head_form(term)?;
            let operand = |e| simplifier.head_form(e);
            Ok(match term.form {
                Form::Unary(Unary::Get, l) => run.term(Form::Unary(Unary::Get, operand(l)?)),
                Form::Binary(kind @ (Binary::Set | Binary::Throw), l, e) => {
                    run.term(Form::Binary(kind, operand(l)?, e))
                }
                _ => term,
            })
        };
        let thread = &mut self.threads[index];
        if !matches!(thread.term.form, Form::Fault(_)) {
            thread.term = run.catching(redex(thread.term))?;
        }
        Ok(())
    }

    /// Takes a step in a thread that has been [exposed](Self::expose).
    pub fn step(&mut self, run: &'a Run, index: usize) -> Result<Transition<'a>, Stop> {
        let before = if run.is_tracing() { Some(self.copy(run)?) } else { None };
        let (rule, transition) = self.transition(run, index)?;
        if let Some(before) = before {
            run.step(&COMPUTATION, rule, |out, view| before.draw(out, view, Some(index)));
        }
        if let Transition::Crashed(_) = transition {
            run.end(&COMPUTATION, |out, _| _ = out.fixed(if rule == "F.0" { "fail" } else { "err" }));
        }
        Ok(transition)
    }

    fn transition(&mut self, run: &'a Run, index: usize) -> Result<(&'static str, Transition<'a>), Stop> {
        let Thread { term, context } = &mut self.threads[index];
        let ret = |e| run.term(Form::Unary(Unary::Ret, e));
        let crash = |rule, name: String| Ok((rule, Transition::Crashed(Observed::raising(name))));
        let mut transition = Transition::Stepped;
        let (rule, next) = match term.form {
            Form::Unary(Unary::Ret, e) => match context.frames.pop() {
                None => {
                    self.result = if context.is_main { Some(e) } else { self.result };
                    self.threads.remove(index);
                    return Ok(("A.0", transition));
                }
                Some(Frame::Do(x, e2)) => ("A.2", run.substitute(e2, x, e)?),
                Some(Frame::Handle(_)) => ("H.2", *term),
                Some(Frame::Mfix(x)) => {
                    let resolved = run.term(Form::Binder(Binder::Fix, x, term));
                    self.resolve(run, x, resolved)?;
                    ("M.2", self.threads[index].term)
                }
            },
            Form::Do(x, e1, e2) => {
                context.frames.push(Frame::Do(x, e2));
                ("A.1", e1)
            }
            Form::Binder(Binder::Mfix, x, e) => {
                self.variables.push(false);
                let fresh = x.renamed(self.variables.len());
                context.frames.push(Frame::Mfix(fresh));
                ("M.1", run.substitute(e, x, run.var(fresh))?)
            }
            Form::Var(_) => return crash("err", "Unresolved".into()),
            Form::Fault(fault) => return crash("err", format!("{fault:?}")),

            Form::Unary(Unary::New, e) => {
                self.store.push(e);
                ("new", ret(run.term(Form::Location(self.store.len() - 1))))
            }
            Form::Unary(Unary::Get, l) => ("get", ret(self.store[address(l)?])),
            Form::Binary(Binary::Set, l, e) => {
                self.store[address(l)?] = e;
                ("set", ret(l))
            }

            Form::Binder(Binder::CallCc, x, e) => {
                run.work(context.frames.len())?;
                self.continuations.push(context.clone());
                ("callcc", run.substitute(e, x, run.term(Form::Continuation(self.continuations.len() - 1)))?)
            }
            Form::Binary(Binary::Throw, k, e) => {
                *context = self.continuations[address(k)?].clone();
                run.work(context.frames.len())?;
                if context.captured().any(|x| self.variables[x.serial - 1]) {
                    run.note(Event::MfixResumed);
                }
                ("throw", e)
            }

            Form::Binary(Binary::Handle, e1, e2) => {
                context.frames.push(Frame::Handle(e2));
                ("H.1", e1)
            }
            Form::Fail => match context.frames.pop() {
                None => return crash("F.0", "Fail".into()),
                Some(Frame::Do(..)) => ("F.do", *term),
                Some(Frame::Mfix(_)) => ("F.Mfix", *term),
                Some(Frame::Handle(e2)) => ("H.3", e2),
            },

            Form::Binary(Binary::Or, e1, e2) => {
                let mut right = self.copy(run)?;
                right.threads[index].term = e2;
                transition = Transition::Chose(right);
                ("or", e1)
            }
            Form::Binary(Binary::Spawn, e1, e2) => {
                self.threads.push(Thread { term: e1, context: Context { is_main: false, frames: Vec::new() } });
                ("spawn", e2)
            }
            _ => return Err(Stop::Stuck),
        };
        self.threads[index].term = next;
        Ok((rule, transition))
    }

    /// (M.2): replaces the free occurrences of `x` everywhere.
    fn resolve(&mut self, run: &'a Run, x: Name<'a>, resolved: Term<'a>) -> Result<(), Stop> {
        run.work(self.size())?;
        self.variables[x.serial - 1] = true;
        let mut terms: Vec<&mut Term<'a>> = self.store.iter_mut().chain(&mut self.result).collect();
        terms.extend(self.continuations.iter_mut().flat_map(|context| context.terms_outside(x)));
        for Thread { term, context } in &mut self.threads {
            terms.extend(context.terms_outside(x).chain([term]));
        }
        terms.into_iter().try_for_each(|term| run.substitute(term, x, resolved).map(|next| *term = next))
    }

    /// Whether an exposed thread's next step commutes with every step of the other threads.
    pub fn is_private(&self, index: usize) -> bool {
        let Thread { term, context } = &self.threads[index];
        let is_local = match (term.form, context.frames.last()) {
            (Form::Unary(Unary::Ret, _), None) => !context.is_main,
            (Form::Unary(Unary::Ret, _), Some(Frame::Mfix(_))) | (Form::Fail, None) => false,
            (Form::Var(_) | Form::Fault(_) | Form::Unary(Unary::Get, _), _) => false,
            (Form::Binary(Binary::Set | Binary::Throw | Binary::Or, ..), _) => false,
            _ => true,
        };
        // Through a continuation another thread could resolve such an x, which reaches our term but not our frames.
        let is_contended = |x| self.continuations.iter().any(|other| other.captured().any(|captured| captured == x));
        is_local && !context.captured().any(is_contended)
    }
}

fn address(term: Term) -> Result<usize, Stop> {
    if let Form::Location(index) | Form::Continuation(index) = term.form { Ok(index) } else { Err(Stop::Stuck) }
}
