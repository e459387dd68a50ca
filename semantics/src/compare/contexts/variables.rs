//! The moves that take a variable apart.

use super::Builder;
use crate::compare::world::Type;
use tertium_terms::syntax::Calculus;

impl Builder<'_> {
    pub(super) fn weight_of_elimination(&self, index: usize, goal: &Type) -> u32 {
        let variable = &self.scope[index];
        let can_run = matches!(goal, Type::M(_));
        let usual = match (variable.is_unseen(), index) {
            (true, _) => 60,
            (false, 0) => 8,
            (false, _) => 5,
        };
        match &variable.ty {
            Type::Unit => 0,
            Type::Exn if self.world.calculus != Calculus::Exn => 0,
            Type::Int if *goal == Type::Int => usual / 8,
            Type::Int => usual / 3,
            Type::M(_) | Type::R(_) | Type::K(_) if !can_run => 0,
            Type::Function(..) if matches!(variable.ty.last_result(), Type::M(_)) && !can_run => 0,
            // The context's own handlers, locations and continuations are there for what it gives to the terms.
            Type::Function(..) | Type::R(_) | Type::K(_) if !variable.is_news => {
                1 + 20 * u32::from(self.has_used_hole())
            }
            _ => usual,
        }
    }

    pub(super) fn eliminate(&mut self, index: usize, goal: &Type, mut size: usize) -> Option<String> {
        let (name, ty) = (self.mention(index), self.scope[index].ty.clone());
        match &ty {
            Type::Unit => None,
            Type::Bool => self.conditional(&name, goal, size),
            Type::Int => {
                // A test has many forms, and so counts as a detour.
                let size = self.choices.after_detour(size + 1)?;
                let test = format!("{name} {} {}", self.choices.pick([(1, "<"), (1, "=")])?, self.number()?);
                self.conditional(&test, goal, size)
            }
            Type::Exn => self.choices.may_end(size, 0).then(|| format!("(raise {name})")),
            Type::Function(payload, to) if **to == Type::Exn && !self.scope[index].is_news => {
                Some(format!("(raise ({name} {}))", self.term(payload, size)?))
            }
            Type::Function(..) => {
                let (call, result) = self.call(name, &ty, &mut size)?;
                self.named(call, &result, goal, size)
            }
            Type::Lazy(result) => self.named(format!("(force {name})"), result, goal, size),
            Type::Pair(first, second) => {
                let pattern = |parts: &[String]| format!("({})", parts.join(", "));
                let arm = self.arm(pattern, &[Type::clone(first), Type::clone(second)], goal, size)?;
                Some(format!("(case {name} of {arm} end)"))
            }
            Type::Data(datatype, arguments) => self.case(&name, *datatype, arguments, goal, size),
            Type::M(result) => self.sequence(&name, result, goal, size),
            Type::R(content) => self.access(&name, content, goal, size),
            Type::K(taken) => Some(format!("(throw {name} (ret {}))", self.term(taken, size)?)),
        }
    }

    fn conditional(&mut self, test: &str, goal: &Type, mut size: usize) -> Option<String> {
        let share = self.choices.branch(&mut size);
        Some(format!("(if {test} then {} else {})", self.term(goal, share)?, self.term(goal, size)?))
    }

    /// A function with one or more arguments, and the type of that.
    fn call(&mut self, mut text: String, mut ty: &Type, size: &mut usize) -> Option<(String, Type)> {
        while let Type::Function(from, to) = ty {
            text += &format!(" {}", self.aside(from, size)?);
            ty = to;
            if matches!(ty, Type::Function(..)) && self.choices.pick([(9, false), (1, true)])? {
                break;
            }
        }
        Some((format!("({text})"), ty.clone()))
    }

    /// Goes on with a name for a value. A computation is mostly run at once.
    fn named(&mut self, value: String, ty: &Type, goal: &Type, size: usize) -> Option<String> {
        if let (Type::M(result), Type::M(_)) = (ty, goal)
            && self.choices.pick([(9, true), (1, false)])?
        {
            return self.sequence(&value, result, goal, size);
        }
        let (x, body) = self.with_variable(ty, true, |this| this.term(goal, size))?;
        let is_dead = x.uses == 0 && self.world.calculus != Calculus::Exn;
        (!(is_dead && self.choices.is_enumeration())).then(|| format!("(let {} = {value} in {body})", x.name))
    }

    fn case(
        &mut self,
        name: &str,
        datatype: usize,
        arguments: &[Type],
        goal: &Type,
        mut size: usize,
    ) -> Option<String> {
        let constructors = self.world.constructors(datatype, arguments);
        let mut arms = Vec::new();
        for (constructor, fields) in &constructors {
            let is_last = arms.len() + 1 == constructors.len();
            let share = if is_last { size } else { self.choices.branch(&mut size) };
            arms.push(self.arm(|parts| format!("{constructor} {}", parts.join(" ")), fields, goal, share)?);
        }
        Some(format!("(case {name} of {} end)", arms.join(" | ")))
    }

    fn arm(
        &mut self,
        pattern: impl Fn(&[String]) -> String,
        parts: &[Type],
        goal: &Type,
        size: usize,
    ) -> Option<String> {
        let outer = self.scope.len();
        let names: Vec<_> = parts.iter().map(|part| self.declare(part, true)).collect();
        let body = self.term(goal, size)?;
        self.scope.truncate(outer);
        Some(format!("{} => {body}", pattern(&names)))
    }
}
