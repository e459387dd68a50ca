//! A space of the old generation, filled from its start.

use crate::abi::WORD;
use crate::system::{HUGE_PAGE, Mapping};
use std::ops::Range;

/// Every object is copied as if it had at least this size, so so many bytes past a space may be read or written.
pub const OVERRUN: usize = 4 * WORD;

#[derive(Default)]
pub struct Space {
    mapping: Mapping,
    pub top: usize,
}

impl Space {
    pub fn new(capacity: usize) -> Option<Space> {
        let mapping = Mapping::new(capacity + OVERRUN)?;
        mapping.prefer_huge_pages(mapping.start() + HUGE_PAGE / 4..mapping.end());
        Some(Space { top: mapping.start(), mapping })
    }

    pub fn objects(&self) -> Range<usize> {
        self.mapping.start()..self.top
    }

    pub fn used(&self) -> usize {
        self.objects().len()
    }

    pub fn room(&self) -> usize {
        (self.mapping.end() - self.top).saturating_sub(OVERRUN)
    }

    pub fn emptied(mut self) -> Space {
        self.top = self.mapping.start();
        self
    }
}
