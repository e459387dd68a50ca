//! Frames in the heap. A segment holds the stack from one link up to another, where its next segment starts. It never
//! changes, and is copied back to the addresses that it came from.

use super::call_sites::CallSites;
use super::frames::{LINK_SIZE, for_each_frame_slot, return_addresses};
use super::slot::Slot;
use crate::abi::{Header, Kind, WORD};
use std::ops::Range;

// The header's tag is the size of the frames in bytes.
pub const NEXT: usize = WORD;
pub const LINK: usize = 2 * WORD;
pub const FRAMES: usize = 3 * WORD;

/// Segments grow from the first size to the second, going down. Re-entry copies only the top one, and a capture after
/// a return into any of them copies little again.
pub const SIZES: Range<usize> = 192..2048;

pub const fn header(frames: usize) -> Header {
    Header::new(Kind::Segment, 0, 0, frames as u32)
}

#[inline]
pub fn size(header: Header) -> usize {
    FRAMES + header.tag() as usize
}

#[inline(always)]
pub fn for_each_slot(segment: Slot, sites: &CallSites, mut visit: impl FnMut(Slot)) {
    visit(segment.at(NEXT));
    let link = segment.at(LINK).get();
    let links = link..link + Header(segment.get() as u64).tag() as usize;
    for_each_frame_slot(sites, links, (segment.0 + FRAMES).wrapping_sub(link), visit);
}

/// Those of the chain that starts with this segment, or of none if it is 0.
pub fn chain_return_addresses(first: usize) -> impl Iterator<Item = usize> {
    let segment = |address: usize| (address != 0).then_some(Slot(address));
    std::iter::successors(segment(first), move |earlier| segment(earlier.at(NEXT).get())).flat_map(|segment| {
        let link = segment.at(LINK).get();
        return_addresses(
            link..link + Header(segment.get() as u64).tag() as usize,
            (segment.0 + FRAMES).wrapping_sub(link),
        )
    })
}

/// At least the bytes that `write_all` needs for so many bytes of frames: of any two neighbours, the second did not
/// fit in the first.
#[inline]
pub fn room_for(frames: usize) -> usize {
    frames + FRAMES * (1 + 2 * (frames / SIZES.start))
}

/// Writes the frames of these links as a chain of segments that ends in `last`. Gives the address after them.
#[inline]
pub fn write_all(mut address: usize, links: Range<usize>, last: usize) -> usize {
    let (mut start, mut most) = (links.start, SIZES.start);
    while start != links.end {
        let end = if links.end - start <= most { links.end } else { last_link_within(start, most) };
        let segment = Slot(address);
        address += FRAMES + (end - start);
        segment.set(header(end - start).0 as usize);
        segment.at(NEXT).set(if end == links.end { last } else { address });
        segment.at(LINK).set(start);
        for offset in (0..end - start).step_by(LINK_SIZE) {
            segment.at(FRAMES + offset).copy_pair_from(Slot(start + offset));
        }
        (start, most) = (end, SIZES.end.min(most * 2));
    }
    address
}

/// It is never `start` itself. More than that many bytes of frames must follow.
fn last_link_within(start: usize, bytes: usize) -> usize {
    let mut end = Slot(start).get();
    while end - start < bytes && Slot(end).get() - start <= bytes {
        end = Slot(end).get();
    }
    end
}
