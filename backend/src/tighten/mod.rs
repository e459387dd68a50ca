//! Lays a function's code for x86-64 out again. Cranelift gives every jump and addition four bytes for its operand, and
//! aligns no loop, though a short one runs at half its speed if it straddles two lines of the cache.

mod loops;
mod pieces;

use crate::peephole::fill_with_nops;
use pieces::{Kind, Piece, table_targets, take_apart};

/// The code must start at a multiple of this.
pub const LINE: u32 = 64;
/// No constant needs more.
const CONSTANT_ALIGNMENT: u32 = 16;

pub struct Layout {
    pieces: Vec<Piece>,
    /// By offset into the original code, the piece that holds it.
    indices: Vec<u32>,
    /// Where each piece now starts, and then where the last ends.
    starts: Vec<u32>,
}

impl Layout {
    /// The arguments are as for `take_apart`; control also enters at the `landing_pads`.
    pub fn of(
        code: &[u8],
        relocations: &[u32],
        landing_pads: impl Iterator<Item = u32>,
        end_of_table: impl Fn(u32) -> Option<u32>,
    ) -> Option<Layout> {
        let pieces = take_apart(code, relocations, end_of_table)?;
        let mut indices = vec![0; code.len()];
        (0..).zip(&pieces).for_each(|(index, piece)| indices[piece.range()].fill(index));
        let mut layout = Layout { starts: vec![0; pieces.len() + 1], pieces, indices };
        let is_entered = layout.entries(code, landing_pads)?;
        layout.turn_branches(&is_entered);
        let loops = loops::innermost(&layout.pieces, &layout.indices);
        layout.place(&loops);
        while layout.lengthen_jumps() {
            layout.place(&loops);
        }
        Some(layout)
    }

    /// Where a byte of an instruction has gone.
    pub fn moved(&self, offset: u32) -> u32 {
        let index = self.indices[offset as usize] as usize;
        self.starts[index] + (offset - self.pieces[index].start).min(self.size(index))
    }

    /// Which pieces are jumped to. Nothing, unless every jump goes to the start of one.
    fn entries(&self, code: &[u8], landing_pads: impl Iterator<Item = u32>) -> Option<Vec<bool>> {
        let mut targets: Vec<u32> = landing_pads.collect();
        for &piece in &self.pieces {
            match piece.kind {
                Kind::Jump { target, .. } => targets.push(target),
                Kind::Table => targets.extend(table_targets(piece, code)),
                _ => {}
            }
        }
        let mut is_entered = vec![false; self.pieces.len()];
        for target in targets {
            let index = *self.indices.get(target as usize)? as usize;
            is_entered[index] = (self.pieces[index].start == target).then_some(true)?;
        }
        Some(is_entered)
    }

    /// `jz out; jmp again` becomes `jnz again; jmp out`, so that a loop has one jump the fewer.
    fn turn_branches(&mut self, is_entered: &[bool]) {
        for second in (1..self.pieces.len()).filter(|&index| !is_entered[index]) {
            if let [.., first, second] = &mut self.pieces[..=second]
                && let Kind::Jump { condition: Some(condition), target: out, .. } = &mut first.kind
                && let Kind::Jump { condition: None, target: again, .. } = &mut second.kind
                && *again < first.start
                && *out > first.start
            {
                *condition ^= 1;
                std::mem::swap(out, again);
            }
        }
    }

    fn size(&self, index: usize) -> u32 {
        let piece = self.pieces[index];
        match piece.kind {
            Kind::Nop => 0,
            Kind::SmallConstant => 4,
            Kind::Jump { is_short: true, .. } => 2,
            Kind::Jump { condition, .. } => 5 + u32::from(condition.is_some()),
            _ => piece.end - piece.start,
        }
    }

    /// Each loop is its first piece and its last.
    fn place(&mut self, loops: &[(usize, usize)]) {
        let (mut at, mut loops) = (0u32, loops.iter().peekable());
        for index in 0..self.pieces.len() {
            if let Some(&(first, last)) = loops.next_if(|&&(first, _)| first == index) {
                let size: u32 = (first..=last).map(|index| self.size(index)).sum();
                if (at % LINE + size).div_ceil(LINE) > size.div_ceil(LINE) {
                    at = at.next_multiple_of(LINE);
                }
            } else if self.pieces[index].kind == Kind::Constants {
                at += self.pieces[index].start.wrapping_sub(at) % CONSTANT_ALIGNMENT;
            }
            self.starts[index] = at;
            at += self.size(index);
        }
        self.starts[self.pieces.len()] = at;
    }

    /// From the end of the piece.
    fn distance(&self, index: usize, target: u32) -> i32 {
        self.moved(target).wrapping_sub(self.starts[index] + self.size(index)) as i32
    }

