//! What is known of mutable memory since the last call or join.

use crate::ir::{Atom, Element, Field, Op};

const MOST_REMEMBERED: usize = 16;

/// A field of a record, or of an element of a sequence.
#[derive(Clone, Copy, PartialEq)]
struct Address {
    field: Field,
    object: Atom,
    index: Option<Atom>,
}

impl Address {
    /// What the operation loads or stores.
    fn of(op: &Op) -> Option<Address> {
        match *op {
            Op::Load { field, object } | Op::Store { field, object, .. } | Op::Release { field, object } => {
                Some(Address { field, object, index: None })
            }
            Op::LoadElement { field, element: Element { sequence, index } }
            | Op::StoreElement { field, element: Element { sequence, index }, .. } => {
                Some(Address { field, object: sequence, index: Some(index) })
            }
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Memory(Vec<(Address, Atom)>);

impl Memory {
    fn add(&mut self, address: Address, value: Atom) {
        if self.0.len() == MOST_REMEMBERED {
            self.0.remove(0);
        }
        self.0.push((address, value));
    }

    pub fn read(&self, load: &Op) -> Option<Atom> {
        let wanted = Address::of(load)?;
        self.0.iter().find(|&&(address, _)| address == wanted).map(|&(_, value)| value)
    }

    /// From an operation that reads or creates, and its result.
    pub fn learn(&mut self, op: &Op, result: Atom) {
        if let Op::Alloc { layout, fields } = op {
            for (index, &value) in (0..).zip(fields) {
                self.add(Address { field: layout.field(index), object: result, index: None }, value);
            }
        } else if let Some(address) = Address::of(op) {
            self.add(address, result);
        }
    }

    /// By their types, objects of different layouts never overlap.
    pub fn write(&mut self, op: &Op) {
        let Some(written) = Address::of(op) else { return self.0.clear() };
        self.0.retain(|(address, _)| address.field != written.field);
        if let Op::Store { value, .. } | Op::StoreElement { value, .. } = *op {
            self.add(written, value);
        }
    }
}
