//! What elaboration makes of a program: core-language code with resolved names, and with types that may still be
//! refined by the text that follows. No trace of modules remains.

use crate::symbol::Symbol;
use crate::syntax::Literal;
use crate::syntax::ast::CForm;
use crate::types::{List, Ty};
use cranelift_entity::entity_impl;
use tertium_core::{Builtin, Comparison, Prim, Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "variable");

/// How the value of an identifier is had at run time.
#[derive(Clone, Copy)]
pub enum Access {
    Variable(Variable),
    /// A variable of `val rec lazy`, which each use forces.
    Lazy(Variable),
    Constructor(u32),
    Exception(Tag),
    /// An operation on so many operands, which come as a tuple unless there is just one.
    Operation(Operation, u8),
    /// A value of other default types, by its place in `Sizes::origins`. Its first type argument is its type there.
    Resized(u32),
    /// Specified by a signature only, or the outcome of an error.
    Absent,
}

#[derive(Clone, Copy)]
pub enum Tag {
    Declared(Variable),
    Builtin(Builtin),
}

#[derive(Clone, Copy)]
pub enum Operation {
    Prim(Prim),
    Foreign {
        name: Symbol,
        pure: bool,
    },
    /// With its name. Its one type argument is the type of its operands.
    Overloaded(Operator, Symbol),
    NotEqual,
    Cast,
    Delay,
    /// `unit -> bool`: whether the program expects MLton.
    AsMlton,
    /// Whether exceptions are given histories.
    KeepsHistory,
    /// `unit -> int`: the largest that the program's `int` holds too.
    LargestInt,
    /// These two write their operand by its type, which is their one type argument.
    MakeString,
    Print,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Negate,
    Abs,
    Compare(Comparison),
}

pub struct Exp {
    pub kind: ExpKind,
    pub ty: Ty,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub access: Access,
    pub arguments: List,
    /// Whether the identifier has the status of a constructor, of a datatype or an exception.
    pub constructs: bool,
    pub span: Span,
}

pub enum ExpKind {
    Constant(Literal),
    Use(Use),
    /// A record whose fields are written in their sorted order.
    Tuple(Vec<Exp>),
    /// The fields as written, each with its place in the sorted order.
    Record(Vec<(usize, Exp)>),
    List(Vec<Exp>),
    Vector(Vec<Exp>),
    Selector(Symbol),
    Select(Symbol, Box<Exp>),
    Apply(Box<[Exp; 2]>, Span),
    /// Curried, with one argument for each pattern of a clause.
    Function(Match),
    Case(Box<Exp>, Match),
    Handle(Box<Exp>, Match),
    Raise(Box<Exp>, Span),
    If(Box<[Exp; 3]>),
    While(Box<[Exp; 2]>),
    Let(Vec<Dec>, Box<Exp>),
    /// Its type is checked when it is translated, and so is seen through signatures and functors.
    C(CForm, Option<Symbol>, Span),
    Error,
}

pub struct Match {
    pub clauses: Vec<Clause>,
    pub span: Span,
}

pub struct Clause {
    pub patterns: Vec<Pat>,
    pub body: Exp,
}

#[derive(Clone)]
pub struct Pat {
    pub kind: PatKind,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatKind {
    Wildcard,
    Variable(Variable),
    Layered(Variable, Box<Pat>),
    Constant(Literal),
    /// Every field, in the sorted order.
    Tuple(Vec<Pat>),
    Fields(Vec<(Symbol, Pat)>),
    List(Vec<Pat>),
    Vector(Vec<Pat>),
    /// Every side binds the same variables.
    Or(Vec<Pat>),
    Construct(Access, Option<Box<Pat>>),
}

pub enum Dec {
    Val {
        params: List,
        pattern: Pat,
        variables: Vec<Variable>,
        value: Exp,
    },
    Rec {
        params: List,
        bindings: Vec<RecBinding>,
    },
    Exception {
        tag: Variable,
        payload: Option<Ty>,
    },
    /// An expression of a sequence, other than the last.
    Effect(Exp),
}

pub struct RecBinding {
    pub variable: Variable,
    pub value: Exp,
    /// For a lazy binding, where its name is written.
    pub lazy: Option<Span>,
}

impl Dec {
    pub fn for_each_variable(&self, mut visit: impl FnMut(Variable)) {
        match self {
            Dec::Val { variables, .. } => variables.iter().copied().for_each(visit),
            Dec::Rec { bindings, .. } => bindings.iter().for_each(|binding| visit(binding.variable)),
            Dec::Exception { tag, .. } => visit(*tag),
            Dec::Effect(_) => {}
        }
    }
}

impl Pat {
    pub fn parts(&self) -> impl Iterator<Item = &Pat> {
        let (parts, fields): (&[Pat], &[(Symbol, Pat)]) = match &self.kind {
            PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Vector(parts) | PatKind::Or(parts) => (parts, &[]),
            PatKind::Layered(_, part) | PatKind::Construct(_, Some(part)) => (std::slice::from_ref(part), &[]),
            PatKind::Fields(fields) => (&[], fields),
            PatKind::Wildcard | PatKind::Variable(_) | PatKind::Constant(_) | PatKind::Construct(_, None) => (&[], &[]),
        };
        parts.iter().chain(fields.iter().map(|field| &field.1))
    }

    /// The number of ways to choose among the sides of its or-patterns.
    pub fn alternatives(&self) -> usize {
        let counts = self.parts().map(Pat::alternatives);
        match self.kind {
            PatKind::Or(_) => counts.fold(0, usize::saturating_add),
            _ => counts.fold(1, usize::saturating_mul),
        }
    }
}

impl Exp {
    pub const ERROR: Exp = Exp { kind: ExpKind::Error, ty: Ty::ERROR };

    /// Section 4.7.
    pub fn is_expansive(&self) -> bool {
        match &self.kind {
            ExpKind::Use(used) => matches!(used.access, Access::Lazy(_)),
            ExpKind::Constant(_) | ExpKind::Selector(_) | ExpKind::Function(_) | ExpKind::Error => false,
            ExpKind::Tuple(parts) | ExpKind::List(parts) | ExpKind::Vector(parts) => {
                parts.iter().any(Exp::is_expansive)
            }
            ExpKind::Record(fields) => fields.iter().any(|(_, field)| field.is_expansive()),
            ExpKind::Apply(parts, _) => match parts[0].kind {
                // The one constructor that is an operation is `ref`.
                ExpKind::Use(Use { access: Access::Operation(..), .. }) => true,
                ExpKind::Use(Use { constructs: true, .. }) => parts[1].is_expansive(),
                _ => true,
            },
            _ => true,
        }
    }
}
