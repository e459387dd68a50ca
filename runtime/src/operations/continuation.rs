//! A continuation: a chain of segments, and the link at which it starts.

use crate::abi::{Header, Kind, WORD};
use crate::heap::Heap;
use crate::object::{Object, segment};
use crate::outcome::Outcome;
use crate::stack::Stack;

pub const LINK: usize = WORD;
pub const SEGMENT: usize = LINK + WORD;
pub const SIZE: usize = SEGMENT + WORD;
/// A cell, since substitution stops at it.
pub const HEADER: Header = Header::new(Kind::Cell, 1, 1, 0);

/// Moves the frames above the barrier to the heap, and makes the top the barrier. The stub plants it.
#[inline]
pub fn capture(heap: &mut Heap, stack: &mut Stack, roots: &mut [usize]) -> Result<Object, Outcome> {
    let start = heap.reserve(segment::room_for(stack.depth()) + SIZE, stack, roots)?;
    stack.lift_watermark();
    let continuation = Object(segment::write_all(start, stack.top..stack.barrier, stack.segment));
    if stack.top != stack.barrier {
        (stack.barrier, stack.segment) = (stack.top, start);
    }
    continuation.set_header(HEADER);
    continuation.at(LINK).set(stack.barrier);
    continuation.at(SEGMENT).set(stack.segment);
    heap.commit(start..continuation.0 + SIZE, stack);
    Ok(continuation)
}
