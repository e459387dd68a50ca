//! Contification (Fluet and Weeks, "Contification Using Dominators"): a function that always returns to the same
//! continuation becomes blocks of the function which that continuation is in. Loops of mutual tail calls, and
//! functions that are called once, are cases of it.

use super::splice::{direct_calls, splice};
use super::*;

/// Register allocation takes more than linear time, so two large functions stay apart.
const MOST_JOINED: usize = 2 * inline::LARGE;

type Continuations = (Option<Cont>, Cont);

/// The call's continuations, seen through the blocks that only forward to them.
fn continuations(function: &Function, uses: &[u32], call: &Call) -> Continuations {
    let next = |cont: &Cont| {
        let block = &function.blocks[cont.as_block()?];
        simplify::forwarded(block, uses).filter(|jump| jump.args == atoms_of(&block.params)).map(|jump| jump.to)
    };
    // An empty loop forwards for ever.
    let last = |cont: Cont| std::iter::successors(Some(cont), next).take(8).last().unwrap_or(cont);
    (call.returns.map(last), last(call.raises))
}

pub fn contify(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let absorbed = absorbable(optimiser, &census);
    let mut hosts: Vec<Func> = census.order.iter().rev().copied().filter(|&id| !absorbed.contains(id)).collect();
    let mut queued = EntitySet::new();
    while let Some(id) = hosts.pop() {
        if direct_calls(&optimiser.program.functions[id])
            .any(|(_, callee, _)| absorbed.contains(callee) && callee != id)
        {
            let declined = absorb(optimiser, id, &absorbed);
            hosts.extend(declined.into_iter().filter(|&callee| queued.insert(callee)));
        }
    }
}

/// In the graph of the paper a node stands for a function or for the continuation of a call that is not a tail call.
/// An edge says that its target can return to its source.
fn absorbable(optimiser: &Optimiser, census: &Census) -> EntitySet<Func> {
    const ROOT: Block = Block::ENTRY;
    let node = |id: Func| Block::new(id.index() + 1);
    let mut edges: Vec<Vec<Block>> = vec![Vec::new(); optimiser.program.functions.len() + 1];
    for &id in &census.order {
        let function = &optimiser.program.functions[id];
        // Code that only reports a failure is better out of the way.
        let cold =
            optimiser.summaries[id].never_returns && !optimiser.summaries[id].calls_itself && census.uses[id].calls > 1;
        if census.uses[id].held.is_some() || !optimiser.is_movable(id) || cold {
            edges[ROOT.index()].push(node(id));
        }
        let mut nodes = FxHashMap::from_iter([((Some(Cont::Return), Cont::Raise), node(id))]);
        let uses = use_counts(function);
        for (_, callee, call) in direct_calls(function) {
            let source = *nodes.entry(continuations(function, &uses, call)).or_insert_with(|| {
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

/// Gives the functions that were too large to move.
fn absorb(optimiser: &mut Optimiser, id: Func, absorbed: &EntitySet<Func>) -> Vec<Func> {
    let mut host = optimiser.program.functions[id].clone();
    let mut size = optimiser.summaries[id].size;
    let mut entries: FxHashMap<(Func, Continuations), Block> = FxHashMap::default();
    let mut uses = use_counts(&host);
    let mut declined = Vec::new();
    let mut next = 0;
    while next < host.blocks.len() {
        let site = Block::new(next);
        next += 1;
        let Exit::Call(call @ Call { callee: Callee::Direct(callee), .. }) = &host.blocks[site].exit else { continue };
        let (callee, args) = (*callee, call.args.clone());
        if !absorbed.contains(callee) || callee == id {
            continue;
        }
        let conts @ (returns, raises) = continuations(&host, &uses, call);
        let own = optimiser.summaries[callee].size + 1;
        if !entries.contains_key(&(callee, conts)) && size + own > MOST_JOINED {
            declined.push(callee);
            continue;
        }
        let entry = *entries.entry((callee, conts)).or_insert_with(|| {
            size += own;
            let body = &optimiser.program.functions[callee];
            let entry = splice(&mut host, body, returns, raises);
            uses.resize(host.vars.len() - body.vars.len(), 0);
            uses.extend(use_counts(body));
            entry
        });
        host.blocks[site].exit = Exit::Jump(Jump { to: Cont::Block(entry), args });
    }
    if !entries.is_empty() {
        optimiser.take(id);
        optimiser.put(id, host);
    }
    declined
}
