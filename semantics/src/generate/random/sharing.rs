//! Productions for what is used more than once: a function with several callers, and a thunk that is forced again.
//!
//! The optimiser dissolves what has one use, so only these leave it parameters and thunks to reason about.

use super::generator::{Entry, Generator, Production};
use crate::generate::types::Type;
use tertium_terms::syntax::Calculus;

pub(super) const PRODUCTIONS: &[(u32, Production)] =
    &[(4, |g, ty, size| g.procedure(ty, size)), (4, |g, ty, size| g.revisit(ty, size))];

/// These forms are large by themselves, so they are not begun with less size than this.
const LEAST_SIZE: usize = 6;

impl<'a> Generator<'a> {
    /// A function of a counter and some other parameters, and calls of it that each make their own arguments.
    fn procedure(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [body, arguments, rest] = (size >= LEAST_SIZE).then(|| self.split(size))?;
        let parameters: Vec<_> = (0..self.pick(&[1, 1, 2, 3])).map(|_| self.parameter()).collect();
        let (f, result) = (self.name("f"), if self.chance(60) { Type::Int } else { self.any_type(1) });
        let definition = self.definition(&f, &parameters, result, body);

        let mut calls = Vec::new();
        for _ in 0..self.pick(&[2, 2, 3]) {
            let mut call = format!("{f} {}", self.small());
            for parameter in &parameters {
                call = format!("{call} {}", self.argument(parameter.ty, arguments / 2));
            }
            calls.push(self.digest(&format!("({call})"), result, 1));
        }
        let curried = parameters.iter().rfold(result, |to, from| Type::Fun(self.alloc(from.ty), self.alloc(to)));
        let count = self.small();
        let partial = self.entry(&format!("({f} {count})"), curried);
        let rest = self.within(&[partial], |this| this.after(&calls, ty, rest / 2));
        Some(format!("(let rec {definition} in {rest})"))
    }

