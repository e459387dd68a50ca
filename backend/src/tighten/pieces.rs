//! A function's code for x86-64, taken apart into what may move.

use std::ops::Range;
use yaxpeax_arch::LengthedInstruction;
use yaxpeax_x86::long_mode::{InstDecoder, Instruction, Opcode, Operand, RegSpec};

/// Each target is an offset into the original code.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It keeps its bytes.
    Plain,
    /// Likewise, and nothing runs on from it: a return, a trap, or a jump out or through a register.
    Last,
    Call,
    Nop,
    /// Arithmetic on a register, with a constant of four bytes that fits in one.
    SmallConstant,
    /// With the low four bits of its opcode, if it has a condition.
    Jump {
        condition: Option<u8>,
        target: u32,
        is_short: bool,
    },
    /// Its bytes at this place are the distance to a table or a constant.
    Relative {
        target: u32,
        at: u8,
    },
    /// Distances from its own start.
    Table,
    /// All the constants, at the end.
    Constants,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub start: u32,
    pub end: u32,
    pub kind: Kind,
}

impl Piece {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn runs_on(self) -> bool {
        !matches!(self.kind, Kind::Last | Kind::Jump { condition: None, .. } | Kind::Table | Kind::Constants)
    }
}

fn target_of(end: u32, distance: [u8; 4]) -> u32 {
    end.wrapping_add_signed(i32::from_le_bytes(distance))
}

pub fn table_targets(table: Piece, code: &[u8]) -> impl Iterator<Item = u32> {
    code[table.range()].as_chunks().0.iter().map(move |&distance| target_of(table.start, distance))
}

/// `relocations` are offsets in rising order, and `end_of_table` knows where the data at an offset ends, unless it is
/// the constants. Gives nothing for code of a kind that Cranelift is not known to emit.
pub fn take_apart(code: &[u8], relocations: &[u32], end_of_table: impl Fn(u32) -> Option<u32>) -> Option<Vec<Piece>> {
    let (decoder, length) = (InstDecoder::default(), code.len() as u32);
    let (mut pieces, mut relocations) = (Vec::<Piece>::with_capacity(code.len() / 4), relocations.iter().peekable());
    let (mut start, mut constants, mut table) = (0, length, None);
    while start < constants {
        let follows_last = pieces.last().is_some_and(|last| !last.runs_on());
        let (end, kind) = if let Some((_, end)) = table.take_if(|&mut (at, _)| at == start) {
            (end, Kind::Table)
        } else if follows_last && code[start as usize..constants as usize].iter().all(|&byte| byte == 0) {
            (constants, Kind::Nop)
        } else {
            let instruction = decoder.decode_slice(&code[start as usize..constants as usize]).ok()?;
            let end = start + instruction.len().to_const() as u32;
            let is_relocated = relocations.next_if(|&&at| at < end).is_some();
            (end, kind_of(&instruction, &code[start as usize..end as usize], end, is_relocated)?)
        };
        if let Kind::Relative { target, .. } = kind {
            match end_of_table(target) {
                _ if target < end || target >= length => return None,
                Some(end) if table.is_none() => table = Some((target, end)),
                Some(_) => return None,
                None => constants = constants.min(target),
            }
        }
        pieces.push(Piece { start, end, kind });
        start = end;
    }
    pieces.extend((start < length).then_some(Piece { start, end: length, kind: Kind::Constants }));
    (table.is_none() && start == constants).then_some(pieces)
}

fn kind_of(instruction: &Instruction, bytes: &[u8], end: u32, is_relocated: bool) -> Option<Kind> {
    let jump = |condition, distance| Kind::Jump { condition, target: target_of(end, distance), is_short: true };
    let fits = |constant| i8::try_from(i32::from_le_bytes(constant)).is_ok();
    Some(match (instruction.opcode(), bytes) {
        (Opcode::CALL, [0xe8, ..]) if !is_relocated => return None,
        (Opcode::CALL, _) => Kind::Call,
        (Opcode::JMP, _) if is_relocated => Kind::Last,
        _ if is_relocated => Kind::Plain,
        (Opcode::JMP, &[0xe9, a, b, c, d]) => jump(None, [a, b, c, d]),
        (_, &[0x0f, opcode @ 0x80..=0x8f, a, b, c, d]) => jump(Some(opcode & 15), [a, b, c, d]),
        (_, [0x70..=0x7f | 0xe0..=0xe3 | 0xeb, _]) => return None,
        (Opcode::NOP, _) => Kind::Nop,
        (_, &[0x48 | 0x49, 0x81, 0xc0..=0xff, a, b, c, d]) if fits([a, b, c, d]) => Kind::SmallConstant,
        (_, &[0x48, opcode @ ..0x40, a, b, c, d]) if opcode & 7 == 5 && fits([a, b, c, d]) => Kind::SmallConstant,
        (opcode, _) => match distance_from_itself(instruction) {
            Some(distance) => {
                // It follows the byte that names it as the operand, and a constant may follow it.
                let distance = distance.to_le_bytes();
                let mut places = (1..).zip(bytes.windows(5)).filter(|(_, it)| it[0] & 0xc7 == 5 && it[1..] == distance);
                let (Some((at, _)), None) = (places.next(), places.next()) else { return None };
                Kind::Relative { target: target_of(end, distance), at }
            }
            None if matches!(opcode, Opcode::JMP | Opcode::RETURN | Opcode::UD2) => Kind::Last,
            None => Kind::Plain,
        },
    })
}

fn distance_from_itself(instruction: &Instruction) -> Option<i32> {
    (0..instruction.operand_count()).find_map(|index| match instruction.operand(index) {
        Operand::Disp { base: RegSpec::RIP, disp } => Some(disp),
        Operand::MemDeref { base: RegSpec::RIP } => Some(0),
        _ => None,
    })
}
