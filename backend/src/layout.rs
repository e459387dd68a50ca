//! Where the fields of objects lie.

use crate::error::{Error, Result};
use cranelift_entity::PrimaryMap;
use std::cmp::Reverse;
use tertium_cps::ir::{Atom, Contents, Layout, LayoutDef, ObjectKind, Program, Ty};
use tertium_runtime::abi::{Header, Kind, WORD};

pub type Shapes = PrimaryMap<Layout, Shape>;

pub struct Shape {
    pub header: Header,
    /// The bytes of a record, or of one element of a sequence. A bare constructor has none.
    pub size: usize,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub ty: Ty,
    /// From the start of the record or element.
    pub offset: usize,
}

impl Field {
    pub fn bytes(self) -> usize {
        bytes(self.ty)
    }
}

fn bytes(ty: Ty) -> usize {
    match ty {
        Ty::Narrow(width) => width.bits() as usize / 8,
        Ty::Real32 => 4,
        _ => WORD,
    }
}

fn kind(kind: ObjectKind) -> Kind {
    match kind {
        ObjectKind::Record => Kind::Record,
        ObjectKind::Cell => Kind::Cell,
        ObjectKind::Sequence => Kind::Sequence,
        ObjectKind::Thunk => Kind::Thunk,
    }
}

pub fn shapes(program: &Program) -> Result<Shapes> {
    program.types.layouts.values().map(Shape::of).collect()
}

impl Shape {
    fn of(layout: &LayoutDef) -> Result<Shape> {
        let is_sequence = layout.kind == ObjectKind::Sequence;
        let pointers = layout.fields.iter().filter(|ty| ty.is_pointer()).count();
        let raw = layout.fields.len() - pointers;
        // The header of a sequence counts bytes where that of a record counts words.
        let most_raw = if is_sequence { Header::MAX_FIELDS / WORD } else { Header::MAX_FIELDS };
        for (count, limit, what) in [(raw, most_raw, "numbers"), (pointers, Header::MAX_FIELDS, "pointers")] {
            if count > limit {
                let name = &layout.name;
                return Err(Error::Limit(format!(
                    "an object (`{name}`) holds {count} {what}, and the limit on the fields of one object is {limit}"
                )));
            }
        }

        // Placed from the widest down, every number is aligned.
        let mut fields: Vec<Field> = layout.fields.iter().map(|&ty| Field { ty, offset: 0 }).collect();
        let mut order: Vec<&mut Field> = fields.iter_mut().collect();
        order.sort_by_key(|field| (field.ty.is_pointer(), Reverse(field.bytes())));
        let (mut end, mut alignment) = if is_sequence { (0_usize, 1) } else { (WORD, WORD) };
        for field in order {
            field.offset = end.next_multiple_of(field.bytes());
            end = field.offset + field.bytes();
            alignment = alignment.max(field.bytes());
        }
        let size = end.next_multiple_of(alignment);
        let raw = if is_sequence { size - pointers * WORD } else { size / WORD - 1 - pointers };
        let header = Header::new(kind(layout.kind), raw, pointers, layout.tag);
        Ok(Shape { header, size: if layout.bare { 0 } else { size }, fields })
    }
}

/// The constant as the machine holds it: for a bare constructor, that is its payload.
pub fn as_held(program: &Program, constant: Atom) -> Atom {
    match constant {
        Atom::Static(object)
            if let Contents::Record(layout, fields) = &program.statics[object].contents
                && program.types.layouts[*layout].bare =>
        {
            as_held(program, fields[0])
        }
        _ => constant,
    }
}
