//! One collection, by Cheney's algorithm with two destinations.
//!
//! What the top of the stack reaches in the nursery goes to the survivor space while that has room. All else goes to
//! the old generation: what has survived before, and what only old objects or deep frames reach.

use super::large::LargeObjects;
use super::old::OVERRUN;
use super::remembered::Remembered;
use super::spaces::Spaces;
use super::young::Region;
use crate::abi::{Kind, WORD};
use crate::object::call_sites::CallSites;
use crate::object::frames::for_each_frame_slot;
use crate::object::{Object, Slot};
use crate::stack::Stack;
use std::ops::Range;

/// Where and how a collection copies.
pub struct Plan {
    /// The old objects that move. Only a major collection has any.
    pub condemned: Range<usize>,
    pub survivor_room: Range<usize>,
    /// How many frames stay above the watermark.
    pub top_frames: usize,
}

/// Addresses, in the form that tests fastest.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    length: usize,
}

impl Span {
    fn new(range: &Range<usize>) -> Span {
        Span { start: range.start, length: range.len() }
    }

    #[inline(always)]
    fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.length
    }
}

struct Copier<'a, const MAJOR: bool> {
    young: Region,
    condemned: Span,
    large_addresses: Span,
    nursery_floor: usize,
    old_top: usize,
    survivor_top: usize,
    survivor_limit: usize,
    large: &'a mut LargeObjects,
    sites: &'a CallSites,
}

/// Copies to the top of `heap.old` and to the survivor room, and gives the end of the survivors.
pub fn collect<const MAJOR: bool>(heap: &mut Spaces, stack: &mut Stack, roots: &mut [usize], plan: &Plan) -> usize {
    let seen = stack.lift_watermark();
    let watermark = stack.link_beneath(plan.top_frames, seen);
    let large_addresses = if MAJOR { heap.large.prepare() } else { 0..0 };
    let mut copier = Copier::<MAJOR> {
        young: heap.young.region(),
        condemned: Span::new(&plan.condemned),
        large_addresses: Span::new(&large_addresses),
        nursery_floor: heap.young.nursery_floor(),
        old_top: heap.old.top,
        survivor_top: plan.survivor_room.start,
        survivor_limit: plan.survivor_room.end.saturating_sub(OVERRUN),
        large: &mut heap.large,
        sites: &stack.sites,
    };

    // These come first, since they must not be left pointing to a survivor.
    copier.tenure_frames(watermark..if MAJOR { stack.barrier } else { seen });

    for root in roots.iter_mut().chain([&mut stack.segment]) {
        *root = copier.forward::<true>(*root);
    }
    for_each_frame_slot(&stack.sites, stack.top..watermark, 0, |slot| slot.set(copier.forward::<true>(slot.get())));
    copier.scan_survivors(plan.survivor_room.start);

    let survivors = plan.survivor_room.start..copier.survivor_top;
    if MAJOR {
        heap.remembered.edit(Vec::clear);
        heap.statics.iter().for_each(|&object| copier.scan_in_place(object, &mut heap.remembered));
    } else {
        heap.remembered.edit(|slots| copier.update_remembered(slots, Span::new(&survivors)));
    }
    let mut scanned = copier.scan_old(heap.old.top, &mut heap.remembered);
    while let Some(object) = copier.large.next_pending() {
        copier.scan_in_place(object, &mut heap.remembered);
        scanned = copier.scan_old(scanned, &mut heap.remembered);
    }
    heap.old.top = scanned;
    heap.weak.update(MAJOR, copier.young, |value| copier.survivor(value));
    stack.plant_watermark(watermark);
    survivors.end
}

