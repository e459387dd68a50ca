//! From terms back to syntax, to be shown.

use super::{Binary, Binder, Form, Name, Node, Unary};
use crate::constant::{Constant, PAIR};
use std::fmt;
use tertium_terms::syntax::{self, Binding, Builtin, TermKind};

/// A shared term can be exponentially large when written out, so a trace shows only so many of its nodes.
const NODES_IN_A_TRACE: usize = 400;

/// A fresh name is written with primes, and from the fourth on with its number.
impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.serial {
            primes @ 0..=3 => write!(f, "{}{}", self.text, "'".repeat(primes)),
            serial => write!(f, "{}'{serial}", self.text),
        }
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.to_syntax(&mut { NODES_IN_A_TRACE }).fmt(f)
    }
}

fn binder(x: Name) -> syntax::Binder {
    syntax::Binder::new(x.to_string())
}

impl Node<'_> {
    /// Writes `…` for what lies beyond a number of nodes.
    pub fn to_syntax(&self, nodes: &mut usize) -> syntax::Term {
        let Some(left) = nodes.checked_sub(1) else { return syntax::Term::var("…") };
        *nodes = left;
        let mut parts = Vec::new();
        self.form.for_each_part(|_, part| parts.push(part.to_syntax(nodes)));
        assemble(self.form, parts)
    }
}

fn assemble(form: Form, parts: Vec<syntax::Term>) -> syntax::Term {
    let mut parts = parts.into_iter();
    let mut part = || parts.next().expect("a form has all its parts");
    let word = |text: String| TermKind::Var(text.into());
    syntax::Term::new(match form {
        Form::Constant(Constant::Int(n)) => TermKind::Int(n),
        Form::Constant(Constant::Bool(b)) => TermKind::Bool(b),
        Form::Constant(Constant::Unit) => TermKind::Unit,
        Form::Var(x) => word(x.to_string()),
        Form::Defined(name, _) => word(name.into()),
        Form::Data(PAIR, _) => TermKind::Pair(part(), part()),
        Form::Data(constructor, _) => return parts.fold(syntax::Term::var(constructor), syntax::Term::apply),
        Form::Unary(Unary::Raise, _) => TermKind::Raise(part()),
        Form::Unary(Unary::Lazy, _) => TermKind::Lazy(part()),
        Form::Unary(Unary::Force, _) => TermKind::Force(part()),
        Form::Unary(Unary::Update(l), _) => TermKind::Apply(syntax::Term::var(format!("update ℓ{l}")), part()),
        Form::Unary(Unary::Ret, _) => TermKind::Ret(part()),
        Form::Unary(Unary::New, _) => TermKind::New(part()),
        Form::Unary(Unary::Get, _) => TermKind::Get(part()),
        Form::Binary(Binary::Apply, ..) => TermKind::Apply(part(), part()),
        Form::Binary(Binary::Operate(operator), ..) => TermKind::Binary(operator, part(), part()),
        Form::Binary(Binary::Try(fault), ..) => TermKind::Try(part(), fault, part()),
        Form::Binary(Binary::Set, ..) => TermKind::Set(part(), part()),
        Form::Binary(Binary::Handle, ..) => TermKind::Handle(part(), part()),
        Form::Binary(Binary::Or, ..) => TermKind::Or(part(), part()),
        Form::Binary(Binary::Spawn, ..) => TermKind::Spawn(part(), part()),
        Form::Binary(Binary::Throw, ..) => TermKind::Throw(part(), part()),
        Form::Binder(Binder::Lambda, x, _) => TermKind::Lambda(binder(x), None, part()),
        Form::Binder(Binder::Mu, x, _) => TermKind::Mu(binder(x), part()),
        Form::Binder(Binder::Fix, x, _) => TermKind::Fix(binder(x), part()),
        Form::Binder(Binder::Mfix, x, _) => TermKind::Mfix(binder(x), part()),
        Form::Binder(Binder::CallCc, x, _) => TermKind::CallCc(binder(x), part()),
        Form::If(..) => TermKind::If(part(), part(), part()),
        Form::Case(_, arms) => TermKind::Case(part(), arms.iter().map(|arm| (arm.pattern.clone(), part())).collect()),
        Form::Let(x, ..) => TermKind::Let(Binding { binder: binder(x), value: part() }, part()),
        Form::LetRec(xs, ..) => {
            TermKind::LetRec(xs.iter().map(|&x| Binding { binder: binder(x), value: part() }).collect(), part())
        }
        Form::Handler(y, _, x, _) => {
            TermKind::Handler { y: binder(y), annotation: None, body: part(), x: binder(x), handler: part() }
        }
        Form::Do(x, ..) => TermKind::Do(binder(x), part(), part()),
        Form::Fail => TermKind::Fail,
        Form::Fault(Builtin::BlackHole) => TermKind::BlackHole,
        Form::Fault(fault) => word(format!("•{fault:?}")),
        Form::Location(l) => word(format!("ℓ{l}")),
        Form::Continuation(k) => word(format!("κ{k}")),
    })
}
