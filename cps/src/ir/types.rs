//! Types, which say what a value may be. All are nominal, so they can be recursive and are compared by index.
//!
//! Conversion fills in a definition when the program first makes or uses a value of the type. One that is only passed
//! around keeps an empty definition, since a nested datatype reaches infinitely many others.

use super::ids::{Datatype, Layout, Lazy, Signature};
use cranelift_entity::PrimaryMap;
use smallvec::SmallVec;
use tertium_core::{Name, Width};

/// The runtime knows an exception that stands for a jump by this tag in its header.
pub const JUMP_TAG: u32 = 1;

pub type Tys = SmallVec<[Ty; 4]>;

/// Tuples are not values: conversion spreads the small ones over several, and makes objects of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// 64 bits. A truth value is 0 or 1.
    Int,
    /// An `Int` that lies in the range of a smaller width, which is all the room that objects give it. Conversion
    /// vouches for the range, so any integer may stand for any other.
    Narrow(Width),
    Real,
    Real32,
    /// The address of the entry code for the closures or thunks of this layout.
    Code(Layout),
    /// Always an object of this layout: a record, a reference or a sequence.
    Object(Layout),
    /// One of the datatype's constructors: an immediate, or an object of a layout that is its member.
    Data(Datatype),
    Closure(Signature),
    /// Resumed with a closure of this signature, which takes nothing and gives what the continuation waits for.
    Continuation(Signature),
    /// A thunk, or the value in its place. The collector can change the one into the other, so what a variable of this
    /// type points to is known only until the next allocation or call.
    Lazy(Lazy),
    /// A thunk of any type, of which only the state can be asked.
    AnyLazy,
    /// Where an exception was raised: nothing, bytes, or an object that only the runtime reads.
    Site,
}

impl Ty {
    pub const BYTES: Ty = Ty::Object(Layout::BYTES);
    pub const EXN: Ty = Ty::Data(Datatype::EXN);
    /// What every handler takes.
    pub const RAISED: [Ty; 2] = [Ty::EXN, Ty::Site];

    pub fn integer(width: Width) -> Ty {
        if width == Width::I64 { Ty::Int } else { Ty::Narrow(width) }
    }

    /// That of an integer.
    pub fn width(self) -> Option<Width> {
        match self {
            Ty::Int => Some(Width::I64),
            Ty::Narrow(width) => Some(width),
            _ => None,
        }
    }

    pub fn is_integer(self) -> bool {
        self.width().is_some()
    }

    /// The type with any integer in all its 64 bits.
    pub fn widened(self) -> Ty {
        if self.is_integer() { Ty::Int } else { self }
    }

    /// Whether the collector has to know of it.
    pub fn is_pointer(self) -> bool {
        !matches!(self, Ty::Int | Ty::Narrow(_) | Ty::Real | Ty::Real32 | Ty::Code(_))
    }

    /// A closure can also stand in the place of its thunk.
    pub fn may_be_called(self) -> bool {
        matches!(self, Ty::Closure(_) | Ty::Continuation(_) | Ty::Lazy(_))
    }

    pub fn is_lazy(self) -> bool {
        matches!(self, Ty::Lazy(_) | Ty::AnyLazy)
    }

