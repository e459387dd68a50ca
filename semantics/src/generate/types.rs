//! The types that direct generation.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type<'a> {
    Var(usize),
    Int,
    Bool,
    Unit,
    Exn,
    Fun(&'a Type<'a>, &'a Type<'a>),
    Pair(&'a Type<'a>, &'a Type<'a>),
    Lazy(&'a Type<'a>),
    M(&'a Type<'a>),
    R(&'a Type<'a>),
    K(&'a Type<'a>),
    /// A datatype with one parameter.
    Data(&'static str, &'a Type<'a>),
}

impl<'a> Type<'a> {
    pub fn arguments(self) -> impl Iterator<Item = Type<'a>> {
        use Type::*;
        let arguments = match self {
            Var(_) | Int | Bool | Unit | Exn => [None, None],
            Fun(a, b) | Pair(a, b) => [Some(*a), Some(*b)],
            Lazy(a) | M(a) | R(a) | K(a) | Data(_, a) => [Some(*a), None],
        };
        arguments.into_iter().flatten()
    }
}

/// As a field of a constructor, where the one type variable is `a`.
impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Var(_) => write!(f, "a"),
            Type::Int => write!(f, "int"),
            Type::Bool => write!(f, "bool"),
            Type::Unit => write!(f, "unit"),
            Type::Exn => write!(f, "exn"),
            Type::Fun(a, b) => write!(f, "({a} -> {b})"),
            Type::Pair(a, b) => write!(f, "({a}, {b})"),
            Type::Lazy(a) => write!(f, "(Lazy {a})"),
            Type::M(a) => write!(f, "(M {a})"),
            Type::R(a) => write!(f, "(R {a})"),
            Type::K(a) => write!(f, "(K {a})"),
            Type::Data(name, a) => write!(f, "({name} {a})"),
        }
    }
}
