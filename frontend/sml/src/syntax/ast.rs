//! Abstract syntax. Infix applications are resolved; the derived forms whose errors need their own words remain.

use super::Literal;
use crate::symbol::Symbol;
use std::rc::Rc;
use tertium_core::Span;

#[derive(Clone, Copy)]
pub struct Id {
    pub name: Symbol,
    pub span: Span,
}

#[derive(Clone)]
pub struct LongId {
    pub path: Box<[Symbol]>,
    pub name: Symbol,
    pub span: Span,
}

impl From<Id> for LongId {
    fn from(Id { name, span }: Id) -> Self {
        LongId { path: Box::default(), name, span }
    }
}

impl LongId {
    pub fn short(&self) -> Option<Id> {
        self.path.is_empty().then_some(Id { name: self.name, span: self.span })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Nonfix,
    Left(u8),
    Right(u8),
}

pub struct Exp {
    pub kind: ExpKind,
    pub span: Span,
}

pub enum ExpKind {
    Constant(Literal),
    Id(LongId),
    Record(Vec<(Id, Exp)>),
    Tuple(Vec<Exp>),
    List(Vec<Exp>),
    Vector(Vec<Exp>),
    Selector(Id),
    Sequence(Vec<Exp>),
    Let(Vec<Dec>, Box<Exp>),
    /// For an infix application, the argument is a pair whose span holds the function's.
    Apply(Box<[Exp; 2]>),
    Typed(Box<(Exp, Ty)>),
    Andalso(Box<[Exp; 2]>),
    Orelse(Box<[Exp; 2]>),
    Handle(Box<Exp>, Vec<Rule>),
    Raise(Box<Exp>),
    If(Box<[Exp; 3]>),
    While(Box<[Exp; 2]>),
    Case(Box<Exp>, Vec<Rule>),
    Fn(Vec<Rule>),
    /// `_prim`, `_foreign` or `_pure_foreign`, which only the Basis can write.
    External(External, Id, Box<Ty>),
    /// With the name in C, unless that is `*`.
    C(CForm, Option<Symbol>, Box<Ty>),
}

/// `_address`, `_export`, `_import` and `_symbol`, with the attributes that matter.
#[derive(Clone, Copy)]
pub enum CForm {
    Address,
    Export,
    Import { reentrant: bool },
    Symbol { allocated: bool },
}

#[derive(Clone, Copy)]
pub enum External {
    Primitive,
    Foreign { pure: bool },
}

pub struct Rule {
    pub pattern: Pat,
    pub body: Exp,
}

pub struct Pat {
    pub kind: PatKind,
    pub span: Span,
}

pub enum PatKind {
    Wildcard,
    Constant(Literal),
    Id(LongId),
    Record { fields: Vec<(Id, Pat)>, flexible: bool },
    Tuple(Vec<Pat>),
    List(Vec<Pat>),
    Vector(Vec<Pat>),
    Or(Vec<Pat>),
    Apply(LongId, Box<Pat>),
    Typed(Box<(Pat, Ty)>),
    Layered(Id, Box<Pat>),
}

pub struct Ty {
    pub kind: TyKind,
    pub span: Span,
}

pub enum TyKind {
    Var(Symbol),
    Record(Vec<(Id, Ty)>),
    Tuple(Vec<Ty>),
    Con(Vec<Ty>, LongId),
    Arrow(Box<[Ty; 2]>),
}

pub struct Dec {
    pub kind: DecKind,
    pub span: Span,
}

/// A declaration of any level. The parser admits each kind only where the grammar does.
pub enum DecKind {
    Val(Box<ValDec>),
    Type(Vec<TypeBinding>),
    Datatype(Datatypes),
    Replication(Id, LongId),
    Abstype(Datatypes, Vec<Dec>),
    Exception(Vec<(Id, ExceptionBinding)>),
    Local(Vec<Dec>, Vec<Dec>),
    Open(Vec<LongId>),
    Fixity(Fixity, Vec<Id>),
    Structure(Vec<(Id, StrExp)>),
    Signature(Vec<(Id, SigExp)>),
    Functor(Vec<Rc<FunctorBinding>>),
    /// One with a syntax error.
    Faulty {
        /// If it can have bound only values, the names that may be theirs.
        names: Option<Vec<Id>>,
        /// For an editor: what comes before the error, as if that were all.
        start: Option<Box<Dec>>,
    },
}

/// A `val` or `fun` declaration.
pub struct ValDec {
    pub explicit: Vec<Id>,
    /// The type variables that occur in it, but not inside a smaller value declaration (section 4.6).
    pub unguarded: Vec<Id>,
    pub plain: Vec<Rule>,
    pub recursive: Vec<Recursive>,
}

pub enum Recursive {
    Value { pattern: Pat, body: Exp, lazy: bool },
    Function(Vec<Clause>),
}

pub struct Clause {
    pub name: Id,
    pub arguments: Vec<Pat>,
    pub result: Option<Ty>,
    pub body: Exp,
}

/// The left side of a binding or description of a type.
pub struct TypeHead {
    pub params: Vec<Id>,
    pub name: Id,
}

pub struct TypeBinding {
    pub head: TypeHead,
    pub ty: Ty,
}

pub struct DatatypeBinding {
    pub head: TypeHead,
    pub constructors: Vec<(Id, Option<Ty>)>,
}

pub struct Datatypes {
    pub bindings: Vec<DatatypeBinding>,
    pub withtype: Vec<TypeBinding>,
}

pub enum ExceptionBinding {
    New(Option<Ty>),
    Copy(LongId),
}

pub struct StrExp {
    pub kind: StrExpKind,
    pub span: Span,
}

pub enum StrExpKind {
    Struct(Vec<Dec>),
    Id(LongId),
    Ascribed { structure: Box<StrExp>, signature: Box<SigExp>, opaque: bool },
    Apply(Id, Box<StrExp>),
    Let(Vec<Dec>, Box<StrExp>),
}

pub enum SigExp {
    Sig(Vec<Spec>),
    Id(Id),
    Where(Box<SigExp>, Vec<Realisation>),
    /// SML/NJ's `where A = B`.
    WhereStructure(Box<SigExp>, [LongId; 2]),
}

/// `type params name = ty`, after `where`.
pub struct Realisation {
    pub params: Vec<Id>,
    pub name: LongId,
    pub ty: Ty,
}

pub enum Spec {
    /// Each with its type variables.
    Val(Vec<(Id, Vec<Id>, Ty)>),
    Type {
        equality: bool,
        descriptions: Vec<(TypeHead, Option<Ty>)>,
    },
    Datatype(Datatypes),
    Replication(Id, LongId),
    Exception(Vec<(Id, Option<Ty>)>),
    Structure(Vec<(Id, SigExp)>),
    Include(SigExp, Span),
    ShareTypes(Vec<LongId>),
    ShareStructures(Vec<LongId>),
}

pub struct FunctorBinding {
    pub name: Id,
    /// Absent if the parameter is a list of specifications, which the body sees opened.
    pub parameter: Option<Id>,
    pub signature: SigExp,
    pub body: StrExp,
    /// Every identifier in its text: all that it can need of its environment.
    pub mentions: Vec<Symbol>,
}

/// A step of a program.
pub enum Item {
    Dec(Dec),
    Semicolon,
    End,
}

impl Exp {
    /// The part that gives this expression its value.
    pub fn result(&self) -> &Exp {
        match &self.kind {
            ExpKind::Let(_, body) => body.result(),
            ExpKind::Sequence(steps) => steps.last().map_or(self, Exp::result),
            _ => self,
        }
    }
}
