//! Single assignment: every variable is defined once, and its definition dominates its uses.

use super::fault::{Checked, ensure};
use crate::ir::{Atom, Block, BlockDef, Function, Graph, Var};
use cranelift_entity::EntityRef;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Undefined,
    InScope,
    OutOfScope,
}

pub fn check(function: &Function, graph: &Graph) -> Checked {
    ensure(graph.predecessors(Block::ENTRY).is_empty(), "a jump to the entry")?;
    let mut statuses = vec![Status::Undefined; function.vars.len()];
    let mut path: Vec<Block> = Vec::new();
    for (id, depth) in graph.dominator_preorder() {
        for left in path.drain(depth as usize..) {
            function.blocks[left].defined().for_each(|var| statuses[var.index()] = Status::OutOfScope);
        }
        path.push(id);
        check_block(&function.blocks[id], &mut statuses).map_err(|fault| format!("{id}: {fault}"))?;
    }
    Ok(())
}

fn check_block(block: &BlockDef, statuses: &mut [Status]) -> Checked {
    let mut stray = None;
    let mut used = |atom: Atom, statuses: &[Status]| {
        stray = stray.or(atom.as_var().filter(|var| statuses.get(var.index()) != Some(&Status::InScope)));
    };
    block.params.iter().try_for_each(|&param| define(param, statuses))?;
    for stmt in &block.body {
        stmt.op.for_each_operand(|&atom| used(atom, statuses));
        stmt.result.map_or(Ok(()), |result| define(result, statuses))?;
    }
    block.exit.for_each_atom(|atom| used(atom, statuses));
    stray.map_or(Ok(()), |var| Err(format!("{var} is out of scope")))
}

fn define(var: Var, statuses: &mut [Status]) -> Checked {
    match std::mem::replace(&mut statuses[var.index()], Status::InScope) {
        Status::Undefined => Ok(()),
        _ => Err(format!("{var} is defined twice")),
    }
}
