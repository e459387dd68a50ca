//! Makes recursive calls fewer (Rugina and Rinard, "Recursion Unrolling for Divide and Conquer Programs"). Each call
//! builds a frame and saves registers before its first test, so a small function is inlined into itself, and the base
//! cases of any are tested before it calls itself.
//!
//! ```text
//! call size(left) to k1 or raise    =>    empty: int = is_immediate(left)
//!                                         if empty then k1(0) else k2()
//!                                         k2():  call size(left) to k1 or raise
//! ```

use super::optimiser::Optimiser;
use crate::ir::{Block, Builder, Callee, Cont, Effect, Func, Function, Jump};
use crate::optimise::function::tidy;
use crate::optimise::rewrite::Rewrite;
use crate::optimise::splice::inline_call;
use crate::optimise::summary::{block_size, function_size};
use crate::optimise::view::View;
use cranelift_entity::EntitySet;

/// How large unrolling may make a function.
const UNROLLED: usize = 90;
const MOST_UNROLLINGS: usize = 2;
/// The size of the longest way to a base case, and how many calls may get a copy.
const MOST_TESTED: usize = 6;
const MOST_GUARDED_CALLS: usize = 16;

pub fn unroll(optimiser: &mut Optimiser) {
    let recursive = optimiser.census().order.into_iter().filter(|&id| optimiser.summary(id).calls_itself);
    let originals: Vec<(Func, Function)> = recursive.map(|id| (id, optimiser.program.functions[id].clone())).collect();
    for _ in 0..MOST_UNROLLINGS {
        let mut hosts = Vec::new();
        for &(id, ref original) in &originals {
            let sites = own_calls(optimiser, id);
            if optimiser.summary(id).size + sites.len() * function_size(original) <= UNROLLED {
                hosts.push((id, inlined_at(optimiser, id, sites, original, Rewrite::Unroll)));
            }
        }
        optimiser.put_all(hosts);
    }
    let mut hosts = Vec::new();
    for (id, original) in originals {
        let sites = own_calls(optimiser, id);
        if let Some(guard) = base_cases(&optimiser.view(), id, original).filter(|_| sites.len() <= MOST_GUARDED_CALLS) {
            hosts.push((id, inlined_at(optimiser, id, sites, &guard, Rewrite::TestBaseCase)));
        }
    }
    optimiser.put_all(hosts);
}

fn own_calls(optimiser: &Optimiser, id: Func) -> Vec<Block> {
    optimiser.program.functions[id]
        .direct_calls()
        .filter(|&(_, callee, _)| callee == id)
        .map(|(site, ..)| site)
        .collect()
}

fn inlined_at(optimiser: &mut Optimiser, id: Func, sites: Vec<Block>, body: &Function, rewrite: Rewrite) -> Function {
    optimiser.fired(rewrite, sites.len());
    let mut host = optimiser.take(id);
    sites.into_iter().for_each(|site| inline_call(&mut host, site, body, &mut optimiser.program.inlined));
    host
}

/// A function that returns at once where this one would, and otherwise calls it.
fn base_cases(view: &View, id: Func, function: Function) -> Option<Function> {
    let mut quick = EntitySet::new();
    if !returns_quickly(view, &function, Block::ENTRY, MOST_TESTED, &mut quick) {
        return None;
    }
    let mut code = Builder::resume(function);
    let slow = code.block(&[]);
    code.enter(slow);
    code.tail_call(Callee::Direct { function: id, args: code.params() });
    let mut guard = code.function;
    for (from, block) in guard.blocks.iter_mut() {
        for jump in block.exit.jumps_mut() {
            if jump.to.as_block().is_some_and(|to| to <= from || !quick.contains(to)) {
                *jump = Jump::to_block(slow);
            }
        }
    }
    tidy(view, &mut guard);
    (function_size(&guard) <= 3 * MOST_TESTED).then_some(guard)
}

/// Whether a short path without effects leads from the block to a return. Collects the blocks on all such paths.
fn returns_quickly(
    view: &View,
    function: &Function,
    id: Block,
    allowance: usize,
    quick: &mut EntitySet<Block>,
) -> bool {
    let block = &function.blocks[id];
    let Some(left) = allowance.checked_sub(block_size(block).max(1)) else { return false };
    if block.body.iter().any(|stmt| view.effect(&stmt.op) == Effect::Writes) {
        return false;
    }
    let mut found = false;
    for jump in block.exit.jumps() {
        found |= match jump.to {
            Cont::Block(next) => next > id && returns_quickly(view, function, next, left, quick),
            other => other == Cont::Return,
        };
    }
    quick.extend(found.then_some(id));
    found
}
