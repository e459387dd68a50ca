//! Types as syntax, and their translation by definition 5.

use crate::check::Tables;
use crate::syntax::{Binder, Name, TypeExpr};
use crate::types::{Shape, Ty};

pub fn named(name: impl Into<Name>) -> TypeExpr {
    TypeExpr::Named(Binder::new(name), Vec::new())
}

pub fn arrow(from: TypeExpr, to: TypeExpr) -> TypeExpr {
    TypeExpr::Function(from.into(), to.into())
}

/// The name of a definition's type parameter, which no type of the source can have.
pub fn parameter(tables: &Tables, ty: Ty) -> Name {
    format!("#{}", tables.types.find(ty)).into()
}

/// A type with `unit` for each variable that inference has left open.
pub fn ground(tables: &Tables, ty: Ty) -> Option<TypeExpr> {
    tables.written(ty, |variable| match tables.types.shape(variable) {
        Shape::Generic => named(parameter(tables, variable)),
        _ => named("unit"),
    })
}

/// A type with its variables named as `tertium check` names them.
pub fn readable(tables: &Tables, ty: Ty) -> Option<TypeExpr> {
    let mut namer = tables.namer();
    tables.written(ty, |variable| named(namer.show(variable)))
}

/// Rebuilds a type from the leaves up, passing each node through `rule`.
pub fn rewrite(ty: &TypeExpr, rule: &mut impl FnMut(TypeExpr) -> TypeExpr) -> TypeExpr {
    let mut part = |part| rewrite(part, rule);
    let rebuilt = match ty {
        TypeExpr::Named(name, arguments) => TypeExpr::Named(name.clone(), arguments.iter().map(part).collect()),
        TypeExpr::Function(from, to) => arrow(part(from), part(to)),
        TypeExpr::Pair(first, second) => TypeExpr::Pair(part(first).into(), part(second).into()),
    };
    rule(rebuilt)
}

/// Definition 5, for one answer type.
pub struct Negation {
    /// O
    pub answer: TypeExpr,
    /// What the second continuation takes, if there is one.
    pub fault: Option<TypeExpr>,
    pub has_store: bool,
}

impl Negation {
    /// ⟦τ⟧⁻
    pub fn explicit(&self, ty: &TypeExpr) -> TypeExpr {
        rewrite(ty, &mut |node| match node {
            TypeExpr::Function(from, to) => arrow(*from, self.doubly_negated(*to)),
            TypeExpr::Named(name, _) if &*name.name == "exn" => arrow(named("unit"), self.answer.clone()),
            TypeExpr::Named(name, arguments) if &*name.name == "Lazy" && self.has_store => {
                TypeExpr::Named(name, arguments.into_iter().map(|result| self.doubly_negated(result)).collect())
            }
            other => other,
        })
    }

    /// ⟦τ⟧⁺
    pub fn implicit(&self, ty: &TypeExpr) -> TypeExpr {
        self.doubly_negated(self.explicit(ty))
    }

    fn doubly_negated(&self, ty: TypeExpr) -> TypeExpr {
        let continuations = [ty].into_iter().chain(self.fault.clone()).map(|taken| arrow(taken, self.answer.clone()));
        continuations.rfold(self.answer.clone(), |rest, continuation| arrow(continuation, rest))
    }
}

/// Whether ⟦τ⟧⁻ has O in it, other than inside the declaration of a datatype.
pub fn mentions_answer(ty: &TypeExpr, has_store: bool) -> bool {
    match ty {
        TypeExpr::Function(..) => true,
        TypeExpr::Pair(first, second) => mentions_answer(first, has_store) || mentions_answer(second, has_store),
        TypeExpr::Named(name, arguments) => {
            &*name.name == "exn"
                || &*name.name == "Lazy" && has_store
                || arguments.iter().any(|argument| mentions_answer(argument, has_store))
        }
    }
}
