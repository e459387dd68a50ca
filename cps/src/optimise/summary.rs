//! What callers may assume of a function, and how large it is.

use crate::ir::{BlockDef, Callee, Cont, Control, Exit, Func, Function, Op};
use cranelift_entity::EntityRef;

/// What was true of a function when it was last simplified. The default assumes the worst.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// The program holds the function's body, and that is tidy.
    pub simplified: bool,
    pub size: usize,
    pub never_returns: bool,
    pub never_raises: bool,
    pub calls_itself: bool,
}

impl Summary {
    pub fn of(id: Func, function: &Function) -> Summary {
        let mut summary = Summary { simplified: true, never_returns: true, never_raises: true, ..Summary::default() };
        for block in function.blocks.values() {
            let call = block.exit.as_call();
            let recurs = call.is_some_and(|call| call.calls(id));
            let quiet = recurs || call.is_some_and(|call| call.callee.control() != Control::Runs);
            summary.size += block_size(block);
            summary.calls_itself |= recurs;
            summary.never_returns &= !block.exit.goes_to(Cont::Return);
            summary.never_raises &= quiet || !block.exit.goes_to(Cont::Raise);
        }
        summary
    }
}

/// Roughly, the machine instructions on the paths that are usually taken.
pub fn block_size(block: &BlockDef) -> usize {
    let exit = match &block.exit {
        Exit::Jump(_) | Exit::Unreachable => 0,
        Exit::Branch { .. } => 1,
        Exit::Switch { jumps, .. } => jumps.len(),
        Exit::Call(call) => match &call.callee {
            Callee::Force { .. } | Callee::NewArray { .. } => 5,
            Callee::Direct { args, .. } => 2 + args.len() / 2,
            Callee::Closure { args, .. } => 2 + args.len().div_ceil(2),
            _ => 3,
        },
    };
    block.body.iter().map(|stmt| op_size(&stmt.op)).sum::<usize>() + exit
}

fn op_size(op: &Op) -> usize {
    match op {
        Op::Alloc { fields: atoms, .. } | Op::Closure { held: atoms, .. } | Op::Foreign { args: atoms, .. } => {
            2 + atoms.len() / 2
        }
        Op::Thunk { held, .. } => 2 + held.len().div_ceil(2),
        Op::CopyElements(_) => 8,
        Op::CommonBytes { .. } => 3,
        Op::Copy { .. } => 0,
        // A test is counted with its branch.
        Op::Unary { .. } | Op::Binary { .. } if op.is_test() => 0,
        _ => 1,
    }
}

pub fn function_size(function: &Function) -> usize {
    function.blocks.values().map(block_size).sum()
}

/// The blocks that lie between the ends of a back edge, which include all that are in a loop. The function is tidy.
pub fn blocks_in_loops(function: &Function) -> Vec<bool> {
    let mut in_loop = vec![false; function.blocks.len()];
    let mut earliest_header = usize::MAX;
    for (id, block) in function.blocks.iter().rev() {
        earliest_header = block.exit.successors().map(EntityRef::index).fold(earliest_header, usize::min);
        in_loop[id.index()] = earliest_header <= id.index();
    }
    in_loop
}
