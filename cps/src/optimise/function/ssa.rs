//! Restores single assignment after a step has given variables several definitions.

use crate::ir::{Atom, Block, Function, Graph, Var, Vars, atoms_of};
use cranelift_entity::EntityRef;

/// For each of the variables, the blocks at whose start it is live.
pub fn live_in(function: &Function, graph: &Graph, vars: &[Var]) -> Vec<Vec<Block>> {
    let mut slots = vec![None; function.vars.len()];
    vars.iter().enumerate().for_each(|(slot, var)| slots[var.index()] = Some(slot));
    let mut live: Vec<Vec<Block>> = vec![Vec::new(); vars.len()];
    let mut defined: Vec<Vec<Block>> = vec![Vec::new(); vars.len()];
    for &id in &graph.order {
        let mut note = |var: Option<Var>, defines: bool| {
            let Some(slot) = var.and_then(|var| slots[var.index()]) else { return };
            if defined[slot].last() == Some(&id) {
                return;
            }
            let blocks = if defines { &mut defined[slot] } else { &mut live[slot] };
            if blocks.last() != Some(&id) {
                blocks.push(id);
            }
        };
        let block = &function.blocks[id];
        block.params.iter().for_each(|&param| note(Some(param), true));
        for stmt in &block.body {
            stmt.op.for_each_operand(|operand| note(operand.as_var(), false));
            note(stmt.result, true);
        }
        block.exit.for_each_atom(|atom| note(atom.as_var(), false));
    }
    // By block, the last slot whose walk backwards has no need to enter it.
    let mut closed_to = vec![usize::MAX; function.blocks.len()];
    for (slot, live) in live.iter_mut().enumerate() {
        defined[slot].iter().chain(&*live).for_each(|block| closed_to[block.index()] = slot);
        let mut next = 0;
        while let Some(&block) = live.get(next) {
            next += 1;
            for &from in graph.predecessors(block) {
                if std::mem::replace(&mut closed_to[from.index()], slot) != slot {
                    live.push(from);
                }
            }
        }
    }
    live
}

/// Every join where one of the variables is live takes it as a parameter; tidying removes those that are not needed.
pub fn restore(function: &mut Function, vars: &[Var]) {
    let graph = Graph::of(function);
    add_parameters(function, &graph, vars);
    rename(function, &graph, vars);
}

fn add_parameters(function: &mut Function, graph: &Graph, vars: &[Var]) {
    let mut added: Vec<Vars> = vec![Vars::new(); function.blocks.len()];
    for (&var, live) in vars.iter().zip(live_in(function, graph, vars)) {
        for join in live.into_iter().filter(|&block| graph.predecessors(block).len() > 1) {
            added[join.index()].push(var);
        }
    }
    for (id, block) in function.blocks.iter_mut() {
        block.params.extend_from_slice(&added[id.index()]);
        for jump in block.exit.jumps_mut() {
            jump.args.extend(jump.to.as_block().into_iter().flat_map(|to| atoms_of(&added[to.index()])));
        }
        let adds_to_call =
            block.exit.as_call().is_some() && block.exit.successors().any(|to| !added[to.index()].is_empty());
        assert!(!adds_to_call, "a call's continuation has no other predecessor");
    }
}

/// Gives each definition a variable of its own, and each use that of the nearest definition above it.
fn rename(function: &mut Function, graph: &Graph, vars: &[Var]) {
    let mut current: Vec<Option<Var>> = vec![None; function.vars.len()];
    vars.iter().for_each(|&var| current[var.index()] = Some(var));
    // The names that the blocks on the way down have replaced, and where each block's start.
    let (mut trail, mut marks): (Vec<(Var, Option<Var>)>, Vec<usize>) = Default::default();
    for (id, depth) in graph.dominator_preorder() {
        marks.truncate(depth as usize);
        trail.drain(marks.last().copied().unwrap_or(0)..).rev().for_each(|(var, old)| current[var.index()] = old);
        let mut define = |var: &mut Var, current: &mut [Option<Var>]| {
            if current[var.index()].is_some() {
                let fresh = function.vars.push(function.vars[*var]);
                trail.push((*var, current[var.index()].replace(fresh)));
                *var = fresh;
            }
        };
        let rename = |atom: &mut Atom, current: &[Option<Var>]| {
            *atom = atom.as_var().and_then(|var| current[var.index()]).map_or(*atom, Atom::Var);
        };
        let block = &mut function.blocks[id];
        block.params.iter_mut().for_each(|param| define(param, &mut current));
        for stmt in &mut block.body {
            stmt.op.for_each_operand_mut(|operand| rename(operand, &current));
            stmt.result.iter_mut().for_each(|result| define(result, &mut current));
        }
        block.exit.for_each_atom_mut(|atom| rename(atom, &current));
        marks.push(trail.len());
    }
}
