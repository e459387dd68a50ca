//! The moves of `monadic`: state, continuations, failure, choice, threads and value recursion.

use super::{Builder, Make};
use crate::compare::world::Type;

#[derive(Clone, Copy)]
enum Access {
    Get,
    Set,
    /// Folds a number into an `R int`, which then tells what was run, how often and in which order.
    Log,
    /// Leaves in an `R (M int)` a way back to this point.
    Mark,
    /// Takes such a way back, and leaves something else in its place.
    Resume,
}

impl<'a> Builder<'a> {
    /// A whole program. It may keep a log, which it prints beside its result.
    pub(super) fn monadic_program(&mut self, printed: Type, size: usize) -> Option<String> {
        let goal = printed.computation();
        if !self.choices.pick([(3, false), (2 * u32::from(size > 0), true)])? {
            return self.resuming(&goal, size);
        }
        let (log, body) =
            self.with_variable(&Type::R(Type::Int.into()), false, |this| this.resuming(&goal, size - 1))?;
        let (r, x, n) = (log.name, self.name("x"), self.name("x"));
        (log.uses > 0).then(|| format!("do {r} ← new 1; {x} ← {body}; {n} ← get {r}; ret ({x}, {n})"))
    }

    /// A computation that may, once it has its result, go back to a point that was marked on the way.
    fn resuming(&mut self, goal: &Type, size: usize) -> Option<String> {
        if !self.choices.pick([(3, false), (u32::from(size > 0), true)])? {
            return self.term(goal, size);
        }
        let location = Type::R(Type::Int.computation().into());
        let (mark, body) = self.with_variable(&location, false, |this| this.term(goal, size - 1))?;
        let (r, x) = (mark.name, self.name("x"));
        (mark.uses > 0)
            .then(|| format!("(do {r} ← new (ret 0); {x} ← {body}; {}; ret {x})", self.resumption(&r, "(ret 0)")))
    }

    fn resumption(&mut self, r: &str, left: &str) -> String {
        format!("{0} ← get {r}; set {r} {left}; {0}", self.name("m"))
    }

    pub(super) fn computation_steps(&self, ty: &Type) -> Vec<(u32, Make<'a>)> {
        if !matches!(ty, Type::M(_)) {
            return Vec::new();
        }
        let lacks = |ty: &Type| !self.has_variable(ty);
        let mut components = self.world.components.iter();
        let needs_location = components.clone().any(|ty| matches!(ty, Type::R(_)) && lacks(ty));
        let needs_continuation = components.any(|ty| matches!(ty, Type::K(_)) && lacks(ty));
        vec![
            (self.weight_of_tool(needs_location, false), Self::allocation),
            (self.weight_of_tool(needs_continuation, false), Self::capture),
            (2, Self::binding),
            (3, |this, ty, size| this.both(ty, size).map(|(left, right)| format!("({left} or {right})"))),
            (3, |this, ty, size| this.both(ty, size).map(|(body, other)| format!("(handle {body} {other})"))),
            (1, |this, ty, size| this.both(ty, size).map(|(main, thread)| format!("(spawn {thread} {main})"))),
            (1, |this, ty, size| this.observing(ty, ty, size).map(|(x, body)| format!("(Mfix {x}. {body})"))),
        ]
    }

    /// Runs a computation, and goes on with its result.
    pub(super) fn sequence(&mut self, first: &str, result: &Type, goal: &Type, size: usize) -> Option<String> {
        let (x, rest) = self.observing(result, goal, size)?;
        Some(format!("(do {x} ← {first}; {rest})"))
    }

    fn binding(&mut self, goal: &Type, mut size: usize) -> Option<String> {
        let result = self.some_type()?;
        let first = self.aside(&result.clone().computation(), &mut size)?;
        self.sequence(&first, &result, goal, size)
    }

    /// What a new location is to hold or a new continuation to take: best, that of one which the terms ask for.
    fn content(&mut self, asked: fn(&Type) -> Option<&Type>, others: impl IntoIterator<Item = Type>) -> Option<Type> {
        let weight = |ty: &Type| if self.has_variable(ty) { 2 } else { 8 };
        let components = self.world.components.iter();
        let mut options: Vec<_> = components.filter_map(|ty| Some((weight(ty), asked(ty)?.clone()))).collect();
        for other in others {
            if options.iter().all(|(_, known)| *known != other) {
                options.push((1, other));
            }
        }
        self.choices.pick(options)
    }

    fn allocation(&mut self, goal: &Type, mut size: usize) -> Option<String> {
        let others = [Type::Int, Type::Int.computation()];
        let content = self.content(|ty| if let Type::R(content) = ty { Some(content) } else { None }, others)?;
        let initial = self.aside(&content, &mut size)?;
        let (r, rest) = self.with_variable(&Type::R(content.into()), false, |this| this.term(goal, size))?;
        (r.uses > 0).then(|| format!("(do {} ← new {initial}; {rest})", r.name))
    }

    /// A continuation of another type than the goal's leads to a branch of its own, as a handler does.
    fn capture(&mut self, goal: &Type, mut size: usize) -> Option<String> {
        let Type::M(result) = goal else { return None };
        let others = [Type::clone(result), Type::Int];
        let taken = self.content(|ty| if let Type::K(taken) = ty { Some(taken) } else { None }, others)?;
        let share = (taken != **result).then(|| self.choices.aside(&mut size));
        let (k, body) = self.with_variable(&Type::K(taken.clone().into()), false, |this| this.term(goal, size))?;
        let k = (k.uses > 0).then_some(k.name)?;
        let Some(share) = share else { return Some(format!("(callcc {k}. {body})")) };
        let (out, x) = (self.name("k"), self.name("x"));
        let leaving = format!("(callcc {k}. do {x} ← {body}; throw {out} (ret {x}))");
        Some(format!("(callcc {out}. {})", self.sequence(&leaving, &taken, goal, share)?))
    }

    pub(super) fn access(&mut self, r: &str, content: &Type, goal: &Type, mut size: usize) -> Option<String> {
        let logs = 6 * u32::from(*content == Type::Int);
        let jumps = 6 * u32::from(*content == Type::Int.computation());
        let options = [
            (2, Access::Get),
            (1, Access::Set),
            (logs, Access::Log),
            (3 * jumps, Access::Mark),
            (jumps, Access::Resume),
        ];
        let first = match self.choices.pick(options)? {
            Access::Get => return self.sequence(&format!("(get {r})"), content, goal, size),
            Access::Set => format!("set {r} {}", self.aside(content, &mut size)?),
            Access::Log => {
                let (old, entry) = (self.name("x"), self.aside(content, &mut size)?);
                let logging = format!("(do {old} ← get {r}; set {r} ({old} * 3 + {entry}); ret {old})");
                return self.sequence(&logging, content, goal, size);
            }
            Access::Mark => {
                let k = self.name("k");
                let marking = format!("(callcc {k}. do set {r} (throw {k} (ret 1)); ret 0)");
                return self.sequence(&marking, &Type::Int, goal, size);
            }
            Access::Resume => {
                let left = self.aside(content, &mut size)?;
                self.resumption(r, &left)
            }
        };
        Some(format!("(do {first}; {})", self.term(goal, size)?))
    }
}
