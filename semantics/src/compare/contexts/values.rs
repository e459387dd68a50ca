//! The moves that make values, and those of `exn` and `need`: faults, handlers, `try` and cycles.

use super::{Builder, Make};
use crate::compare::world::Type;
use tertium_terms::syntax::Calculus;

impl<'a> Builder<'a> {
    pub(super) fn weight_of_introduction(&self, ty: &Type, size: usize) -> u32 {
        let may_end = u32::from(self.choices.may_end(size, 0));
        match ty {
            Type::Int => 3 * may_end,
            Type::Bool | Type::Unit => 12 * may_end,
            Type::R(_) | Type::K(_) => may_end * u32::from(!self.has_variable(ty)),
            Type::M(_) => 12,
            // A whole context that is one of these would run nothing.
            Type::Function(..) | Type::Lazy(_) if self.moves == 1 => 0,
            _ if self.has_used_hole() => 70,
            _ => 4,
        }
    }

    pub(super) fn introduce(&mut self, ty: &Type, mut size: usize) -> Option<String> {
        Some(match ty {
            Type::Int => self.choices.pick([(1, "0"), (1, "1")])?.into(),
            Type::Bool => self.choices.pick([(1, "true"), (1, "false")])?.into(),
            Type::Unit => "()".into(),
            Type::Function(from, to) => {
                let (x, body) = self.observing(from, to, size)?;
                format!("(λ{x}. {body})")
            }
            Type::Pair(first, second) => format!("({}, {})", self.aside(first, &mut size)?, self.term(second, size)?),
            Type::M(result) => format!("(ret {})", self.term(result, size)?),
            Type::Lazy(result) => self.tied(ty, |this| Some(format!("(lazy {})", this.term(result, size)?)))?,
            Type::Data(datatype, arguments) if self.world.calculus == Calculus::Exn => {
                self.construct(*datatype, arguments, size)?
            }
            Type::Data(datatype, arguments) => self.tied(ty, |this| this.construct(*datatype, arguments, size))?,
            Type::Exn => self.packet(size)?,
            Type::R(_) | Type::K(_) => self.undefined(size)?,
        })
    }

    /// A value that may refer to itself.
    fn tied(&mut self, ty: &Type, build: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let (itself, value) = self.with_variable(ty, false, build)?;
        Some(if itself.uses == 0 { value } else { format!("(let rec {0} = {value} in {0})", itself.name) })
    }

    fn construct(&mut self, datatype: usize, arguments: &[Type], size: usize) -> Option<String> {
        // Past two levels of one datatype each further one is a step, so that values are finite.
        let steps = usize::from(self.constructing.iter().filter(|&&outer| outer == datatype).count() >= 2);
        let weight = |fields: &[Type]| match fields {
            [] => u32::from(self.choices.may_end(size, 0)),
            _ => 3 * u32::from(size >= steps),
        };
        let constructors = self.world.constructors(datatype, arguments).into_iter();
        let options: Vec<_> = constructors.map(|(name, fields)| (weight(&fields), (name, fields))).collect();
        let Some((name, fields)) = self.choices.pick(options) else { return self.undefined(size) };
        let Some((last, others)) = fields.split_last() else { return Some(name.to_string()) };
        let (mut text, mut size) = (format!("({name}"), size - steps);
        self.constructing.push(datatype);
        for field in others {
            text += &format!(" {}", self.aside(field, &mut size)?);
        }
        text += &format!(" {})", self.term(last, size)?);
        self.constructing.pop();
        Some(text)
    }

    fn packet(&mut self, size: usize) -> Option<String> {
        let payload = |ty: &Type| match ty {
            Type::Function(payload, to) if **to == Type::Exn && **payload != Type::Exn => Some(Type::clone(payload)),
            _ => None,
        };
        let constructors = self.scope.iter().enumerate().filter_map(|(index, it)| Some((1, (index, payload(&it.ty)?))));
        let Some((index, payload)) = self.choices.pick(constructors) else { return self.undefined(size) };
        Some(format!("({} {})", self.mention(index), self.term(&payload, size)?))
    }

    /// For a type of which the context has no value.
    fn undefined(&mut self, size: usize) -> Option<String> {
        self.choices.may_end(size, 0).then(|| self.bottom())
    }

    fn bottom(&mut self) -> String {
        match self.world.calculus {
            Calculus::Monadic => format!("(let rec {0} = {0} in {0})", self.name("x")),
            _ => "•".into(),
        }
    }

