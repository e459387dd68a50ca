//! Where the fields of objects lie.

use crate::error::{Error, Result};
use cranelift_entity::PrimaryMap;
use tertium_cps::ir::{Layout, LayoutDef, ObjectKind, Program, Ty, Width};
use tertium_runtime::abi::{Header, Kind, WORD};

pub type Shapes = PrimaryMap<Layout, Shape>;

pub struct Shape {
    pub header: Header,
    /// The bytes of a record, or of one element of a sequence.
    pub size: usize,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub ty: Ty,
    /// From the start of the record or element.
    pub offset: usize,
    /// How much of an `Int` is kept.
    pub width: Width,
}

impl Field {
    pub fn bytes(self) -> usize {
        match (self.ty, self.width) {
            (Ty::Real32, _) | (Ty::Int, Width::I32 | Width::U32) => 4,
            (Ty::Int, Width::I16 | Width::U16) => 2,
            (Ty::Int, Width::I8 | Width::U8) => 1,
            _ => WORD,
        }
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
        let packed = is_sequence && layout.fields.len() == 1;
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

        let start = if is_sequence { 0 } else { WORD };
        let (mut next_raw, mut next_pointer) = (start, start + raw * WORD);
        let width = if packed { layout.width } else { Width::I64 };
        let place = |&ty: &Ty| {
            let next = if ty.is_pointer() { &mut next_pointer } else { &mut next_raw };
            Field { ty, offset: std::mem::replace(next, *next + WORD), width }
        };
        let fields: Vec<Field> = layout.fields.iter().map(place).collect();
        let size = if packed { fields[0].bytes() } else { start + fields.len() * WORD };
        let raw = if is_sequence { size - pointers * WORD } else { raw };
        Ok(Shape { header: Header::new(kind(layout.kind), raw, pointers, layout.tag), size, fields })
    }
}
