//! Reading and writing the fields and elements of objects.

use super::referent::Referent;
use super::state::{INT, Lowering, TRUSTED, Values, machine_type};
use crate::error::Result;
use crate::layout::Field;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};
use tertium_cps::ir::{self, Atom, Element, ElementCopy, Layout, Ty, Width};
use tertium_runtime::abi::{self, Header, WORD};

const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

impl Lowering<'_> {
    fn field(&self, field: ir::Field) -> Field {
        self.unit.shapes[field.layout].fields[field.index as usize]
    }

    /// Loads a field of the record or element that starts `start` bytes after `base`.
    pub(super) fn load_field(&mut self, field: Field, base: Value, start: usize) -> Value {
        let (ins, offset) = (self.ins(), (start + field.offset) as i32);
        match field.ty {
            Ty::Narrow(Width::I8) => ins.sload8(INT, TRUSTED, base, offset),
            Ty::Narrow(Width::U8) => ins.uload8(INT, TRUSTED, base, offset),
            Ty::Narrow(Width::I16) => ins.sload16(INT, TRUSTED, base, offset),
            Ty::Narrow(Width::U16) => ins.uload16(INT, TRUSTED, base, offset),
            Ty::Narrow(Width::I32) => ins.sload32(TRUSTED, base, offset),
            Ty::Narrow(Width::U32) => ins.uload32(TRUSTED, base, offset),
            ty => ins.load(machine_type(ty), TRUSTED, base, offset),
        }
    }

    /// Stores without the write barrier.
    pub(super) fn store_field(&mut self, field: Field, base: Value, start: usize, value: Value) {
        let (ins, offset) = (self.ins(), (start + field.offset) as i32);
        match (field.ty, field.bytes()) {
            (Ty::Narrow(_), 1) => ins.istore8(TRUSTED, value, base, offset),
            (Ty::Narrow(_), 2) => ins.istore16(TRUSTED, value, base, offset),
            (Ty::Narrow(_), 4) => ins.istore32(TRUSTED, value, base, offset),
            _ => ins.store(TRUSTED, value, base, offset),
        };
    }

    pub(super) fn update(
        &mut self,
        object: Atom,
        field: Field,
        (base, start): (Value, usize),
        new: Atom,
        replaces: bool,
    ) {
        if field.ty.is_pointer() {
            self.store_pointer(object, (base, start + field.offset), new, replaces);
        } else {
            let value = self.value(new);
            self.store_field(field, base, start, value);
        }
    }

    pub(super) fn load(&mut self, field: ir::Field, object: Atom) -> Value {
        let object = self.value(object);
        let is_bare = self.unit.program.types.layouts[field.layout].bare;
        if is_bare { object } else { self.load_field(self.field(field), object, 0) }
    }

    pub(super) fn store(&mut self, field: ir::Field, object: Atom, value: Atom) {
        let base = self.value(object);
        self.update(object, self.field(field), (base, 0), value, true);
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
    fn element(&mut self, layout: Layout, Element { sequence, index }: Element) -> (Value, usize) {
        let (sequence, size) = (self.value(sequence), self.unit.shapes[layout].size);
        if let Atom::Int(index @ 0..4096) = index {
            return (sequence, abi::ELEMENTS_OFFSET + index as usize * size);
        }
        let index = self.value(index);
        let offset = self.multiply_by(index, size as i64);
        (self.ins().iadd(sequence, offset), abi::ELEMENTS_OFFSET)
    }

    pub(super) fn load_element(&mut self, field: ir::Field, element: Element) -> Value {
        let (base, start) = self.element(field.layout, element);
        self.load_field(self.field(field), base, start)
    }

    pub(super) fn store_element(&mut self, field: ir::Field, element: Element, value: Atom) {
        let place = self.element(field.layout, element);
        self.update(element.sequence, self.field(field), place, value, true);
    }

    pub(super) fn common_bytes(&mut self, left: Element, right: Element) -> Value {
        let [left, right] = [left, right].map(|element| {
            let start = self.byte_place(element);
            self.ins().load(INT, UNALIGNED, start, abi::ELEMENTS_OFFSET as i32)
        });
        let different = self.ins().bxor(left, right);
        let common_bits = self.ins().ctz(different);
        self.ins().ushr_imm_u(common_bits, 3)
    }

    /// The address of a byte, less the offset of a sequence's elements.
    fn byte_place(&mut self, Element { sequence, index }: Element) -> Value {
        let (sequence, index) = (self.value(sequence), self.value(index));
        self.ins().iadd(sequence, index)
    }

    /// Most strings are short, and a call would cost more than copying them.
    pub(super) fn copy_elements(&mut self, copy: &ElementCopy) -> Result<()> {
        let &ElementCopy { layout, source, target, count } = copy;
        let args = &[source.sequence, source.index, target.sequence, target.index, count];
        if self.unit.shapes[layout].size != 1 || !self.unit.options.optimize {
            return self.call_foreign(Referent::CopyElements, args, None).map(drop);
        }
        let count = self.value(count);
        let [source, target] = [source, target].map(|element| self.byte_place(element));
        let (done, mut called) = (self.new_block(false), Ok(None));
        let long = self.aside(true, |this| {
            called = this.call_foreign(Referent::CopyElements, args, None);
            this.goto(done, &[]);
        });
        let is_long = self.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, count, 2 * WORD as i64);
        self.leave_if(is_long, long);
        for ty in [types::I64, types::I32, types::I8] {
            let copy = self.aside(false, |this| {
                this.copy_by_parts(ty, source, target, count);
                this.goto(done, &[]);
            });
            let fits = self.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, count, i64::from(ty.bytes()));
            self.leave_if(fits, copy);
        }
        self.goto(done, &[]);
        self.cursor.goto_bottom(done);
        called.map(drop)
    }

    /// Moves the first and the last part of this type, which may overlap, and of up to three bytes the middle one too.
    fn copy_by_parts(&mut self, ty: Type, source: Value, target: Value, count: Value) {
        let (first, last) = (abi::ELEMENTS_OFFSET as i32, abi::ELEMENTS_OFFSET as i32 - ty.bytes() as i32);
        let mut places = vec![(source, target, first)];
        let middle = (ty == types::I8).then(|| (self.ins().ushr_imm_u(count, 1), first));
        for (index, offset) in middle.into_iter().chain([(count, last)]) {
            places.push((self.ins().iadd(source, index), self.ins().iadd(target, index), offset));
        }
        let parts: Values =
            places.iter().map(|&(from, _, offset)| self.ins().load(ty, UNALIGNED, from, offset)).collect();
        for (part, (_, to, offset)) in parts.into_iter().zip(places) {
            self.ins().store(UNALIGNED, part, to, offset);
        }
    }
}
