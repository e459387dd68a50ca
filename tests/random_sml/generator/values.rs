//! Making values, taking them apart, and storing them.

use super::{Form, Generator};
use crate::code::{Code, code, joined, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] = &[
    (|g, ty, size| g.variable(ty, size), 14),
    (Generator::call, 14),
    (Generator::construction, 14),
    (Generator::store, 40),
    (Generator::selection, 2),
    (Generator::equality, 8),
    (|g, ty, size| Some(code("(hide $)", [g.expr(ty, size)])), 1),
];

/// Whether selecting, reading, applying and forcing can lead from one type to another.
fn leads(from: &Type, to: &Type) -> bool {
    from == to
        || match from {
            Tuple(fields) => fields.iter().any(|field| leads(field, to)),
            Ref(t) | Array(t) | Vector(t) | Susp(t) | Function(_, t) => leads(t, to),
            _ => false,
        }
}

impl Generator {
    /// A variable, or a part or a result of one.
    pub(super) fn variable(&mut self, ty: &Type, size: usize) -> Option<Code> {
        // At the least size nothing is applied, or arguments would have no end.
        let binding = self.find(|from| match from {
            Ref(t) if size == 0 => from == ty || **t == *ty,
            _ if size == 0 => from == ty,
            _ => leads(from, ty),
        })?;
        Some(self.eliminate(text(binding.text), &binding.ty, ty, size))
    }

    fn call(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let binding = self.find(|from| matches!(from, Function(_, result) if leads(result, ty)))?;
        Some(self.eliminate(text(binding.text), &binding.ty, ty, size))
    }

    fn eliminate(&mut self, value: Code, from: &Type, to: &Type, size: usize) -> Code {
        let (value, from) = match from {
            _ if from == to => return value,
            Tuple(fields) => {
                let ways: Vec<_> = (0..fields.len()).filter(|&index| leads(&fields[index], to)).collect();
                let index = self.pick(&ways);
                (code(format!("(#{} $)", index + 1), [value]), &fields[index])
            }
            Ref(t) => (code("(! $)", [value]), &**t),
            Susp(t) => (code("(Lazy.force $)", [value]), &**t),
            Array(t) => (self.subscript("Array", value, size), &**t),
            Vector(t) => (self.subscript("Vector", value, size), &**t),
            Function(argument, t) => (code("($ $)", [value, self.expr(argument, size * 2 / 3)]), &**t),
            _ => unreachable!("{from} does not lead to {to}"),
        };
        self.eliminate(value, from, to, size / 2)
    }

    fn subscript(&mut self, module: &str, sequence: Code, size: usize) -> Code {
        let name = self.name("a");
        let index = self.index(&format!("({module}.length {name})"), size / 2);
        code(format!("(let val {name} = $ in {module}.sub ({name}, $) end)"), [sequence, index])
    }

    fn selection(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let whole = match self.rng.u32(..4) {
            0 => Tuple(vec![self.any_type(), ty.clone()]),
            1 => ty.inside(Ref),
            2 if self.features.lazy => ty.inside(Susp),
            _ => Type::function(&self.any_type(), ty),
        };
        let value = code(format!("($ : {whole})"), [self.expr(&whole, size * 2 / 3)]);
        Some(self.eliminate(value, &whole, ty, size / 2))
    }

    /// Numbers have better ways to spend a large size.
    fn construction(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let atomic = matches!(ty, Unit | Bool | Int | Word | Byte | Short | Real);
        (!atomic || size < 3).then(|| self.construct(ty, size))
    }

