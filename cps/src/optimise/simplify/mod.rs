//! Simplification of one function, repeated while one step makes work for another.

mod cells;
mod dead;
mod evaluate;
mod facts;
mod fold;
mod interval;
mod ssa;
mod thread;
mod tidy;
mod unbox;

pub use thread::rotate_loops;
pub use tidy::{forwarded, tidy};

use super::*;

/// Each round takes time with the size of the function, and later ones find little.
const MOST_ROUNDS: usize = 8;

pub fn simplify(optimiser: &mut Optimiser, id: Func, function: &mut Function) {
    tidy(optimiser.program, function);
    for _ in 0..MOST_ROUNDS {
        let mut changed = fold::fold(optimiser, function);
        changed |= loop_self_calls(id, function);
        changed &= tidy(optimiser.program, function);
        let program = &*optimiser.program;
        let steps: [&dyn Fn(&mut Function) -> bool; 3] = [
            &|function| cells::promote(program, function, optimiser.may_reenter),
            &|function| thread::thread_jumps(program, function),
            &|function| unbox::unbox_parameters(program, function),
        ];
        for step in steps {
            if step(function) {
                tidy(program, function);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
}

/// Turns the function's tail calls of itself into jumps.
fn loop_self_calls(id: Func, function: &mut Function) -> bool {
    let is_self_tail = |call: &Call| call.callee == Callee::Direct(id) && call.is_tail();
    if !function.calls().any(is_self_tail) {
        return false;
    }
    let params: Vars = function.param_types().into_iter().map(|ty| function.vars.push(ty)).collect();
    let header = function.blocks.next_key();
    let start = Exit::Jump(Jump { to: Cont::Block(header), args: atoms_of(&params) });
    let body =
        std::mem::replace(&mut function.blocks[Block::ENTRY], BlockDef { params, body: Vec::new(), exit: start });
    function.blocks.push(body);
    for block in function.blocks.values_mut() {
        if let Some(call) = block.exit.as_call().filter(|call| is_self_tail(call)) {
            block.exit = Exit::Jump(Jump { to: Cont::Block(header), args: call.args.clone() });
        }
    }
    true
}
