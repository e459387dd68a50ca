//! Kennedy's shrinking reductions on continuations, and the removal of dead code. In a tidy function:
//!
//! - the blocks are those that the entry reaches, numbered in reverse postorder;
//! - a block that is a call's continuation has no other predecessor, so any other block's parameters can be changed;
//! - no block merely forwards, no parameter always has the same value, and nothing that is computed is unused.

use super::*;
use cranelift_entity::PrimaryMap;

/// Says whether blocks were joined or parameters found constant, which can make more facts known.
pub fn tidy(program: &Program, function: &mut Function) -> bool {
    let before = (function.blocks.len(), function.vars.len());
    // Removing dead code can leave a block empty, and bypassing that can leave a test dead.
    for _ in 0..3 {
        order_blocks(function);
        bypass_empty_blocks(function);
        separate_call_continuations(function);
        order_blocks(function);
        propagate_copies(function);
        dead::remove_dead_code(program, function);
        let emptied = merge_blocks(function);
        if !emptied {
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
    if order.len() == function.blocks.len() && order.iter().enumerate().all(|(at, block)| at == block.index()) {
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
pub fn forwarded<'a>(block: &'a BlockDef, uses: &[u32]) -> Option<&'a Jump> {
    let Exit::Jump(jump) = &block.exit else { return None };
    let only_passed =
        |&param: &Var| jump.args.iter().filter(|&&arg| arg == Atom::Var(param)).count() as u32 == uses[param.index()];
    (block.body.is_empty() && block.params.iter().all(only_passed)).then_some(jump)
}

fn bypass_empty_blocks(function: &mut Function) {
    let mut uses = use_counts(function);
    // Later blocks first, so that a chain is crossed in one step.
    for id in function.blocks.keys().rev() {
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        for jump in exit.jumps_mut() {
            let Some(target) = jump.to.as_block().map(|to| &function.blocks[to]) else { continue };
            let Some(next) = forwarded(target, &uses) else { continue };
            let given = |arg: &Atom| target.params.iter().position(|&param| Atom::Var(param) == *arg);
            let bypass = Jump::new(next.to, next.args.iter().map(|arg| given(arg).map_or(*arg, |at| jump.args[at])));
            bypass.args.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var.index()] += 1);
            jump.args.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var.index()] -= 1);
            *jump = bypass;
        }
        if exit.as_call().is_some() {
            exit.for_each_cont_mut(|cont| {
                let Some(target) = cont.as_block().map(|to| &function.blocks[to]) else { return };
                let same = forwarded(target, &uses).filter(|next| next.args == atoms_of(&target.params));
                *cont = same.map(|next| next.to).filter(|to| to.as_block().is_none()).unwrap_or(*cont);
            });
        }
        let is_dead_end = |jump: &Jump| {
            let target = jump.to.as_block().filter(|&to| to != id).map(|to| &function.blocks[to]);
            target.is_some_and(|target| target.body.is_empty() && matches!(target.exit, Exit::Unreachable))
        };
        let mut real = exit.jumps().iter().filter(|jump| !is_dead_end(jump));
        if let Some(only) = real.next().filter(|&first| exit.jumps().len() > 1 && real.all(|other| other == first)) {
            exit = Exit::Jump(only.clone());
        }
        function.blocks[id].exit = exit;
    }
}

fn separate_call_continuations(function: &mut Function) {
    order_blocks(function);
    let predecessors = predecessor_counts(function);
    for id in function.blocks.keys() {
        if function.blocks[id].exit.as_call().is_none() {
            continue;
        }
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        exit.for_each_cont_mut(|cont| {
            if cont.as_block().is_some_and(|to| predecessors[to.index()] > 1) {
                let own = function.new_block(&function.takes(*cont));
                function.blocks[own].exit =
                    Exit::Jump(Jump { to: *cont, args: atoms_of(&function.blocks[own].params) });
                *cont = Cont::Block(own);
            }
        });
        function.blocks[id].exit = exit;
    }
}

