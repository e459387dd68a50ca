//! Productions for datatypes, pairs and patterns.

use super::generator::{Entry, Generator, Production};
use crate::generate::types::Type;
use Type::{Bool, Data, Exn, Fun, Int, K, Lazy, M, Pair};
use tertium_terms::syntax::Calculus;

pub(super) const PRODUCTIONS: &[(u32, Production)] = &[
    (30, |g, ty, size| g.construct(ty, size)),
    (4, |g, ty, size| g.case(ty, size)),
    (2, |g, ty, size| g.fold(ty, size)),
];

type Constructor<'a> = (&'static str, &'a [Type<'a>]);

const A: Type = Type::Var(0);

/// Each with the one calculus that it needs, if any. The first constructor of each is not recursive.
const DATATYPES: &[(&str, Option<Calculus>, &[Constructor])] = &[
    ("List", None, &[("Nil", &[]), ("Cons", &[A, Data("List", &A)])]),
    ("Tree", None, &[("Leaf", &[A]), ("Fork", &[Data("Tree", &A), Data("Tree", &A)])]),
    ("Option", None, &[("None", &[]), ("Some", &[A])]),
    ("Mix", None, &[("Nought", &[]), ("Nix", &[]), ("One", &[A]), ("Tag", &[Int]), ("Two", &[Pair(&A, &Int), Bool])]),
    ("Colour", None, &[("Red", &[]), ("Green", &[]), ("Blue", &[])]),
    ("Wrap", None, &[("Wrap", &[A])]),
    ("Record", None, &[("Record", &[Int, A, Bool])]),
    ("Quad", None, &[("Quad", &[Int, A, Int, Int])]),
    ("Wide", None, &[("Wide", &[A, Int, Bool, Int, Pair(&Int, &A)])]),
    ("Level", None, &[("Low", &[Int]), ("Mid", &[A]), ("High", &[Int, A])]),
    ("Shape", None, &[("Dot", &[]), ("Box", &[Int, Int, A, Int]), ("Blank", &[]), ("Line", &[A, Int])]),
    ("Later", Some(Calculus::Exn), &[("Never", &[]), ("Now", &[A]), ("Later", &[Int, Lazy(&A)])]),
    ("Stream", Some(Calculus::Exn), &[("Dry", &[]), ("More", &[A, Lazy(&Data("Stream", &A))])]),
    ("Back", Some(Calculus::Exn), &[("Stop", &[A]), ("Back", &[Int, A, Fun(&Data("Back", &A), &Exn)])]),
    ("Node", Some(Calculus::Monadic), &[("Last", &[]), ("Node", &[A, M(&Data("Node", &A))])]),
    ("Again", Some(Calculus::Monadic), &[("Once", &[A]), ("Again", &[A, K(&Data("Again", &A))])]),
];

fn constructors(datatype: &str) -> &'static [Constructor<'static>] {
    DATATYPES.iter().find(|(name, ..)| *name == datatype).expect("only these datatypes are used").2
}

