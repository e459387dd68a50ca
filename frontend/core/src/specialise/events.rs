//! Makes a program that handles signals or has finalizers look for them. Any other program is left as it is.
//!
//! The program gives a hook to the foreign function `event_set_hook`, which exists only for this pass. The hook runs
//! what is due, and says whether a foreign call that a signal interrupted should be made again. It is tried around each
//! foreign call, and at every so many calls of recursive functions.

use crate::{Comparison, Context, Dec, Expr, ExprKind, IntOp, Prim, TopDec, Type, TypeKind, Unit, Var};

const HOOK_SETTER: &str = "event_set_hook";
/// The hook's own calls, plain arithmetic, and those that leave something in the runtime for the next one: a big
/// integer, or the arguments and the address of a C function.
const UNWATCHED_PREFIXES: [&str; 5] = ["event_", "same_", "big_", "c_", "&"];
/// What an interrupted foreign function returns: `EINTR`, negated.
const INTERRUPTED: i64 = -4;
const CALLS_BETWEEN_LOOKS: i64 = 2048;

/// The top-level variables that the added code uses.
#[derive(Clone, Copy)]
pub(super) struct Lookout {
    /// `(unit -> bool) ref`
    hook: Var,
    /// `int ref`
    calls_left: Var,
    /// `unit -> bool`: calls the hook if anything is due.
    look: Var,
}

/// The lookout is made by the first unit that sets the hook, and serves the later ones too.
pub(super) fn watch(cx: &mut Context, lookout: &mut Option<Lookout>, unit: &mut Unit) {
    let mut declarations = Vec::new();
    if lookout.is_none() && unit.any_expr(|expr| expr.calls_foreign(HOOK_SETTER)) {
        *lookout = Some(Lookout::new(cx, &mut declarations));
    }
    let Some(lookout) = *lookout else { return };
    for top in &mut unit.decs {
        top.dec.for_each_value_mut(|value| lookout.expr(cx, value));
        lookout.count_calls(cx, &mut top.dec);
    }
    unit.decs.splice(0..0, declarations.into_iter().map(|dec| TopDec { dec, on_demand: true }));
}

fn cell(cx: &mut Context, name: &str, contents: Expr) -> (Var, Dec) {
    let ty = cx.types.intern(TypeKind::Ref(contents.ty));
    let var = cx.fresh_var(name, ty);
    (var, Dec::val(var, Expr::prim(Prim::NewRef, vec![contents], ty)))
}

fn get(cx: &Context, cell: Var) -> Expr {
    Expr::prim(Prim::Get, vec![cx.use_var(cell)], cx.part_type(cx.vars[cell].ty, 0))
}

fn set(cx: &Context, cell: Var, value: Expr) -> Expr {
    Expr::prim(Prim::Set, vec![cx.use_var(cell), value], Type::UNIT)
}

fn procedure(cx: &mut Context, body: Expr) -> Expr {
    let nothing = cx.fresh_var("_", Type::UNIT);
    cx.lambda(nothing, body)
}

fn call(cx: &Context, procedure: Var) -> Expr {
    cx.apply(cx.use_var(procedure), Expr::unit())
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::unit())
}

impl Lookout {
    fn new(cx: &mut Context, declarations: &mut Vec<Dec>) -> Lookout {
        let idle = procedure(cx, Expr::bool(false));
        let (hook, declare_hook) = cell(cx, "hook", idle);
        let (calls_left, declare_count) = cell(cx, "calls_left", Expr::int(CALLS_BETWEEN_LOOKS));
        let waiting = ExprKind::Foreign { name: "event_waiting".into(), pure: false, arguments: Vec::new() };
        let attend = cx.apply(get(cx, hook), Expr::unit());
        let body = procedure(cx, Expr::if_then_else(Expr::new(waiting, Type::BOOL), attend, Expr::bool(false)));
        let look = cx.fresh_var("look_for_events", body.ty);
        declarations.extend([declare_hook, declare_count, Dec::val(look, body)]);
        Lookout { hook, calls_left, look }
    }

    fn expr(self, cx: &mut Context, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.expr(cx, child));
        match &mut expr.kind {
            ExprKind::Let(decs, _) => decs.iter_mut().for_each(|dec| self.count_calls(cx, dec)),
            ExprKind::Foreign { name, arguments, .. } if &**name == HOOK_SETTER => {
                let holder = take(&mut arguments[0]);
                let ty = cx.part_type(holder.ty, 0);
                *expr = set(cx, self.hook, Expr::prim(Prim::IndexUnchecked, vec![holder, Expr::int(0)], ty));
            }
            ExprKind::Foreign { name, pure: false, arguments }
                if !UNWATCHED_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) =>
            {
                let name_argument = |argument: &mut Expr| {
                    let var = cx.fresh_var("argument", argument.ty);
                    Dec::val(var, std::mem::replace(argument, cx.use_var(var)))
                };
                let decs = arguments.iter_mut().map(name_argument).collect();
                *expr = Expr::let_in(decs, self.restartable(cx, take(expr)));
            }
            _ => {}
        }
    }

    /// Looks before and after the call, and repeats it if it was interrupted and the hook says so.
    fn restartable(self, cx: &mut Context, foreign: Expr) -> Expr {
        let ty = cx.types.function(Type::UNIT, foreign.ty);
        let (attempt, result) = (cx.fresh_var("attempt", ty), cx.fresh_var("result", foreign.ty));
        let was_interrupted = if foreign.ty == Type::INT {
            Expr::prim(Prim::Compare(Comparison::Equal), vec![cx.use_var(result), Expr::int(INTERRUPTED)], Type::BOOL)
        } else {
            Expr::bool(false)
        };
        let repeats = Expr::if_then_else(call(cx, self.look), was_interrupted, Expr::bool(false));
        let choice = Expr::if_then_else(repeats, call(cx, attempt), cx.use_var(result));
        let body = cx.sequence(call(cx, self.look), Expr::let_val(result, foreign, choice));
        let bindings = vec![(attempt, procedure(cx, body))];
        Expr::let_in(vec![Dec::Rec { type_params: Vec::new(), bindings }], call(cx, attempt))
    }

    fn count_calls(self, cx: &mut Context, dec: &mut Dec) {
        let is_member =
            |expr: &Expr| matches!(expr.kind, ExprKind::Var(used, _) if dec.bindings().any(|it| it.0 == used));
        if matches!(dec, Dec::Rec { .. }) && dec.bindings().any(|(_, value)| value.any_part(&is_member)) {
            dec.for_each_value_mut(|function| self.count_call(cx, function));
        }
    }

    /// A curried function counts when it has all its arguments, so that it can still take them at once.
    fn count_call(self, cx: &mut Context, function: &mut Expr) {
        let ExprKind::Lambda(_, body) = &mut function.kind else { return };
        if matches!(body.kind, ExprKind::Lambda(..)) {
            return self.count_call(cx, body);
        }
        let left = cx.fresh_var("left", Type::INT);
        let fewer = Expr::prim(Prim::Int(IntOp::Sub), vec![get(cx, self.calls_left), Expr::int(1)], Type::INT);
        let is_due = Expr::prim(Prim::Compare(Comparison::Less), vec![cx.use_var(left), Expr::int(0)], Type::BOOL);
        let look = cx.sequence(call(cx, self.look), Expr::unit());
        let when_due = cx.sequence(set(cx, self.calls_left, Expr::int(CALLS_BETWEEN_LOOKS)), look);
        let count = Expr::if_then_else(is_due, when_due, set(cx, self.calls_left, cx.use_var(left)));
        **body = cx.sequence(Expr::let_val(left, fewer, count), take(body));
    }
}
