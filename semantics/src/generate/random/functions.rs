//! Productions for functions, bindings and recursion.

use super::generator::{Entry, Generator, Production};
use crate::generate::types::Type;
use tertium_terms::syntax::Calculus;

pub(super) const PRODUCTIONS: &[(u32, Production)] = &[
    (30, |g, ty, size| g.lambda(ty, size)),
    (12, |g, ty, size| g.use_variable(ty, size)),
    (3, |g, ty, size| g.application(ty, size)),
    (8, |g, ty, size| g.binding(ty, size)),
    (12, |g, ty, size| g.consume(ty, size)),
    (2, |g, ty, size| g.polymorphic(ty, size)),
    (4, |g, ty, size| g.count_down(ty, size)),
    (3, |g, ty, size| g.accumulate(ty, size)),
];

pub(super) const NEED_PRODUCTIONS: &[(u32, Production)] = &[
    (14, |g, ty, size| g.knot(ty, size)),
    (4, |g, _, _| g.dares().then(|| "•".into())),
    (3, |g, ty, size| g.sum_of_loops(ty, size)),
];

impl<'a> Generator<'a> {
    pub(super) fn lambda(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let Type::Fun(from, to) = ty else { return None };
        let x = self.fresh("a", *from);
        Some(format!("(λ{}. {})", x.text, self.under(&[x], *to, size)))
    }

    fn application(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (from, [m, n]) = (self.any_type(2), self.split(size));
        let function = self.term(Type::Fun(self.alloc(from), self.alloc(ty)), m);
        Some(format!("({function} {})", self.term(from, n)))
    }

    fn binding(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (bound, [m, n]) = (self.any_type(2), self.split(size));
        let value = self.term(bound, m);
        Some(self.bind(&value, bound, ty, n))
    }

    /// `let x = value in …`, where the rest is likely to take `x` apart.
    pub(super) fn bind(&mut self, value: &str, bound: Type<'a>, ty: Type<'a>, size: usize) -> String {
        let x = self.fresh("v", bound);
        format!("(let {} = {value} in {})", x.text, self.consuming(x, ty, size))
    }

    /// A term in the scope of `x`, which is likely to take it apart.
    pub(super) fn consuming(&mut self, x: Entry<'a>, ty: Type<'a>, size: usize) -> String {
        self.within(&[x], |this| {
            let used = if this.chance(75) { this.take_apart(x, ty, size) } else { None };
            used.unwrap_or_else(|| this.term(ty, size))
        })
    }

    fn consume(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let entry = self.recent(|entry| entry.ty.arguments().next().is_some())?;
        self.take_apart(entry, ty, size)
    }

    /// Gets something out of an entry, and goes on with that in scope.
    fn take_apart(&mut self, entry: Entry<'a>, ty: Type<'a>, size: usize) -> Option<String> {
        let (from, size) = (self.instance(entry, ty), size.saturating_sub(1));
        match from {
            Type::Data(..) | Type::Pair(..) => Some(self.analyse(entry.text, from, ty, size)),
            Type::M(_) | Type::R(_) => self.run_variable(entry.text, from, ty, size),
            _ => {
                let part = self.part_of(from)?;
                let value = self.take(entry.text.into(), from, part, size / 4);
                Some(self.bind(&value, part, ty, size - size / 4))
            }
        }
    }

    /// A polymorphic function that is used at two types or more.
    fn polymorphic(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (variable, [m, n]) = (self.names + 1, self.split(size));
        let x = self.fresh("p", Type::Var(variable));
        let (result, body) = self.within(&[x], |this| {
            let result = this.any_type(2);
            (result, this.term(result, m))
        });
        let mut function = format!("(λ{}. {body})", x.text);
        if self.calculus != Calculus::Exn && self.chance(50) {
            // The lazy calculi generalise more than values.
            function = format!("(if {} then {function} else {function})", self.term(Type::Bool, 3));
        }
        let f = Entry { generic: Some(variable), ..self.fresh("f", Type::Fun(self.alloc(x.ty), self.alloc(result))) };
        let rest = self.within(&[f], |this| {
            let instance = this.instance(f, ty);
            let Some(part) = this.part_of(instance) else { return this.term(ty, n) };
            let (first, v) = (this.take(f.text.into(), instance, part, 2), this.fresh("v", part));
            format!("(let {} = {first} in {})", v.text, this.within(&[v], |this| this.consuming(f, ty, n)))
        });
        Some(format!("(let {} = {function} in {rest})", f.text))
    }

