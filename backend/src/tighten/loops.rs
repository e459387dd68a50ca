//! The loops that are worth aligning.

use super::pieces::{Kind, Piece};

/// A longer loop loses little to one more line.
const MOST_PIECES: usize = 48;

/// The first and the last piece of each short loop that holds no other and makes no call, in order.
pub fn innermost(pieces: &[Piece], indices: &[u32]) -> Vec<(usize, usize)> {
    let mut loops: Vec<(usize, usize)> = Vec::new();
    for (last, piece) in pieces.iter().enumerate() {
        let Kind::Jump { target, .. } = piece.kind else { continue };
        let first = indices[target as usize] as usize;
        if first > last || last - first >= MOST_PIECES || !comes_round(pieces, indices, first, last) {
            continue;
        }
        match loops.last_mut() {
            Some(same) if same.0 == first => same.1 = last,
            Some(inner) if inner.1 >= first => {}
            _ => loops.push((first, last)),
        }
    }
    loops
}

/// Rare code stands at the end and jumps back too, but no way leads to it from where it goes.
fn comes_round(pieces: &[Piece], indices: &[u32], first: usize, last: usize) -> bool {
    let mut reached = 1u64;
    for (at, piece) in pieces[first..last].iter().enumerate() {
        if reached >> at & 1 == 0 || piece.kind == Kind::Call {
            continue;
        }
        reached |= u64::from(piece.runs_on()) << (at + 1);
        if let Kind::Jump { target, .. } = piece.kind
            && let next = indices[target as usize] as usize
            && (first..=last).contains(&next)
        {
            reached |= 1 << (next - first);
        }
    }
    reached >> (last - first) & 1 == 1
}