    pub(super) fn construct(&mut self, ty: &Type, size: usize) -> Code {
        match ty {
            Unit => text("()"),
            Bool => text(self.rng.bool().to_string()),
            Int | Word | Byte | Short | Real => self.literal(ty),
            Text if size > 1 => code("(clip ($ ^ $))", [self.expr(ty, size / 2), self.expr(ty, size / 2)]),
            Text => text(self.pick(&["\"\"", "\"a\"", "\"ab\"", "\"abcdefgh\"", "\"abcdefghi\""])),
            Exn => self.exception(size),
            Abstract => text(ty.simplest()),
            Tuple(fields) => joined("(", fields.iter().map(|t| self.expr(t, size / fields.len())).collect(), ", ", ")"),
            List(t) if size > 1 && self.chance(50) => {
                code("($ :: $)", [self.expr(t, size / 2), self.expr(ty, size / 2)])
            }
            List(t) => self.items(t, size),
            Optional(t) if self.chance(70) => code("(SOME $)", [self.expr(t, size)]),
            Optional(_) => text(ty.simplest()),
            Ref(t) => code("(ref $)", [self.expr(t, size)]),
            Array(t) if self.chance(40) => {
                code(format!("(Array.array ({}, $))", self.rng.u32(1..6)), [self.expr(t, size)])
            }
            Array(t) => self.sequence("Array", t, size),
            Vector(t) => self.sequence("Vector", t, size),
            Susp(t) => code("(Lazy.delay (fn () => $))", [self.expr(t, size)]),
            Function(from, to) => self.scoped(|g| {
                let parameter = g.pattern(from, false);
                code(format!("(fn {parameter} : {from} => $)"), [g.expr(to, size)])
            }),
            Data(data) => {
                let index = if size <= 1 && self.chance(70) { 0 } else { self.rng.usize(..data.constructors.len()) };
                match data.constructor(index) {
                    (name, Some(argument)) if size <= 1 && index > 0 => {
                        text(format!("({name} {})", argument.simplest()))
                    }
                    (name, Some(argument)) => {
                        code(format!("({name} $)"), [self.construct(&argument, size.saturating_sub(1))])
                    }
                    (name, None) => text(name),
                }
            }
            Cont(_) | Itself => unreachable!("no expression is asked for at this type"),
        }
    }

    fn items(&mut self, item: &Type, size: usize) -> Code {
        let count = if self.chance(8) { 0 } else { self.rng.usize(1..4) };
        joined("([", (0..count).map(|_| self.expr(item, size / count)).collect(), ", ", &format!("] : {item} list)"))
    }

    fn sequence(&mut self, module: &str, item: &Type, size: usize) -> Code {
        if self.chance(30) {
            return code(format!("({module}.fromList $)"), [self.items(item, size)]);
        }
        let (length, i) = (self.rng.u32(1..6), self.name("i"));
        code(format!("({module}.tabulate ({length}, fn {i} => $))"), [self.expr_with(&[(&i, &Int)], item, size)])
    }

    pub(super) fn exception(&mut self, size: usize) -> Code {
        if !self.exceptions.is_empty() && self.chance(60) {
            let exception = self.pick(&self.exceptions.clone());
            return code(format!("({} $)", exception.text), [self.expr(&exception.ty, size)]);
        }
        match self.pick(&["Stop", "Carry", "Carry", self.overflow(), "Subscript"]) {
            "Carry" => code("(Carry $)", [self.expr(&Int, size)]),
            name => text(name),
        }
    }

    /// A peer overflows sooner, and must be able to tell that it did. So only `noteExn` sees that in a portable file.
    pub(super) fn overflow(&self) -> &'static str {
        if self.features.unportable { "Overflow" } else { "Div" }
    }

    pub(super) fn store(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let cell = self.find(|cell| *ty == Unit && matches!(cell, Ref(_) | Array(_)))?;
        let target = if self.chance(75) { text(&cell.text) } else { self.expr(&cell.ty, size / 3) };
        Some(match &cell.ty {
            Array(t) => {
                let index = self.index(&format!("(Array.length {})", cell.text), size / 3);
                code("(Array.update ($, $, $))", [target, index, self.storable(t, size / 2)])
            }
            Ref(t) => code("($ := $)", [target, self.storable(t, size)]),
            _ => unreachable!("only cells were looked for"),
        })
    }

    /// A value that cannot tie a knot through the cell that it is assigned to.
    fn storable(&mut self, ty: &Type, size: usize) -> Code {
        if ty.carries_code() { self.inert(|g| g.expr(ty, size)) } else { self.expr(ty, size) }
    }

    /// Makes code that sees no other code.
    pub(super) fn inert(&mut self, make: impl FnOnce(&mut Generator) -> Code) -> Code {
        let inert = self.scope.iter().filter(|binding| !binding.ty.carries_code()).cloned().collect();
        let whole = std::mem::replace(&mut self.scope, inert);
        let value = make(self);
        self.scope = whole;
        value
    }

    fn equality(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let compared = Some(self.any_type()).filter(|compared| *ty == Bool && compared.is_comparable())?;
        let operator = self.pick(&["=", "<>"]);
        Some(code(format!("($ {operator} $)"), [self.expr(&compared, size / 2), self.expr(&compared, size / 2)]))
    }
}
