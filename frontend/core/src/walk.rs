//! Searches and visits of whole declarations and units.

use crate::{Dec, Expr, ExprKind, Unit};

impl Expr {
    /// Whether the test holds of this expression or of one inside it.
    pub fn any_part(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(|child| found = found || child.any_part(test));
        found
    }

    pub fn calls_foreign(&self, wanted: &str) -> bool {
        matches!(&self.kind, ExprKind::Foreign { name, .. } if &**name == wanted)
    }
}

impl Dec {
    pub fn for_each_value_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        match self {
            Dec::Val { value, .. } => visit(value),
            Dec::Rec { bindings, .. } => bindings.iter_mut().for_each(|(_, value)| visit(value)),
        }
    }
}

impl Unit {
    pub fn any_expr(&self, test: impl Fn(&Expr) -> bool) -> bool {
        self.decs.iter().flat_map(|top| top.dec.bindings()).any(|(_, value)| value.any_part(&test))
    }
}