impl<'a> Generator<'a> {
    pub(super) fn datatype(&mut self, name: &'static str, argument: Type<'a>) -> Type<'a> {
        if !self.datatypes.contains(&name) {
            self.datatypes.push(name);
        }
        Data(name, self.alloc(argument))
    }

    pub(super) fn any_datatype(&mut self, argument: Type<'a>) -> Type<'a> {
        loop {
            let (name, needs, _) = self.pick(DATATYPES);
            // Only the production that re-enters a handler has the function that a `Back` holds.
            if needs.is_none_or(|calculus| calculus == self.calculus) && name != "Back" {
                return self.datatype(name, argument);
            }
        }
    }

    /// A datatype or a pair, of simple parts.
    pub(super) fn structured_type(&mut self) -> Type<'a> {
        let part = self.any_type(0);
        match self.rng.u8(..10) {
            0 => Pair(self.alloc(part), &Int),
            1 => Pair(self.alloc(Pair(&Int, self.alloc(part))), &Pair(&Int, &Int)),
            _ => self.any_datatype(part),
        }
    }

    /// Each constructor of a datatype, with the types of its fields.
    pub(super) fn alternatives(&self, datatype: &str, argument: Type<'a>) -> Vec<(&'static str, Vec<Type<'a>>)> {
        constructors(datatype).iter().map(|&constructor| (constructor.0, self.fields(constructor, argument))).collect()
    }

    pub(super) fn declarations(&self) -> String {
        let declaration = |name: &&str| {
            let constructor =
                |(name, fields): &Constructor| fields.iter().fold(name.to_string(), |a, b| format!("{a} {b}"));
            let has_fields = constructors(name).iter().any(|(_, fields)| !fields.is_empty());
            let alternatives: Vec<_> = constructors(name).iter().map(constructor).collect();
            format!("data {name}{} = {};\n", if has_fields { " a" } else { "" }, alternatives.join(" | "))
        };
        self.datatypes.iter().map(declaration).collect()
    }

    fn fields(&self, (_, fields): Constructor<'static>, argument: Type<'a>) -> Vec<Type<'a>> {
        fields.iter().map(|&field| self.instantiate(field, 0, argument)).collect()
    }

    pub(super) fn construct(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let field = |this: &mut Self, ty, size| {
            if this.calculus == Calculus::Exn { this.term(ty, size) } else { this.delayed(ty, size) }
        };
        match ty {
            Pair(first, second) => {
                Some(format!("({}, {})", field(self, *first, size / 2), field(self, *second, size / 2)))
            }
            Data(name, argument) => {
                let all = constructors(name);
                let mut constructor =
                    all[if size == 0 { 0 } else { self.rng.usize(..all.len()).max(self.rng.usize(..all.len())) }];
                if !self.fields(constructor, *argument).iter().all(|&field| self.is_inhabited(field)) {
                    constructor = all[0];
                }
                let types = self.fields(constructor, *argument);
                let mut function = constructor.0.to_string();
                for &ty in &types {
                    if self.chance(4) {
                        function = format!("((λc. c) {function})");
                    }
                    function = format!("({function} {})", field(self, ty, size / types.len()));
                }
                Some(function)
            }
            _ => None,
        }
    }

    fn case(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (subject, [m, n]) = (self.any_type(2), self.split(size));
        let text = self.term(subject, m);
        Some(self.analyse(&text, subject, ty, n))
    }

    /// A `case` with some nested patterns, and then nearly always the arms that make it exhaustive.
    pub(super) fn analyse(&mut self, text: &str, subject: Type<'a>, ty: Type<'a>, size: usize) -> String {
        let mut patterns = Vec::new();
        for _ in 0..self.pick(&[0, 0, 1, 2, 3]) {
            let mut bound = Vec::new();
            patterns.push((self.pattern(subject, 3, &mut bound), bound));
        }
        let last: Vec<Option<Constructor>> = match subject {
            _ if !patterns.is_empty() && self.dares() => Vec::new(),
            Data(name, _) if patterns.is_empty() || self.chance(50) => {
                constructors(name).iter().copied().map(Some).collect()
            }
            _ => vec![None],
        };
        for constructor in last {
            let mut bound = Vec::new();
            let pattern = match (constructor, subject) {
                (Some(constructor), Data(_, argument)) => {
                    self.constructor_pattern(constructor, *argument, 0, &mut bound)
                }
                _ => self.pattern(subject, usize::from(matches!(subject, Pair(..))), &mut bound),
            };
            patterns.push((pattern, bound));
        }
        let size = size / patterns.len();
        let arm = |(pattern, mut bound): (String, Vec<Entry<'a>>)| {
            let body = match bound.pop().filter(|_| size > 0) {
                Some(last) => self.within(&bound, |this| this.consuming(last, ty, size)),
                None => self.under(&bound, ty, size),
            };
            format!("{pattern} => {body}")
        };
        format!("(case {text} of {} end)", patterns.into_iter().map(arm).collect::<Vec<_>>().join(" | "))
    }

    fn pattern(&mut self, ty: Type<'a>, depth: usize, bound: &mut Vec<Entry<'a>>) -> String {
        let inner = |this: &mut Self| if this.chance(50) { depth - 1 } else { 0 };
        match ty {
            Int if depth > 0 => self.pick(&["0", "1", "2", "3", "7", "9223372036854775807"]).into(),
            Bool if depth > 0 => self.rng.bool().to_string(),
            Pair(first, second) if depth > 0 => {
                let (m, n) = (inner(self), inner(self));
                format!("({}, {})", self.pattern(*first, m, bound), self.pattern(*second, n, bound))
            }
            Data(name, argument) if depth > 0 => {
                let constructor = self.pick(constructors(name));
                self.constructor_pattern(constructor, *argument, depth - 1, bound)
            }
            _ if self.chance(10) => "_".into(),
            _ => {
                let x = self.fresh("x", ty);
                bound.push(x);
                x.text.into()
            }
        }
    }

    fn constructor_pattern(
        &mut self,
        constructor: Constructor<'static>,
        argument: Type<'a>,
        depth: usize,
        bound: &mut Vec<Entry<'a>>,
    ) -> String {
        let mut pattern = constructor.0.to_string();
        for field in self.fields(constructor, argument) {
            let depth = if self.chance(50) { depth } else { 0 };
            pattern = format!("{pattern} {}", self.pattern(field, depth, bound));
        }
        if constructor.1.is_empty() { pattern } else { format!("({pattern})") }
    }

    /// Structural recursion over a list.
    fn fold(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (element, [items, nil, cons]) = (self.any_type(1), self.split(size));
        let list = self.datatype("List", element);
        let (f, head, tail) = (self.name("f"), self.fresh("h", element), self.fresh("t", list));
        let subject =
            (0..3).fold(self.leaf(list), |rest, _| format!("(Cons {} {rest})", self.term(element, items / 3)));
        let nil = self.term(ty, nil);
        let cons = self.within(&[tail, head], |this| this.bind(&format!("{f} {}", tail.text), ty, ty, cons));
        let (head, tail) = (head.text, tail.text);
        Some(format!("(let rec {f} l = case l of Nil => {nil} | Cons {head} {tail} => {cons} end in {f} {subject})"))
    }

    /// A program that maps a term over a list of integers, so that the optimiser cannot just work out its value.
    pub(super) fn table(&mut self, ty: Type<'a>, size: usize) -> String {
        self.datatype("List", Type::Int);
        let (m, n) = (self.fresh("m", Int), self.fresh("n", Int));
        let mut body = self.under(&[m, n], ty, size);
        if self.calculus == Calculus::Exn {
            for exception in ["Overflow", "Div", "BlackHole", "Match"] {
                if self.chance(70) {
                    body = format!("(try {body} catch {exception} => {})", self.leaf(ty));
                }
            }
        }
        let inputs =
            (0..4).fold("Nil".into(), |rest: String, _| format!("(Cons ({}, {}) {rest})", self.input(), self.input()));
        let arms = format!("Nil => Nil | Cons ({}, {}) rest => Cons {body} (table rest)", m.text, n.text);
        format!("let rec table inputs = case inputs of {arms} end\nin table {inputs}")
    }
}
