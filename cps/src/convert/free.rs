//! The free variables of the expressions that become functions.

use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use tertium_core::{Expr, ExprKind, Var};

/// Remembers each answer, so that nested functions are walked once.
#[derive(Default)]
pub struct FreeVariables {
    known: FxHashMap<*const Expr, Rc<[Var]>>,
}

impl FreeVariables {
    /// Leaves out the variables that are `constant`, which no function has to capture.
    pub fn of(&mut self, body: &Expr, constant: &impl Fn(Var) -> bool) -> Rc<[Var]> {
        if let Some(known) = self.known.get(&(body as *const Expr)) {
            return known.clone();
        }
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        self.walk(body, &mut used, &mut bound, constant);
        used.retain(|&var| bound.insert(var) && !constant(var));
        let free: Rc<[Var]> = used.into();
        self.known.insert(body, free.clone());
        free
    }

    fn walk(&mut self, expr: &Expr, used: &mut Vec<Var>, bound: &mut FxHashSet<Var>, constant: &impl Fn(Var) -> bool) {
        match &expr.kind {
            ExprKind::Var(var, _) => used.push(*var),
            ExprKind::Lambda(param, _) => bound.extend([*param]),
            ExprKind::Let(decs, _) => bound.extend(decs.iter().flat_map(|dec| dec.bindings()).map(|(var, _)| var)),
            ExprKind::Case(case) => bound.extend(case.arms.iter().filter_map(|arm| arm.payload)),
            ExprKind::Join(join) => bound.extend(&join.params),
            ExprKind::Try(it) => bound.extend([it.exception, it.site]),
            ExprKind::Handler(it) => bound.extend([it.y, it.x]),
            _ => {}
        }
        if matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::Delay(_) | ExprKind::Handler(_)) {
            expr.for_each_child(|body| used.extend_from_slice(&self.of(body, constant)));
        } else {
            expr.for_each_child(|child| self.walk(child, used, bound, constant));
        }
    }
}
