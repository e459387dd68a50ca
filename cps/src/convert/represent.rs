//! How the values of each type are held. That depends on the type alone, so separately compiled code agrees.
//!
//! A small tuple is spread over several values wherever it occurs, and a datatype of one constructor is its payload.

use super::*;
use tertium_core::Datatype;

/// A tuple of more values than this is one pointer to a record, which is cheaper to copy.
const MOST_UNBOXED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DataShape {
    /// No constructor has a payload: an `Int`.
    Enumeration,
    /// The one constructor's payload, if any.
    Transparent,
    /// A `Ptr`, with this many constructors of each sort.
    Boxed { immediates: usize, objects: usize },
}

/// What a layout is for, together with a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A record of a tuple's parts.
    Tuple,
    Constructor(u32),
    /// A record of one value, for a place that holds one pointer.
    Box,
    Ref,
    Elements,
}

#[derive(Default)]
pub struct Representations {
    flat: FxHashMap<Type, Tys>,
    shapes: FxHashMap<Datatype, DataShape>,
    layouts: FxHashMap<(Role, Type), Layout>,
}

impl Conversion<'_> {
    /// The values that hold the type.
    pub fn flat(&mut self, ty: Type) -> Tys {
        if let Some(known) = self.representations.flat.get(&ty) {
            return known.clone();
        }
        let flat = match self.cx.types[ty] {
            TypeKind::Int(_) => smallvec![Ty::Int],
            TypeKind::Real => smallvec![Ty::Real],
            TypeKind::Real32 => smallvec![Ty::Real32],
            TypeKind::Var(_) => Tys::new(),
            TypeKind::Tuple(_) => {
                Some(self.spread(ty)).filter(|all| all.len() <= MOST_UNBOXED).unwrap_or(smallvec![Ty::Ptr])
            }
            TypeKind::Data(..) => match self.shape(ty) {
                DataShape::Enumeration => smallvec![Ty::Int],
                DataShape::Transparent => {
                    self.cx.types.payload(ty, 0).map(|payload| self.flat(payload)).unwrap_or_default()
                }
                DataShape::Boxed { .. } => smallvec![Ty::Ptr],
            },
            _ => smallvec![Ty::Ptr],
        };
        self.representations.flat.insert(ty, flat.clone());
        flat
    }

    pub fn parts(&self, ty: Type) -> SmallVec<[Type; 8]> {
        self.cx.types[ty].children().collect()
    }

    /// The values that hold a tuple's parts.
    fn spread(&mut self, tuple: Type) -> Tys {
        self.parts(tuple).into_iter().flat_map(|part| self.flat(part)).collect()
    }

    /// The record of a type that is a large tuple.
    pub fn tuple_layout(&mut self, ty: Type) -> Option<Layout> {
        if let Some(&layout) = self.representations.layouts.get(&(Role::Tuple, ty)) {
            return Some(layout);
        }
        let boxed = matches!(self.cx.types[ty], TypeKind::Tuple(_)) && self.spread(ty).len() > MOST_UNBOXED;
        boxed.then(|| self.layout(Role::Tuple, ty))
    }

    pub fn shape(&mut self, ty: Type) -> DataShape {
        let TypeKind::Data(datatype, _) = self.cx.types[ty] else { return DataShape::Transparent };
        if let Some(&known) = self.representations.shapes.get(&datatype) {
            return known;
        }
        let constructors = self.cx.types.constructors(ty);
        let immediates = (0..constructors.len()).filter(|&index| self.is_immediate(ty, index as u32)).count();
        let shape = match constructors {
            [only] if !only.payload.is_some_and(|payload| self.embeds(payload, datatype, &mut Vec::new())) => {
                DataShape::Transparent
            }
            _ if constructors.iter().all(|constructor| constructor.payload.is_none()) => DataShape::Enumeration,
            _ => DataShape::Boxed { immediates, objects: constructors.len() - immediates },
        };
        self.representations.shapes.insert(datatype, shape);
        shape
    }

    pub fn is_immediate(&self, ty: Type, constructor: u32) -> bool {
        constructor < IMMEDIATE_LIMIT && self.cx.types.constructors(ty)[constructor as usize].payload.is_none()
    }

    /// Whether a value of the type might contain one of the datatype with no pointer in between.
    fn embeds(&self, ty: Type, datatype: Datatype, seen: &mut Vec<Datatype>) -> bool {
        match &self.cx.types[ty] {
            TypeKind::Tuple(parts) => parts.iter().any(|&part| self.embeds(part, datatype, seen)),
            TypeKind::Data(found, _) if *found == datatype => true,
            TypeKind::Data(found, arguments) => {
                let [only] = self.cx.types.constructors(ty) else { return false };
                let payload = only.payload.filter(|_| !seen.contains(found));
                seen.extend(payload.map(|_| *found));
                arguments.iter().copied().chain(payload).any(|part| self.embeds(part, datatype, seen))
            }
            _ => false,
        }
    }

    /// The record that a constructor's payload would be, if the constructor holds that record's fields itself. It does
    /// when it is declared with a tuple: a payload that only happens to be one is more likely to be passed on whole.
    pub fn absorbed_tuple(&mut self, ty: Type, constructor: u32) -> Option<Layout> {
        let declared = self.cx.types.constructors(ty)[constructor as usize].payload?;
        let payload = self.cx.types.payload(ty, constructor)?;
        self.tuple_layout(payload).filter(|_| matches!(self.cx.types[declared], TypeKind::Tuple(_)))
    }

    /// The type whose representation this one has, if it merely wraps one value.
    pub fn unwrapped(&mut self, ty: Type) -> Type {
        let inner = match self.cx.types[ty].clone() {
            TypeKind::Data(..) if self.shape(ty) == DataShape::Transparent => self.cx.types.payload(ty, 0),
            TypeKind::Tuple(_) if self.spread(ty).len() == 1 => {
                self.parts(ty).into_iter().find(|&part| !self.flat(part).is_empty())
            }
            _ => None,
        };
        inner.map_or(ty, |inner| self.unwrapped(inner))
    }

    pub fn layout(&mut self, role: Role, ty: Type) -> Layout {
        if let Some(&known) = self.representations.layouts.get(&(role, ty)) {
            return known;
        }
        let definition = match role {
            Role::Tuple => LayoutDef { product: true, ..LayoutDef::record("tuple", self.spread(ty)) },
            Role::Box => LayoutDef::record("box", self.flat(ty)),
            Role::Ref => LayoutDef { kind: ObjectKind::Cell, mutable: true, ..LayoutDef::record("ref", self.flat(ty)) },
            Role::Elements => {
                let element = self.unwrapped(ty);
                let is_byte =
                    self.shape(element) == DataShape::Enumeration && self.cx.types.constructors(element).len() <= 256;
                let width = match self.cx.types[element] {
                    TypeKind::Int(width) => width,
                    _ if is_byte => Width::U8,
                    _ => Width::I64,
                };
                let record = LayoutDef::record("elements", self.flat(ty));
                LayoutDef { kind: ObjectKind::Sequence, mutable: true, width, ..record }
            }
            Role::Constructor(tag) => {
                let fields = match self.absorbed_tuple(ty, tag) {
                    Some(tuple) => self.program.layouts[tuple].fields.clone(),
                    None => self.cx.types.payload(ty, tag).map(|payload| self.flat(payload)).unwrap_or_default(),
                };
                LayoutDef {
                    tag,
                    ..LayoutDef::record(self.cx.types.constructors(ty)[tag as usize].name.clone(), fields)
                }
            }
        };
        let layout = self.program.layouts.push(definition);
        self.representations.layouts.insert((role, ty), layout);
        layout
    }
}
