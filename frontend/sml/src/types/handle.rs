//! What stands for a type, or for a sequence of types, outside the arena.

use cranelift_entity::entity_impl;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ty(pub(super) u32);
entity_impl!(Ty, "ty");

pub type Rank = u32;

/// A sequence of types in the arena.
#[derive(Clone, Copy, Default)]
pub struct List {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl List {
    pub fn len(self) -> usize {
        self.len as usize
    }
}
