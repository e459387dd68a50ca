//! Finds the handlers that cannot be raised once their body has been left.
//!
//! To outlive the body, `y` must be inside a value that leaves it: the result, the handler's own payload, or the payload
//! of an older handler. None of these can hold it if its type has no code in it. An older handler whose payload can is
//! an *exit*, and does no harm to a body that cannot reach one through its free variables.
//!
//! A continuation that is captured inside the body is no way out, since resuming it puts the `Try` back.

use crate::{Context, Dec, Expr, ExprKind, Prim, Type, TypeKind, Types, Unit, Var};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn confined(cx: &Context, unit: &Unit) -> FxHashSet<Var> {
    let mut search = Search { cx, found: Findings::default(), holds_code: FxHashMap::default(), clock: 0 };
    // A recursive function is taken to reach no exit until a round shows that it does.
    loop {
        let known = search.found.reaching_functions.len();
        search.found.handlers.clear();
        search.clock += 1;
        let decs = || unit.decs.iter().map(|top| &top.dec);
        decs().for_each(|dec| search.declare(dec));
        decs().for_each(|dec| _ = search.dec(dec));
        if !search.found.has_exits || search.found.reaching_functions.len() == known {
            break;
        }
    }
    let Findings { handlers, has_exits, stores_code, .. } = search.found;
    let is_confined = |reaches_exit: bool| !(stores_code || has_exits && reaches_exit);
    handlers.into_iter().filter(|&(_, reaches_exit)| is_confined(reaches_exit)).map(|(y, _)| y).collect()
}

/// When the walk met a binder. What is bound outside an expression is older than the expression.
type Age = usize;

#[derive(Default)]
struct Findings {
    ages: FxHashMap<Var, Age>,
    /// The named functions, and the handlers that are no exits.
    known: FxHashSet<Var>,
    /// The named functions through which an exit can be reached.
    reaching_functions: FxHashSet<Var>,
    /// The handlers whose result and payload hold no code, and whether their body might reach an exit.
    handlers: Vec<(Var, bool)>,
    has_exits: bool,
    /// Whether code is passed on by mutation, ML's exceptions or callcc, none of which is followed here.
    stores_code: bool,
}

struct Search<'a> {
    cx: &'a Context,
    found: Findings,
    holds_code: FxHashMap<Type, bool>,
    clock: Age,
}

impl Search<'_> {
    fn holds_code(&mut self, ty: Type) -> bool {
        *self.holds_code.entry(ty).or_insert_with(|| mentions_code(&self.cx.types, ty, &mut FxHashSet::default()))
    }

    fn bind(&mut self, vars: impl IntoIterator<Item = Var>) {
        self.found.ages.extend(vars.into_iter().map(|var| (var, self.clock)));
    }

    fn declare(&mut self, dec: &Dec) {
        self.bind(dec.bindings().map(|(var, _)| var));
        let functions = dec.bindings().filter(|(_, value)| matches!(value.kind, ExprKind::Lambda(..)));
        self.found.known.extend(functions.map(|(var, _)| var));
    }

    fn dec(&mut self, dec: &Dec) -> Age {
        let binding = |(var, value): (Var, &Expr)| {
            let (before, oldest) = (self.clock, self.expr(value));
            if oldest <= before && self.found.known.contains(&var) {
                self.found.reaching_functions.insert(var);
            }
            oldest
        };
        dec.bindings().map(binding).min().unwrap_or(Age::MAX)
    }

    fn var(&mut self, var: Var) -> Age {
        let is_harmless = self.found.known.contains(&var) && !self.found.reaching_functions.contains(&var);
        if is_harmless || !self.holds_code(self.cx.vars[var].ty) {
            return Age::MAX;
        }
        // A variable of an earlier unit may hold anything.
        self.found.has_exits |= !self.found.ages.contains_key(&var);
        self.found.ages.get(&var).copied().unwrap_or(0)
    }

    /// The age of the oldest variable in the expression through which an exit might be reached.
    fn expr(&mut self, expr: &Expr) -> Age {
        self.clock += 1;
        match &expr.kind {
            ExprKind::Var(var, _) => return self.var(*var),
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.declare(dec));
                return decs.iter().map(|dec| self.dec(dec)).fold(Age::MAX, Age::min).min(self.expr(body));
            }
            ExprKind::Handler(it) => return self.handler(it),
            ExprKind::Lambda(param, _) => self.bind([*param]),
            ExprKind::Case(case) => self.bind(case.arms.iter().filter_map(|arm| arm.payload)),
            ExprKind::Join(join) => self.bind(join.params.iter().copied()),
            ExprKind::Try(it) => self.bind([it.exception, it.site]),
            ExprKind::Prim(prim, operands, _) => {
                use Prim::*;
                if matches!(prim, Set | Update | UpdateUnchecked | CopyElements | MakeExn | MakeJump | Throw) {
                    self.found.stores_code |= operands.iter().any(|operand| self.holds_code(operand.ty));
                }
            }
            _ => {}
        }
        let mut oldest = Age::MAX;
        expr.for_each_child(|child| oldest = oldest.min(self.expr(child)));
        oldest
    }

    fn handler(&mut self, it: &crate::Handler) -> Age {
        self.bind([it.y, it.x]);
        let is_exit = self.holds_code(self.cx.vars[it.x].ty);
        self.found.has_exits |= is_exit;
        self.found.known.extend((!is_exit).then_some(it.y));
        let (age, oldest) = (self.clock, self.expr(&it.body));
        if !is_exit && !self.holds_code(it.body.ty) {
            self.found.handlers.push((it.y, oldest < age));
        }
        oldest.min(self.expr(&it.handler))
    }
}

/// A datatype's declaration and its arguments are looked at apart, which also ends for a non-regular one.
fn mentions_code(types: &Types, ty: Type, seen: &mut FxHashSet<Type>) -> bool {
    if matches!(types[ty], TypeKind::Function(..) | TypeKind::Lazy(_) | TypeKind::Cont(_) | TypeKind::Packet) {
        return true;
    }
    let payloads = types.constructors(ty).iter().filter_map(|constructor| constructor.payload);
    seen.insert(ty) && types[ty].children().chain(payloads).any(|part| mentions_code(types, part, seen))
}
