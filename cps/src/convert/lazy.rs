//! Thunks, and recursive definitions that contain them.
//!
//! A thunk's value is one word that cannot be mistaken for a thunk. Any other value is put in a box.

use super::*;
use tertium_core::Delay;

impl Conversion<'_> {
    fn lazy_box(&mut self, ty: Type) -> Option<Layout> {
        let inner = self.unwrapped(ty);
        let fits = self.flat(ty).len() == 1 && !matches!(self.cx.types[inner], TypeKind::Lazy(_));
        (!fits).then(|| self.layout(Role::Box, ty))
    }

    fn word_type(&mut self, ty: Type) -> Ty {
        if self.lazy_box(ty).is_some() { Ty::Ptr } else { self.flat(ty)[0] }
    }

    fn in_one_word(&mut self, ty: Type, value: Atoms) -> Atom {
        match self.lazy_box(ty) {
            Some(layout) => self.construct(Op::Alloc(layout), &value),
            None => value[0],
        }
    }

    /// The operand by which `Force` and `IsReady` know whether the value can be an immediate.
    fn immediates(&mut self, ty: Type) -> Atom {
        let inner = self.unwrapped(ty);
        let possible = inner == Type::SITE || matches!(self.shape(inner), DataShape::Boxed { immediates: 1.., .. });
        Atom::Int(possible.into())
    }

    pub fn delay(&mut self, delay: &Delay) -> Atom {
        let mut source = Source::new(delay.name.clone().unwrap_or_else(|| "thunk".into()), Vec::new(), &delay.body);
        if self.lazy_box(delay.body.ty).is_some() {
            source.epilogue = Some((Ty::Ptr, |this, ty, value| this.in_one_word(ty, value)));
        }
        let Binding::Function(stages, mut args) = self.anonymous(source) else {
            unreachable!("a source defines a function")
        };
        let place = delay.span.map(|span| self.sources.position(span)).unwrap_or_default();
        args.insert(0, self.program.bytes(format!("{}\0{place}", delay.name.as_deref().unwrap_or("")).as_bytes()));
        self.code.op(Op::Thunk(stages[0]), &args, Ty::Ptr)
    }

    pub fn ready(&mut self, ty: Type, value: Atoms) -> Atom {
        let word = self.in_one_word(ty, value);
        self.construct(Op::Ready, &[word])
    }

    pub fn is_ready(&mut self, thunk: Atom, ty: Type) -> Atom {
        let immediates = self.immediates(ty);
        self.code.op(Op::IsReady, &[thunk, immediates], Ty::Int)
    }

    pub fn force(&mut self, thunk: Atom, ty: Type, span: Option<Span>) -> Atoms {
        let args = smallvec![thunk, self.immediates(ty), self.site(span)];
        let word = self.word_type(ty);
        let value = self.code.call_for(Callee::Force, args, &[word], self.handler);
        match self.lazy_box(ty) {
            Some(layout) => self.load_fields(layout, value[0]),
            None => value,
        }
    }

    /// The layout of a record that is assigned the variable's value once.
    pub fn assigned_layout(&mut self, var: core::Var) -> (Layout, Vec<Atom>) {
        let fields = self.flat_of(&[var]);
        let blank = fields.iter().map(|&ty| Atom::zero(ty)).collect();
        let definition = LayoutDef { mutable: true, ..LayoutDef::record(self.cx.vars[var].name.clone(), fields) };
        (self.program.layouts.push(definition), blank)
    }

    pub fn knot(&mut self, var: core::Var) -> (Layout, Atom) {
        let (layout, blank) = self.assigned_layout(var);
        (layout, self.code.op(Op::Alloc(layout), &blank, Ty::Ptr))
    }

    /// The group reaches each of its thunks through a record from `new_record`, which is assigned before any runs.
    pub fn recursive(&mut self, group: &[(core::Var, Expr)], new_record: fn(&mut Self, core::Var) -> (Layout, Atom)) {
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
