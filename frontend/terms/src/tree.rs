//! A program after name resolution. Inference fills in its types, and every translation starts from it.

use crate::syntax::{Builtin, Name, Operator, Span, TypeExpr};
use crate::types::{Constructor, Ty};
use cranelift_entity::{PrimaryMap, entity_impl};

/// A variable. Each is bound in one place only.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(u32);
entity_impl!(Local, "local");

pub type Locals = PrimaryMap<Local, LocalInfo>;

#[derive(Clone)]
pub struct LocalInfo {
    pub name: Name,
    pub span: Span,
    pub annotation: Option<TypeExpr>,
    pub ty: Ty,
    pub uses: Uses,
}

/// How often a variable can be used for each time that it is bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Uses {
    Never,
    /// In one place, with no `λ` or computation in between.
    Once,
    Many,
}

pub struct Node {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
}

pub enum Kind {
    Int(i64),
    /// With an argument for each type parameter of its definition, unless it is inside that definition.
    Var(Local, Vec<Ty>),
    Lambda(Local, Box<Node>),
    /// At least one argument.
    Apply(Box<Node>, Vec<Node>),
    Let(Vec<Definition>, Box<Node>),
    Match(Box<Node>, Vec<(Pattern, Node)>),
    Form(Form, Vec<Node>),
    /// Inference removes these.
    Annotated(Box<Node>, Box<TypeExpr>),
}

/// One binding, or a recursive group in which each binding needs every other.
pub struct Definition {
    pub recursive: bool,
    pub type_params: Vec<Ty>,
    pub bindings: Vec<(Local, Node)>,
}

/// A construct with a fixed signature. An operand under one of the construct's binders is a `Lambda`.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Bool(bool),
    Unit,
    Pair,
    /// `fst` or `snd`.
    Select(u32),
    Construct(Constructor),
    Binary(Operator),
    If,
    BlackHole,
    Handler,
    Raise,
    Lazy,
    Force,
    Try(Builtin),
    Ret,
    Do,
    New,
    Get,
    Set,
    Fix,
    Mfix,
    Fail,
    Handle,
    Or,
    Spawn,
    CallCc,
    Throw,
    /// For support code: a string, or one of the primitives that it was given.
    Text(Name),
    Primitive(usize),
    /// Stands for a term whose error has been reported.
    Invalid,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Var(Local),
    Int(i64),
    /// A boolean, a pair or a constructor.
    Form(Form, Vec<Pattern>),
}

impl Form {
    pub fn is_computation(&self) -> bool {
        use Form::*;
        matches!(self, Ret | Do | New | Get | Set | Fix | Mfix | Fail | Handle | Or | Spawn | CallCc | Throw)
    }
}

impl Pattern {
    /// Whether matching looks at the value.
    pub fn inspects(&self) -> bool {
        !matches!(self.kind, PatternKind::Wildcard | PatternKind::Var(_))
    }

    pub fn for_each_local(&self, visit: &mut impl FnMut(Local)) {
        match &self.kind {
            PatternKind::Var(local) => visit(*local),
            PatternKind::Form(_, parts) => parts.iter().for_each(|part| part.for_each_local(visit)),
            PatternKind::Wildcard | PatternKind::Int(_) => {}
        }
    }
}

/// Defines a visit of a node's immediate parts, shared or mutable, in the order of the source.
macro_rules! children {
    ($name:ident $(, $mutable:tt)?) => {
        pub fn $name<'a>(&'a $($mutable)? self, mut visit: impl FnMut(&'a $($mutable)? Node)) {
            match & $($mutable)? self.kind {
                Kind::Int(_) | Kind::Var(..) => {}
                Kind::Lambda(_, body) | Kind::Annotated(body, _) => visit(body),
                Kind::Form(_, operands) => operands.into_iter().for_each(visit),
                Kind::Apply(function, arguments) => {
                    visit(function);
                    arguments.into_iter().for_each(visit)
                }
                Kind::Let(definitions, body) => {
                    for Definition { bindings, .. } in definitions {
                        bindings.into_iter().for_each(|(_, value)| visit(value));
                    }
                    visit(body)
                }
                Kind::Match(scrutinee, arms) => {
                    visit(scrutinee);
                    arms.into_iter().for_each(|(_, body)| visit(body))
                }
            }
        }
    };
}

impl Node {
    children!(for_each_child);
    children!(for_each_child_mut, mut);

    /// A node whose type is yet to be inferred.
    pub fn untyped(kind: Kind, span: Span) -> Node {
        Node { kind, ty: Ty::UNIT, span }
    }

    pub fn take(&mut self) -> Node {
        std::mem::replace(self, Node::untyped(Kind::Int(0), self.span))
    }

    pub fn contains(&self, form: &Form) -> bool {
        let mut found = matches!(&self.kind, Kind::Form(own, _) if own == form);
        self.for_each_child(|child| found = found || child.contains(form));
        found
    }

    /// The variable and the body of an operand that is under a binder.
    pub fn scope(&self) -> (Local, &Node) {
        match &self.kind {
            Kind::Lambda(local, body) => (*local, body),
            _ => unreachable!("an operand under a binder is a lambda"),
        }
    }

    /// The parameters of the `λ`s that the node starts with, up to `most`, and what is under them.
    pub fn lambdas(&self, most: usize) -> (Vec<Local>, &Node) {
        let (mut params, mut body) = (Vec::new(), self);
        while let Kind::Lambda(param, inner) = &body.kind
            && params.len() < most
        {
            params.push(*param);
            body = inner;
        }
        (params, body)
    }
}

impl Definition {
    pub fn single(local: Local, value: Node) -> Definition {
        Definition { recursive: false, type_params: Vec::new(), bindings: vec![(local, value)] }
    }
}
