//! Inlining, from the leaves of the call graph upwards. A function that is called once is left to contification.

use super::splice::{direct_calls, inline_call};
use super::*;

/// No larger than a call, with the saving and restoring around it.
const TINY: usize = 10;
/// Worth a copy where it runs often, or where something is known of its arguments.
const SMALL: usize = 40;
/// How much all the copies of a larger function may add.
const MOST_GROWTH: usize = 100;
/// Register allocation takes more than linear time, so a function stops growing here.
pub const LARGE: usize = 1000;
/// Inlining can make the target of another call known.
const MOST_ROUNDS: usize = 6;

pub fn inline(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let mut finished = EntitySet::new();
    // Mutual recursion can be unfolded further in every round, so inlining alone is no reason for another. In the top
    // level it is, since it can make a variable constant.
    let mut wants_round = optimiser.changed;
    for &id in &census.order {
        for _ in 0..MOST_ROUNDS {
            let sites = chosen_sites(optimiser, &census, &finished, id);
            if sites.is_empty() {
                break;
            }
            let mut host = optimiser.take(id);
            for (site, callee) in sites {
                inline_call(&mut host, site, &optimiser.program.functions[callee]);
            }
            wants_round |= host.top_level;
            optimiser.put(id, host);
        }
        finished.insert(id);
    }
    optimiser.changed = wants_round;
}

fn chosen_sites(optimiser: &Optimiser, census: &Census, finished: &EntitySet<Func>, id: Func) -> Vec<(Block, Func)> {
    let host = &optimiser.program.functions[id];
    // Around a cycle of calls one function is unfinished, and so is not unfolded for ever.
    let mut candidates = direct_calls(host)
        .filter(|&(_, callee, _)| finished.contains(callee) && optimiser.is_movable(callee))
        .filter(|&(_, callee, _)| {
            !optimiser.summaries[callee].calls_itself && optimiser.summaries[callee].size <= MOST_GROWTH
        })
        .peekable();
    if candidates.peek().is_none() {
        return Vec::new();
    }
    let in_loop = blocks_in_loops(host);
    let mut made = EntitySet::new();
    made.extend(
        host.stmts()
            .filter(|stmt| matches!(stmt.op, Op::Alloc(_) | Op::Closure(_) | Op::Ready))
            .filter_map(|stmt| stmt.result),
    );
    let mut size = optimiser.summaries[id].size;
    let chosen = candidates.filter(|&(site, callee, call)| {
        let (summary, uses) = (optimiser.summaries[callee], census.uses[callee]);
        let repeats = in_loop[site.index()] || optimiser.summaries[id].calls_itself;
        let informative = call.args.iter().any(|&arg| match arg {
            Atom::Var(var) => made.contains(var),
            Atom::Static(object) => matches!(optimiser.program.statics[object].contents, Contents::Closure(..)),
            _ => false,
        });
        let copies = uses.calls.max(1) - usize::from(uses.held.is_none());
        let worth = match summary.size {
            _ if summary.never_returns && !informative => summary.size <= 3,
            ..=TINY => true,
            _ if size > LARGE || (host.top_level && !repeats && !informative) => false,
            ..=SMALL if repeats || informative => true,
            own => copies * own <= MOST_GROWTH,
        };
        size += if worth { summary.size } else { 0 };
        worth
    });
    chosen.map(|(site, callee, _)| (site, callee)).collect()
}

/// Copies a small function into the entry code of its closure, which would otherwise build a frame only to jump on.
pub fn into_entries(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    for id in census.order.iter().copied().filter(|&id| census.uses[id].held.is_some() && census.uses[id].calls == 0) {
        let Exit::Call(Call { callee: Callee::Direct(callee), .. }) =
            optimiser.program.functions[id].blocks[Block::ENTRY].exit
        else {
            continue;
        };
        if optimiser.is_movable(callee) && optimiser.summaries[callee].size <= SMALL {
            let mut entry = optimiser.take(id);
            inline_call(&mut entry, Block::ENTRY, &optimiser.program.functions[callee]);
            optimiser.put(id, entry);
        }
    }
}