    /// The record that a thunk becomes when it returns a number of this type.
    pub fn ready_layout(self) -> Option<Layout> {
        match self {
            Ty::Int | Ty::Narrow(_) => Some(Layout::READY_INT),
            Ty::Real => Some(Layout::READY_REAL),
            Ty::Real32 => Some(Layout::READY_REAL32),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectKind {
    /// A tuple, constructor, exception or closure.
    Record,
    /// A reference or an exception tag, which has an identity.
    Cell,
    /// An array or vector. Its layout's fields are those of one element.
    Sequence,
    /// A thunk that waits: its code, then what it captured.
    Thunk,
}

/// Each constructor and tuple type has a layout of its own, which lets analyses tell their fields apart. In memory
/// the numbers come first, from the widest down, and then the pointers; otherwise fields keep their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutDef {
    pub name: Name,
    pub kind: ObjectKind,
    /// The `Data`, `Closure` or `Lazy` type of which this is one form among others.
    pub member_of: Option<Ty>,
    /// Tells apart the constructors of a datatype.
    pub tag: u32,
    pub fields: Tys,
    /// Whether `Store` or `StoreElement` may change it. A mutable `Record` is a top-level variable or the knot of a
    /// recursive thunk: it is assigned once, before it is read.
    pub mutable: bool,
    /// A tuple of the source, which passes may spread over several values. Other records are there on purpose.
    pub tuple: bool,
    /// A constructor that needs no object: its one field, a pointer that cannot be taken for another constructor,
    /// stands for it. It has no tag to read, and no hole to fill.
    pub bare: bool,
}

impl LayoutDef {
    pub fn new(name: impl Into<Name>, kind: ObjectKind, fields: &[Ty]) -> LayoutDef {
        LayoutDef {
            name: name.into(),
            kind,
            member_of: None,
            tag: 0,
            fields: fields.into(),
            mutable: false,
            tuple: false,
            bare: false,
        }
    }

    pub fn record(name: impl Into<Name>, fields: &[Ty]) -> LayoutDef {
        LayoutDef::new(name, ObjectKind::Record, fields)
    }

    pub fn has_identity(&self) -> bool {
        self.mutable || self.kind != ObjectKind::Record
    }
}

/// Its other constructors are the layouts that are its members.
#[derive(Clone, Debug)]
pub struct DatatypeDef {
    pub name: Name,
    /// The constructors that have no payload, in rising order.
    pub immediates: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct SignatureDef {
    pub name: Name,
    pub params: Tys,
    pub results: Tys,
}

#[derive(Clone, Debug)]
pub struct LazyDef {
    pub name: Name,
    /// Never lazy itself, so that it cannot be mistaken for a thunk.
    pub value: Ty,
}

#[derive(Clone)]
pub struct Types {
    pub layouts: PrimaryMap<Layout, LayoutDef>,
    pub datatypes: PrimaryMap<Datatype, DatatypeDef>,
    pub signatures: PrimaryMap<Signature, SignatureDef>,
    pub lazies: PrimaryMap<Lazy, LazyDef>,
}

impl Default for Types {
    fn default() -> Types {
        let bytes = LayoutDef::new("bytes", ObjectKind::Sequence, &[Ty::Narrow(Width::U8)]);
        let layouts = [
            LayoutDef { mutable: true, ..bytes },
            LayoutDef::record("ready_int", &[Ty::Int]),
            LayoutDef::record("ready_real", &[Ty::Real]),
            LayoutDef::record("ready_real32", &[Ty::Real32]),
            LayoutDef::record("failure", &Ty::RAISED),
        ];
        Types {
            layouts: layouts.into_iter().collect(),
            datatypes: [DatatypeDef { name: "exn".into(), immediates: Vec::new() }].into_iter().collect(),
            signatures: PrimaryMap::new(),
            lazies: PrimaryMap::new(),
        }
    }
}

impl Types {
    /// The type of an object that is made in this layout.
    pub fn of_layout(&self, layout: Layout) -> Ty {
        self.layouts[layout].member_of.unwrap_or(Ty::Object(layout))
    }

    /// What stands in the place of a thunk that has returned.
    pub fn in_place(&self, lazy: Lazy) -> Ty {
        let value = self.lazies[lazy].value;
        value.ready_layout().map_or(value, Ty::Object)
    }

    /// Whether every value of the first type is one of the second.
    pub fn is_subtype(&self, narrow: Ty, wide: Ty) -> bool {
        match (narrow, wide) {
            _ if narrow.widened() == wide.widened() => true,
            (Ty::Lazy(_), _) => wide == Ty::AnyLazy,
            (_, Ty::Lazy(lazy)) => !self.in_place(lazy).is_lazy() && self.is_subtype(narrow, self.in_place(lazy)),
            _ => false,
        }
    }

    pub fn are_subtypes(&self, narrow: &[Ty], wide: &[Ty]) -> bool {
        narrow.len() == wide.len() && narrow.iter().zip(wide).all(|(&narrow, &wide)| self.is_subtype(narrow, wide))
    }

    /// The immediates that a value of the type can be, in rising order.
    pub fn immediates(&self, ty: Ty) -> &[u32] {
        match ty {
            Ty::Data(datatype) => &self.datatypes[datatype].immediates,
            Ty::Lazy(lazy) if !self.in_place(lazy).is_lazy() => self.immediates(self.in_place(lazy)),
            Ty::Site => &[0],
            _ => &[],
        }
    }
}
