//! The source positions of a function's instructions, as Cranelift's source locations.

use cranelift_codegen::ir::SourceLoc;
use smallvec::SmallVec;
use tertium_cps::ir::{BlockDef, Position};

/// A location is twice an index of `Locations`. This bit marks an instruction for `peephole`: a return, a tail call, or
/// a branch that is the only reader of an overflow flag.
const MARK: u32 = 1;

#[derive(Default)]
pub struct Locations(Vec<Position>);

impl Locations {
    pub(super) fn of(&mut self, position: Position) -> SourceLoc {
        if self.0.last() != Some(&position) {
            self.0.push(position);
        }
        SourceLoc::new(2 * (self.0.len() as u32 - 1))
    }

    pub fn position(&self, location: SourceLoc) -> Position {
        self.0.get(location.bits() as usize / 2).copied().unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = (SourceLoc, Position)> {
        (0..).step_by(2).map(SourceLoc::new).zip(self.0.iter().copied())
    }
}

/// Those of the block's statements. One that a pass has made with no place takes that of what follows it.
pub(super) fn positions(block: &BlockDef) -> SmallVec<[Position; 16]> {
    let mut positions: SmallVec<[Position; 16]> = block.body.iter().map(|stmt| stmt.position).collect();
    let mut next = block.exit.as_call().map(|call| call.position).unwrap_or_default();
    for position in positions.iter_mut().rev() {
        if position.place.is_some() || next.place.is_none() {
            next = *position;
        }
        *position = next;
    }
    positions
}

pub(super) fn marked(location: SourceLoc) -> SourceLoc {
    SourceLoc::new(location.bits() | MARK)
}

pub fn is_marked(location: SourceLoc) -> bool {
    !location.is_default() && location.bits() & MARK != 0
}
