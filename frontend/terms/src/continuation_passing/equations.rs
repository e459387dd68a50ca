//! The equations of section 3, and those for the forms that the paper lacks.

use super::build::{call, conditional, function, let_in, var, wildcard};
use super::translator::{Catch, Continuation, Part, Tail, Translator};
use crate::syntax::{self, Binder, Builtin, Operator, Term, TermKind};
use crate::tree::{Form, Kind, Node, Pattern, PatternKind};

impl<'t> Translator<'t> {
    pub(super) fn equation(&mut self, part: Part<'t>, c: Continuation<'t>, h: Catch) -> Term {
        self.nested(|this| match part {
            Part::Call(function, arguments) => this.application(function, arguments, c, h),
            Part::Whole(node) => this.whole(node, c, h),
        })
    }

    fn whole(&mut self, node: &'t Node, c: Continuation<'t>, h: Catch) -> Term {
        let value = match &node.kind {
            Kind::Int(value) => Term::new(TermKind::Int(*value)),
            Kind::Var(local, _) => call(var(&self.names.of(*local)), self.memos_of(node)),
            // ⟦λx. M⟧ c = c (λx. ⟦M⟧)
            Kind::Lambda(x, body) => Term::lambda(self.names.bind(*x, false), self.implicit(Part::Whole(body))),
            Kind::Apply(function, arguments) => return self.application(function, arguments, c, h),
            Kind::Let(definitions, body) => match self.as_mu(definitions, body) {
                Some((f, function)) => {
                    Term::new(TermKind::Mu(Binder::new(self.names.bind(f, false)), self.direct(function)))
                }
                None => return self.definitions(definitions, body, c, h),
            },
            Kind::Match(scrutinee, arms) => return self.case(node, scrutinee, arms, c, h),
            Kind::Form(form, operands) => return self.form(node, form, operands, c, h),
            Kind::Annotated(..) => unreachable!("inference has removed annotations"),
        };
        self.give(c, value)
    }

    /// ⟦M N⟧ c = ⟦M⟧ (λm. ⟦N⟧ (λn. m n c))
    fn application(&mut self, function: &'t Node, arguments: &'t [Node], c: Continuation<'t>, h: Catch) -> Term {
        let (argument, earlier) = arguments.split_last().expect("an application has an argument");
        let function = if earlier.is_empty() { Part::Whole(function) } else { Part::Call(function, earlier) };
        let parts = vec![(function, "m"), (Part::Whole(argument), "n")];
        let apply = |operands: Vec<Term>| operands.into_iter().reduce(Term::apply).expect("there are two");
        let catch = h.clone();
        self.in_turn(parts, Vec::new(), true, h, Box::new(move |this, operands| this.run(apply(operands), c, catch)))
    }

    fn form(&mut self, node: &'t Node, form: &'t Form, operands: &'t [Node], c: Continuation<'t>, h: Catch) -> Term {
        let has_store = self.effects.has_store;
        match *form {
            // ⟦ℛ M⟧ c = ⟦M⟧ (λx. x), where the answer x is computed only now.
            Form::Raise => {
                self.operand(&operands[0], c, h, |_, packet, _, _| Term::apply(packet, Term::new(TermKind::Unit)))
            }
            Form::Handler => self.shared(c, |this, tail| this.handler(&operands[0], &operands[1], tail, h)),
            Form::If => self.operand(&operands[0], c, h, move |this, condition, c, h| {
                this.shared(c, |this, tail| {
                    let mut branch = |node| this.term(node, Continuation::Tail(tail.clone()), h.clone());
                    conditional(condition, branch(&operands[1]), branch(&operands[2]))
                })
            }),
            Form::Binary(operator) => {
                let faults = self.effects.faults_of(operator, &operands[1]);
                self.operands(operands, faults.is_empty(), c, h, move |this, operands, c, h| {
                    this.arithmetic(operator, operands, &faults, c, &h)
                })
            }
            Form::BlackHole if self.effects.catches(Builtin::BlackHole) => self.fail(Builtin::BlackHole, &h),
            Form::Try(fault) if self.effects.catches(fault) => {
                self.shared(c, |this, tail| this.catching(&operands[0], fault, &operands[1], tail, h))
            }
            Form::Lazy if has_store => self.with_addresses(vec![node], |this| {
                let thunk = this.thunk(node, &operands[0]);
                this.give(c, thunk)
            }),
            Form::Force if has_store => {
                self.operand(&operands[0], c, h, |this, thunk, c, h| this.run(Term::new(TermKind::Force(thunk)), c, h))
            }
            Form::Try(_) | Form::Lazy => {
                let bodies = operands.iter().map(|body| self.direct(body)).collect();
                self.give(c, self.unchanged(form, bodies))
            }
            _ => {
                self.operands(operands, true, c, h, |this, operands, c, _| this.give(c, this.unchanged(form, operands)))
            }
        }
    }

