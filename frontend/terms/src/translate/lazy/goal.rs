//! What the translation and the analysis of demand must agree on.

use crate::tree::{Form, Kind, Node, Pattern, PatternKind};
use tertium_core::Var;

/// What is wanted of a term.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal<K = Var> {
    /// Its weak head normal form.
    Value,
    /// To run it, a computation, with this continuation.
    Run(K),
}

/// The components of a pair that is written out to be matched, if the match starts by forcing the first.
pub fn leading_component<'n>(scrutinee: &'n Node, arms: &[(Pattern, Node)]) -> Option<[&'n Node; 2]> {
    match (&scrutinee.kind, &arms[0].0.kind) {
        (Kind::Form(Form::Pair, parts), PatternKind::Form(_, patterns)) if patterns[0].inspects() => {
            Some([&parts[0], &parts[1]])
        }
        _ => None,
    }
}

/// Whether the form uses up a step of its thread's turn. Every loop of computations passes through one of these or
/// through a `throw`, and no optimisation adds or removes one, so threads take the same turns at `-O0`.
pub fn is_step(form: &Form) -> bool {
    matches!(form, Form::Do | Form::Handle | Form::Or | Form::Spawn | Form::Mfix | Form::CallCc)
}
