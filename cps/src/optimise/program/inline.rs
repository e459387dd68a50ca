//! Inlining, from the leaves of the call graph upwards, by size and by what is known at the call (Peyton Jones and
//! Marlow, "Secrets of the Glasgow Haskell Compiler Inliner"). A function that is called once is left to contification.
//!
//! ```text
//! call double(a) to k1 or raise    =>    b: int = int.add(a, a)
//!                                        k1(b)
//! ```

use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Block, Call, Contents, Func, Op, Role, Var};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::summary::blocks_in_loops;
use cranelift_entity::{EntityRef, EntitySet};

/// Worth a copy even of code that only fails.
const TRIVIAL: usize = 3;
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
    let census = optimiser.census();
    let mut finished = EntitySet::new();
    // Mutual recursion can be unfolded further in every round, so inlining alone is no reason for another. In the top
    // level it is, since it can make a variable constant.
    let mut wants_round = optimiser.changed;
    for wave in optimiser.waves(&census) {
        let mut growing = wave.clone();
        for _ in 0..MOST_ROUNDS {
            let mut hosts = Vec::new();
            for (id, sites) in optimiser.survey(&growing, |id, _| (id, chosen_sites(optimiser, &census, &finished, id)))
            {
                if !sites.is_empty() {
                    optimiser.fired(Rewrite::Inline, sites.len());
                    wants_round |= optimiser.program.functions[id].is_top_level();
                    hosts.push((id, optimiser.take_inlined(id, sites)));
                }
            }
            growing = hosts.iter().map(|&(id, _)| id).collect();
            optimiser.put_all(hosts);
        }
        finished.extend(wave);
    }
    optimiser.changed = wants_round;
}

fn chosen_sites(optimiser: &Optimiser, census: &Census, finished: &EntitySet<Func>, id: Func) -> Vec<(Block, Func)> {
    let host = &optimiser.program.functions[id];
    let may_copy = |callee: Func| {
        let summary = optimiser.summary(callee);
        // Around a cycle of calls one function is unfinished, and so is not unfolded for ever.
        finished.contains(callee)
            && optimiser.is_movable(callee)
            && !summary.calls_itself
            && summary.size <= MOST_GROWTH
    };
    let mut candidates = host.direct_calls().filter(|&(_, callee, _)| may_copy(callee)).peekable();
    if candidates.peek().is_none() {
        return Vec::new();
    }
    let in_loop = blocks_in_loops(host);
    let mut made: EntitySet<Var> = EntitySet::new();
    let makes_object = |op: &Op| matches!(op, Op::Alloc { .. } | Op::Closure { .. } | Op::Ready { .. });
    made.extend(host.stmts().filter(|stmt| makes_object(&stmt.op)).filter_map(|stmt| stmt.result));
    let is_informative = |arg: &Atom| match *arg {
        Atom::Var(var) => made.contains(var),
        Atom::Static(object) => matches!(optimiser.program.statics[object].contents, Contents::Closure(..)),
        _ => false,
    };
    let mut size = optimiser.summary(id).size;
    let chosen = candidates.filter(|&(site, callee, args)| {
        let (summary, uses) = (optimiser.summary(callee), census.uses[callee]);
        let repeats = in_loop[site.index()] || optimiser.summary(id).calls_itself;
        let informative = args.iter().any(is_informative);
        let copies = uses.calls.max(1) - usize::from(uses.held.is_none());
        let worth = match summary.size {
            // Such as `fail "message"`, whose exception then becomes a constant.
            ..=TINY if args.iter().all(|arg| arg.is_constant()) => true,
            own if summary.never_returns && !informative => own <= TRIVIAL,
            ..=TINY => true,
            _ if size > LARGE || (host.is_top_level() && !repeats && !informative) => false,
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
    let mut entries = Vec::new();
    for id in optimiser.census().order {
        let entry = &optimiser.program.functions[id];
        let first_call = entry.blocks[Block::ENTRY].exit.as_call().and_then(Call::as_direct);
        if let (Role::Entry(_), Some((callee, _))) = (entry.role, first_call)
            && optimiser.is_movable(callee)
            && optimiser.summary(callee).size <= SMALL
        {
            entries.push((id, optimiser.take_inlined(id, vec![(Block::ENTRY, callee)])));
        }
    }
    optimiser.fired(Rewrite::InlineEntry, entries.len());
    optimiser.put_all(entries);
}
