//! Integer terms that depend on the parts of a value, so that a wrong part reaches the program's result.

use super::generator::{Entry, Generator};
use crate::generate::types::Type;

impl<'a> Generator<'a> {
    /// Takes a value apart, through at most `depth` constructors. Its text is used once.
    pub(super) fn digest(&mut self, value: &str, ty: Type<'a>, depth: usize) -> String {
        match ty {
            Type::Int => value.into(),
            Type::Bool => format!("(if {value} then 1 else 2)"),
            Type::Lazy(inner) => self.digest(&format!("(force {value})"), *inner, depth),
            Type::Fun(from, to) if depth > 0 && self.is_inhabited(*from) => {
                let call = format!("({value} {})", self.leaf(*from));
                self.digest(&call, *to, depth - 1)
            }
            Type::Pair(first, second) if depth > 0 => {
                let parts = [self.fresh("x", *first), self.fresh("x", *second)];
                let sum = self.sum_of_digests(1, &parts, depth - 1);
                format!("(case {value} of ({}, {}) => {sum} end)", parts[0].text, parts[1].text)
            }
            Type::Data(name, argument) if depth > 0 => {
                let mut arms = Vec::new();
                for (constructor, fields) in self.alternatives(name, *argument) {
                    let parts: Vec<_> = fields.into_iter().map(|field| self.fresh("x", field)).collect();
                    let pattern = parts.iter().fold(constructor.to_string(), |left, part| left + " " + part.text);
                    arms.push(format!("{pattern} => {}", self.sum_of_digests(arms.len() + 1, &parts, depth - 1)));
                }
                format!("(case {value} of {} end)", arms.join(" | "))
            }
            _ => "0".into(),
        }
    }

    fn sum_of_digests(&mut self, start: usize, parts: &[Entry<'a>], depth: usize) -> String {
        let mut sum = start.to_string();
        for part in parts {
            if self.chance(60) {
                sum = format!("({} - {sum})", self.digest(part.text, part.ty, depth));
            }
        }
        sum
    }

    /// A term of any type that starts by evaluating these integers in order, and depends on them.
    pub(super) fn after(&mut self, integers: &[String], ty: Type<'a>, size: usize) -> String {
        let total = integers.iter().cloned().reduce(|total, next| format!("({total} * 3 + {next})"));
        let total = total.unwrap_or_else(|| self.literal());
        if ty == Type::Int {
            return format!("({total} + {})", self.term(ty, size));
        }
        let v = self.fresh("v", Type::Int);
        let (even, odd) = (self.under(&[v], ty, size / 2), self.under(&[v], ty, size / 2));
        format!("(let {0} = {total} in if {0} % 2 = 0 then {even} else {odd})", v.text)
    }
}
