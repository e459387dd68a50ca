//! Productions for computations.

use super::generator::{Entry, Generator, Production};
use crate::generate::types::Type;

pub(super) const PRODUCTIONS: &[(u32, Production)] = &[
    (8, |g, ty, size| g.ret(ty, size)),
    (24, |g, ty, size| g.sequence(ty, size)),
    (8, |g, ty, size| g.reference(ty, size)),
    (30, |g, ty, size| g.allocate(ty, size)),
    (12, |g, ty, size| g.assign(ty, size)),
    (30, |g, ty, size| g.framed(ty, size, |g, size| g.term(ty, size))),
    (8, |g, ty, size| g.throw(ty, size)),
    (2, |g, ty, _| (matches!(ty, Type::M(_)) && g.chance(30)).then(|| "fail".into())),
    (3, |g, ty, size| g.repeat(ty, size)),
    (2, |g, ty, size| g.wait(ty, size)),
    (10, |g, ty, size| g.resume_mfix(ty, size)),
    (10, |g, ty, size| g.walk(ty, size)),
    (2, |g, ty, size| g.knot(ty, size)),
];

/// The type of a computation's result.
fn result(ty: Type<'_>) -> Option<Type<'_>> {
    if let Type::M(result) = ty { Some(*result) } else { None }
}

impl<'a> Generator<'a> {
    fn computation(&self, result: Type<'a>) -> Type<'a> {
        Type::M(self.alloc(result))
    }

    /// A reference that holds a value of this type.
    fn fresh_reference(&mut self, contents: Type<'a>) -> Entry<'a> {
        self.fresh("l", Type::R(self.alloc(contents)))
    }

    pub(super) fn ret(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let result = result(ty).filter(|&result| self.is_inhabited(result))?;
        Some(format!("(ret {})", self.delayed(result, size)))
    }

    pub(super) fn allocate(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let Type::M(Type::R(contents)) = ty else { return None };
        self.is_inhabited(**contents).then(|| format!("(new {})", self.delayed(**contents, size)))
    }

    /// `do x ← first; …`
    fn then(&mut self, first: &str, result: Type<'a>, ty: Type<'a>, size: usize) -> String {
        let x = self.fresh("v", result);
        format!("(do {} ← {first}; {})", x.text, self.consuming(x, ty, size))
    }

    fn sequence(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (bound, [m, n]) = result(ty).map(|_| (self.any_type(2), self.split(size)))?;
        let first = self.term(self.computation(bound), m);
        Some(self.then(&first, bound, ty, n))
    }

    fn reference(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let contents = result(ty).map(|_| self.any_type(1))?;
        let (l, initial) = (self.fresh_reference(contents), self.delayed(contents, size / 8));
        let (first, [m, n]) = (self.any_type(0), self.split(size));
        let (x, v) = (self.fresh("v", first), self.fresh("v", contents));
        let middle = self.under(&[l], self.computation(first), m);
        let rest = self.within(&[l, x], |this| this.consuming(v, ty, n));
        Some(format!("(do {0} ← new {initial}; {1} ← {middle}; {2} ← get {0}; {rest})", l.text, x.text, v.text))
    }

    /// Runs a computation or reads a reference, and goes on with what that gives.
    pub(super) fn run_variable(&mut self, text: &str, from: Type<'a>, ty: Type<'a>, size: usize) -> Option<String> {
        match (from, result(ty)?) {
            (Type::M(result), _) => Some(self.then(text, *result, ty, size)),
            (Type::R(contents), _) => Some(self.then(&format!("get {text}"), *contents, ty, size)),
            _ => None,
        }
    }

    fn assign(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let l = result(ty).and_then(|_| self.recent(|entry| matches!(entry.ty, Type::R(_))))?;
        let contents = l.ty.arguments().next().filter(|&contents| self.is_inhabited(contents))?;
        let old = self.fresh("v", contents);
        let value = self.within(&[old], |this| this.delayed(contents, size / 4));
        let rest = self.under(&[old], ty, size - size / 4);
        Some(format!("(do {0} ← get {1}; set {1} {value}; {rest})", old.text, l.text))
    }

    /// Puts a computation under one of the control operators.
    fn framed(&mut self, ty: Type<'a>, size: usize, inner: impl FnOnce(&mut Self, usize) -> String) -> Option<String> {
        let (result, side) = (result(ty)?, size / 3);
        let inner = |this: &mut Self| inner(this, size - side);
        Some(match self.rng.u8(..12) {
            0 => format!("({} or {})", inner(self), self.term(ty, side)),
            1 => format!("({} or {})", self.term(ty, side), inner(self)),
            2 => format!("(handle {} {})", inner(self), self.term(ty, side)),
            3 => format!("(handle (do {}; fail) {})", self.term(Type::M(&Type::Int), side), inner(self)),
            4 => format!("(handle (do u ← {}; {}) {})", inner(self), self.failing(), self.term(ty, side)),
            5 => format!("(spawn {} {})", self.term(Type::M(&Type::Int), side), inner(self)),
            6..=8 => {
                let k = self.fresh("k", Type::K(self.alloc(result)));
                format!("(callcc {}. {})", k.text, self.within(&[k], inner))
            }
            _ => {
                let x = self.fresh("m", ty);
                format!("(Mfix {}. {})", x.text, self.within(&[self.unfinished(x)], inner))
            }
        })
    }

    /// Passes on the result `u`, or fails.
    fn failing(&mut self) -> String {
        format!("(if {} then fail else ret u)", self.term(Type::Bool, 3))
    }

    fn throw(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let k = result(ty).and_then(|_| self.recent(|entry| matches!(entry.ty, Type::K(_))))?;
        let thrown = self.computation(k.ty.arguments().next()?);
        Some(format!("(throw {} {})", k.text, self.term(thrown, size)))
    }

    /// A `fix` that runs its body a few times.
    fn repeat(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [m, n] = result(ty).map(|_| self.split(size))?;
        let (l, f, i, count) = (self.name("l"), self.name("f"), self.fresh("i", Type::Int), self.small());
        let (body, rest, i) = (self.under(&[i], Type::M(&Type::Int), m), self.under(&[i], ty, n), i.text);
        let test = format!("if {i} < {count} then (do {body}; {f}) else {rest}");
        Some(format!("(do {l} ← new 0; fix {f}. do {i} ← get {l}; set {l} ({i} + 1); {test})"))
    }

    /// Waits for another thread's result, which ends only under a fair schedule.
    fn wait(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (sent, [m, n]) = result(ty).map(|_| (self.any_type(1), self.split(size)))?;
        self.datatype("Option", sent);
        let (l, sender) = (self.name("l"), self.term(self.computation(sent), m));
        let receiver = format!("(fix w. do o ← get {l}; case o of None => w | Some u => ret u end)");
        let both = format!("(do {l} ← new None; spawn (do u ← {sender}; set {l} (Some u)) {receiver})");
        Some(self.then(&both, sent, ty, n))
    }

    /// Puts a computation under some operators and after some others.
    fn buried(&mut self, ty: Type<'a>, size: usize, inner: &mut dyn FnMut(&mut Self, usize) -> String) -> String {
        match self.rng.u8(..10) {
            0..=2 => self.framed(ty, size, |this, size| this.buried(ty, size, inner)).expect("it is a computation"),
            3 => {
                let bound = self.any_type(1);
                let (first, x) = (self.term(self.computation(bound), size / 3), self.fresh("v", bound));
                let rest = self.within(&[x], |this| this.buried(ty, size - size / 3, inner));
                format!("(do {} ← {first}; {rest})", x.text)
            }
            _ => inner(self, size),
        }
    }

    /// An `Mfix` that saves a continuation and returns, and is then resumed once. Both results stay in reach.
    fn resume_mfix(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [m, n] = result(ty).map(|_| self.split(size))?;
        let node = self.datatype("Node", Type::Int);
        let (back, kept, knot) = (self.name("back"), self.fresh_reference(node), self.computation(node));
        let first = self.within(&[kept], |this| {
            this.buried(knot, m, &mut |this, size| {
                let x = this.fresh("m", knot);
                let mut body = |this: &mut Self, size| this.checkpoint(&back, x, node, size);
                let body = this.within(&[this.unfinished(x)], |this| this.buried(knot, size, &mut body));
                format!("(Mfix {}. {body})", x.text)
            })
        });
        let (new, old) = (self.fresh("v", node), self.fresh("v", node));
        let (a, b) = (self.fresh("v", Type::Int), self.fresh("v", Type::Int));
        let jump = self.within(&[old, new], |this| {
            this.buried(Type::M(&Type::Int), n / 4, &mut |_, _| format!("(do j ← get {back}; set {back} (ret 0); j)"))
        });
        let rest = self.under(&[old, new, a, b], ty, n - n / 4);
        let (kept, new, old) = (kept.text, new.text, old.text);
        let walks = format!("{} ← {}; {} ← {}", a.text, walked(old), b.text, walked(new));
        let steps = format!("{new} ← {first}; {old} ← get {kept}; set {kept} {new}; {jump}; {walks}");
        Some(format!("(do {back} ← new (ret 0); {kept} ← new Last; {steps}; {rest})"))
    }

    /// The body of such an `Mfix x`. A node that holds `x` is made before the continuation is captured.
    fn checkpoint(&mut self, back: &str, x: Entry<'a>, node: Type<'a>, size: usize) -> String {
        let (early, a, [again, first, rest]) = (self.fresh("v", node), self.fresh("v", Type::Int), self.split(size));
        let (k, made) = (self.name("k"), format!("ret (Node {} {})", self.leaf(Type::Int), x.text));
        let (again, first) = (self.term(Type::M(&Type::Int), again / 2), self.term(Type::M(&Type::Int), first / 2));
        let rest = self.within(&[self.unfinished(early), a], |this| {
            this.buried(x.ty, rest, &mut |this, size| match this.rng.u8(..4) {
                0 => this.term(x.ty, size),
                1 => format!("(ret (Node {} (ret {})))", a.text, early.text),
                _ => format!("(ret (Node {} {}))", a.text, x.text),
            })
        });
        let capture = format!("(callcc {k}. do set {back} (throw {k} (do u ← {again}; ret (u + 20))); {first})");
        format!("(do {} ← {made}; {} ← {capture}; {rest})", early.text, a.text)
    }

    fn walk(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let node = result(ty).and_then(|_| self.recent(|entry| entry.ty == Type::Data("Node", &Type::Int)))?;
        Some(self.then(&walked(node.text), Type::Int, ty, size))
    }
}

/// A computation that follows a chain of nodes for three links, and adds up what it finds.
fn walked(node: &str) -> String {
    let step = "if d = 0 then ret n else (do u ← next; s ← walk (d - 1) u; ret (n + 7 * s))";
    format!("(let rec walk d c = case c of Last => ret 0 | Node n next => {step} end in walk 2 {node})")
}
