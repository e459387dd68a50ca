//! The abstract syntax of all four calculi. `Display` writes text that parses again.

mod calculus;

pub use calculus::{Calculus, Strategy};
pub use tertium_core::{Builtin, Name, Span};

use tertium_core::FileId;

/// The place of syntax that was built rather than parsed.
pub fn nowhere() -> Span {
    Span { file: FileId::from_u32(0), start: 0, end: 0 }
}

/// The name that stands for a term or a binder that could not be read. As a term it has any type.
pub(crate) const MISSING: &str = "";

#[derive(Clone, Debug)]
pub struct Program {
    pub calculus: Calculus,
    pub datatypes: Vec<DataDeclaration>,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub struct DataDeclaration {
    pub name: Binder,
    pub params: Vec<Binder>,
    pub constructors: Vec<ConstructorDeclaration>,
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub name: Binder,
    pub fields: Vec<TypeExpr>,
}

#[derive(Clone, Debug)]
pub enum TypeExpr {
    /// A built-in type, a datatype or a type variable, with its arguments.
    Named(Binder, Vec<TypeExpr>),
    Function(Box<TypeExpr>, Box<TypeExpr>),
    Pair(Box<TypeExpr>, Box<TypeExpr>),
}

/// A name with its place.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub span: Span,
}

/// `f x y = M` is held as `f = λx. λy. M`.
#[derive(Clone, Debug)]
pub struct Binding {
    pub binder: Binder,
    pub value: Term,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: Box<TermKind>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// In the typed calculi `fst` and `snd` are variables that every program starts with.
    Var(Name),
    /// In `pure`, a Church numeral.
    Int(i64),
    Lambda(Binder, Option<TypeExpr>, Term),
    Apply(Term, Term),
    /// `let x = M; y = N in P` is two of these.
    Let(Binding, Term),

    // The typed calculi.
    Bool(bool),
    Unit,
    /// A constructor alone: `Apply` gives it its fields.
    Constructor(Name),
    Pair(Term, Term),
    /// `μf. M`, where `M` is a `Lambda`.
    Mu(Binder, Term),
    LetRec(Vec<Binding>, Term),
    If(Term, Term, Term),
    /// `-M` is held as `0 - M`.
    Binary(Operator, Term, Term),
    Case(Term, Vec<(Pattern, Term)>),
    Annotated(Term, TypeExpr),

    /// `•`, in `exn` and `need`.
    BlackHole,

    // `exn`.
    /// `⟨y. body | x. handler⟩`
    Handler {
        y: Binder,
        /// The type that is written for `y`.
        annotation: Option<TypeExpr>,
        body: Term,
        x: Binder,
        handler: Term,
    },
    Raise(Term),
    Lazy(Term),
    Force(Term),
    /// `try M catch Name => N`, where the name is one of [`CATCHABLE`].
    Try(Term, Builtin, Term),

    // `monadic`.
    Ret(Term),
    /// `do x ← M; N`. A statement without a variable binds `_`.
    Do(Binder, Term, Term),
    New(Term),
    Get(Term),
    Set(Term, Term),
    Fix(Binder, Term),
    Mfix(Binder, Term),
    Fail,
    Handle(Term, Term),
    Or(Term, Term),
    Spawn(Term, Term),
    CallCc(Binder, Term),
    Throw(Term, Term),
}

/// The built-in exceptions of the typed calculi, with their names.
pub const CATCHABLE: [(&str, Builtin); 4] = [
    ("BlackHole", Builtin::BlackHole),
    ("Overflow", Builtin::Overflow),
    ("Div", Builtin::Div),
    ("Match", Builtin::Match),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Var(Name),
    Int(i64),
    Bool(bool),
    Pair(Box<Pattern>, Box<Pattern>),
    Constructor(Name, Vec<Pattern>),
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Sub => "-",
            Operator::Mul => "*",
            Operator::Div => "/",
            Operator::Mod => "%",
            Operator::Equal => "=",
            Operator::NotEqual => "<>",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
        }
    }

    pub fn is_comparison(self) -> bool {
        !matches!(self, Operator::Add | Operator::Sub | Operator::Mul | Operator::Div | Operator::Mod)
    }
}

impl Binder {
    pub fn new(name: impl Into<Name>) -> Binder {
        Binder { name: name.into(), span: nowhere() }
    }
}

impl Pattern {
    pub fn new(kind: PatternKind) -> Pattern {
        Pattern { kind, span: nowhere() }
    }
}

/// Defines a visit of a term's immediate parts, shared or mutable, in the order of the source.
macro_rules! children {
    ($name:ident $(, $mutable:tt)?) => {
        pub fn $name<'a>(&'a $($mutable)? self, mut visit: impl FnMut(&'a $($mutable)? Term)) {
            use TermKind::*;
            match & $($mutable)? *self.kind {
                Var(_) | Int(_) | Bool(_) | Unit | Constructor(_) | BlackHole | Fail => {}
                Lambda(_, _, a) | Mu(_, a) | Annotated(a, _) | Raise(a) | Lazy(a) | Force(a) | Ret(a) | New(a)
                | Get(a) | Fix(_, a) | Mfix(_, a) | CallCc(_, a) => visit(a),
                Apply(a, b) | Let(Binding { value: a, .. }, b) | Pair(a, b) | Binary(_, a, b)
                | Handler { body: a, handler: b, .. } | Try(a, _, b) | Do(_, a, b) | Set(a, b) | Handle(a, b)
                | Or(a, b) | Spawn(a, b) | Throw(a, b) => [a, b].into_iter().for_each(visit),
                If(a, b, c) => [a, b, c].into_iter().for_each(visit),
                LetRec(bindings, body) => {
                    bindings.into_iter().for_each(|Binding { value, .. }| visit(value));
                    visit(body)
                }
                Case(scrutinee, arms) => {
                    visit(scrutinee);
                    arms.into_iter().for_each(|(_, body)| visit(body))
                }
            }
        }
    };
}

impl Term {
    pub fn new(kind: TermKind) -> Term {
        Term::at(kind, nowhere())
    }

    pub fn at(kind: TermKind, span: Span) -> Term {
        Term { kind: Box::new(kind), span }
    }

    pub fn var(name: impl Into<Name>) -> Term {
        Term::new(TermKind::Var(name.into()))
    }

    pub fn lambda(name: impl Into<Name>, body: Term) -> Term {
        Term::new(TermKind::Lambda(Binder::new(name), None, body))
    }

    pub fn apply(function: Term, argument: Term) -> Term {
        Term::new(TermKind::Apply(function, argument))
    }

    children!(for_each_child);
    children!(for_each_child_mut, mut);
}
