//! Shrinking reductions on continuations (Kennedy, "Compiling with Continuations, Continued"). In a tidy function:
//!
//! - the blocks are those that the entry reaches, numbered in reverse postorder, and the variables in the order of
//!   their definitions;
//! - a block that is a call's continuation has no other predecessor, so any other block's parameters can be changed;
//! - no block merely forwards, no parameter always has the same value, and nothing that is computed is unused.
//!
//! ```text
//! k0(x: int):  k1(x)
//! k1(y: int):  k2(y, 1)          =>    k0(x: int):  return(x)
//! k2(a: int, b: int):  return(a)
//! ```

use super::{copies, dead};
use crate::ir::{Atom, Block, BlockDef, Cont, Exit, Function, Jump, Var, atoms_of, reverse_postorder};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::{EntityRef, PrimaryMap};

/// Says whether blocks were joined or parameters found constant, which can make more facts known.
pub fn tidy(view: &View, function: &mut Function) -> bool {
    let before = (function.blocks.len(), function.vars.len());
    // Removing dead code can leave a block empty, and bypassing that can leave a test dead.
    for _ in 0..3 {
        order_blocks(function);
        bypass_empty_blocks(view, function);
        order_blocks(function);
        if separate_call_continuations(function) {
            order_blocks(function);
        }
        copies::propagate(view, function);
        dead::remove_dead_code(view, function);
        merge_blocks(view, function);
        if !function.blocks.values().any(|block| has_empty_successor(function, block)) {
            break;
        }
    }
    order_blocks(function);
    renumber_variables(function);
    before != (function.blocks.len(), function.vars.len())
}

fn order_blocks(function: &mut Function) {
    // Visiting the last successor first puts the first one next, as in the source.
    let order = reverse_postorder(function.blocks.len(), |block| function.blocks[block].exit.successors().rev());
    if order.iter().copied().eq(function.blocks.keys()) {
        return;
    }
    let mut renamed = vec![Block::ENTRY; function.blocks.len()];
    let mut blocks = PrimaryMap::with_capacity(order.len());
    for old in order {
        renamed[old.index()] = blocks.push(std::mem::take(&mut function.blocks[old]));
    }
    for block in blocks.values_mut() {
        block.exit.for_each_cont_mut(|cont| {
            if let Cont::Block(target) = cont {
                *target = renamed[target.index()];
            }
        });
    }
    function.blocks = blocks;
}

fn predecessor_counts(function: &Function) -> Vec<u32> {
    let mut counts = vec![0; function.blocks.len()];
    function.blocks.values().flat_map(|block| block.exit.successors()).for_each(|next| counts[next.index()] += 1);
    counts
}

/// The jump that an empty block makes, if its parameters serve for nothing else.
fn forwarding<'a>(block: &'a BlockDef, uses: &[u32]) -> Option<&'a Jump> {
    let Exit::Jump(jump) = &block.exit else { return None };
    let times_passed = |param: Var| jump.args.iter().filter(|&&arg| arg == Atom::Var(param)).count() as u32;
    (block.body.is_empty() && block.params.iter().all(|&it| times_passed(it) == uses[it.index()])).then_some(jump)
}

fn passes_own_parameters(block: &BlockDef, jump: &Jump) -> bool {
    jump.args.iter().copied().eq(block.params.iter().map(|&param| Atom::Var(param)))
}

/// The continuation that this one hands its values on to, unchanged, if that is all it does.
pub fn forwarded(function: &Function, uses: &[u32], cont: Cont) -> Option<Cont> {
    let block = &function.blocks[cont.as_block()?];
    forwarding(block, uses).filter(|jump| passes_own_parameters(block, jump)).map(|jump| jump.to)
}

fn bypass_empty_blocks(view: &View, function: &mut Function) {
    let mut uses = function.use_counts();
    // Later blocks first, so that a chain is crossed in one step.
    for id in function.blocks.keys().rev() {
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        for jump in exit.jumps_mut() {
            if let Some(bypass) = bypass(function, &uses, jump) {
                bypass.args.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var.index()] += 1);
                jump.args.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var.index()] -= 1);
                *jump = bypass;
                view.fired(Rewrite::BypassBlock);
            }
        }
        if exit.as_call().is_some() {
            exit.for_each_cont_mut(|cont| {
                if let Some(own @ (Cont::Return | Cont::Raise)) = forwarded(function, &uses, *cont) {
                    *cont = own;
                    view.fired(Rewrite::BypassBlock);
                }
            });
        }
        if let Some(only) = only_arm(function, id, &exit) {
            exit = Exit::Jump(only.clone());
            view.fired(Rewrite::MergeArms);
        }
        function.blocks[id].exit = exit;
    }
}

