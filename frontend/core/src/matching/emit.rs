//! Turns a decision tree into Core. An arm that several leaves choose becomes a join point.

use super::pattern::Pattern;
use super::tree::{Decision, Place, Places, Step, Tree};
use crate::{Arm, Context, Dec, Expr, ExprKind, Label, Prim, Switch, Type, Var};
use rustc_hash::FxHashMap;

/// Code that is either placed at its only use or jumped to.
enum Target {
    Inline(Option<Expr>),
    Shared(Label, Vec<Var>),
}

struct Emitter<'a> {
    cx: &'a mut Context,
    places: &'a Places,
    /// The variable that holds each place, on the path being emitted.
    held: FxHashMap<Place, Var>,
    arms: Vec<Target>,
    failure: Target,
    result: Type,
}

pub fn emit(
    cx: &mut Context,
    decision: &Decision,
    patterns: &[Pattern],
    scrutinee: Expr,
    bodies: Vec<Expr>,
    failure: Expr,
) -> Expr {
    let result = failure.ty;
    let mut joins = Vec::new();
    let mut target = |pattern: &Pattern, body: Expr, uses: usize| {
        if uses <= 1 {
            return Target::Inline(Some(body));
        }
        let (label, mut params) = (cx.fresh_label(), Vec::new());
        variables(pattern, &mut params);
        joins.push((label, params.clone(), body));
        Target::Shared(label, params)
    };
    let arms = patterns.iter().zip(bodies).zip(&decision.leaves);
    let arms = arms.map(|((pattern, body), &uses)| target(pattern, body, uses)).collect();
    let failure = target(&Pattern::Wildcard, failure, decision.failures);
    let root = cx.fresh_var("matched", scrutinee.ty);
    let held = [(Place::ROOT, root)].into_iter().collect();
    let tree = Emitter { cx, places: &decision.places, held, arms, failure, result }.tree(&decision.tree);
    let joined = joins.into_iter().fold(tree, |scope, (label, params, body)| Expr::join(label, params, body, scope));
    Expr::let_val(root, scrutinee, joined)
}

fn variables(pattern: &Pattern, found: &mut Vec<Var>) {
    if let Pattern::Bind(var, _) = pattern {
        found.push(*var);
    }
    pattern.parts().iter().for_each(|part| variables(part, found));
}

impl Target {
    fn enter(&mut self, values: Vec<(Var, Expr)>, result: Type) -> Expr {
        match self {
            Target::Inline(body) => {
                let decs = values.into_iter().map(|(var, value)| Dec::val(var, value)).collect();
                Expr::let_in(decs, body.take().expect("inline code has one use"))
            }
            Target::Shared(label, params) => {
                let mut values: FxHashMap<Var, Expr> = values.into_iter().collect();
                Expr::jump(*label, params.iter().filter_map(|param| values.remove(param)).collect(), result)
            }
        }
    }
}

impl Emitter<'_> {
    fn read(&self, place: Place) -> Expr {
        let ty = self.places.types[place];
        match self.places.origins[place] {
            Some((whole, Step::Field(index))) => Expr::new(ExprKind::Select(Box::new(self.read(whole)), index), ty),
            Some((whole, Step::Length)) => Expr::prim(Prim::Length, vec![self.read(whole)], ty),
            Some((whole, Step::Element(index))) => {
                Expr::prim(Prim::IndexUnchecked, vec![self.read(whole), Expr::int(index.into())], ty)
            }
            Some((whole, Step::Contents)) => Expr::prim(Prim::Get, vec![self.read(whole)], ty),
            Some((whole, Step::ExceptionPayload(_))) => Expr::prim(Prim::PayloadOf, vec![self.read(whole)], ty),
            Some((_, Step::Payload(_) | Step::Forced)) | None => self.cx.use_var(self.held[&place]),
        }
    }

    /// A new variable for a part, if any pattern looks at it.
    fn hold(&mut self, whole: Place, step: Step) -> Option<Var> {
        let part = *self.places.parts.get(&(whole, step))?;
        let var = self.cx.fresh_var("part", self.places.types[part]);
        self.held.insert(part, var);
        Some(var)
    }

    fn tree(&mut self, tree: &Tree) -> Expr {
        match tree {
            Tree::Fail => self.failure.enter(Vec::new(), self.result),
            Tree::Leaf(arm, bindings) => {
                let values = bindings.iter().map(|&(var, place)| (var, self.read(place))).collect();
                self.arms[*arm].enter(values, self.result)
            }
            Tree::Force(place, span, rest) => {
                let value = self.cx.force(self.read(*place), *span);
                let var = self.hold(*place, Step::Forced).expect("a forced thunk has a pattern");
                Expr::let_val(var, value, self.tree(rest))
            }
            Tree::Test(place, cases, default) => self.test(*place, cases, default.as_deref()),
            Tree::Backtrack(first, second) => {
                let label = self.cx.fresh_label();
                let outer = std::mem::replace(&mut self.failure, Target::Shared(label, Vec::new()));
                let scope = self.tree(first);
                self.failure = outer;
                Expr::join(label, Vec::new(), self.tree(second), scope)
            }
        }
    }

    fn test(&mut self, place: Place, cases: &[(&Pattern, Tree)], default: Option<&Tree>) -> Expr {
        let default = default.map(|tree| self.tree(tree));
        let (mut arms, mut numbers, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for (head, tree) in cases {
            match head {
                &&Pattern::Construct(constructor, _) => {
                    let payload = self.hold(place, Step::Payload(constructor));
                    arms.push(Arm { constructor, payload, body: self.tree(tree) });
                }
                Pattern::Int(number) => numbers.push((*number, self.tree(tree))),
                _ => conditions.push((self.condition(place, head), self.tree(tree))),
            }
        }
        if !arms.is_empty() {
            return Expr::case(self.read(place), arms, default, self.result);
        }
        let default = default.or_else(|| Some(numbers.pop()?.1)).expect("only integers can all be listed");
        if !numbers.is_empty() {
            let switch = Switch { scrutinee: self.read(place), arms: numbers, default };
            return Expr::new(ExprKind::Switch(Box::new(switch)), self.result);
        }
        conditions.into_iter().rfold(default, |rest, (condition, then)| Expr::if_then_else(condition, then, rest))
    }

    fn condition(&self, place: Place, head: &Pattern) -> Expr {
        match head {
            Pattern::Constant { value, .. } => {
                Expr::prim(Prim::Equal, vec![self.read(place), (**value).clone()], Type::BOOL)
            }
            Pattern::Exception { tag, .. } => Expr::has_tag(self.read(place), (**tag).clone()),
            _ => unreachable!("constructors and integers are switched on"),
        }
    }
}
