//! Spares a `Handler` its captured continuation, which it needs only if it can be raised after it has been left.
//!
//! A handler that is only raised by name, in its own function, becomes a join point. One that is raised only while
//! its body runs becomes a generative exception of ML, unless the `Try` would make a loop of tail calls grow the stack.

mod escape;
mod tail;

use crate::{Context, Dec, Expr, ExprKind, Handler, Label, Prim, Type, Unit, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The unit must be monomorphic.
pub fn localise_handlers(cx: &mut Context, unit: &mut Unit) {
    if !values(unit).any(has_handler) {
        return;
    }
    let in_loops = tail::in_tail_loops(unit);
    let mut dynamic = escape::confined(cx, unit);
    dynamic.retain(|y| !in_loops.contains(y));
    let mut plan = Plan { cx, dynamic, open: FxHashMap::default(), raised: Vec::new(), ways: FxHashMap::default() };
    values(unit).for_each(|value| plan.visit(value));
    let ways = plan.ways;
    for top in &mut unit.decs {
        match &mut top.dec {
            Dec::Val { value, .. } => rewrite(cx, &ways, value),
            Dec::Rec { bindings, .. } => bindings.iter_mut().for_each(|(_, value)| rewrite(cx, &ways, value)),
        }
    }
}

fn values(unit: &Unit) -> impl Iterator<Item = &Expr> {
    unit.decs.iter().flat_map(|top| top.dec.bindings()).map(|(_, value)| value)
}

fn has_handler(expr: &Expr) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Handler(_));
    expr.for_each_child(|child| found = found || has_handler(child));
    found
}

/// The `y` and `M` of `ℛ (y M)`.
fn raise_by_name(expr: &Expr) -> Option<(Var, &Expr)> {
    let ExprKind::Prim(Prim::RaisePacket, operands, _) = &expr.kind else { return None };
    let ExprKind::Apply(function, argument, _) = &operands[0].kind else { return None };
    if let ExprKind::Var(y, _) = function.kind { Some((y, argument)) } else { None }
}

#[derive(Clone, Copy)]
enum Way {
    Jump(Label),
    /// With the variable of its tag.
    Exception(Var),
}

/// Chooses each handler's way, inner ones first.
struct Plan<'a> {
    cx: &'a mut Context,
    /// The handlers that can be exceptions.
    dynamic: FxHashSet<Var>,
    /// Whether each handler around the expression at hand can still be a join point.
    open: FxHashMap<Var, bool>,
    /// The handlers that the function at hand has raised by name.
    raised: Vec<Var>,
    ways: FxHashMap<Var, Way>,
}

impl Plan<'_> {
    fn visit(&mut self, expr: &Expr) {
        let earlier = self.raised.len();
        if let Some((y, argument)) = raise_by_name(expr) {
            self.raised.push(y);
            return self.visit(argument);
        }
        match &expr.kind {
            ExprKind::Var(var, _) => self.rule_out_jump(*var),
            ExprKind::Handler(it) => _ = self.open.insert(it.y, true),
            _ => {}
        }
        expr.for_each_child(|child| self.visit(child));
        let stops_jumps = match &expr.kind {
            ExprKind::Handler(it) => !self.choose(it.y),
            ExprKind::Lambda(..) | ExprKind::Delay(_) => true,
            _ => false,
        };
        if stops_jumps {
            self.raised.split_off(earlier).into_iter().for_each(|y| self.rule_out_jump(y));
        }
    }

    fn rule_out_jump(&mut self, y: Var) {
        self.open.entry(y).and_modify(|can_jump| *can_jump = false);
    }

    /// Whether the handler does without a capture.
    fn choose(&mut self, y: Var) -> bool {
        let way = match self.open.remove(&y) {
            Some(true) => Way::Jump(self.cx.fresh_label()),
            _ if self.dynamic.contains(&y) => Way::Exception(self.cx.fresh_var("tag", Type::EXN_TAG)),
            _ => return false,
        };
        self.ways.insert(y, way);
        true
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::unit())
}

fn rewrite(cx: &mut Context, ways: &FxHashMap<Var, Way>, expr: &mut Expr) {
    expr.for_each_child_mut(|child| rewrite(cx, ways, child));
    let raised = raise_by_name(expr).and_then(|(y, _)| ways.get(&y));
    match &mut expr.kind {
        ExprKind::Prim(_, operands, _) => {
            let (Some(way), [Expr { kind: ExprKind::Apply(_, argument, _), .. }]) = (raised, &mut operands[..]) else {
                return;
            };
            *expr = match *way {
                Way::Jump(label) => Expr::jump(label, vec![take(argument)], expr.ty),
                Way::Exception(tag) => raise(cx, tag, take(argument), expr.ty),
            };
        }
        ExprKind::Handler(it) => match ways.get(&it.y) {
            Some(&Way::Jump(label)) => *expr = Expr::join(label, vec![it.x], take(&mut it.handler), take(&mut it.body)),
            Some(&Way::Exception(tag)) => *expr = as_exception(cx, tag, it),
            None => {}
        },
        _ => {}
    }
}

fn raise(cx: &Context, tag: Var, payload: Expr, ty: Type) -> Expr {
    Expr::prim(Prim::Raise, vec![Expr::prim(Prim::MakeJump, vec![cx.use_var(tag), payload], Type::EXN)], ty)
}

fn as_exception(cx: &mut Context, tag: Var, it: &mut Handler) -> Expr {
    let (payload_type, ty) = (cx.vars[it.x].ty, it.body.ty);
    let (payload, nothing) = (cx.fresh_var("payload", payload_type), cx.fresh_var("_", Type::UNIT));
    let run = raise(cx, tag, cx.use_var(payload), Type::UNIT);
    let packet = Expr::prim(Prim::MakePacket, vec![cx.lambda(nothing, run)], Type::PACKET);
    let new_tag = Expr::prim(Prim::NewTag, vec![Expr::bytes(cx.vars[it.y].name.as_bytes())], Type::EXN_TAG);
    let decs = vec![Dec::val(tag, new_tag), Dec::val(it.y, cx.lambda(payload, packet))];

    let (exception, site) = (cx.fresh_var("exception", Type::EXN), cx.fresh_var("site", Type::SITE));
    let x = Expr::prim(Prim::PayloadOf, vec![cx.use_var(exception)], payload_type);
    let handler = Expr::if_then_else(
        Expr::has_tag(cx.use_var(exception), cx.use_var(tag)),
        Expr::let_val(it.x, x, take(&mut it.handler)),
        Expr::prim(Prim::Reraise, vec![cx.use_var(exception), cx.use_var(site)], ty),
    );
    Expr::let_in(decs, Expr::try_catch(take(&mut it.body), exception, site, handler))
}