fn bypass(function: &Function, uses: &[u32], jump: &Jump) -> Option<Jump> {
    let target = &function.blocks[jump.to.as_block()?];
    let next = forwarding(target, uses)?;
    let given = |arg: Atom| target.params.iter().position(|&param| Atom::Var(param) == arg).map(|at| jump.args[at]);
    Some(Jump::new(next.to, next.args.iter().map(|&arg| given(arg).unwrap_or(arg))))
}

/// The one jump that the exit of the block can take, if its arms are the same or lead nowhere.
fn only_arm<'a>(function: &Function, block: Block, exit: &'a Exit) -> Option<&'a Jump> {
    exit.tested()?;
    let is_dead_end = |jump: &Jump| {
        let target = jump.to.as_block().filter(|&to| to != block).map(|to| &function.blocks[to]);
        target.is_some_and(|target| target.body.is_empty() && matches!(target.exit, Exit::Unreachable))
    };
    let mut possible = exit.jumps().iter().filter(|jump| !is_dead_end(jump));
    possible.next().filter(|&first| possible.all(|other| other == first))
}

/// Says whether it added a block.
fn separate_call_continuations(function: &mut Function) -> bool {
    let predecessors = predecessor_counts(function);
    for id in function.blocks.keys() {
        let is_shared = |to: Block| predecessors[to.index()] > 1;
        let exit = &function.blocks[id].exit;
        if exit.as_call().is_none() || !exit.successors().any(is_shared) {
            continue;
        }
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        exit.for_each_cont_mut(|cont| {
            if cont.as_block().is_some_and(is_shared) {
                let own = function.new_block(&function.takes(*cont));
                let args = atoms_of(&function.blocks[own].params);
                function.blocks[own].exit = Exit::Jump(Jump { to: *cont, args });
                *cont = Cont::Block(own);
            }
        });
        function.blocks[id].exit = exit;
    }
    function.blocks.len() > predecessors.len()
}

/// Joins each block to its only predecessor, if that just jumps to it.
fn merge_blocks(view: &View, function: &mut Function) {
    let predecessors = predecessor_counts(function);
    for id in function.blocks.keys() {
        while let Exit::Jump(Jump { to: Cont::Block(next), ref args }) = function.blocks[id].exit
            && predecessors[next.index()] == 1
            && args.is_empty()
        {
            let next = std::mem::take(&mut function.blocks[next]);
            function.blocks[id].body.extend(next.body);
            function.blocks[id].exit = next.exit;
            view.fired(Rewrite::MergeBlocks);
        }
    }
}

/// Whether another round would find a block to bypass.
fn has_empty_successor(function: &Function, block: &BlockDef) -> bool {
    block.exit.successors().any(|to| {
        let target = &function.blocks[to];
        let Exit::Jump(jump) = &target.exit else { return false };
        let forwards = match block.exit {
            Exit::Call(_) => jump.to.as_block().is_none() && passes_own_parameters(target, jump),
            _ => target.params.is_empty() && jump.to.as_block().is_none_or(|next| next > to),
        };
        target.body.is_empty() && forwards
    })
}

fn renumber_variables(function: &mut Function) {
    let mut renamed = vec![Var::new(0); function.vars.len()];
    let mut vars = PrimaryMap::with_capacity(function.vars.len());
    let mut moved = false;
    for var in function.blocks.values_mut().flat_map(BlockDef::defined_mut) {
        let new = vars.push(function.vars[*var]);
        moved |= new != *var;
        renamed[var.index()] = new;
        *var = new;
    }
    if moved {
        function.for_each_atom_mut(|atom| {
            if let Atom::Var(var) = atom {
                *var = renamed[var.index()];
            }
        });
    }
    function.vars = vars;
}
