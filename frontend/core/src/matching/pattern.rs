//! Nested patterns, as the front ends give them.

use crate::{Expr, Name, Span, Type, Var};

/// A pattern takes its type from the value that it is matched against.
#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    /// `x as pattern`
    Bind(Var, Box<Pattern>),
    Tuple(Vec<Pattern>),
    /// A pattern for the length, and then one for each element.
    Vector(Vec<Pattern>),
    Construct(u32, Option<Box<Pattern>>),
    /// An integer of any width.
    Int(i64),
    /// What `Prim::Equal` finds equal to `value`, which has no effect and binds no variable. Two constants are
    /// equal exactly if their keys are.
    Constant {
        key: Name,
        value: Box<Expr>,
    },
    Ref(Box<Pattern>),
    /// `tag` has no effect and binds no variable. Different tags may turn out to be the same one at run time.
    Exception {
        tag: Box<Expr>,
        payload: Option<(Type, Box<Pattern>)>,
    },
    /// Forces a thunk, exactly when trying the arms in order and each from left to right would.
    Force(Box<Pattern>, Option<Span>),
}

impl Pattern {
    pub fn var(var: Var) -> Pattern {
        Pattern::Bind(var, Box::new(Pattern::Wildcard))
    }

    pub fn vector(mut elements: Vec<Pattern>) -> Pattern {
        elements.insert(0, Pattern::Int(elements.len() as i64));
        Pattern::Vector(elements)
    }

    pub fn bool(value: bool) -> Pattern {
        Pattern::Construct(value.into(), None)
    }

    pub(super) fn parts(&self) -> &[Pattern] {
        use Pattern::*;
        match self {
            Tuple(parts) | Vector(parts) => parts,
            Bind(_, part) | Construct(_, Some(part)) | Ref(part) | Force(part, _) => std::slice::from_ref(part),
            Exception { payload: Some((_, part)), .. } => std::slice::from_ref(part),
            Wildcard | Construct(_, None) | Int(_) | Constant { .. } | Exception { payload: None, .. } => &[],
        }
    }

    pub(super) fn size(&self) -> usize {
        1 + self.parts().iter().map(Pattern::size).sum::<usize>()
    }

    pub(super) fn forces(&self) -> bool {
        matches!(self, Pattern::Force(..)) || self.parts().iter().any(Pattern::forces)
    }
}
