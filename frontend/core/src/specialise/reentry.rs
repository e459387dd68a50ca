//! Replaces `Prim::MayReturnTwice`, so that a program without continuations does not pay for guarding against them.

use crate::{Expr, ExprKind, Prim, Unit};

/// Unless the unit is the whole program, a later one may capture a continuation inside this one's functions.
pub(super) fn decide(unit: &mut Unit, whole_program: bool) {
    let answer = !whole_program || unit.any_expr(|expr| matches!(expr.kind, ExprKind::Prim(Prim::CallCc, ..)));
    unit.decs.iter_mut().for_each(|top| top.dec.for_each_value_mut(|value| replace(value, answer)));
}

fn is_question(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Prim(Prim::MayReturnTwice, ..))
}

/// A choice on the question loses its other branch here, before any time is spent on compiling it.
fn replace(expr: &mut Expr, answer: bool) {
    if is_question(expr) {
        *expr = Expr::bool(answer);
    } else if let ExprKind::Case(case) = &mut expr.kind
        && is_question(&case.scrutinee)
    {
        let arm = case.arms.iter_mut().find(|arm| arm.constructor == u32::from(answer));
        if let Some(taken) = arm.map(|arm| &mut arm.body).or(case.default.as_mut()) {
            *expr = std::mem::replace(taken, Expr::unit());
        }
    }
    expr.for_each_child_mut(|child| replace(child, answer));
}
