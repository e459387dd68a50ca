//! Declarations that are copied once for each use at a new type, and what each variable is bound to meanwhile.

use crate::{Dec, Expr, ExprKind, Type, TypeVar, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Scope {
    pub bindings: SecondaryMap<Var, Binding>,
    pub templates: Vec<Template>,
}

#[derive(Clone, Copy, Default)]
pub enum Binding {
    #[default]
    Unbound,
    Copy(Var),
    /// One of the variables of a template.
    Member {
        template: u32,
        member: u32,
    },
}

#[derive(Default)]
pub struct Template {
    pub members: Vec<Var>,
    pub params: Vec<TypeVar>,
    /// The copies of the members, by type arguments.
    pub instances: FxHashMap<Vec<Type>, Vec<Var>>,
    /// The instances that are in use and not yet copied.
    pub wanted: Vec<Vec<Type>>,
}

pub type Worklist = BTreeSet<usize>;

pub fn is_polymorphic(dec: &Dec) -> bool {
    !dec.type_params().is_empty()
}

/// Whether evaluating the declaration does nothing but bind its variables.
pub fn is_inert(dec: &Dec) -> bool {
    fn is_value(expr: &Expr) -> bool {
        use ExprKind::*;
        match &expr.kind {
            Var(..) | Int(_) | Real(_) | Bytes(_) | Lambda(..) | Delay(_) | Construct(_, None) => true,
            Construct(_, Some(part)) | Select(part, _) => is_value(part),
            Tuple(parts) => parts.iter().all(is_value),
            _ => false,
        }
    }
    dec.bindings().all(|(_, value)| is_value(value))
}
