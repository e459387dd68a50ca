//! The record of the calls that code has been inlined at, from which backtraces and debuggers get their frames.

use crate::ir::{Block, Function, Inlined, InlinedCalls, PlaceDef, Position, Program};
use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::PackedOption;
use rustc_hash::FxHashMap;

/// A copy remembers so many of the calls that its code was already inlined at. That keeps a long chain of wrappers
/// from taking quadratic time.
const MOST_FRAMES: usize = 24;

/// Notes that the blocks from `entry` on have just been copied for the call at this position. Gives the call's record,
/// if it has a place.
pub fn note_inlined(host: &mut Function, entry: Block, call: Position, inlined: &mut InlinedCalls) -> Option<Inlined> {
    let own = call.place.is_some().then(|| inlined.push(call));
    let outermost = own.or(call.inlined_at.expand())?;
    let mut frames = Frames { inlined, outermost, copies: FxHashMap::default() };
    for block in (entry.index()..host.blocks.len()).map(Block::new) {
        host.blocks[block].for_each_position_mut(|position| {
            position.inlined_at = frames.copy(position.inlined_at, MOST_FRAMES).into()
        });
    }
    own
}

/// The callee's inlined calls, which are copied as its code turns out to need them.
struct Frames<'a> {
    inlined: &'a mut InlinedCalls,
    /// What the callee's own code is now inlined at.
    outermost: Inlined,
    copies: FxHashMap<Inlined, Inlined>,
}

impl Frames<'_> {
    fn copy(&mut self, frame: PackedOption<Inlined>, most: usize) -> Inlined {
        let Some(frame) = frame.expand().filter(|_| most > 0) else { return self.outermost };
        if let Some(&copy) = self.copies.get(&frame) {
            return copy;
        }
        let call = self.inlined[frame];
        let inlined_at = self.copy(call.inlined_at, most - 1).into();
        let copy = self.inlined.push(Position { inlined_at, ..call });
        self.copies.insert(frame, copy);
        copy
    }
}

/// Notes that the call at `other` jumps to the copy that was made for `first`. The copy keeps only the frames that are
/// true of both; any that it loses are those of tail calls.
pub fn note_shared(program: &mut Program, first: Inlined, other: Position) {
    let outwards = |from: Position| {
        let caller = |inner: &Position| inner.inlined_at.expand().map(|call| program.inlined[call]);
        std::iter::successors(Some(from), caller).take(4 * MOST_FRAMES)
    };
    let common = outwards(program.inlined[first]).find_map(|ours| {
        outwards(other).find(|theirs| theirs.inlined_at == ours.inlined_at).map(|theirs| (ours, theirs))
    });
    let Some((mut ours, theirs)) = common else { return };
    if let Some(place) = ours.place.expand().filter(|&place| ours != theirs && !program.places[place].is_shared) {
        ours.place = program.places.push(PlaceDef { is_shared: true, ..program.places[place].clone() }).into();
    }
    program.inlined[first] = ours;
}