    /// A form as the source has it.
    fn unchanged(&self, form: &Form, operands: Vec<Term>) -> Term {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().expect("a form has all its operands");
        Term::new(match *form {
            Form::Bool(value) => TermKind::Bool(value),
            Form::Unit => TermKind::Unit,
            Form::BlackHole => TermKind::BlackHole,
            Form::Pair => TermKind::Pair(next(), next()),
            Form::Select(index) => TermKind::Apply(Term::var(if index == 0 { "fst" } else { "snd" }), next()),
            Form::Binary(operator) => TermKind::Binary(operator, next(), next()),
            Form::Lazy => TermKind::Lazy(next()),
            Form::Force => TermKind::Force(next()),
            Form::Try(fault) => TermKind::Try(next(), fault, next()),
            Form::Construct(constructor) => {
                let name = self.tables.datatypes[constructor].name.name.clone();
                return call(Term::new(TermKind::Constructor(name)), operands);
            }
            _ => unreachable!("the other forms of `exn` have equations of their own"),
        })
    }

    /// ⟦⟨y. M | x. N⟩⟧ c = ⟦M⟧[(λx. λk. k (⟦N⟧ c)) / y] c
    ///
    /// By value, `⟦N⟧ c` would run as soon as the packet was made. So it waits under a `λ` for the `raise`.
    fn handler(&mut self, body: &'t Node, handler: &'t Node, tail: Tail, h: Catch) -> Term {
        let ((y, body), (x, handler)) = (body.scope(), handler.scope());
        let (x, k) = (self.names.bind(x, false), self.names.fixed("k"));
        let answer = Term::lambda("_", self.term(handler, Continuation::Tail(tail.clone()), h.clone()));
        let params = [x, k.clone()].into_iter().chain(h.as_ref().map(|_| "_".into()));
        let constructor = function(params, Term::apply(var(&k), answer));
        let_in(self.names.bind(y, false), constructor, self.term(body, Continuation::Tail(tail), h))
    }

    /// Passes a built-in exception to the second continuation.
    fn fail(&mut self, fault: Builtin, h: &Catch) -> Term {
        let h = h.as_ref().expect("a term that raises what is caught has a second continuation");
        Term::apply(var(h), Term::new(TermKind::Constructor(self.names.fault(fault))))
    }

    /// `try body catch fault => handler`
    fn catching(&mut self, body: &'t Node, fault: Builtin, handler: &'t Node, tail: Tail, h: Catch) -> Term {
        let (inner, e) = (self.names.fresh("h"), self.names.fixed("e"));
        let caught = syntax::Pattern::new(syntax::PatternKind::Constructor(self.names.fault(fault), Vec::new()));
        let mut arms = vec![(caught, self.term(handler, Continuation::Tail(tail.clone()), h.clone()))];
        if self.effects.caught.len() > 1 {
            arms.extend(h.map(|outer| (wildcard(), Term::apply(var(&outer), var(&e)))));
        }
        let catcher = Term::lambda(e.clone(), Term::new(TermKind::Case(var(&e), arms)));
        let_in(inner.clone(), catcher, self.term(body, Continuation::Tail(tail), Some(inner)))
    }

    /// An operation on two values, after a test for each of `faults`.
    fn arithmetic(
        &mut self,
        operator: Operator,
        operands: Vec<Term>,
        faults: &[Builtin],
        c: Continuation<'t>,
        h: &Catch,
    ) -> Term {
        let test = |&fault: &Builtin| {
            let [no, yes] = [false, true].map(|value| Term::new(TermKind::Bool(value)));
            let operation = self.unchanged(&Form::Binary(operator), operands.clone());
            Term::new(match fault {
                Builtin::Div => TermKind::Binary(Operator::Equal, operands[1].clone(), Term::new(TermKind::Int(0))),
                _ => TermKind::Try(let_in("_".into(), operation, no), fault, yes),
            })
        };
        let tests: Vec<_> = faults.iter().map(test).collect();
        let passed = self.give(c, self.unchanged(&Form::Binary(operator), operands));
        tests.into_iter().zip(faults).rfold(passed, |rest, (test, &fault)| conditional(test, self.fail(fault, h), rest))
    }

    fn case(
        &mut self,
        node: &'t Node,
        scrutinee: &'t Node,
        arms: &'t [(Pattern, Node)],
        c: Continuation<'t>,
        h: Catch,
    ) -> Term {
        self.operand(scrutinee, c, h, move |this, subject, c, h| {
            this.shared(c, |this, tail| {
                let arm = |(pattern, body): &'t (Pattern, Node)| {
                    (this.pattern(pattern), this.term(body, Continuation::Tail(tail.clone()), h.clone()))
                };
                let mut arms: Vec<_> = arms.iter().map(arm).collect();
                if this.effects.is_partial(node) {
                    arms.push((wildcard(), this.fail(Builtin::Match, &h)));
                }
                Term::new(TermKind::Case(subject, arms))
            })
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> syntax::Pattern {
        syntax::Pattern::new(match &pattern.kind {
            PatternKind::Wildcard => syntax::PatternKind::Wildcard,
            PatternKind::Var(local) => syntax::PatternKind::Var(self.names.bind(*local, false)),
            PatternKind::Int(value) => syntax::PatternKind::Int(*value),
            PatternKind::Form(Form::Bool(value), _) => syntax::PatternKind::Bool(*value),
            PatternKind::Form(Form::Construct(constructor), fields) => {
                let name = self.tables.datatypes[*constructor].name.name.clone();
                syntax::PatternKind::Constructor(name, fields.iter().map(|field| self.pattern(field)).collect())
            }
            PatternKind::Form(_, parts) => {
                syntax::PatternKind::Pair(self.pattern(&parts[0]).into(), self.pattern(&parts[1]).into())
            }
        })
    }
}
