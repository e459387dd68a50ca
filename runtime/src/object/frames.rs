//! Frames, on the stack or in a segment.
//!
//! A link is the address of a saved frame pointer and return address. It stands for the frame that it returns to,
//! whose stack pointer is just above it. The first of the two words is the next link.

use super::call_sites::CallSites;
use super::slot::Slot;
use crate::abi::WORD;
use std::ops::Range;

pub const LINK_SIZE: usize = 2 * WORD;

/// The return addresses at these links, which are stored `displacement` bytes from their own addresses.
pub fn return_addresses(links: Range<usize>, displacement: usize) -> impl Iterator<Item = usize> {
    let start = links.start;
    let stored = move |link: usize| Slot(link.wrapping_add(displacement));
    let within = move |link: usize| links.contains(&link).then_some(link);
    let first = within(start);
    std::iter::successors(first, move |&link| within(stored(link).get())).map(move |link| stored(link).at(WORD).get())
}

/// Visits the pointers in the frames of these links, which are stored `displacement` bytes from their own addresses.
#[inline(always)]
pub fn for_each_frame_slot(sites: &CallSites, links: Range<usize>, displacement: usize, mut visit: impl FnMut(Slot)) {
    let mut link = links.start;
    // In a deep stack, most frames are like the one before.
    let (mut known, mut slots) = (0, &[][..]);
    while link != links.end {
        let stored = link.wrapping_add(displacement);
        let return_address = Slot(stored + WORD).get();
        if return_address != known {
            (known, slots) = (return_address, sites.pointer_slots(return_address));
        }
        for &slot in slots {
            visit(Slot(stored + LINK_SIZE + slot as usize * WORD));
        }
        link = Slot(stored).get();
    }
}
