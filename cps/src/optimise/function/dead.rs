//! Removes the statements and block parameters on which no effect, test or result depends (Cytron and others,
//! "Efficiently Computing Static Single Assignment Form", section 7.1).
//!
//! ```text
//! k1(i: int, sum: int):                 k1(i: int):
//!   more: int = int.add(sum, i)    =>     if i then k1(0) else return()
//!   if i then k1(0, more) else return()
//! ```

use crate::ir::{Atom, Block, Cont, Effect, Function, Op, Var, atoms_of};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::{EntityRef, EntitySet};
use smallvec::SmallVec;

/// The arguments of the jumps to a block.
type Incoming<'a> = SmallVec<[&'a [Atom]; 2]>;

/// Where a variable gets its value.
#[derive(Clone, Copy)]
enum Source<'a> {
    Nowhere,
    Op(&'a Op),
    /// With its position among the parameters.
    Jumps(&'a [&'a [Atom]], usize),
}

impl Source<'_> {
    fn for_each_input(self, mut visit: impl FnMut(Var)) {
        let mut visit = |atom: &Atom| atom.as_var().into_iter().for_each(&mut visit);
        match self {
            Source::Nowhere => {}
            Source::Op(op) => op.for_each_operand(visit),
            Source::Jumps(jumps, at) => jumps.iter().for_each(|args| visit(&args[at])),
        }
    }
}

/// The blocks are in reverse postorder.
pub fn remove_dead_code(view: &View, function: &mut Function) {
    let live = live_variables(view, function);
    let is_live = |var: Var| live[var.index()];
    if !function.blocks.values().flat_map(|block| &block.params).all(|&param| is_live(param)) {
        remove_arguments(function, &live);
    }
    for block in function.blocks.values_mut() {
        let before = (block.params.len(), block.body.len());
        block.params.retain(|param| is_live(*param));
        block.body.retain(|stmt| stmt.result.map_or_else(|| view.effect(&stmt.op) == Effect::Writes, is_live));
        if before != (block.params.len(), block.body.len()) {
            view.fired_times(Rewrite::DeadBlockParameter, before.0 - block.params.len());
            view.fired_times(Rewrite::DeadStatement, before.1 - block.body.len());
        }
    }
}

fn remove_arguments(function: &mut Function, live: &[bool]) {
    for id in function.blocks.keys() {
        if function.blocks[id].exit.jumps().iter().all(|jump| jump.args.is_empty()) {
            continue;
        }
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        for jump in exit.jumps_mut() {
            if let Cont::Block(to) = jump.to {
                let mut params = function.blocks[to].params.iter();
                jump.args.retain(|_| params.next().is_some_and(|param| live[param.index()]));
            }
        }
        function.blocks[id].exit = exit;
    }
}

fn live_variables(view: &View, function: &Function) -> Vec<bool> {
    let incoming = incoming(function);
    let mut sources = vec![Source::Nowhere; function.vars.len()];
    let mut needed: Vec<Var> = Vec::new();
    let mut need = |atom: Atom| needed.extend(atom.as_var());
    for (id, block) in function.blocks.iter() {
        let jumps = &incoming[id.index()];
        for (at, &param) in block.params.iter().enumerate() {
            sources[param.index()] = Source::Jumps(jumps, at);
        }
        // The parameters of the entry and of a call's continuation cannot go.
        if jumps.is_empty() {
            atoms_of(&block.params).into_iter().for_each(&mut need);
        }
        for stmt in &block.body {
            match stmt.result {
                _ if view.effect(&stmt.op) != Effect::Writes => {}
                Some(result) => need(Atom::Var(result)),
                None => stmt.op.for_each_operand(|&atom| need(atom)),
            }
            stmt.result.inspect(|result| sources[result.index()] = Source::Op(&stmt.op));
        }
        block.exit.for_each_operand(&mut need);
        for leaving in block.exit.jumps().iter().filter(|jump| jump.to.as_block().is_none()) {
            leaving.args.iter().for_each(|&arg| need(arg));
        }
    }
    let mut live = vec![false; function.vars.len()];
    mark(needed, &sources, &mut live);
    mark(piled_up(function, &sources, &live), &sources, &mut live);
    live
}

fn mark(mut pending: Vec<Var>, sources: &[Source], live: &mut [bool]) {
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut live[var.index()], true) {
            sources[var.index()].for_each_input(|input| pending.push(input));
        }
    }
}

fn incoming(function: &Function) -> Vec<Incoming<'_>> {
    let mut incoming = vec![SmallVec::new(); function.blocks.len()];
    for jump in function.blocks.values().flat_map(|block| block.exit.jumps()).filter(|jump| !jump.args.is_empty()) {
        if let Cont::Block(to) = jump.to {
            incoming[to.index()].push(&jump.args[..]);
        }
    }
    incoming
}

/// The dead parameters in which an endless loop piles up data. They stay, so that the program runs out of heap as it
/// does unoptimised, and does not hang.
fn piled_up(function: &Function, sources: &[Source], live: &[bool]) -> Vec<Var> {
    let mut piles = Vec::new();
    for (from, block) in function.blocks.iter() {
        for jump in block.exit.jumps() {
            let Some(header) = jump.to.as_block().filter(|&to| to <= from) else { continue };
            for (&param, &arg) in function.blocks[header].params.iter().zip(&jump.args) {
                let is_dead_pointer = !live[param.index()] && function.vars[param].is_pointer();
                if is_dead_pointer && is_made_from(sources, arg, param) && is_endless(function, header) {
                    piles.push(param);
                }
            }
        }
    }
    piles
}

fn is_made_from(sources: &[Source], value: Atom, pile: Var) -> bool {
    /// How many variables are searched for the one that is piled up.
    const MOST_SEARCHED: usize = 32;
    let mut parts = Vec::from_iter(value.as_var());
    for at in 0..MOST_SEARCHED {
        match parts.get(at) {
            Some(&part) if part != pile => sources[part.index()].for_each_input(|input| parts.push(input)),
            Some(_) => {}
            None => break,
        }
    }
    parts.iter().skip(1).any(|&part| part == pile)
}

fn is_endless(function: &Function, header: Block) -> bool {
    let (mut seen, mut pending) = (EntitySet::new(), vec![header]);
    while let Some(block) = pending.pop() {
        let exit = &function.blocks[block].exit;
        if exit.goes_to(Cont::Return) {
            return false;
        }
        pending.extend(exit.successors().filter(|&next| seen.insert(next)));
    }
    true
}
