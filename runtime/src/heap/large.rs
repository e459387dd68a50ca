//! Large sequences, each in a mapping of its own. They belong to the old generation and never move.

use crate::abi::READABLE_BEYOND;
use crate::object::Object;
use crate::system::Mapping;
use std::ops::Range;

/// So many bytes of spare mappings outlast a major collection, since the number in use between two varies.
const MOST_KEPT: usize = 4 << 20;

struct Block {
    mapping: Mapping,
    marked: bool,
}

#[derive(Default)]
pub struct LargeObjects {
    /// In the order of their addresses, from `prepare` to `sweep`.
    blocks: Vec<Block>,
    /// Marked, but not yet scanned.
    pending: Vec<Object>,
    /// What collections have freed. Using it again saves the page faults.
    spare: Vec<Mapping>,
    pub bytes: usize,
}

impl LargeObjects {
    /// Gives the address, and whether the memory is still zero.
    pub fn allocate(&mut self, bytes: usize) -> Option<(usize, bool)> {
        // Eight sizes to each power of two, so that one that has grown a little still finds a spare mapping.
        let size = (bytes + READABLE_BEYOND).next_multiple_of(1 << (bytes.ilog2() - 3));
        let spare = self.spare.iter().rposition(|mapping| (size..size * 3 / 2).contains(&mapping.size()));
        let mapping = match spare {
            Some(index) => self.spare.swap_remove(index),
            None => self.map(size)?,
        };
        let address = mapping.start();
        self.bytes += mapping.size();
        self.blocks.push(Block { mapping, marked: false });
        Some((address, spare.is_none()))
    }

    /// Gives up as much spare memory as it takes anew.
    fn map(&mut self, size: usize) -> Option<Mapping> {
        let mut released = 0;
        while released < size
            && let Some(mapping) = self.spare.pop()
        {
            released += mapping.size();
        }
        let mapping = Mapping::new(size)?;
        mapping.prefer_huge_pages(mapping.start()..mapping.end());
        Some(mapping)
    }

    /// Begins a major collection, and gives addresses that include all the objects.
    pub fn prepare(&mut self) -> Range<usize> {
        let mut kept = 0;
        self.spare.retain(|mapping| {
            kept += mapping.size();
            kept <= MOST_KEPT
        });
        self.blocks.sort_unstable_by_key(|block| block.mapping.start());
        let ends = self.blocks.first().zip(self.blocks.last());
        ends.map_or(0..0, |(first, last)| first.mapping.start()..last.mapping.start() + 1)
    }

    /// Ignores an address that is no large object's.
    #[inline(never)]
    pub fn mark(&mut self, address: usize) {
        if let Some(index) = self.find(address)
            && !std::mem::replace(&mut self.blocks[index].marked, true)
        {
            self.pending.push(Object(address));
        }
    }

    /// Whether the address is that of a large object which has not been marked.
    pub fn is_unmarked(&self, address: usize) -> bool {
        self.find(address).is_some_and(|index| !self.blocks[index].marked)
    }

    fn find(&self, address: usize) -> Option<usize> {
        self.blocks.binary_search_by_key(&address, |block| block.mapping.start()).ok()
    }

    pub fn release_spare(&mut self) {
        self.spare.clear();
    }

    pub fn next_pending(&mut self) -> Option<Object> {
        self.pending.pop()
    }

    pub fn sweep(&mut self) {
        let dead = self.blocks.extract_if(.., |block| !std::mem::take(&mut block.marked));
        self.spare.extend(dead.map(|block| block.mapping));
        self.bytes = self.blocks.iter().map(|block| block.mapping.size()).sum();
    }

    pub fn objects(&self) -> impl Iterator<Item = Object> {
        self.blocks.iter().map(|block| Object(block.mapping.start()))
    }

    /// The objects that `sweep` has freed, and whose memory is kept.
    pub fn freed(&self) -> impl Iterator<Item = Object> {
        self.spare.iter().map(|mapping| Object(mapping.start()))
    }
}
