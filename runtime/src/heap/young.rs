//! The young generation: two survivor spaces, then the nursery, which ends at the middle of the region.

use crate::abi::{MAX_INLINE_ALLOCATION, NURSERY_END, REGION_SHIFT, WORD};
use crate::system::PAGE;
use std::ops::Range;

/// Holds any one request.
const LEAST_NURSERY: usize = 2 * MAX_INLINE_ALLOCATION;
/// Stays in the cache, and is the size while little survives.
const CACHED_NURSERY: usize = 1 << 20;
const GREATEST_NURSERY: usize = 16 << 20;
/// The part of a nursery's size that a survivor space may hold.
const SURVIVOR_SHARE: usize = 4;

/// Tells young addresses from all others.
#[derive(Clone, Copy)]
pub struct Region(usize);

impl Region {
    #[inline(always)]
    pub fn contains(self, address: usize) -> bool {
        (address ^ self.0) >> REGION_SHIFT == 0
    }
}

pub struct Young {
    /// The heap pointer, while the runtime has it.
    pub pointer: usize,
    /// Where the heap pointer started.
    start: usize,
    end: usize,
    size: usize,
    greatest: usize,
    /// The objects that have survived one collection.
    pub survivors: Range<usize>,
    /// The start of the other survivor space.
    spare: usize,
}

impl Young {
    /// The greatest size of the nursery in a heap of this size.
    pub fn nursery_for(max_heap: usize) -> usize {
        1 << (max_heap / 8).clamp(LEAST_NURSERY, GREATEST_NURSERY).ilog2()
    }

    /// The bytes of the whole generation.
    pub fn extent(nursery: usize) -> usize {
        nursery + 2 * Young::survivor_space(nursery)
    }

    fn survivor_space(nursery: usize) -> usize {
        (nursery / SURVIVOR_SHARE).next_multiple_of(PAGE)
    }

    pub fn new(end: usize, greatest: usize) -> Young {
        debug_assert_eq!(end % (1 << REGION_SHIFT), NURSERY_END);
        let size = CACHED_NURSERY.min(greatest);
        let first = end - Young::extent(greatest);
        let spare = first + Young::survivor_space(greatest);
        Young { pointer: end - size, start: end - size, end, size, greatest, survivors: first..first, spare }
    }

    #[inline(always)]
    pub fn region(&self) -> Region {
        Region(self.end)
    }

    #[inline(always)]
    pub fn has_room(&self, bytes: usize) -> bool {
        bytes < self.end - self.pointer
    }

    /// What was allocated since the last collection.
    pub fn nursery(&self) -> Range<usize> {
        self.start..self.pointer
    }

    /// Young objects below this address have survived a collection.
    pub fn nursery_floor(&self) -> usize {
        self.end - self.greatest
    }

    pub fn used(&self) -> usize {
        self.nursery().len() + self.survivors.len()
    }

    pub fn capacity(&self) -> usize {
        Young::extent(self.greatest)
    }

    /// Where the next collection may put its survivors.
    pub fn survivor_room(&self) -> Range<usize> {
        self.spare..self.spare + self.size / SURVIVOR_SHARE
    }

    /// After a collection that filled the survivor room up to `end`.
    pub fn flip(&mut self, end: usize) {
        self.spare = std::mem::replace(&mut self.survivors, self.spare..end).start;
    }

    /// A larger nursery gives objects longer to die, and a smaller one stays in the cache.
    pub fn adapt(&mut self, survived: usize) {
        if survived > self.size / 8 {
            self.size = self.greatest.min(self.size * 2);
        } else if survived < self.size / 128 && self.size > CACHED_NURSERY {
            self.size /= 2;
        }
    }

    /// Empties the nursery.
    pub fn restart(&mut self) {
        self.restart_with(self.size - WORD);
    }

    /// Empties the nursery, leaving room for just so many bytes.
    pub fn restart_with(&mut self, bytes: usize) {
        self.start = self.end - bytes - WORD;
        self.pointer = self.start;
    }

    /// Makes the next heap check fail.
    pub fn exhaust(&mut self) {
        self.pointer = self.end - WORD;
    }
}
