//! Core's expressions and declarations. Evaluation is by value, from left to right.

use crate::{Name, Prim, Span, Type, TypeVar, Types};
use cranelift_entity::{PrimaryMap, entity_impl};
use std::sync::Arc;

/// A variable. Each is bound in one place only.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "x");

/// The name of a join point.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u32);
entity_impl!(Label, "j");

#[derive(Clone, Debug)]
pub struct VarInfo {
    /// Functions take their symbol's name from here.
    pub name: Name,
    /// For a polymorphic variable, the type in terms of its declaration's `type_params`.
    pub ty: Type,
}

/// The tables that expressions refer to. One context serves every unit of a program.
#[derive(Default)]
pub struct Context {
    pub types: Types,
    pub vars: PrimaryMap<Var, VarInfo>,
    /// Whether the length of every sequence must fit a signed integer of 32 bits.
    pub short_sequences: bool,
    labels: PrimaryMap<Label, ()>,
}

impl Context {
    pub fn max_length(&self) -> i64 {
        if self.short_sequences { i32::MAX.into() } else { crate::prim::MAX_LENGTH }
    }

    pub fn fresh_var(&mut self, name: impl Into<Name>, ty: Type) -> Var {
        self.vars.push(VarInfo { name: name.into(), ty })
    }

    pub fn fresh_label(&mut self) -> Label {
        self.labels.push(())
    }

    /// A use of a monomorphic variable.
    pub fn use_var(&self, var: Var) -> Expr {
        Expr::new(ExprKind::Var(var, Vec::new()), self.vars[var].ty)
    }
}

/// What is compiled at one time: a whole program, or one entry of the REPL.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// Run in order. Their variables may be kept for the whole run, so a front end that promises to be safe for
    /// space puts its program inside one expression.
    pub decs: Vec<TopDec>,
    /// A function of type `(Exn, Site) -> unit`, called when an exception leaves a declaration. It may use the
    /// variables of `on_demand` declarations only.
    pub on_uncaught: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct TopDec {
    pub dec: Dec,
    /// Library code: dropped, with its effects, unless something that is kept uses one of its variables.
    pub on_demand: bool,
}

#[derive(Clone, Debug)]
pub enum Dec {
    /// With type parameters, `value` is evaluated here once for each instance in use, so it must have no effect.
    Val { var: Var, type_params: Vec<TypeVar>, value: Expr },
    /// Each value is a `Lambda` or a `Delay`. Uses inside the group have no type arguments; uses after it give
    /// one for each of the group's parameters.
    Rec { type_params: Vec<TypeVar>, bindings: Vec<(Var, Expr)> },
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable with its type arguments, of which none remain after specialisation.
    Var(Var, Vec<Type>),
    /// An integer of any width, already in its range.
    Int(i64),
    /// A `Real` or, exactly representable, a `Real32`.
    Real(f64),
    Bytes(Arc<[u8]>),
    Tuple(Vec<Expr>),
    Select(Box<Expr>, u32),
    /// The constructor with this index in the expression's datatype.
    Construct(u32, Option<Box<Expr>>),
    Lambda(Var, Box<Expr>),
    /// With the place of the call.
    Apply(Box<Expr>, Box<Expr>, Option<Span>),
    Let(Vec<Dec>, Box<Expr>),
    Case(Box<Case>),
    Switch(Box<Switch>),
    Join(Box<Join>),
    /// Goes to an enclosing join point of the same function or thunk, from any position, and has any type.
    /// The `Try`s between the two are left.
    Jump(Label, Vec<Expr>),
    /// The span is reported if the primitive raises.
    Prim(Prim, Vec<Expr>, Option<Span>),
    /// A function of the runtime. Its arguments and result are integers, reals, booleans or unit, and its
    /// arguments also arrays and vectors, or a `Site`. It cannot raise, or allocate in the heap, but may give an array
    /// of numbers that lies outside it.
    Foreign {
        name: Name,
        pure: bool,
        arguments: Vec<Expr>,
    },
    Try(Box<Try>),
    Handler(Box<Handler>),
    Delay(Box<Delay>),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub scrutinee: Expr,
    /// At most one for each constructor.
    pub arms: Vec<Arm>,
    /// Absent only if the other constructors cannot occur.
    pub default: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub constructor: u32,
    pub payload: Option<Var>,
    pub body: Expr,
}

/// A choice among distinct integers.
#[derive(Clone, Debug)]
pub struct Switch {
    pub scrutinee: Expr,
    pub arms: Vec<(i64, Expr)>,
    pub default: Expr,
}

/// Evaluates `scope`. A `Jump` to `label` evaluates `body` in its place. The label is not in scope in `body`.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub params: Vec<Var>,
    pub body: Expr,
    pub scope: Expr,
}

/// ML's dynamic handler. It catches everything; `Prim::Reraise` passes on what it does not want.
#[derive(Clone, Debug)]
pub struct Try {
    pub body: Expr,
    pub exception: Var,
    pub site: Var,
    pub handler: Expr,
}

