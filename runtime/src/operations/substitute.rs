//! Substitution of one cell for another in all that a value reaches, as `Mfix` needs when it returns twice.

use crate::abi::Kind;
use crate::heap::Heap;
use crate::object::Object;
use crate::outcome::Outcome;
use crate::stack::Stack;
use rustc_hash::{FxHashMap, FxHashSet};

const ARRAY_TAG: u32 = 1;

/// The operands are the value, the old cell and the new one.
pub fn substitute(heap: &mut Heap, stack: &mut Stack, mut operands: [usize; 3]) -> Result<usize, Outcome> {
    // A collection can only make what the value reaches smaller.
    let start = heap.reserve(size_of_copy(operands[0], operands[1], stack), stack, &mut operands)?;
    let [value, old, new] = operands;
    let mut copies = FxHashMap::from_iter([(old, new)]);
    let mut copy_of = |value: usize, top: &mut usize| match copied(value, old) {
        None if value == old => new,
        None => value,
        Some(object) => *copies.entry(value).or_insert_with(|| {
            Object(*top).at(0).copy_from(object.at(0), object.size());
            std::mem::replace(top, *top + object.size())
        }),
    };
    let (mut next, mut top) = (start, start);
    let result = copy_of(value, &mut top);
    while next < top {
        Object(next).for_each_slot(&stack.sites, |slot| slot.set(copy_of(slot.get(), &mut top)));
        next += Object(next).size();
    }
    heap.commit(start..top, stack);
    Ok(result)
}

/// The object, unless it has an identity or cannot reach a cell.
fn copied(value: usize, old: usize) -> Option<Object> {
    Object::of(value).filter(|object| {
        let header = object.header();
        let shared = match header.kind() {
            Kind::Cell => !is_dated_before(*object, Object(old)),
            Kind::Segment | Kind::BlackHole => true,
            Kind::Sequence => header.tag() == ARRAY_TAG,
            Kind::Record | Kind::Thunk | Kind::Evaluated | Kind::Failed => false,
        };
        !shared && header.pointers() > 0
    })
}

/// Such a cell belongs to an `Mfix` that had already returned, so it is merely a part of the value that it holds.
fn is_dated_before(cell: Object, old: Object) -> bool {
    let date = |cell: Object| cell.field(0).get() as i64;
    cell.header() == old.header() && old.header().raw() == 1 && (1..date(old)).contains(&date(cell))
}

fn size_of_copy(value: usize, old: usize, stack: &Stack) -> usize {
    let mut seen = FxHashSet::default();
    let mut pending = vec![value];
    let mut size = 0;
    while let Some(value) = pending.pop() {
        if let Some(object) = copied(value, old).filter(|&object| seen.insert(object)) {
            size += object.size();
            object.for_each_slot(&stack.sites, |slot| pending.push(slot.get()));
        }
    }
    size
}
