//! What is used more than once: a function with several callers, a suspension that is forced again, an expression that
//! is written twice.
//!
//! The optimiser dissolves what has one use, so only these leave it parameters and thunks to reason about.

use super::{Binding, Form, Generator};
use crate::code::{Code, code, joined, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] =
    &[(Generator::several_calls, 4), (Generator::dispatch, 2), (Generator::revisit, 6), (Generator::repeated, 3)];

/// These forms are large by themselves, so they are not begun with less size than this.
const LEAST_SIZE: usize = 5;

impl Generator {
    /// Some statements, and then an expression.
    pub(super) fn after(&mut self, statements: Vec<Code>, ty: &Type, size: usize) -> Code {
        let statements = statements.into_iter().map(|statement| code("$; ", [statement]).shrinking_to(""));
        code("($$)", [joined("", statements.collect(), "", ""), self.expr(ty, size)])
    }

    /// A statement that notes a value.
    pub(super) fn noted(&mut self, value: Code, ty: &Type) -> Code {
        code("$ $", [self.observer(ty), value])
    }

    fn several_calls(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let is_function = |ty: &Type| matches!(ty, Function(..));
        let function = self.find(is_function).filter(|_| size >= LEAST_SIZE)?;
        let calls = (0..self.rng.usize(2..4)).map(|_| self.noted_call(&function, size / 4)).collect();
        Some(self.after(calls, ty, size / 4))
    }

    /// Gives a function all the arguments that it can take, and notes the result.
    pub(super) fn noted_call(&mut self, function: &Binding, size: usize) -> Code {
        let (mut call, mut ty) = (text(&function.text), &function.ty);
        while let Function(from, to) = ty {
            let argument = if self.chance(50) { self.introduction(from, size) } else { self.expr(from, size) };
            (call, ty) = (code("($ $)", [call, argument]), to);
        }
        self.noted(call, ty)
    }

    /// A value that is plainly made here.
    fn introduction(&mut self, ty: &Type, size: usize) -> Code {
        self.construct(ty, size.max(2)).shrinking_to(ty.simplest())
    }

    /// Passes one value to each of some functions, which know nothing of it.
    fn dispatch(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let passed = (size >= LEAST_SIZE).then(|| self.shared_type())?;
        let (name, value) = (self.name("x"), self.expr(&passed, size / 4));
        let user = |g: &mut Generator| {
            let parameter = Binding { text: g.name("x"), ty: passed.clone() };
            let count = g.pick(&[1, 1, 2]);
            let body = g.looking_at(&parameter, count, &Unit, size / 6);
            code(format!("fn {} : {passed} => $", parameter.text), [body])
        };
        let users = joined("[", (0..self.rng.usize(2..4)).map(|_| user(self)).collect(), ", ", "]");
        let calls = code(format!("let val {name} = $ in app (fn use => use {name}) (hide $) end"), [value, users]);
        Some(self.after(vec![calls], ty, size / 4))
    }

    fn shared_type(&mut self) -> Type {
        let value = self.structured_type();
        if self.features.lazy && self.chance(75) { value.inside(Susp) } else { value }
    }

    /// Looks several times at one suspension, which is new or already in scope.
    fn revisit(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let count = (self.features.lazy && size >= LEAST_SIZE).then(|| self.pick(&[2, 2, 3]))?;
        if let Some(known) = self.find(|ty| matches!(ty, Susp(_))).filter(|_| self.chance(60)) {
            return Some(self.looking_at(&known, count, ty, size / 3));
        }
        let new = Binding { text: self.name("s"), ty: self.structured_type().inside(Susp) };
        let parts = [self.introduction(&new.ty, size / 3), self.looking_at(&new, count, ty, size / 3)];
        Some(code(format!("(let val {} : {} = $ in $ end)", new.text, new.ty), parts))
    }

    /// Notes a variable some times, often with allocation between, at which the collector may run.
    fn looking_at(&mut self, variable: &Binding, count: usize, ty: &Type, size: usize) -> Code {
        self.scoped(|g| {
            g.bind(&variable.text, &variable.ty);
            let mut statements = Vec::new();
            for index in 0..count {
                match g.rng.u32(..4) {
                    0..=1 if index > 0 => statements.push(text(format!("churn {}", g.rng.u32(1..4)))),
                    2 if index > 0 => statements.push(g.statement(size)),
                    _ => {}
                }
                statements.push(g.look(variable));
            }
            g.after(statements, ty, size)
        })
    }

    /// The ways differ in what the code after them can know of the variable.
    fn look(&mut self, Binding { text: name, ty }: &Binding) -> Code {
        let plain = self.noted(text(name), ty);
        match (self.rng.u32(..10), ty) {
            (0, _) => code("if $ then $ else ()", [self.condition(3), plain]),
            (1, _) => code("($ handle e => noteExn e)", [plain]),
            (2, _) => code(format!("hide $ {name}"), [self.observer(ty)]),
            (3, _) => code(format!("app $ (hide [{name}])"), [self.observer(ty)]),
            (4..=6, Susp(value)) => {
                let (spare, exception) = (self.name("v"), self.pick(&["Lazy.BlackHole", "Div", "Stop"]));
                let template = format!("(let val {spare} = $ in Lazy.force {name} handle {exception} => {spare} end)");
                let either = code(template, [self.introduction(value, 3)]);
                self.noted(either, value)
            }
            _ => plain,
        }
    }

    /// One expression before and after a statement, which may change what it gives.
    fn repeated(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let value = (size >= LEAST_SIZE).then(|| self.expr(ty, size / 3))?;
        let first = self.noted(value.clone(), ty).shrinking_to("()");
        Some(code("($; $; $)", [first, self.statement(size / 3), value]))
    }
}
