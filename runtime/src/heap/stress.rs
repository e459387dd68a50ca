//! What `--gc-stress` and `--gc-random` add to a collection: poison in freed memory, and a check of all that is live.

use super::spaces::Spaces;
use crate::abi::{Kind, WORD};
use crate::object::frames::for_each_frame_slot;
use crate::object::{Object, Slot};
use crate::stack::Stack;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A word of these is neither a header nor an address.
const POISON: u8 = 0xde;

pub fn poison(addresses: Range<usize>) {
    Slot(addresses.start).fill(POISON, addresses.len());
}

/// Panics unless every pointer leads to a sound object, and every young one is where a minor collection finds it.
pub fn check(heap: &mut Spaces, stack: &mut Stack, roots: &[usize]) {
    let remembered: FxHashSet<Slot> = heap.remembered.edit(|slots| slots.iter().copied().collect());
    let young = heap.young.region();
    let large = heap.large.objects().collect();
    let mut checker = Checker { heap, large, reached: heap.statics.iter().copied().collect(), pending: Vec::new() };
    checker.pending.extend(&heap.statics);

    roots.iter().chain([&stack.segment]).for_each(|&root| checker.reach(root, "a root"));
    let watermark = stack.lift_watermark();
    for_each_frame_slot(&stack.sites, stack.top..stack.barrier, 0, |slot| {
        assert!(slot.0 < watermark || !young.contains(slot.get()), "a young pointer lies beneath the watermark");
        checker.reach(slot.get(), "a frame");
    });
    stack.plant_watermark(watermark);

    while let Some(object) = checker.pending.pop() {
        object.for_each_slot(&stack.sites, |slot| {
            let missed = young.contains(slot.get()) && !young.contains(slot.0) && !remembered.contains(&slot);
            assert!(!missed, "the write barrier missed a store to an object with {:x?}", object.header());
            checker.reach(slot.get(), "an object");
        });
        if object.header().is(Kind::Evaluated) {
            let is_thunk = |value: Object| value.header().kind() as u8 & Kind::THUNK_BIT != 0;
            assert!(!Object::of(object.field(0).get()).is_some_and(is_thunk), "a thunk's value is a thunk");
        }
    }
}

struct Checker<'a> {
    heap: &'a Spaces,
    large: FxHashSet<Object>,
    reached: FxHashSet<Object>,
    pending: Vec<Object>,
}

impl Checker<'_> {
    fn reach(&mut self, value: usize, holder: &str) {
        let Some(object) = Object::of(value) else { return };
        let Spaces { young, old, .. } = self.heap;
        let space = [young.nursery(), young.survivors.clone(), old.objects()].into_iter().find(|s| s.contains(&value));
        let addressable = value.is_multiple_of(WORD) && value >> 56 == 0;
        let freed = space.is_none() && young.region().contains(value);
        assert!(addressable && !freed, "{holder} holds {value:#x}, which is no live address");
        let sound = object.header().0 & 1 == 1 && space.as_ref().is_none_or(|s| value + object.size() <= s.end);
        assert!(sound, "{holder} points to {:x?}, which starts no object", object.header());
        if (space.is_some() || self.large.contains(&object)) && self.reached.insert(object) {
            self.pending.push(object);
        }
    }
}
