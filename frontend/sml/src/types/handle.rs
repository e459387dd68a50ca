//! What stands for the things in the arena, outside it.

use cranelift_entity::entity_impl;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ty(pub(super) u32);
entity_impl!(Ty, "ty");

pub type Rank = u32;

/// A sequence of types in the arena.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct List {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl List {
    pub fn len(self) -> usize {
        self.len as usize
    }
}

/// What the specified type names in some schemes stand for (section 5.2).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Realisation(u32);
entity_impl!(Realisation, "realisation");
