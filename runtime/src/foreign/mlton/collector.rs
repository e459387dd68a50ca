//! Weak pointers, and what a program may ask of the collector. A value of any type comes as an array's one element.

use crate::abi::{ELEMENTS_OFFSET, MAX_INLINE_ALLOCATION};
use crate::foreign::view::Sequence;
use crate::heap::weak;
use crate::object::Object;
use rustc_hash::FxHashSet;

foreign! {
    /// A foreign function cannot collect. This gives the size of the array of bytes whose allocation now will.
    fn gc_request(context) -> i64 {
        context.heap.request_major();
        MAX_INLINE_ALLOCATION as i64
    }

    /// The optimiser cannot tell that this does nothing, so its argument lives until here.
    fn gc_touch(_, _object: Object) {}

    fn gc_release_spare(context) {
        context.heap.release_spare();
    }

    fn gc_set_messages(context, wanted: i64) {
        context.heap.reports_collections = wanted != 0;
    }

    /// The fields are those of `MLtonGC.statistics`.
    fn gc_statistics(context, mut fields: Sequence<u64>) {
        let it = context.heap.statistics;
        fields.copy_from_slice(&[it.bytes_allocated, it.bytes_live, it.most_bytes_live, it.minor_collections, it.major_collections]);
    }

    fn weak_fill(context, holder: Object, source: Object) {
        context.heap.spaces.weak.add(holder, source);
    }

    fn weak_read(context, holder: Object, target: Object) -> i64 {
        if weak::is_full(holder) {
            context.heap.copy_elements(holder, 0, target, 0, 1);
        }
        weak::is_full(holder).into()
    }

    fn weak_is_full(_, holder: Object) -> i64 {
        weak::is_full(holder).into()
    }

    /// Whether the two elements are held as the same words.
    fn values_are_same(_, pair: Object) -> i64 {
        let size = pair.header().element_size();
        (pair.at(ELEMENTS_OFFSET).bytes(size) == pair.at(ELEMENTS_OFFSET + size).bytes(size)).into()
    }

    /// The bytes of all the objects that the element reaches.
    fn value_size(context, holder: Object) -> i64 {
        let (mut reached, mut pending) = (FxHashSet::default(), vec![holder]);
        while let Some(object) = pending.pop() {
            object.for_each_slot(&context.stack.sites, |slot| {
                pending.extend(Object::of(slot.get()).filter(|&child| reached.insert(child)));
            });
            // A table that grows is there twice for a moment.
            if reached.len() == reached.capacity() && !context.affords(3 * reached.len() * size_of::<Object>()) {
                return 0;
            }
        }
        reached.iter().map(|object| object.size() as i64).sum()
    }
}