/// Replaces copies, and the parameters that only ever get one value. In the graph of what is passed to what, with a
/// root above all that is computed, those are the variables that something besides the root dominates.
fn propagate_copies(function: &mut Function) {
    const ROOT: Block = Block::ENTRY;
    let mut flows: Vec<(Atom, Var)> = Vec::new();
    for block in function.blocks.values() {
        let copies = block.body.iter().filter(|stmt| stmt.op == Op::Copy);
        flows.extend(copies.filter_map(|stmt| Some((stmt.args[0], stmt.result?))));
        for jump in block.exit.jumps() {
            let params = jump.to.as_block().into_iter().flat_map(|to| &function.blocks[to].params);
            flows.extend(jump.args.iter().copied().zip(params.copied()));
        }
    }
    if flows.is_empty() {
        return;
    }
    let mut nodes = vec![ROOT; function.vars.len()];
    let mut atoms = vec![Atom::Int(0)];
    let mut edges: Vec<SmallVec<[Block; 4]>> = vec![SmallVec::new()];
    let mut constants: FxHashMap<Atom, Block> = FxHashMap::default();
    let mut node = |atom: Atom, edges: &mut Vec<SmallVec<[Block; 4]>>, computed: bool| {
        let node = atom.as_var().map_or_else(|| constants.entry(atom).or_insert(ROOT), |var| &mut nodes[var.index()]);
        if *node == ROOT {
            *node = Block::new(atoms.len());
            atoms.push(atom);
            edges.push(SmallVec::new());
            edges[ROOT.index()].extend(computed.then_some(*node));
        }
        *node
    };
    let targets: Vec<Block> = flows.iter().map(|&(_, to)| node(Atom::Var(to), &mut edges, false)).collect();
    for (&(from, _), to) in flows.iter().zip(targets) {
        let from = node(from, &mut edges, true);
        edges[from.index()].push(to);
    }
    let graph = Graph::new(edges.len(), |from| edges[from.index()].iter().copied());
    let mut changed = false;
    for &node in graph.order.iter().filter(|&&node| graph.immediate_dominator(node) != ROOT) {
        atoms[node.index()] = atoms[graph.immediate_dominator(node).index()];
        changed = true;
    }
    let replace = |atom: &mut Atom| {
        if let Some(node) = atom.as_var().map(|var| nodes[var.index()]).filter(|&node| node != ROOT) {
            *atom = atoms[node.index()];
        }
    };
    if changed {
        function.blocks.values_mut().for_each(|block| block.for_each_atom_mut(replace));
    }
}

/// Joins each block to its only predecessor, if that just jumps to it. Says whether an empty block is left to bypass.
fn merge_blocks(function: &mut Function) -> bool {
    let predecessors = predecessor_counts(function);
    let mut emptied = false;
    for id in function.blocks.keys() {
        while let Exit::Jump(Jump { to: Cont::Block(next), args }) = &function.blocks[id].exit
            && predecessors[next.index()] == 1
            && args.is_empty()
        {
            let next = *next;
            let next = std::mem::take(&mut function.blocks[next]);
            function.blocks[id].body.extend(next.body);
            function.blocks[id].exit = next.exit;
        }
    }
    for block in function.blocks.values() {
        let is_empty = |to: Block| {
            let target = &function.blocks[to];
            let leaves = |jump: &Jump| jump.to.as_block().is_none() && jump.args == atoms_of(&target.params);
            let forwards = |jump: &Jump| match block.exit {
                Exit::Call(_) => leaves(jump),
                _ => target.params.is_empty() && jump.to.as_block().is_none_or(|next| next > to),
            };
            target.body.is_empty() && matches!(&target.exit, Exit::Jump(jump) if forwards(jump))
        };
        emptied |= block.exit.successors().any(is_empty);
    }
    emptied
}

fn renumber_variables(function: &mut Function) {
    let mut renamed = vec![Var::new(0); function.vars.len()];
    let mut vars = PrimaryMap::with_capacity(function.vars.len());
    for block in function.blocks.values_mut() {
        for var in block.params.iter_mut().chain(block.body.iter_mut().filter_map(|stmt| stmt.result.as_mut())) {
            renamed[var.index()] = vars.push(function.vars[*var]);
            *var = renamed[var.index()];
        }
    }
    for block in function.blocks.values_mut() {
        block.for_each_atom_mut(|atom| *atom = atom.as_var().map_or(*atom, |var| Atom::Var(renamed[var.index()])));
    }
    function.vars = vars;
}
