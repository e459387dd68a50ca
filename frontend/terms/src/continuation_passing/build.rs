//! Short ways to write the syntax of a translation.

use crate::syntax::{Binder, Binding, Name, Pattern, PatternKind, Term, TermKind};

pub fn var(name: &Name) -> Term {
    Term::var(name.clone())
}

pub fn call(function: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
    arguments.into_iter().fold(function, Term::apply)
}

pub fn function(params: impl IntoIterator<Item = Name, IntoIter: DoubleEndedIterator>, body: Term) -> Term {
    params.into_iter().rfold(body, |body, param| Term::lambda(param, body))
}

pub fn binding(name: Name, value: Term) -> Binding {
    Binding { binder: Binder::new(name), value }
}

pub fn let_in(name: Name, value: Term, body: Term) -> Term {
    Term::new(TermKind::Let(binding(name, value), body))
}

pub fn conditional(condition: Term, then: Term, otherwise: Term) -> Term {
    Term::new(TermKind::If(condition, then, otherwise))
}

pub fn wildcard() -> Pattern {
    Pattern::new(PatternKind::Wildcard)
}

/// Whether it does nothing when it is evaluated, and so may be evaluated later or never.
pub fn is_value(term: &Term) -> bool {
    use TermKind::*;
    matches!(*term.kind, Var(_) | Int(_) | Bool(_) | Unit | Constructor(_) | Lambda(..) | Mu(..))
}