    fn parameter(&mut self) -> Entry<'a> {
        let ty = match self.rng.u8(..10) {
            0..=2 => self.structured_type(),
            3..=5 => self.thunk_type(),
            6..=7 => {
                let (from, to) = (self.any_type(1), self.any_type(1));
                Type::Fun(self.alloc(from), self.alloc(to))
            }
            _ => self.any_type(1),
        };
        self.fresh("a", ty)
    }

    /// `f n parameters = …`, which counts down to a use of its parameters.
    fn definition(&mut self, f: &str, parameters: &[Entry<'a>], result: Type<'a>, size: usize) -> String {
        let n = self.fresh("n", Type::Int);
        let head = parameters.iter().fold(format!("{f} {}", n.text), |left, parameter| left + " " + parameter.text);
        self.within(&[&[n], parameters].concat(), |this| {
            let mut uses = Vec::new();
            for &parameter in parameters {
                let count = this.pick(&[0, 1, 1, 1, 2]);
                uses.extend(this.looks(parameter, count));
            }
            let base = this.after(&uses, result, size / 3);
            let mut call = format!("{f} ({} - 1)", n.text);
            for parameter in parameters {
                let passed =
                    if this.chance(65) { parameter.text.into() } else { this.argument(parameter.ty, size / 3) };
                call = format!("{call} {passed}");
            }
            let step = match this.rng.u8(..3) {
                0 => call,
                1 if result == Type::Int => format!("1 + {call}"),
                _ => this.bind(&call, result, result, size / 3),
            };
            format!("{head} = if {} < 1 then {base} else {step}", n.text)
        })
    }

    /// A value that is plainly made here, one that takes work to find, or any other.
    fn argument(&mut self, ty: Type<'a>, size: usize) -> String {
        match self.rng.u8(..3) {
            0 => self.introduction(ty, size),
            1 => self.one_of_two(ty, size),
            _ => self.term(ty, size),
        }
    }

    /// A constructor, `λ` or `lazy`, if the type has one.
    fn introduction(&mut self, ty: Type<'a>, size: usize) -> String {
        if let Type::Lazy(value) = ty {
            self.delays += 1;
            let body = self.argument(*value, size);
            self.delays -= 1;
            return format!("(lazy {body})");
        }
        let size = size.max(1);
        self.construct(ty, size).or_else(|| self.lambda(ty, size)).unwrap_or_else(|| self.term(ty, size))
    }

    /// A choice that the optimiser cannot make.
    fn one_of_two(&mut self, ty: Type<'a>, size: usize) -> String {
        let (first, second) = (self.introduction(ty, size / 2), self.leaf(ty));
        format!("(if {} then {first} else {second})", self.unknown_condition())
    }

    fn unknown_condition(&mut self) -> String {
        let number = self.variable(Type::Int).unwrap_or_else(|| self.allocation());
        format!("({number} % 3 {} 1)", self.pick(&["=", "<>", "<>"]))
    }

    /// The type of a variable that can hold a thunk of data.
    fn thunk_type(&mut self) -> Type<'a> {
        let value = self.structured_type();
        if self.calculus == Calculus::Exn { Type::Lazy(self.alloc(value)) } else { value }
    }

    /// Looks several times at one thunk, which is new or already in scope.
    fn revisit(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [value, rest] = (size >= LEAST_SIZE).then(|| self.split(size))?;
        let is_strict = self.calculus == Calculus::Exn;
        let holds_thunk = |entry: &Entry| match entry.ty {
            Type::Lazy(_) => entry.generic.is_none(),
            Type::Data(..) | Type::Pair(..) => entry.generic.is_none() && !is_strict,
            _ => false,
        };
        let count = self.pick(&[2, 2, 3]);
        if let Some(thunk) = self.recent(holds_thunk).filter(|_| self.chance(60)) {
            let looks = self.looks(thunk, count);
            return Some(self.after(&looks, ty, rest));
        }
        let bound = self.thunk_type();
        let (value, thunk) = (self.argument(bound, value), self.fresh("v", bound));
        let rest = self.within(&[thunk], |this| {
            let looks = this.looks(thunk, count);
            this.after(&looks, ty, rest)
        });
        Some(format!("(let {} = {value} in {rest})", thunk.text))
    }

    /// Integers that each depend on a variable, and often allocation between them, at which the collector may run.
    fn looks(&mut self, variable: Entry<'a>, count: usize) -> Vec<String> {
        let mut integers = Vec::new();
        for index in 0..count {
            if index > 0 && self.chance(60) {
                integers.push(self.allocation());
            }
            integers.push(self.look(variable));
        }
        integers
    }

    /// The ways differ in what the code after them can know of the variable.
    fn look(&mut self, Entry { text, ty, .. }: Entry<'a>) -> String {
        let depth = self.pick(&[1, 1, 1, 2]);
        match (self.rng.u8(..10), ty) {
            (0..=1, _) => format!("(if {} then {} else 0)", self.unknown_condition(), self.digest(text, ty, depth)),
            (2..=3, _) => self.digest_elsewhere(text, ty),
            (4, Type::Lazy(_)) => format!("(try {} catch {} => 5)", self.digest(text, ty, depth), self.exception()),
            (5..=6, Type::Lazy(value)) if self.is_inhabited(*value) => {
                let (v, spare, exception) = (self.name("v"), self.introduction(*value, 3), self.exception());
                let either = format!("(let {v} = {spare} in try force {text} catch {exception} => {v})");
                self.digest_elsewhere(&either, *value)
            }
            _ => self.digest(text, ty, depth),
        }
    }

    /// Hands a value to a function that stays a function, alone or in a list.
    fn digest_elsewhere(&mut self, value: &str, ty: Type<'a>) -> String {
        let (f, x) = (self.name("f"), self.name("x"));
        let digest = self.digest(&x, ty, 1);
        if self.chance(50) {
            let count = self.small();
            return format!(
                "(let rec {f} n {x} = if n < 1 then {digest} else 1 + {f} (n - 1) {x} in {f} {count} {value})"
            );
        }
        self.datatype("List", ty);
        format!("(let rec {f} l = case l of Nil => 0 | Cons {x} t => {digest} + {f} t end in {f} (Cons {value} Nil))")
    }

    /// A small number that takes a list to work out.
    fn allocation(&mut self) -> String {
        self.datatype("List", Type::Int);
        let grow = "grow n l = if n < 0 then l else grow (n - 1) (Cons n l)";
        format!("(let rec {grow} in case grow {} Nil of Cons n _ => n | Nil => 1 end)", self.pick(&[1, 2, 3]))
    }
}
