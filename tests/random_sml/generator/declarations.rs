//! Declarations. Each brings its names into scope.

use super::{Binding, Generator};
use crate::code::{Code, code, joined};
use crate::types::Type::{self, *};

impl Generator {
    pub(super) fn declaration(&mut self, size: usize) -> Code {
        match self.rng.u32(..20) {
            0..=4 => self.function(size),
            5..=7 if size >= 4 && self.loop_depth == 0 => self.recursive_group(size),
            8 => self.exception_declaration(),
            _ => {
                let ty = self.any_type();
                let value = self.expr(&ty, size);
                let refutable = self.chance(2);
                code(format!("val {} : {ty} = $", self.pattern(&ty, refutable)), [value])
            }
        }
    }

    pub(super) fn exception_declaration(&mut self) -> Code {
        let carried = Some(self.any_type()).filter(|ty| !ty.carries_code() && *ty != Exn).unwrap_or(Int);
        let name = self.name("E");
        self.exceptions.push(Binding { text: name.clone(), ty: carried.clone() });
        code(format!("exception {name} of {carried}"), [])
    }

    /// A declaration that raises nothing, on a line of its own.
    pub(super) fn guarded_declaration(&mut self, size: usize) -> Code {
        let declaration = match self.rng.u32(..10) {
            0..=2 => self.function(size),
            3..=4 => self.recursive_group(size * 3 / 2),
            _ => {
                let ty = self.any_type();
                let parts = [self.expr(&ty, size / 2)];
                let pattern = self.pattern(&ty, false);
                code(format!("val {pattern} : {ty} = $ handle e => (noteExn e; {})", ty.simplest()), parts)
            }
        };
        code("$\n", [declaration]).shrinking_to("")
    }

    /// Functions are passed often, so that there is something to specialise on.
    fn parameter_type(&mut self) -> Type {
        match self.rng.u32(..10) {
            0..=1 => Type::function(&self.any_type(), &self.any_type()),
            2..=4 => Tuple((0..self.pick(&[2, 2, 3, 3, 4, 5])).map(|_| self.parameter_part()).collect()),
            5 if self.features.lazy => self.structured_type().inside(Susp),
            _ => self.any_type(),
        }
    }

    fn parameter_part(&mut self) -> Type {
        if self.chance(20) { Type::function(&Int, &self.any_type()) } else { self.any_type() }
    }

    fn function(&mut self, size: usize) -> Code {
        let (name, result) = (self.name("f"), self.any_type());
        let parameters: Vec<_> = (0..self.pick(&[1, 1, 2, 3])).map(|_| self.parameter_type()).collect();
        let declaration = self.scoped(|g| {
            let patterns: String = parameters.iter().map(|ty| format!(" ({} : {ty})", g.pattern(ty, false))).collect();
            code(format!("fun {name}{patterns} : {result} = $"), [g.expr(&result, size)])
        });
        self.bind(&name, &parameters.iter().rfold(result, |result, parameter| Type::function(parameter, &result)));
        declaration
    }

    /// Functions that call each other, in and out of tail position, each time with less fuel.
    fn recursive_group(&mut self, size: usize) -> Code {
        let result = self.any_type();
        let count = self.pick(&[1, 1, 2, 3]);
        let members: Vec<_> = (0..count).map(|_| (self.name("g"), self.parameter_type())).collect();
        self.loop_depth += 1;
        let clauses = members.iter().map(|member| self.scoped(|g| g.member(member, &members, &result, size / count)));
        let group = joined("fun ", clauses.collect(), " and ", "");
        self.loop_depth -= 1;
        for (name, parameter) in members.iter().take(self.rng.usize(1..=count)) {
            let fuel = self.pick(&["1", "2", "3", "(hide 3)"]);
            self.bind(&format!("({name} {fuel})"), &Type::function(parameter, &result));
        }
        group
    }

    fn member(
        &mut self,
        (name, parameter): &(String, Type),
        group: &[(String, Type)],
        result: &Type,
        size: usize,
    ) -> Code {
        let (fuel, x) = (self.name("n"), self.name("x"));
        self.bind(&fuel, &Int);
        self.bind(&x, parameter);
        let pattern = self.pattern(parameter, false);
        let base = self.expr(result, size / 3);
        let calls: Vec<_> = (0..2).map(|_| self.recursive_call(group, &fuel, size / 3)).collect();
        let step = match self.rng.u32(..5) {
            0 => code("($; $)", [self.statement(size / 3), calls[0].clone()]),
            1 | 2 => code("if $ then $ else $", [vec![self.condition(size / 3)], calls].concat()),
            3 => code("$ handle e => (noteExn e; $)", calls),
            _ => {
                let (callee, argument) = self.pick(group);
                self.bind(&format!("({callee} ({fuel} - 1))"), &Type::function(&argument, result));
                let y = self.name("y");
                code(
                    format!("let val {y} = $ in $ end"),
                    [calls[0].clone(), self.expr_with(&[(&y, result)], result, size / 2)],
                )
            }
        };
        let head = format!("{name} {fuel} ({x} as {pattern} : {parameter}) : {result}");
        code(format!("{head} = if {fuel} <= 0 then $ else $"), [base, step.shrinking_to(result.simplest())])
    }

    fn recursive_call(&mut self, group: &[(String, Type)], fuel: &str, size: usize) -> Code {
        let (callee, parameter) = self.pick(group);
        code(format!("{callee} ({fuel} - 1) $"), [self.expr(&parameter, size)])
    }
}
