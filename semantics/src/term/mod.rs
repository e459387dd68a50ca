//! Terms as the evaluators rewrite them: shared, in an arena, and with the forms that arise only at run time.

mod display;
mod lower;
mod snapshot;
mod substitute;

pub use display::{assemble, plain_syntax};
pub use lower::lower;
pub use snapshot::{Link, Snapshot};

use crate::constant::Constant;
use crate::record::Abbreviation;
use crate::run::{MAX_DEPTH, Run, Stop};
use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use tertium_terms::syntax::{Builtin, Operator, Pattern};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name<'a> {
    /// 0 in the source. The rules make a name fresh by giving it another.
    pub serial: usize,
    pub text: &'a str,
}

pub type Term<'a> = &'a Node<'a>;

pub struct Node<'a> {
    pub form: Form<'a>,
    pub free: &'a [Name<'a>],
    /// Whether it is in Pilière's set Val, extended to data and thunks.
    pub is_value: bool,
    depth: u32,
    /// Whether a location or a continuation occurs in it.
    has_addresses: bool,
    hash: OnceCell<u64>,
    /// Its hash up to the names of variables, if it has no addresses.
    shape: OnceCell<u64>,
}

#[derive(Clone, Copy, Hash)]
pub enum Form<'a> {
    Constant(Constant),
    Var(Name<'a>),
    /// `fst`, `snd` or a constructor that lacks fields, with the λ that it stands for.
    Defined(&'a str, Term<'a>),
    Data(&'a str, &'a [Term<'a>]),
    Unary(Unary, Term<'a>),
    Binary(Binary, Term<'a>, Term<'a>),
    Binder(Binder, Name<'a>, Term<'a>),
    If(Term<'a>, Term<'a>, Term<'a>),
    Case(Term<'a>, &'a [Arm<'a>]),
    Let(Name<'a>, Term<'a>, Term<'a>),
    LetRec(&'a [Name<'a>], &'a [Term<'a>], Term<'a>),
    /// `⟨y. M | x. N⟩`
    Handler(Name<'a>, Term<'a>, Name<'a>, Term<'a>),
    Do(Name<'a>, Term<'a>, Term<'a>),
    Fail,
    /// `•`, or another built-in exception on its way out.
    Fault(Builtin),
    /// Of a thunk or a reference.
    Location(usize),
    Continuation(usize),
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Unary {
    Raise,
    Lazy,
    Force,
    /// The running body of the thunk at a location.
    Update(usize),
    Ret,
    New,
    Get,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Binary {
    Apply,
    Operate(Operator),
    Try(Builtin),
    Set,
    Handle,
    Or,
    Spawn,
    Throw,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Binder {
    Lambda,
    Mu,
    Fix,
    Mfix,
    CallCc,
}

#[derive(Clone, Copy)]
pub struct Arm<'a> {
    pub pattern: &'a Pattern,
    pub variables: &'a [Name<'a>],
    pub body: Term<'a>,
}

impl<'a> Name<'a> {
    pub const fn new(text: &'a str) -> Self {
        Name { serial: 0, text }
    }

    pub fn renamed(self, serial: usize) -> Self {
        Name { serial, ..self }
    }
}

impl<'a> Form<'a> {
    /// Visits the immediate parts from left to right, each with the variables that are bound in it.
    pub fn for_each_part(self, mut visit: impl FnMut(&[Name<'a>], Term<'a>)) {
        use Form::*;
        match self {
            Constant(_) | Var(_) | Defined(..) | Fail | Fault(_) | Location(_) | Continuation(_) => {}
            Data(_, fields) => fields.iter().for_each(|field| visit(&[], field)),
            Unary(_, m) => visit(&[], m),
            Binary(_, m, n) => [m, n].into_iter().for_each(|part| visit(&[], part)),
            Binder(_, x, m) => visit(&[x], m),
            If(l, m, n) => [l, m, n].into_iter().for_each(|part| visit(&[], part)),
            Case(m, arms) => {
                visit(&[], m);
                arms.iter().for_each(|arm| visit(arm.variables, arm.body));
            }
            Let(x, m, n) | Do(x, m, n) => {
                visit(&[], m);
                visit(&[x], n);
            }
            LetRec(xs, ms, n) => ms.iter().chain([&n]).for_each(|part| visit(xs, part)),
            Handler(y, m, x, n) => {
                visit(&[y], m);
                visit(&[x], n);
            }
        }
    }
}

impl<'a> Node<'a> {
    pub fn is_lambda(&self) -> bool {
        matches!(self.form, Form::Binder(Binder::Lambda, ..))
    }

    pub fn parts(&self) -> Vec<Term<'a>> {
        let mut parts = Vec::new();
        self.form.for_each_part(|_, part| parts.push(part));
        parts
    }

    /// The same as that of its form.
    pub fn fingerprint(&self) -> u64 {
        *self.hash.get_or_init(|| fingerprint(&self.form))
    }
}

impl Run {
    pub fn term<'a>(&'a self, form: Form<'a>) -> Term<'a> {
        let mut free = if let Form::Var(x) = form { vec![x] } else { Vec::new() };
        let mut depth = 0;
        let mut has_addresses =
            matches!(form, Form::Location(_) | Form::Continuation(_) | Form::Unary(Unary::Update(_), _));
        form.for_each_part(|bound, part| {
            depth = depth.max(part.depth + 1);
            has_addresses |= part.has_addresses;
            let known = free.len();
            for x in part.free {
                if !bound.contains(x) && !free[..known].contains(x) {
                    free.push(*x);
                }
            }
        });
        if depth > MAX_DEPTH || self.work(1 + free.len() / 4).is_err() {
            self.exhaust();
        }
        let is_value = match form {
            Form::Constant(_) | Form::Var(_) | Form::Defined(..) | Form::Location(_) => true,
            Form::Binder(binder, ..) => binder == Binder::Lambda,
            Form::Binary(Binary::Apply, y, argument) => matches!(y.form, Form::Var(_)) && argument.is_value,
            Form::Data(_, fields) => fields.iter().all(|field| field.is_value),
            _ => false,
        };
        let (hash, shape) = Default::default();
        self.alloc(Node { form, free: self.slice(&free), is_value, depth, has_addresses, hash, shape })
    }

    pub fn var<'a>(&'a self, x: Name<'a>) -> Term<'a> {
        self.term(Form::Var(x))
    }

    pub fn lambda<'a>(&'a self, x: Name<'a>, body: Term<'a>) -> Term<'a> {
        self.term(Form::Binder(Binder::Lambda, x, body))
    }

    pub fn apply<'a>(&'a self, function: Term<'a>, argument: Term<'a>) -> Term<'a> {
        self.term(Form::Binary(Binary::Apply, function, argument))
    }

    /// Has a trace show this term by a name from now on.
    pub fn abbreviate(&self, term: Term, stem: impl ToString) {
        if let Some(record) = &self.record {
            let abbreviation = Abbreviation { stem: stem.to_string(), key: term.fingerprint() };
            record.borrow_mut().glossary.abbreviations.insert(term.fingerprint(), abbreviation);
        }
    }

    /// Makes a term of a built-in exception, for the semantics in which it is one.
    pub fn catching<'a>(&'a self, result: Result<Term<'a>, Stop>) -> Result<Term<'a>, Stop> {
        match result {
            Err(Stop::Fault(fault)) => Ok(self.term(Form::Fault(fault))),
            other => other,
        }
    }

    /// Rebuilds a term, part by part in the order of [`Form::for_each_part`].
    pub fn map<'a>(
        &'a self,
        term: Term<'a>,
        mut f: impl FnMut(&[Name<'a>], Term<'a>) -> Result<Term<'a>, Stop>,
    ) -> Result<Term<'a>, Stop> {
        use Form::*;
        self.work(1)?;
        let mut all = |bound: &[Name<'a>], parts: &[Term<'a>]| {
            parts.iter().map(|part| f(bound, part)).collect::<Result<Vec<_>, _>>().map(|parts| self.slice(&parts))
        };
        Ok(self.term(match term.form {
            Constant(_) | Var(_) | Defined(..) | Fail | Fault(_) | Location(_) | Continuation(_) => return Ok(term),
            Data(constructor, fields) => Data(constructor, all(&[], fields)?),
            LetRec(xs, ms, n) => LetRec(xs, all(xs, ms)?, f(xs, n)?),
            Unary(kind, m) => Unary(kind, f(&[], m)?),
            Binary(kind, m, n) => Binary(kind, f(&[], m)?, f(&[], n)?),
            Binder(kind, x, m) => Binder(kind, x, f(&[x], m)?),
            If(l, m, n) => If(f(&[], l)?, f(&[], m)?, f(&[], n)?),
            Case(m, arms) => {
                let subject = f(&[], m)?;
                let arms = arms.iter().map(|arm| Ok(Arm { body: f(arm.variables, arm.body)?, ..*arm }));
                Case(subject, self.slice(&arms.collect::<Result<Vec<_>, _>>()?))
            }
            Let(x, m, n) => Let(x, f(&[], m)?, f(&[x], n)?),
            Do(x, m, n) => Do(x, f(&[], m)?, f(&[x], n)?),
            Handler(y, m, x, n) => Handler(y, f(&[y], m)?, x, f(&[x], n)?),
        }))
    }
}

/// By structure, in time linear in the nodes however much they are shared.
impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl Hash for Arm<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.pattern), self.body).hash(state);
    }
}

pub fn fingerprint(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
