//! Removes the masks that narrow words get after each operation, where only the bits under the mask are ever used
//! (the backward half of Stephenson, Babb and Amarasinghe, "Bitwidth Analysis").
//!
//! ```text
//! s: int = int.add(a, b)
//! m: int = int.and(s, 255)    =>    t: int = int.mul(s, c)
//! t: int = int.mul(m, c)            r: int = int.and(t, 255)
//! r: int = int.and(t, 255)
//! ```
//!
//! An `Exact` may then wrap, so no pass that reasons about ranges may come after this one.

use super::tidy::tidy;
use crate::ir::{Atom, Binary, Function, IntOp, Op, Unary};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;

const ALL: u32 = u64::BITS;

/// By variable, how many of its low bits are used.
struct Wanted(Vec<u32>);

impl Wanted {
    fn add(&mut self, atom: Atom, bits: u32) {
        if let Atom::Var(var) = atom {
            self.0[var.index()] = bits.max(self.0[var.index()]);
        }
    }

    /// Of the operands, when so many bits of the result are.
    fn add_operands(&mut self, op: &Op, used: u32) {
        use IntOp::{Add, And, Mul, Or, ShiftLeft, Sub, Xor};
        if let Some((operand, kept)) = as_mask(op) {
            return self.add(operand, used.min(kept));
        }
        // In these, no bit of the result depends on a higher bit of an operand.
        match *op {
            Op::Copy { value } => self.add(value, used),
            Op::Binary { op: Binary::Int(Add | Sub | Mul | And | Or | Xor) | Binary::Exact(_), left, right } => {
                self.add(left, used);
                self.add(right, used);
            }
            Op::Binary { op: Binary::Int(ShiftLeft), left, right } => {
                self.add(left, used);
                self.add(right, ALL);
            }
            _ => op.for_each_operand(|&operand| self.add(operand, ALL)),
        }
    }
}

/// The operand, and how many of its low bits the operation keeps, if that is all it does.
fn as_mask(op: &Op) -> Option<(Atom, u32)> {
    match *op {
        Op::Binary { op: Binary::Int(IntOp::And), left, right: Atom::Int(mask) }
            if mask & mask.wrapping_add(1) == 0 =>
        {
            Some((left, mask.count_ones()))
        }
        Op::Unary { op: Unary::Wrap(width), operand } => Some((operand, width.bits())),
        _ => None,
    }
}

/// In a tidy function every use of a statement's result comes after it, so one walk backwards is enough.
pub fn remove_masks(view: &View, function: &mut Function) {
    let mut wanted = Wanted(vec![0; function.vars.len()]);
    let mut removed = 0;
    for block in function.blocks.values_mut().rev() {
        block.exit.for_each_atom(|atom| wanted.add(atom, ALL));
        for stmt in block.body.iter_mut().rev() {
            let used = stmt.result.map_or(ALL, |result| wanted.0[result.index()]);
            if let Some((value, _)) = as_mask(&stmt.op).filter(|&(_, kept)| used <= kept) {
                stmt.op = Op::Copy { value };
                removed += 1;
            }
            wanted.add_operands(&stmt.op, used);
        }
    }
    if removed > 0 {
        view.fired_times(Rewrite::UnusedMask, removed);
        tidy(view, function);
    }
}
