//! Thunks, and recursive definitions that contain them.
//!
//! A thunk's value is one word that cannot be mistaken for a thunk. Any other value is put in a box.

use super::function::Source;
use super::state::{Binding, Conversion, Purpose};
use crate::ir::{Atom, Atoms, Callee, Layout, LayoutDef, Lazy, Name, Op, Ty};
use tertium_core::{self as core, Delay, Expr, ExprKind, Type, TypeKind};

/// Makes the record that a variable's value will be assigned to.
pub type NewRecord<'a> = fn(&mut Conversion<'a>, core::Var) -> (Layout, Atom);

impl<'a> Conversion<'a> {
    fn lazy_box(&mut self, ty: Type) -> Option<Layout> {
        let fits = matches!(self.flat(ty)[..], [word] if !word.is_lazy());
        (!fits).then(|| self.layout(Purpose::Box, ty))
    }

    fn word_type(&mut self, ty: Type) -> Ty {
        self.lazy_box(ty).map_or_else(|| self.flat(ty)[0].widened(), Ty::Object)
    }

    fn in_one_word(&mut self, ty: Type, value: Atoms) -> Atom {
        match self.lazy_box(ty) {
            Some(layout) => self.alloc(layout, &value),
            None => value[0],
        }
    }

    /// The type of the thunks that give this one.
    fn lazy(&mut self, ty: Type) -> Lazy {
        let thunk = self.cx.types.intern(TypeKind::Lazy(ty));
        let [Ty::Lazy(lazy)] = self.flat(thunk)[..] else { unreachable!("a thunk is held as a lazy pointer") };
        self.program.types.lazies[lazy].value = self.word_type(ty);
        lazy
    }

    pub fn delay(&mut self, delay: &Delay) -> Atom {
        let ty = delay.body.ty;
        let mut source = Source::new(delay.name.clone().unwrap_or_else(|| "thunk".into()), Vec::new(), &delay.body);
        source.is_named = delay.name.is_some();
        if let Some(layout) = self.lazy_box(ty) {
            source.boxes_result = Some(layout);
        }
        let (known, lazy) = (self.anonymous(source), self.lazy(ty));
        let place = delay.span.map(|span| self.sources.position(span)).unwrap_or_default();
        let origin = self.program.bytes(format!("{}\0{place}", delay.name.as_deref().unwrap_or("")).as_bytes());
        self.locate(delay.span);
        self.code.op(Op::Thunk { lazy, function: known.stages[0], origin, held: known.captured }, Ty::Lazy(lazy))
    }

    pub fn ready(&mut self, ty: Type, value: Atoms) -> Atom {
        let (value, lazy) = (self.in_one_word(ty, value), self.lazy(ty));
        if value.is_constant() && self.code.function.is_pointer(value) {
            return value;
        }
        self.construct(Op::Ready { lazy, value }, Ty::Lazy(lazy))
    }

    pub fn is_ready(&mut self, thunk: Atom, ty: Type) -> Atom {
        let lazy = self.lazy(ty);
        self.code.op(Op::IsReady { lazy, thunk }, Ty::Int)
    }

    pub fn force(&mut self, thunk: Atom, ty: Type) -> Atoms {
        let force = Callee::Force { lazy: self.lazy(ty), thunk, site: self.site() };
        let word = self.word_type(ty);
        let value = self.code.call_for(force, &[word], self.handler);
        match self.lazy_box(ty) {
            Some(layout) => self.load_fields(layout, value[0]),
            None => value,
        }
    }

    /// The layout of a record that is assigned once, and what it holds until then.
    pub fn assigned_layout(&mut self, name: Name, fields: &[Ty]) -> (Layout, Vec<Atom>) {
        let definition = LayoutDef { mutable: true, ..LayoutDef::record(name, fields) };
        (self.program.types.layouts.push(definition), fields.iter().map(|&ty| Atom::blank(ty)).collect())
    }

    pub fn variable_layout(&mut self, var: core::Var) -> (Layout, Vec<Atom>) {
        let fields = self.flat_of(&[var]);
        self.assigned_layout(self.cx.vars[var].name.clone(), &fields)
    }

    pub fn knot(&mut self, var: core::Var) -> (Layout, Atom) {
        let (layout, blank) = self.variable_layout(var);
        (layout, self.alloc(layout, &blank))
    }

    /// The group reaches each of its thunks through a record, which is assigned before any runs.
    pub fn recursive(&mut self, group: &[(core::Var, Expr)], new_record: NewRecord<'a>) {
        let (functions, thunks): (Vec<_>, Vec<_>) = group
            .iter()
            .map(|(var, value)| (*var, value))
            .partition(|(_, value)| matches!(value.kind, ExprKind::Lambda(..)));
        let records: Vec<(Layout, Atom)> = thunks.iter().map(|&(var, _)| new_record(self, var)).collect();
        for (&(var, _), &(layout, record)) in thunks.iter().zip(&records) {
            self.bindings.insert(var, Binding::Assigned(layout, record));
        }
        self.named(&functions);
        let values: Vec<Atoms> = thunks.iter().map(|(_, value)| self.value(value)).collect();
        for ((&(var, _), &(layout, record)), value) in thunks.iter().zip(&records).zip(values) {
            self.store_fields(layout, record, &value);
            if !record.is_constant() {
                self.bind(var, value);
            }
        }
    }
}