/// Pilière's `⟨y. body | x. handler⟩`, where `y : α -> Packet` and `x : α`.
#[derive(Clone, Debug)]
pub struct Handler {
    pub y: Var,
    pub body: Expr,
    pub x: Var,
    pub handler: Expr,
}

/// A thunk, with the name and place by which a black hole's cycle reports it.
#[derive(Clone, Debug)]
pub struct Delay {
    pub body: Expr,
    pub name: Option<Name>,
    pub span: Option<Span>,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type) -> Expr {
        Expr { kind, ty }
    }

    /// Gives the place to this call, and to the calls that yield its function, unless they have one.
    pub fn called_at(mut self, place: Option<Span>) -> Expr {
        let mut call = &mut self;
        while let ExprKind::Apply(function, _, span @ None) = &mut call.kind {
            *span = place;
            call = function;
        }
        self
    }

    pub fn unit() -> Expr {
        Expr::new(ExprKind::Tuple(Vec::new()), Type::UNIT)
    }

    pub fn int(value: i64) -> Expr {
        Expr::new(ExprKind::Int(value), Type::INT)
    }

    pub fn bool(value: bool) -> Expr {
        Expr::new(ExprKind::Construct(value.into(), None), Type::BOOL)
    }

    pub fn bytes(bytes: &[u8]) -> Expr {
        Expr::new(ExprKind::Bytes(bytes.into()), Type::BYTES)
    }

    /// A primitive with no place in the source.
    pub fn prim(prim: Prim, arguments: Vec<Expr>, ty: Type) -> Expr {
        Expr::new(ExprKind::Prim(prim, arguments, None), ty)
    }

    pub fn if_then_else(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let ty = then.ty;
        let arms = vec![Arm { constructor: 1, payload: None, body: then }];
        Expr::new(ExprKind::Case(Box::new(Case { scrutinee: condition, arms, default: Some(otherwise) })), ty)
    }

    pub fn let_in(decs: Vec<Dec>, body: Expr) -> Expr {
        let ty = body.ty;
        if decs.is_empty() { body } else { Expr::new(ExprKind::Let(decs, Box::new(body)), ty) }
    }
}

impl Dec {
    pub fn val(var: Var, value: Expr) -> Dec {
        Dec::Val { var, type_params: Vec::new(), value }
    }

    pub fn type_params(&self) -> &[TypeVar] {
        let (Dec::Val { type_params, .. } | Dec::Rec { type_params, .. }) = self;
        type_params
    }

    pub fn bindings(&self) -> impl Iterator<Item = (Var, &Expr)> {
        let (single, group) = match self {
            Dec::Val { var, value, .. } => (Some((*var, value)), &[][..]),
            Dec::Rec { bindings, .. } => (None, &bindings[..]),
        };
        single.into_iter().chain(group.iter().map(|(var, value)| (*var, value)))
    }
}

/// Defines a visit of an expression's immediate parts, shared or mutable, in the order of the source.
macro_rules! children {
    ($name:ident $(, $mutable:tt)?) => {
        pub fn $name<'a>(&'a $($mutable)? self, mut visit: impl FnMut(&'a $($mutable)? Expr)) {
            use ExprKind::*;
            match & $($mutable)? self.kind {
                Var(..) | Int(_) | Real(_) | Bytes(_) | Construct(_, None) => {}
                Tuple(parts) | Jump(_, parts) | Prim(_, parts, _) | Foreign { arguments: parts, .. } => {
                    parts.into_iter().for_each(visit)
                }
                Select(part, _) | Construct(_, Some(part)) | Lambda(_, part) => visit(part),
                Apply(function, argument, _) => [function, argument].into_iter().for_each(|part| visit(part)),
                Let(decs, body) => {
                    for dec in decs {
                        match dec {
                            Dec::Val { value, .. } => visit(value),
                            Dec::Rec { bindings, .. } => bindings.into_iter().for_each(|(_, value)| visit(value)),
                        }
                    }
                    visit(body)
                }
                Case(case) => {
                    visit(& $($mutable)? case.scrutinee);
                    (& $($mutable)? case.arms).into_iter().for_each(|arm| visit(& $($mutable)? arm.body));
                    (& $($mutable)? case.default).into_iter().for_each(visit)
                }
                Switch(switch) => {
                    visit(& $($mutable)? switch.scrutinee);
                    (& $($mutable)? switch.arms).into_iter().for_each(|(_, body)| visit(body));
                    visit(& $($mutable)? switch.default)
                }
                Join(join) => [& $($mutable)? join.scope, & $($mutable)? join.body].into_iter().for_each(visit),
                Try(it) => [& $($mutable)? it.body, & $($mutable)? it.handler].into_iter().for_each(visit),
                Handler(it) => [& $($mutable)? it.body, & $($mutable)? it.handler].into_iter().for_each(visit),
                Delay(delay) => visit(& $($mutable)? delay.body),
            }
        }
    };
}

impl Expr {
    children!(for_each_child);
    children!(for_each_child_mut, mut);
}