impl<const MAJOR: bool> Copier<'_, MAJOR> {
    #[inline(always)]
    fn moves(&mut self, value: usize) -> bool {
        if MAJOR && self.condemned.contains(value) || self.young.contains(value) {
            return true;
        }
        if MAJOR && self.large_addresses.contains(value) {
            self.large.mark(value);
        }
        false
    }

    /// Where the value is after this collection. It may stay young only if `AGE` is set.
    #[inline(always)]
    fn forward<const AGE: bool>(&mut self, mut value: usize) -> usize {
        while self.moves(value) {
            let object = Object(value);
            let header = object.header();
            if header.0 & 1 == 0 {
                return header.0 as usize;
            } else if header.is_plain() {
                return self.copy::<AGE>(object, header.record_size());
            } else if !header.is(Kind::Evaluated) {
                return self.copy::<AGE>(object, object.size());
            }
            value = object.field(0).get();
        }
        value
    }

    /// Where the value is now that all has been copied, unless nothing reached it.
    fn survivor(&self, mut value: usize) -> Option<usize> {
        while MAJOR && self.condemned.contains(value) || self.young.contains(value) {
            let header = Object(value).header();
            if header.0 & 1 == 0 {
                return Some(header.0 as usize);
            }
            value = header.is(Kind::Evaluated).then(|| Object(value).field(0).get())?;
        }
        (!MAJOR || !self.large.is_unmarked(value)).then_some(value)
    }

    #[inline(always)]
    fn copy<const AGE: bool>(&mut self, object: Object, size: usize) -> usize {
        let stays_young = AGE
            && object.0 >= self.nursery_floor
            && (!MAJOR || self.young.contains(object.0))
            && self.survivor_top + size <= self.survivor_limit;
        let copy = Object(if stays_young { self.survivor_top } else { self.old_top });
        if stays_young {
            self.survivor_top += size;
        } else {
            self.old_top += size;
        }
        let mut offset = 0;
        loop {
            copy.at(offset).copy_pair_from(object.at(offset));
            copy.at(offset + 2 * WORD).copy_pair_from(object.at(offset + 2 * WORD));
            offset += OVERRUN;
            if offset >= size {
                break;
            }
        }
        object.at(0).set(copy.0);
        copy.0
    }

    #[inline(always)]
    fn update_old(&mut self, slot: Slot, remembered: &mut Remembered) {
        let value = self.forward::<false>(slot.get());
        slot.set(value);
        if self.young.contains(value) {
            remembered.add(slot);
        }
    }

    #[inline(never)]
    fn tenure_frames(&mut self, links: Range<usize>) {
        for_each_frame_slot(self.sites, links, 0, |slot| slot.set(self.forward::<false>(slot.get())));
    }

    #[inline(never)]
    fn scan_survivors(&mut self, mut next: usize) {
        while next < self.survivor_top {
            let object = Object(next);
            next += object.size();
            object.for_each_slot(self.sites, |slot| slot.set(self.forward::<true>(slot.get())));
        }
    }

    /// Keeps the slots that still point to young objects.
    #[inline(never)]
    fn update_remembered(&mut self, slots: &mut Vec<Slot>, survivors: Span) {
        slots.retain(|slot| {
            // A slot that is listed twice has been updated already.
            if survivors.contains(slot.get()) {
                return false;
            }
            slot.set(self.forward::<false>(slot.get()));
            survivors.contains(slot.get())
        });
    }

    #[inline(never)]
    fn scan_in_place(&mut self, object: Object, remembered: &mut Remembered) {
        object.for_each_slot(self.sites, |slot| self.update_old(slot, remembered));
    }

    /// Scans until nothing is left to scan, and gives the top.
    #[inline(never)]
    fn scan_old(&mut self, mut next: usize, remembered: &mut Remembered) -> usize {
        while next < self.old_top {
            let object = Object(next);
            let header = object.header();
            if header.is_plain() {
                let mut slot = object.field(header.raw()).0;
                next = slot + header.pointers() * WORD;
                while slot < next {
                    self.update_old(Slot(slot), remembered);
                    slot += WORD;
                }
            } else {
                next += object.size();
                self.scan_in_place(object, remembered);
            }
        }
        next
    }
}
