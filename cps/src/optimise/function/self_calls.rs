//! Turns a function's tail calls of itself into jumps (Steele, "Lambda: The Ultimate GOTO").
//!
//! ```text
//! k0(n: int):                           k0(first: int):  k1(first)
//!   …                             =>    k1(n: int):
//!   call f(m) to return or raise          …
//!                                         k1(m)
//! ```

use crate::ir::{Block, BlockDef, Call, Cont, Exit, Func, Function, Jump, atoms_of};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;

pub fn make_loop(view: &View, id: Func, function: &mut Function) -> bool {
    let repeats = |call: &Call| call.calls(id) && call.is_tail();
    if !function.calls().any(repeats) {
        return false;
    }
    let params = function.new_vars(&function.param_types());
    let header = Cont::Block(function.blocks.next_key());
    let start = BlockDef { exit: Exit::Jump(Jump { to: header, args: atoms_of(&params) }), params, body: Vec::new() };
    let body = std::mem::replace(&mut function.blocks[Block::ENTRY], start);
    function.blocks.push(body);
    for block in function.blocks.values_mut() {
        if let Some(call) = block.exit.as_call().filter(|call| repeats(call)) {
            block.exit = Exit::Jump(Jump { to: header, args: call.callee.operands() });
            view.fired(Rewrite::LoopSelfCall);
        }
    }
    true
}