    /// A recursion on a counter, by `μ` or by two functions that call each other.
    fn count_down(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (f, g, n, [base, step]) = (self.name("f"), self.name("g"), self.fresh("n", Type::Int), self.split(size));
        let function = |this: &mut Self, callee: &str, size| {
            let call = this.entry(&format!("({callee} ({} - 1))", n.text), ty);
            let base = this.under(&[n], ty, base / 2);
            let step = this.within(&[n], |this| {
                if this.chance(60) { this.bind(call.text, ty, ty, size) } else { this.under(&[call], ty, size) }
            });
            format!("λ{0}. if {0} < 1 then {base} else {step}", n.text)
        };
        let count = self.small();
        Some(if self.chance(70) {
            format!("((μ{f}. {}) {count})", function(self, &f, step))
        } else {
            let (first, second) = (function(self, &g, step / 2), function(self, &f, step / 2));
            format!("(let rec {f} = {first} and {g} = {second} in {f} {count})")
        })
    }

    /// A loop with an accumulator, over a range that may touch the ends of the integers.
    fn accumulate(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (go, i, sum) = (self.name("go"), self.fresh("i", Type::Int), self.fresh("s", ty));
        let (low, high) = self.range();
        let (test, sign, from, to) = self.pick(&[
            (">=", "+", &low, &high),
            (">", "+", &low, &high),
            ("<=", "-", &high, &low),
            ("<", "-", &high, &low),
        ]);
        let (stride, start, step) =
            (self.pick(&[1, 1, 1, 2, 3]), self.term(ty, size / 4), self.under(&[i, sum], ty, size / 2));
        let (i, sum) = (i.text, sum.text);
        let body = format!("if {i} {test} {to} then {sum} else {go} ({i} {sign} {stride}) {step}");
        Some(format!("(let rec {go} {i} {sum} = {body} in {go} {from} {start})"))
    }

    /// An accumulator of what an inner loop gives, which may fail or run long, and is needed only after something else.
    fn sum_of_loops(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [first, start] = (ty == Type::Int).then(|| self.split(size))?;
        let [f, k, x, go, i, sum] = ["f", "k", "x", "go", "i", "s"].map(|stem| self.name(stem));
        let operand = if self.chance(50) { self.literal() } else { self.variable(ty).unwrap_or(k.clone()) };
        let step = format!("({x} {} {operand})", self.pick(&["+", "-", "*", "*", "/", "%"]));
        let inner = format!("if {k} = 0 then {x} else {f} ({k} - 1) {step}");
        let rounds = if self.dares() { self.pick(&["70", "4095", "4096", "(-1)"]).into() } else { self.small() };
        let (first, start) = (self.term(ty, first), self.term(ty, start / 2));
        let outer = format!("if {i} < 1 then {first} + {sum} else {go} ({i} - 1) ({sum} + {f} {rounds} {i})");
        Some(format!(
            "(let rec {f} {k} {x} = {inner} in let rec {go} {i} {sum} = {outer} in {go} {} {start})",
            self.small()
        ))
    }

    /// A `let rec` in which some order of initialisation works, but for the uses that are daring.
    pub(super) fn knot(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (count, [m, n]) = (self.rng.usize(1..=3), self.split(size));
        let mut entries: Vec<_> = (0..count).map(|_| self.recursive_variable()).collect();
        let mut bindings = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let (ready, unready) = entries.split_at(index);
            let visible: Vec<_> = ready.iter().copied().chain(unready.iter().map(|&x| self.unfinished(x))).collect();
            let value = self.within(&visible, |this| this.right_hand_side(entry.ty, m.div_ceil(count)));
            bindings.push(format!("{} = {value}", entry.text));
        }
        self.rng.shuffle(&mut bindings);
        let last = entries.pop()?;
        let body = self.within(&entries, |this| this.consuming(last, ty, n));
        Some(format!("(let rec {} in {body})", bindings.join(" and ")))
    }

    fn recursive_variable(&mut self) -> Entry<'a> {
        let ty = match self.any_type(2) {
            ty @ Type::Fun(..) => ty,
            ty if self.calculus == Calculus::Exn => Type::Lazy(self.alloc(ty)),
            ty => ty,
        };
        self.fresh("r", ty)
    }

    fn right_hand_side(&mut self, ty: Type<'a>, size: usize) -> String {
        match ty {
            Type::Lazy(value) => format!("lazy {}", self.cyclic_body(*value, size)),
            _ if self.calculus == Calculus::Exn => self.lambda(ty, size).expect("what is not lazy is a function"),
            _ => self.term(ty, size),
        }
    }
}
