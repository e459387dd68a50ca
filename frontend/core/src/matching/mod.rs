//! Compiles nested patterns to Core's flat `Case` and `Switch`.
//!
//! A match becomes a decision tree, which tests nothing twice, for as long as copying rows into several branches
//! stays within a budget linear in the patterns' size. Past it the tree backtracks, so it never grows exponentially.

mod emit;
#[cfg(test)]
mod tests;
mod tree;
mod witness;

use crate::{Context, Expr, Name, Span, Type, Var};
use tree::Decision;
pub use witness::Witness;

/// A pattern takes its type from the value that it is matched against.
#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    /// `x as pattern`
    Bind(Var, Box<Pattern>),
    Tuple(Vec<Pattern>),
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

    pub fn bool(value: bool) -> Pattern {
        Pattern::Construct(value.into(), None)
    }

    fn parts(&self) -> &[Pattern] {
        use Pattern::*;
        match self {
            Tuple(parts) => parts,
            Bind(_, part) | Construct(_, Some(part)) | Ref(part) | Force(part, _) => std::slice::from_ref(part),
            Exception { payload: Some((_, part)), .. } => std::slice::from_ref(part),
            Wildcard | Construct(_, None) | Int(_) | Constant { .. } | Exception { payload: None, .. } => &[],
        }
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Pattern::size).sum::<usize>()
    }

    fn forces(&self) -> bool {
        matches!(self, Pattern::Force(..)) || self.parts().iter().any(Pattern::forces)
    }
}

pub struct Compiled {
    pub expr: Expr,
    /// The indices of the arms that no value reaches.
    pub redundant: Vec<usize>,
    /// A value that no arm matches.
    pub missing: Option<Witness>,
}

/// The copying that a search for warnings may do. A match too intricate for it gets only the certain ones.
const ANALYSIS_BUDGET: usize = 2_000_000;

/// Evaluates `scrutinee`, then the body of the first arm that matches, or else `failure`, whose type is the result's.
pub fn compile(cx: &mut Context, scrutinee: Expr, arms: Vec<(Pattern, Expr)>, failure: Expr) -> Compiled {
    let budget = 200 + 6 * arms.iter().map(|(pattern, _)| pattern.size()).sum::<usize>();
    compile_within(budget, cx, scrutinee, arms, failure)
}

fn compile_within(
    budget: usize,
    cx: &mut Context,
    scrutinee: Expr,
    arms: Vec<(Pattern, Expr)>,
    failure: Expr,
) -> Compiled {
    let (patterns, bodies): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
    let decision = Decision::new(&mut cx.types, scrutinee.ty, &patterns, budget);
    let finer = decision.backtracks.then(|| Decision::new(&mut cx.types, scrutinee.ty, &patterns, ANALYSIS_BUDGET));
    let analysed = finer.as_ref().unwrap_or(&decision);
    let redundant = (0..patterns.len()).filter(|&arm| analysed.leaves[arm] == 0).collect();
    let missing = witness::find(&cx.types, analysed);
    Compiled { expr: emit::emit(cx, &decision, &patterns, scrutinee, bodies, failure), redundant, missing }
}
