//! From terms back to syntax, to be shown.

use super::{Binary, Binder, Form, Name, Term, Unary};
use crate::constant::{Constant, PAIR};
use crate::record::primed;
use tertium_terms::syntax::{self, Binding, Builtin, Pattern, PatternKind, TermKind};

/// Nothing, if it has more than this many nodes when written out.
pub fn plain_syntax(term: Term, nodes: &mut usize) -> Option<syntax::Term> {
    *nodes = nodes.checked_sub(1)?;
    let parts = term.parts().into_iter().map(|part| plain_syntax(part, nodes)).collect::<Option<_>>()?;
    Some(assemble(term.form, parts, &|x| primed(x.text, x.serial)))
}

fn respelled(pattern: &Pattern, spelling: &dyn Fn(Name) -> String) -> Pattern {
    let part = |part| respelled(part, spelling);
    Pattern::new(match &pattern.kind {
        PatternKind::Var(x) => PatternKind::Var(spelling(Name::new(x)).into()),
        PatternKind::Pair(first, second) => PatternKind::Pair(part(first).into(), part(second).into()),
        PatternKind::Constructor(name, fields) => {
            PatternKind::Constructor(name.clone(), fields.iter().map(part).collect())
        }
        other => other.clone(),
    })
}

/// The syntax of a form, from that of its parts and the spellings of the variables that it is or binds.
pub fn assemble(form: Form, parts: Vec<syntax::Term>, spelling: &dyn Fn(Name) -> String) -> syntax::Term {
    let binder = |x: Name| syntax::Binder::new(spelling(x));
    let mut parts = parts.into_iter();
    let mut part = || parts.next().expect("a form has all its parts");
    let word = |text: String| TermKind::Var(text.into());
    syntax::Term::new(match form {
        Form::Constant(Constant::Int(n)) => TermKind::Int(n),
        Form::Constant(Constant::Bool(b)) => TermKind::Bool(b),
        Form::Constant(Constant::Unit) => TermKind::Unit,
        Form::Var(x) => word(spelling(x)),
        Form::Defined(name, _) => word(name.into()),
        Form::Data(PAIR, _) => TermKind::Pair(part(), part()),
        Form::Data(constructor, _) => return parts.fold(syntax::Term::var(constructor), syntax::Term::apply),
        Form::Unary(Unary::Raise, _) => TermKind::Raise(part()),
        Form::Unary(Unary::Lazy, _) => TermKind::Lazy(part()),
        Form::Unary(Unary::Force, _) => TermKind::Force(part()),
        Form::Unary(Unary::Update(l), _) => {
            let update = syntax::Term::apply(syntax::Term::var("update"), syntax::Term::var(format!("ℓ{l}")));
            TermKind::Apply(update, part())
        }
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
        Form::Case(_, arms) => {
            TermKind::Case(part(), arms.iter().map(|arm| (respelled(arm.pattern, spelling), part())).collect())
        }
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
