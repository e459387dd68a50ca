//! Reading and writing the fields and elements of objects.

use super::*;
use crate::layout::Field;
use tertium_runtime::abi::{self, Header};

impl Lowering<'_> {
    fn field(&self, layout: Layout, field: u32) -> Field {
        self.unit.shapes[layout].fields[field as usize]
    }

    /// Loads a field of the record or element that starts `start` bytes after `base`.
    fn load_field(&mut self, field: Field, base: Value, start: usize) -> Value {
        let (ins, offset) = (self.ins(), (start + field.offset) as i32);
        match (field.ty, field.width) {
            (Ty::Int, Width::I8) => ins.sload8(INT, TRUSTED, base, offset),
            (Ty::Int, Width::U8) => ins.uload8(INT, TRUSTED, base, offset),
            (Ty::Int, Width::I16) => ins.sload16(INT, TRUSTED, base, offset),
            (Ty::Int, Width::U16) => ins.uload16(INT, TRUSTED, base, offset),
            (Ty::Int, Width::I32) => ins.sload32(TRUSTED, base, offset),
            (Ty::Int, Width::U32) => ins.uload32(TRUSTED, base, offset),
            (ty, _) => ins.load(machine_type(ty), TRUSTED, base, offset),
        }
    }

    /// Stores without the write barrier.
    pub(super) fn store_field(&mut self, field: Field, base: Value, start: usize, value: Value) {
        let (ins, offset) = (self.ins(), (start + field.offset) as i32);
        match (field.ty, field.bytes()) {
            (Ty::Int, 1) => ins.istore8(TRUSTED, value, base, offset),
            (Ty::Int, 2) => ins.istore16(TRUSTED, value, base, offset),
            (Ty::Int, 4) => ins.istore32(TRUSTED, value, base, offset),
            _ => ins.store(TRUSTED, value, base, offset),
        };
    }

    fn update(&mut self, object: Atom, field: Field, (base, start): (Value, usize), new: Atom, replaces: bool) {
        if field.ty == Ty::Ptr {
            self.store_pointer(object, (base, start + field.offset), new, replaces);
        } else {
            let value = self.value(new);
            self.store_field(field, base, start, value);
        }
    }

    pub(super) fn load(&mut self, layout: Layout, field: u32, object: Atom) -> Value {
        let object = self.value(object);
        self.load_field(self.field(layout, field), object, 0)
    }

    pub(super) fn store(&mut self, layout: Layout, field: u32, args: &[Atom]) {
        let object = self.value(args[0]);
        self.update(args[0], self.field(layout, field), (object, 0), args[1], true);
    }

    pub(super) fn become_in_place(&mut self, layout: Layout, args: &[Atom]) {
        let (object, header) = (self.value(args[0]), self.int(self.unit.shapes[layout].header.0 as i64));
        self.ins().store(TRUSTED, header, object, 0);
        self.update(args[0], self.field(layout, 0), (object, 0), args[1], false);
    }

    pub(super) fn tag(&mut self, object: Atom) -> Value {
        let object = self.value(object);
        let header = self.ins().load(INT, TRUSTED, object, 0);
        self.ins().ushr_imm_u(header, i64::from(Header::TAG_SHIFT))
    }

    pub(super) fn length(&mut self, sequence: Atom) -> Value {
        let sequence = self.value(sequence);
        self.ins().load(INT, TRUSTED, sequence, abi::LENGTH_OFFSET as i32)
    }

    /// An element's place, as a base and an offset.
    fn element(&mut self, layout: Layout, sequence: Atom, index: Atom) -> (Value, usize) {
        let (sequence, size) = (self.value(sequence), self.unit.shapes[layout].size);
        if let Atom::Int(index @ 0..4096) = index {
            return (sequence, abi::ELEMENTS_OFFSET + index as usize * size);
        }
        let index = self.value(index);
        let offset = self.multiply_by(index, size as i64);
        (self.ins().iadd(sequence, offset), abi::ELEMENTS_OFFSET)
    }

    pub(super) fn load_element(&mut self, layout: Layout, field: u32, args: &[Atom]) -> Value {
        let (base, start) = self.element(layout, args[0], args[1]);
        self.load_field(self.field(layout, field), base, start)
    }

    pub(super) fn store_element(&mut self, layout: Layout, field: u32, args: &[Atom]) {
        let place = self.element(layout, args[0], args[1]);
        self.update(args[0], self.field(layout, field), place, args[2], true);
    }
}
