//! The slots outside the young generation that may point into it. `tertium_remember` appends to the buffer.

use super::young::Region;
use crate::abi::WORD;
use crate::object::Slot;

const FIRST_CAPACITY: usize = 1 << 12;

pub struct Remembered {
    /// The address of the first free entry.
    pub next: usize,
    pub end: usize,
    /// Its length is brought up to date only by `edit`.
    buffer: Vec<Slot>,
    region: Region,
}

impl Remembered {
    pub fn new(region: Region) -> Remembered {
        let buffer = Vec::new();
        let start = buffer.as_ptr() as usize;
        Remembered { next: start, end: start, buffer, region }
    }

    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Vec<Slot>) -> T) -> T {
        // SAFETY: the entries up to `next` have been written.
        unsafe { self.buffer.set_len((self.next - self.buffer.as_ptr() as usize) / WORD) };
        let result = edit(&mut self.buffer);
        let start = self.buffer.as_mut_ptr() as usize;
        (self.next, self.end) = (start + self.buffer.len() * WORD, start + self.buffer.capacity() * WORD);
        result
    }

    #[inline(always)]
    pub fn add_if_young(&mut self, slot: Slot) {
        if self.region.contains(slot.get()) {
            self.add(slot);
        }
    }

    #[inline]
    pub fn add(&mut self, slot: Slot) {
        if self.next == self.end {
            self.make_room();
        }
        Slot(self.next).set(slot.0);
        self.next += WORD;
    }

    /// Drops repeats and slots that are no longer of interest, so the buffer grows with the heap and not with time.
    #[cold]
    fn make_room(&mut self) {
        let region = self.region;
        self.edit(|slots| {
            slots.retain(|slot| region.contains(slot.get()));
            slots.sort_unstable();
            slots.dedup();
            slots.reserve(FIRST_CAPACITY.max(3 * slots.len()));
        });
    }
}