    pub(super) fn leaves(&self, ty: &Type) -> Vec<(u32, Make<'a>)> {
        // By value a fault mostly ends the program before the terms have done anything.
        let faults = if self.world.calculus == Calculus::Exn { 2 } else { 5 };
        let mut leaves: Vec<(u32, Make)> = vec![(faults * u32::from(self.has_used_hole()), Self::fault)];
        match ty {
            Type::Int => {
                leaves.push((14, |this, _, _| this.number()));
                leaves.push((if self.unseen_numbers().len() > 1 { 120 } else { 0 }, Self::digest));
            }
            Type::M(_) => leaves.push((3, |_, _, _| Some("fail".into()))),
            _ => {}
        }
        leaves
    }

    fn fault(&mut self, ty: &Type, _: usize) -> Option<String> {
        let has_black_holes = self.world.calculus != Calculus::Monadic;
        let overflow = "(9223372036854775807 + 1)";
        let fault = self.choices.pick([(4 * u32::from(has_black_holes), "•"), (3, "(1 / 0)"), (1, overflow)])?;
        if *ty == Type::Int || fault == "•" {
            return Some(fault.into());
        }
        Some(format!("(case {fault} of 0 => {0} | _ => {0} end)", self.bottom()))
    }

    pub(super) fn number(&mut self) -> Option<String> {
        let own = &self.world.numbers;
        let weight = (60 / own.len().max(1)).max(1) as u32;
        let listed = [(8, 2), (8, -1), (1, i64::MAX), (1, i64::MIN)].into_iter().filter(|(_, n)| !own.contains(n));
        let listed = own.iter().map(|&n| (weight, n)).chain(listed).chain(self.choices.stray_number().map(|n| (40, n)));
        let number = self.choices.pick(listed)?;
        Some(if number < 0 { format!("({number})") } else { number.to_string() })
    }

    fn unseen_numbers(&self) -> Vec<usize> {
        let is_wanted = |&index: &usize| self.scope[index].ty == Type::Int && self.scope[index].is_unseen();
        (0..self.scope.len()).filter(is_wanted).collect()
    }

    /// A number that depends on all those that are yet to be looked at.
    fn digest(&mut self, _: &Type, _: usize) -> Option<String> {
        let names = self.unseen_numbers().into_iter().map(|index| self.mention(index));
        names.reduce(|sum, name| format!("({sum} * 3 + {name})"))
    }

    pub(super) fn value_steps(&self, ty: &Type) -> Vec<(u32, Make<'a>)> {
        let mut steps: Vec<(u32, Make)> = vec![(3, Self::definition)];
        if *ty == Type::Int {
            steps.push((8, Self::arithmetic));
        }
        if self.world.calculus == Calculus::Exn {
            let is_first = !self.scope[1..].iter().any(|variable| *variable.ty.last_result() == Type::Exn);
            let is_called_for = is_first && self.world.components.contains(&Type::Exn);
            steps.push((self.weight_of_tool(is_called_for, is_first), Self::handler));
            steps.push((4, Self::catch));
        }
        steps
    }

    fn arithmetic(&mut self, ty: &Type, mut size: usize) -> Option<String> {
        let operator = self.choices.pick([(3, "+"), (2, "-"), (1, "*")])?;
        Some(format!("({} {operator} {})", self.aside(ty, &mut size)?, self.term(ty, size)?))
    }

    /// Shares a value. By need it may be a cycle.
    fn definition(&mut self, ty: &Type, mut size: usize) -> Option<String> {
        let defined = self.some_type()?;
        if self.world.calculus == Calculus::Need {
            let (x, (value, body)) = self
                .with_variable(&defined, true, |this| Some((this.aside(&defined, &mut size)?, this.term(ty, size)?)))?;
            return (x.uses > 0).then(|| format!("(let rec {} = {value} in {body})", x.name));
        }
        let value = self.aside(&defined, &mut size)?;
        let (x, body) = self.observing(&defined, ty, size)?;
        Some(format!("(let {x} = {value} in {body})"))
    }

    fn handler(&mut self, ty: &Type, mut size: usize) -> Option<String> {
        let (payload, share) = (self.some_type()?, self.choices.aside(&mut size));
        let constructor = Type::Function(payload.clone().into(), Type::Exn.into());
        let (y, body) = self.with_variable(&constructor, false, |this| this.term(ty, size))?;
        let (x, handler) = self.observing(&payload, ty, share)?;
        (y.uses > 0).then(|| format!("⟨{}. {body} | {x}. {handler}⟩", y.name))
    }

    fn catch(&mut self, ty: &Type, size: usize) -> Option<String> {
        let fault = self.choices.pick([(4, "BlackHole"), (3, "Div"), (1, "Overflow"), (1, "Match")])?;
        let (body, handler) = self.both(ty, size)?;
        Some(format!("(try {body} catch {fault} => {handler})"))
    }
}
