//! Makes recursive calls fewer. Each call builds a frame and saves registers before its first test, so a small
//! function is inlined into itself, and the base cases of any are tested by its callers.

use super::splice::{direct_calls, inline_call};
use super::*;

/// How large unrolling may make a function.
const UNROLLED: usize = 90;
const MOST_UNROLLINGS: usize = 2;
const MOST_TESTED: usize = 6;

pub fn unroll(optimiser: &mut Optimiser) {
    for id in Census::take(optimiser).order {
        if !optimiser.summaries[id].calls_itself {
            continue;
        }
        let (original, size) = (optimiser.program.functions[id].clone(), optimiser.summaries[id].size);
        for _ in 0..MOST_UNROLLINGS {
            let sites = own_calls(&optimiser.program.functions[id], id);
            if optimiser.summaries[id].size + sites.len() * size <= UNROLLED {
                inline_at(optimiser, id, sites, &original);
            }
        }
        let sites = own_calls(&optimiser.program.functions[id], id);
        if let Some(guard) = base_cases(optimiser.program, id, original).filter(|_| sites.len() <= 16) {
            inline_at(optimiser, id, sites, &guard);
        }
    }
}

fn own_calls(function: &Function, id: Func) -> Vec<Block> {
    direct_calls(function).filter(|&(_, callee, _)| callee == id).map(|(site, ..)| site).collect()
}

fn inline_at(optimiser: &mut Optimiser, id: Func, sites: Vec<Block>, body: &Function) {
    let mut host = optimiser.take(id);
    sites.into_iter().for_each(|site| inline_call(&mut host, site, body));
    optimiser.put(id, host);
}

/// A function that returns at once where this one would, and otherwise calls it.
fn base_cases(program: &Program, id: Func, mut function: Function) -> Option<Function> {
    let mut quick = EntitySet::new();
    if !returns_quickly(program, &function, Block::ENTRY, MOST_TESTED, &mut quick) {
        return None;
    }
    let slow = function.new_block(&[]);
    let call = Call {
        callee: Callee::Direct(id),
        args: atoms_of(function.params()),
        returns: Some(Cont::Return),
        raises: Cont::Raise,
    };
    function.blocks[slow].exit = Exit::Call(call);
    for (from, block) in function.blocks.iter_mut() {
        let leaves = |to: Block| to <= from || !quick.contains(to);
        block
            .exit
            .jumps_mut()
            .iter_mut()
            .filter(|jump| jump.to.as_block().is_some_and(leaves))
            .for_each(|jump| *jump = Jump::new(Cont::Block(slow), []));
    }
    simplify::tidy(program, &mut function);
    (function.blocks.values().map(block_size).sum::<usize>() <= 3 * MOST_TESTED).then_some(function)
}

/// Whether a short path without effects leads from the block to a return. Collects the blocks on all such paths.
fn returns_quickly(
    program: &Program,
    function: &Function,
    id: Block,
    allowance: usize,
    quick: &mut EntitySet<Block>,
) -> bool {
    let block = &function.blocks[id];
    let Some(left) = allowance.checked_sub(block_size(block).max(1)) else { return false };
    if block.body.iter().any(|stmt| program.effect(stmt.op) == Effect::Writes) {
        return false;
    }
    let mut found = false;
    for jump in block.exit.jumps() {
        found |= match jump.to {
            Cont::Block(next) => next > id && returns_quickly(program, function, next, left, quick),
            other => other == Cont::Return,
        };
    }
    quick.extend(found.then_some(id));
    found
}
