//! Compiles nested patterns to Core's flat `Case` and `Switch`.
//!
//! A match becomes a decision tree, which tests nothing twice, for as long as copying rows into several branches
//! stays within a budget linear in the patterns' size. Past it the tree backtracks, so it never grows exponentially.

mod emit;
mod pattern;
#[cfg(test)]
mod tests;
mod tree;
mod witness;

use crate::{Context, Expr};
pub use pattern::Pattern;
use tree::Decision;
pub use witness::Witness;

pub struct Compiled {
    pub expr: Expr,
    /// The indices of the arms that no value reaches.
    pub redundant: Vec<usize>,
    /// A value that no arm matches.
    pub missing: Option<Witness>,
    /// Such a value that has no exception but those that the arms name.
    pub missing_but_for_exceptions: Option<Witness>,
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
    let missing = witness::find(&cx.types, analysed, true);
    let missing_but_for_exceptions = missing.as_ref().and_then(|_| witness::find(&cx.types, analysed, false));
    let expr = emit::emit(cx, &decision, &patterns, scrutinee, bodies, failure);
    Compiled { expr, redundant, missing, missing_but_for_exceptions }
}