    /// Says whether any short jump did not reach.
    fn lengthen_jumps(&mut self) -> bool {
        let is_too_far = |&index: &usize| match self.pieces[index].kind {
            Kind::Jump { target, is_short: true, .. } => i8::try_from(self.distance(index, target)).is_err(),
            _ => false,
        };
        let far: Vec<usize> = (0..self.pieces.len()).filter(is_too_far).collect();
        for &index in &far {
            if let Kind::Jump { is_short, .. } = &mut self.pieces[index].kind {
                *is_short = false;
            }
        }
        !far.is_empty()
    }

    pub fn write(&self, code: &[u8]) -> Vec<u8> {
        let mut new = Vec::with_capacity(self.starts[self.pieces.len()] as usize);
        for (index, &piece) in self.pieces.iter().enumerate() {
            let (end, old) = (new.len(), &code[piece.range()]);
            new.resize(self.starts[index] as usize, 0);
            fill_with_nops(&mut new[end..]);
            match (piece.kind, old) {
                (Kind::Nop, _) => {}
                (Kind::SmallConstant, &[prefix, 0x81, operands, constant, ..]) => {
                    new.extend([prefix, 0x83, operands, constant])
                }
                // The form for `rax` has the operation in its opcode.
                (Kind::SmallConstant, _) => new.extend([old[0], 0x83, 0xc0 | old[1] & 0x38, old[2]]),
                (Kind::Jump { condition, target, is_short }, _) => {
                    let distance = self.distance(index, target).to_le_bytes();
                    match (condition, is_short) {
                        (None, true) => new.push(0xeb),
                        (None, false) => new.push(0xe9),
                        (Some(condition), true) => new.push(0x70 | condition),
                        (Some(condition), false) => new.extend([0x0f, 0x80 | condition]),
                    }
                    new.extend(&distance[..if is_short { 1 } else { 4 }]);
                }
                (Kind::Relative { target, at }, _) => {
                    let (before, rest) = old.split_at(at.into());
                    new.extend(before.iter().chain(&self.distance(index, target).to_le_bytes()).chain(&rest[4..]))
                }
                (Kind::Table, _) => {
                    let distance = |target| self.moved(target).wrapping_sub(self.starts[index]).to_le_bytes();
                    new.extend(table_targets(piece, code).flat_map(distance))
                }
                _ => new.extend_from_slice(old),
            }
        }
        new
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    const RETURN: u8 = 0xc3;
    const PUSH: u8 = 0x55;

    fn tightened(code: &[u8], table: Option<(u32, u32)>) -> Option<Vec<u8>> {
        let end_of_table = |at| table.filter(|table| table.0 == at).map(|table| table.1);
        Some(Layout::of(code, &[], [].into_iter(), end_of_table)?.write(code))
    }

    fn jump(opcode: &[u8], distance: i32) -> Vec<u8> {
        [opcode, &distance.to_le_bytes()].concat()
    }

    #[test]
    fn operands_shrink_only_if_they_fit() {
        let code =
            [jump(&[0x49, 0x81, 0xc2], -1), jump(&[0x48, 0x2d], 5), jump(&[0x48, 0x05], 128), vec![0x90, RETURN]];
        let expected = [0x49, 0x83, 0xc2, 0xff, 0x48, 0x83, 0xe8, 5, 0x48, 0x05, 128, 0, 0, 0, RETURN];
        assert_eq!(tightened(&code.concat(), None).unwrap(), expected);
        for (skipped, start) in [(127, vec![0x74, 127]), (128, jump(&[0x0f, 0x84], 128))] {
            let rest = [vec![PUSH; skipped], vec![RETURN]].concat();
            let code = [jump(&[0x0f, 0x84], skipped as i32), rest.clone()].concat();
            assert_eq!(tightened(&code, None).unwrap(), [start, rest].concat());
        }
    }

    #[test]
    fn a_loop_gets_a_line_of_its_own_and_tests_at_its_end() {
        let code = [vec![PUSH; 63 + 2], jump(&[0x0f, 0x84], 5), jump(&[0xe9], -13), vec![RETURN]].concat();
        assert_eq!(tightened(&code, None).unwrap()[63..], [0x90, PUSH, PUSH, 0x75, 0xfc, 0xeb, 0, RETURN]);
    }

    #[test]
    fn tables_and_constants_are_found_again() {
        let lea = |distance| jump(&[0x48, 0x8d, 0x05], distance);
        let code = [lea(2), vec![0xff, 0xe0], jump(&[], 5), vec![0x90], lea(11), vec![RETURN], vec![0; 10], vec![7; 8]];
        let new = tightened(&code.concat(), Some((9, 13))).unwrap();
        assert_eq!(new[..21], [lea(2), vec![0xff, 0xe0], jump(&[], 4), lea(12), vec![RETURN]].concat());
        assert_eq!(new[32..], [7; 8]);
    }

    #[test]
    fn code_that_is_not_understood_is_left_alone() {
        assert_eq!(tightened(&[jump(&[0xe9], 1), jump(&[0xb8], 0), vec![RETURN]].concat(), None), None);
        assert_eq!(tightened(&[0xeb, 0, RETURN], None), None);
    }
}
