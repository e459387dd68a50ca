//! Keeps real arithmetic where it was written, in a program that changes the rounding mode.
//!
//! The optimiser and Cranelift fold, share and move it as if the mode were fixed. So each operation that rounds gets
//! its first operand from a foreign identity function and gives its result to another, and those do stay in order.

use crate::{Dec, Expr, ExprKind, Prim, RealBinary, RealUnary, Type, Unit};

const MODE_SETTER: &str = "set_rounding_mode";

pub(super) fn is_changed_by(unit: &Unit) -> bool {
    fn sets_mode(expr: &Expr) -> bool {
        let mut found = matches!(&expr.kind, ExprKind::Foreign { name, .. } if &**name == MODE_SETTER);
        expr.for_each_child(|child| found = found || sets_mode(child));
        found
    }
    unit.decs.iter().flat_map(|top| top.dec.bindings()).any(|(_, value)| sets_mode(value))
}

pub(super) fn pin_arithmetic(unit: &mut Unit) {
    for top in &mut unit.decs {
        match &mut top.dec {
            Dec::Val { value, .. } => pin(value),
            Dec::Rec { bindings, .. } => bindings.iter_mut().for_each(|(_, value)| pin(value)),
        }
    }
}

fn pin(expr: &mut Expr) {
    expr.for_each_child_mut(pin);
    if let ExprKind::Prim(prim, operands, _) = &mut expr.kind
        && rounds(*prim)
    {
        hide(&mut operands[0]);
        hide(expr);
    }
}

fn rounds(prim: Prim) -> bool {
    match prim {
        Prim::RealBinary(operation) => operation != RealBinary::CopySign,
        _ => matches!(prim, Prim::RealUnary(RealUnary::Sqrt) | Prim::ToReal),
    }
}

fn hide(expr: &mut Expr) {
    let name = match expr.ty {
        Type::REAL => "same_real",
        Type::REAL32 => "same_real32",
        _ => "same_int",
    };
    let value = std::mem::replace(expr, Expr::unit());
    let ty = value.ty;
    *expr = Expr::new(ExprKind::Foreign { name: name.into(), pure: false, arguments: vec![value] }, ty);
}
