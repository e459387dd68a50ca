//! Removes the masks that narrow words get after each operation, where only the bits under the mask are ever used.

use super::*;

const ALL: u32 = u64::BITS;

/// How many low bits the statement keeps of its first operand, if that is all it does.
fn kept_bits(stmt: &Stmt) -> Option<u32> {
    match (stmt.op, &stmt.args[..]) {
        (Op::Int(IntOp::And), &[_, Atom::Int(mask)]) if mask & mask.wrapping_add(1) == 0 => Some(mask.count_ones()),
        (Op::Wrap(Width::I8 | Width::U8), _) => Some(8),
        (Op::Wrap(Width::I16 | Width::U16), _) => Some(16),
        (Op::Wrap(Width::I32 | Width::U32), _) => Some(32),
        _ => None,
    }
}

/// The function is tidy, so every use of a statement's result comes after it. Says whether it left copies.
pub fn remove_masks(function: &mut Function) -> bool {
    let mut wanted = vec![0; function.vars.len()];
    let want = |wanted: &mut [u32], atom: Atom, bits: u32| {
        atom.as_var().inspect(|var| wanted[var.index()] = bits.max(wanted[var.index()]));
    };
    let mut changed = false;
    for block in function.blocks.values_mut().rev() {
        block.exit.for_each_atom(|atom| want(&mut wanted, atom, ALL));
        for stmt in block.body.iter_mut().rev() {
            let used = stmt.result.map_or(ALL, |result| wanted[result.index()]);
            let kept = kept_bits(stmt);
            if kept.is_some_and(|kept| used <= kept) {
                (stmt.op, changed) = (Op::Copy, true);
                stmt.args.truncate(1);
            }
            // In these, no bit of the result depends on a higher bit of an operand.
            use IntOp::*;
            let bits = |at: usize| match stmt.op {
                Op::Copy | Op::Wrap(_) | Op::Int(Add | Sub | Mul | And | Or | Xor) => used.min(kept.unwrap_or(ALL)),
                // This is the last pass to see it, and the back end lets it wrap.
                Op::Exact(_) => used,
                Op::Int(ShiftLeft) if at == 0 => used,
                _ => ALL,
            };
            stmt.args.iter().enumerate().for_each(|(at, &arg)| want(&mut wanted, arg, bits(at)));
        }
    }
    changed
}
