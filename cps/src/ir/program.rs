//! A whole program, with its static objects and the foreign functions that it calls.

use super::atom::Atom;
use super::exit::Callee;
use super::function::{Function, Linkage};
use super::ids::{Foreign, Func, Layout, Place, Signature, Static};
use super::op::{Field, Op};
use super::position::{InlinedCalls, PlaceDef, Position};
use super::types::{Ty, Types, Tys};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tertium_core::Name;

#[derive(Clone, Default)]
pub struct Program {
    pub types: Types,
    pub functions: PrimaryMap<Func, Function>,
    pub statics: PrimaryMap<Static, StaticObject>,
    pub foreigns: PrimaryMap<Foreign, ForeignDef>,
    pub places: PrimaryMap<Place, PlaceDef>,
    pub inlined: InlinedCalls,
    /// Takes nothing and returns nothing.
    pub main: Option<Func>,
    pub world: World,
    pub stage: Stage,
    /// Whether the rounding mode may change while the program runs.
    pub rounding_varies: bool,
    /// Whether the length of every sequence fits a signed integer of 32 bits.
    pub short_sequences: bool,
    /// The exception that forcing a running thunk raises, until the code that does is written.
    pub(crate) black_hole: Option<Atom>,
    /// The static objects that have no identity, by their contents.
    interned: FxHashMap<Contents, Static>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum World {
    /// The program is whole.
    #[default]
    Closed,
    /// It is one entry of the REPL, and shares its heap with code that the compiler cannot see.
    Open,
}

/// How far the program has come, which decides the operations that it may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Converted,
    /// Closures and thunks are objects that start with their code.
    Closed,
    /// Forcing is tests and loads. No code may move any more.
    Expanded,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StaticObject {
    pub linkage: Linkage,
    pub contents: Contents,
}

/// The atoms here are never variables, and no static object is a thunk. A mutable one is a root of the heap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Contents {
    Record(Layout, Vec<Atom>),
    /// The fields of each element in turn.
    Sequence(Layout, Vec<Atom>),
    Bytes(Arc<[u8]>),
    /// Only before closure conversion.
    Closure(Signature, Func, Vec<Atom>),
    Imported(Layout),
}

/// A function of the runtime. It cannot raise, allocate in the heap or collect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ForeignDef {
    pub name: Name,
    pub params: Tys,
    pub result: Option<Ty>,
    pub effect: ForeignEffect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ForeignEffect {
    /// Its result depends on its arguments alone.
    Pure,
    /// On the rounding mode too.
    Rounds,
    Any,
}

impl Contents {
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Contents::Record(_, atoms) | Contents::Sequence(_, atoms) | Contents::Closure(_, _, atoms) => atoms,
            Contents::Bytes(_) | Contents::Imported(_) => &[],
        }
    }

    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Contents::Record(_, atoms) | Contents::Sequence(_, atoms) | Contents::Closure(_, _, atoms) => atoms,
            Contents::Bytes(_) | Contents::Imported(_) => &mut [],
        }
    }

    pub fn ty(&self, types: &Types) -> Ty {
        match *self {
            Contents::Record(layout, _) | Contents::Sequence(layout, _) | Contents::Imported(layout) => {
                types.of_layout(layout)
            }
            Contents::Bytes(_) => Ty::BYTES,
            Contents::Closure(signature, ..) => Ty::Closure(signature),
        }
    }

    /// The object that the operation makes, if its operands are constants and it has no identity.
    pub(crate) fn made_by(op: &Op, types: &Types) -> Option<Contents> {
        let constants = |atoms: &[Atom]| atoms.iter().all(|atom| atom.is_constant()).then(|| atoms.to_vec());
        match *op {
            Op::Alloc { layout, ref fields } if !types.layouts[layout].has_identity() => {
                Some(Contents::Record(layout, constants(fields)?))
            }
            Op::Closure { signature, function, ref held } => {
                Some(Contents::Closure(signature, function, constants(held)?))
            }
            Op::Ready { lazy, value } => {
                Some(Contents::Record(types.lazies[lazy].value.ready_layout()?, constants(&[value])?))
            }
            _ => None,
        }
    }
}

impl Program {
    /// Whether a call might return twice.
    pub fn may_reenter(&self) -> bool {
        let mut calls = self.functions.values().flat_map(Function::calls);
        self.world == World::Open || calls.any(|call| matches!(call.callee, Callee::Capture { .. }))
    }

    pub fn field_type(&self, field: Field) -> Ty {
        self.types.layouts[field.layout].fields[field.index as usize]
    }

    /// The places of the position in words, innermost first.
    pub fn describe(&self, position: Position) -> String {
        let caller = |inner: &Position| inner.inlined_at.expand().map(|call| self.inlined[call]);
        let places = std::iter::successors(Some(position), caller).filter_map(|frame| frame.place.expand());
        let places: Vec<String> = places.map(|place| self.places[place].to_string()).collect();
        places.join(", in ")
    }

    /// The static object with these contents, shared by all who ask for them.
    pub(crate) fn constant(&mut self, contents: Contents) -> Static {
        self.known_constant(&contents).unwrap_or_else(|| {
            let object = self.new_static(contents.clone());
            self.interned.insert(contents, object);
            object
        })
    }

    pub(crate) fn known_constant(&self, contents: &Contents) -> Option<Static> {
        self.interned.get(contents).copied()
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Static {
        self.constant(Contents::Bytes(bytes.into()))
    }

    /// A static object with an identity of its own.
    pub fn new_static(&mut self, contents: Contents) -> Static {
        self.statics.push(StaticObject { linkage: Linkage::Local, contents })
    }

    /// Changes a static object in place. If it is shared, it is found by its new contents from now on.
    pub(crate) fn rewrite_static(&mut self, id: Static, contents: Contents) {
        let before = std::mem::replace(&mut self.statics[id].contents, contents.clone());
        if self.interned.get(&before) == Some(&id) {
            self.interned.remove(&before);
            self.interned.insert(contents, id);
        }
    }

    pub(crate) fn forget_constants(&mut self) {
        self.interned.clear();
    }
}
