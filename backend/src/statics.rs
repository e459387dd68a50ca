//! The static objects of a program, laid out as one block of data.

use crate::error::{Error, Result};
use crate::layout::{Field, Shape, Shapes, as_held};
use crate::raising::Sites;
use cranelift_entity::SecondaryMap;
use tertium_cps::ir::{Atom, Contents, Func, LayoutDef, Program, Static};
use tertium_runtime::abi::{Header, Kind, READABLE_BEYOND, WORD};

/// Code reaches data by 32-bit distances.
const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Copy)]
pub enum Address {
    Static(Static),
    Code(Func),
}

#[derive(Default)]
pub struct Statics {
    pub bytes: Vec<u8>,
    /// Where each object starts, unless it is imported.
    pub offsets: SecondaryMap<Static, usize>,
    /// The words that hold addresses.
    pub addresses: Vec<(usize, Address)>,
    /// The objects that can come to point into the heap.
    pub roots: Vec<Static>,
}

impl Statics {
    pub fn of(program: &Program, shapes: &Shapes, sites: &Sites) -> Result<Statics> {
        let mut statics = Statics::default();
        for (id, object) in &program.statics {
            statics.offsets[id] = statics.bytes.len();
            statics.push_object(program, &object.contents, shapes, sites)?;
            if let Contents::Record(layout, _) | Contents::Sequence(layout, _) = object.contents
                && can_come_to_point(&program.types.layouts[layout])
            {
                statics.roots.push(id);
            }
            statics.bytes.resize(statics.bytes.len().next_multiple_of(WORD), 0);
            if statics.bytes.len() > MAX_BYTES {
                return Err(Error::Limit(format!("the program's constants pass the limit of {MAX_BYTES} bytes")));
            }
        }
        statics.bytes.extend([0; READABLE_BEYOND]);
        Ok(statics)
    }

    fn push_object(&mut self, program: &Program, contents: &Contents, shapes: &Shapes, sites: &Sites) -> Result<()> {
        match contents {
            Contents::Record(layout, _) if program.types.layouts[*layout].bare => {}
            Contents::Record(layout, atoms) => {
                let (start, shape) = (self.bytes.len(), &shapes[*layout]);
                self.push_fields(program, shape, atoms, sites)?;
                self.bytes[start..][..WORD].copy_from_slice(&shape.header.0.to_le_bytes());
            }
            Contents::Sequence(layout, atoms) => {
                let shape = &shapes[*layout];
                let elements = atoms.chunks(shape.fields.len().max(1));
                self.start_sequence(shape.header, elements.len());
                for element in elements {
                    self.push_fields(program, shape, element, sites)?;
                }
            }
            Contents::Bytes(bytes) => {
                self.start_sequence(Header::new(Kind::Sequence, 1, 0, 0), bytes.len());
                self.bytes.extend_from_slice(bytes);
            }
            Contents::Imported(_) => {}
            Contents::Closure(..) => return Err(Error::Internal("a static closure was not converted".into())),
        }
        Ok(())
    }

    fn start_sequence(&mut self, header: Header, length: usize) {
        self.bytes.extend([header.0, length as u64].into_iter().flat_map(u64::to_le_bytes));
    }

    fn push_fields(&mut self, program: &Program, shape: &Shape, atoms: &[Atom], sites: &Sites) -> Result<()> {
        let start = self.bytes.len();
        self.bytes.resize(start + shape.size, 0);
        shape
            .fields
            .iter()
            .zip(atoms)
            .try_for_each(|(&field, &atom)| self.set_field(start, field, as_held(program, atom), sites))
    }

    fn set_field(&mut self, start: usize, field: Field, atom: Atom, sites: &Sites) -> Result<()> {
        let at = start + field.offset;
        let mut address = |address| {
            self.addresses.push((at, address));
            0
        };
        let bits = match atom {
            Atom::Int(number) => number as u64,
            Atom::Real(bits) => bits,
            Atom::Blank => 0,
            Atom::Site(position) => sites.value(position) as u64,
            Atom::Real32(bits) | Atom::Immediate(bits) => bits.into(),
            Atom::Static(object) => address(Address::Static(object)),
            Atom::Code(function) => address(Address::Code(function)),
            Atom::Var(var) => return Err(Error::Internal(format!("a static object holds the variable {var}"))),
        };
        self.bytes[at..][..field.bytes()].copy_from_slice(&bits.to_le_bytes()[..field.bytes()]);
        Ok(())
    }
}

fn can_come_to_point(layout: &LayoutDef) -> bool {
    layout.mutable && layout.fields.iter().any(|ty| ty.is_pointer())
}
