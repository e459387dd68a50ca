//! Contification (Fluet and Weeks, "Contification Using Dominators"): a function that always returns to the same
//! continuation becomes blocks of the function which that continuation is in. Loops of mutual tail calls, and
//! functions that are called once, are cases of it.
//!
//! ```text
//! call even(n) to k1 or raise          k2(n)
//! function even:  … call odd(m)   =>   k2(n: int):  … k3(m)     ; both return to k1
//! function odd:   … call even(m)       k3(n: int):  … k2(m)
//! ```

use super::census::Census;
use super::inline::LARGE;
use super::optimiser::Optimiser;
use crate::ir::{Block, Call, Cont, Exit, Func, Function, Graph, Inlined, Jump};
use crate::optimise::function::forwarded;
use crate::optimise::inlined::{note_inlined, note_shared};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::splice::{Site, splice};
use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashMap;

/// Register allocation takes more than linear time, so two large functions stay apart.
const MOST_JOINED: usize = 2 * LARGE;
/// An empty loop forwards for ever.
const MOST_FORWARDS: usize = 8;

/// Where a call returns to, and where it raises to.
type Continuations = (Option<Cont>, Cont);

/// The call's continuations, seen through the blocks that only forward to them.
fn continuations(function: &Function, uses: &[u32], call: &Call) -> Continuations {
    let last = |cont: Cont| {
        let onwards = std::iter::successors(Some(cont), |&cont| forwarded(function, uses, cont));
        onwards.take(MOST_FORWARDS).last().unwrap_or(cont)
    };
    (call.returns.map(last), last(call.raises))
}

pub fn contify(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let absorbed = absorbable(optimiser, &census);
    let mut hosts: Vec<Func> = census.order.iter().rev().copied().filter(|&id| !absorbed.contains(id)).collect();
    let mut queued = EntitySet::new();
    let mut grown = Vec::new();
    while let Some(id) = hosts.pop() {
        if optimiser.program.functions[id]
            .direct_calls()
            .any(|(_, callee, _)| absorbed.contains(callee) && callee != id)
        {
            let (host, declined) = absorb(optimiser, id, &absorbed);
            grown.extend(host.map(|host| (id, host)));
            hosts.extend(declined.into_iter().filter(|&callee| queued.insert(callee)));
        }
    }
    optimiser.take_all(grown.iter().map(|&(id, _)| id));
    optimiser.put_all(grown);
}

/// In the graph of the paper a node stands for a function or for the continuation of a call that is not a tail call.
/// An edge says that its target can return to its source.
fn absorbable(optimiser: &Optimiser, census: &Census) -> EntitySet<Func> {
    const ROOT: Block = Block::ENTRY;
    let node = |id: Func| Block::new(id.index() + 1);
    let mut edges: Vec<Vec<Block>> = vec![Vec::new(); optimiser.program.functions.len() + 1];
    let calls = optimiser.survey(&census.order, |_, function| {
        let uses = function.direct_calls().next().map(|_| function.use_counts()).unwrap_or_default();
        let direct = |call: &Call| Some((call.as_direct()?.0, continuations(function, &uses, call)));
        Vec::from_iter(function.calls().filter_map(direct))
    });
    let mut nodes = FxHashMap::default();
    for (&id, calls) in census.order.iter().zip(calls) {
        let summary = optimiser.summary(id);
        // Code that only reports a failure is better out of the way.
        let cold = summary.never_returns && !summary.calls_itself && census.uses[id].calls > 1;
        if census.uses[id].held.is_some() || !optimiser.is_movable(id) || cold {
            edges[ROOT.index()].push(node(id));
        }
        nodes.clear();
        nodes.insert((Some(Cont::Return), Cont::Raise), node(id));
        for (callee, continuations) in calls {
            let source = *nodes.entry(continuations).or_insert_with(|| {
                let new = Block::new(edges.len());
                edges[ROOT.index()].push(new);
                edges.push(Vec::new());
                new
            });
            edges[source.index()].push(node(callee));
        }
    }
    let graph = Graph::new(edges.len(), |from| edges[from.index()].iter().copied());
    let mut absorbed = EntitySet::new();
    absorbed.extend(census.order.iter().copied().filter(|&id| graph.immediate_dominator(node(id)) != ROOT));
    absorbed
}

/// Gives a copy of the function if it has grown, and the functions that were too large to move.
fn absorb(optimiser: &mut Optimiser, id: Func, absorbed: &EntitySet<Func>) -> (Option<Function>, Vec<Func>) {
    let mut host = optimiser.program.functions[id].clone();
    let mut size = optimiser.summary(id).size;
    let mut entries: FxHashMap<(Func, Continuations), (Block, Option<Inlined>)> = FxHashMap::default();
    let mut uses = host.use_counts();
    let mut declined = Vec::new();
    // The blocks that are added are searched in their turn.
    for site in (0..).map(Block::new) {
        let Some(block) = host.blocks.get(site) else { break };
        let Some(call) = block.exit.as_call() else { continue };
        let Some((callee, args)) = call.as_direct().filter(|&(it, _)| absorbed.contains(it) && it != id) else {
            continue;
        };
        let (args, position) = (args.clone(), call.position);
        let conts @ (returns, raises) = continuations(&host, &uses, call);
        let own = optimiser.summary(callee).size + 1;
        if !entries.contains_key(&(callee, conts)) && size + own > MOST_JOINED {
            declined.push(callee);
            continue;
        }
        if let Some(&(_, Some(first))) = entries.get(&(callee, conts)) {
            note_shared(optimiser.program, first, position);
        }
        let (entry, _) = *entries.entry((callee, conts)).or_insert_with(|| {
            size += own;
            let body = &optimiser.program.functions[callee];
            let entry = splice(&mut host, body, Site { returns, raises });
            uses.resize(host.vars.len() - body.vars.len(), 0);
            uses.extend(body.use_counts());
            (entry, note_inlined(&mut host, entry, position, &mut optimiser.program.inlined))
        });
        host.blocks[site].exit = Exit::Jump(Jump { to: Cont::Block(entry), args });
    }
    optimiser.fired(Rewrite::Contify, entries.len());
    ((!entries.is_empty()).then_some(host), declined)
}
