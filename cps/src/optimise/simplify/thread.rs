//! Copies a small block that ends in a test into the predecessors that gain by it.

use super::evaluate::evaluate;
use super::*;

const MOST_COPIED: usize = 8;

/// The assignment of a top-level variable must stay in one place, and other writes are not worth a copy.
fn is_small_test(program: &Program, block: &BlockDef) -> bool {
    matches!(block.exit, Exit::Branch { .. } | Exit::Switch { .. })
        && block.body.len() <= MOST_COPIED
        && block.body.iter().all(|stmt| program.effect(stmt.op) != Effect::Writes)
}

fn loop_headers(function: &Function) -> EntitySet<Block> {
    let mut headers = EntitySet::new();
    headers
        .extend(function.blocks.iter().flat_map(|(id, block)| block.exit.successors().filter(move |&next| next <= id)));
    headers
}

/// Gives each jump for which `exit_of_copy` has an answer its own copy of its target, with that exit.
fn duplicate(function: &mut Function, exit_of_copy: impl Fn(&Function, Block, Block, &[Atom]) -> Option<Exit>) -> bool {
    let mut copies = Vec::new();
    for (from, block) in function.blocks.iter() {
        for (at, jump) in block.exit.jumps().iter().enumerate() {
            let Cont::Block(to) = jump.to else { continue };
            copies.extend(exit_of_copy(function, from, to, &jump.args).map(|exit| (from, at, to, exit)));
        }
    }
    let mut vars: Vec<Var> = Vec::new();
    let changed = !copies.is_empty();
    for (from, at, to, exit) in copies {
        let BlockDef { params, body, .. } = &function.blocks[to];
        let copy = BlockDef { params: params.clone(), body: body.clone(), exit };
        vars.extend(copy.defined());
        function.blocks[from].exit.jumps_mut()[at].to = Cont::Block(function.blocks.push(copy));
    }
    if changed {
        vars.sort_unstable();
        vars.dedup();
        ssa::restore(function, &vars);
    }
    changed
}

/// Jump threading, which is also case-of-known-constructor across a join. The function is tidy.
pub fn thread_jumps(program: &Program, function: &mut Function) -> bool {
    let is_candidate = |block: &BlockDef| !block.params.is_empty() && is_small_test(program, block);
    let mut targets =
        function.blocks.values().flat_map(|block| block.exit.jumps()).filter_map(|jump| jump.to.as_block());
    if !targets.any(|to| is_candidate(&function.blocks[to])) {
        return false;
    }
    let (definitions, headers) = (Definitions::of(function), loop_headers(function));
    duplicate(function, |function, _, to, args| {
        let target = &function.blocks[to];
        if headers.contains(to) || !is_candidate(target) {
            return None;
        }
        let mut values: SmallVec<[(Var, Atom); 8]> = target.params.iter().copied().zip(args.iter().copied()).collect();
        let value = |atom: Atom, values: &[(Var, Atom)]| {
            values.iter().find(|pair| Atom::Var(pair.0) == atom).map_or(atom, |pair| pair.1)
        };
        for stmt in &target.body {
            let (result, args): (Var, Atoms) =
                (stmt.result?, stmt.args.iter().map(|&arg| value(arg, &values)).collect());
            values.extend(
                evaluate(program, &definitions, stmt.op, &args, function.vars[result]).map(|known| (result, known)),
            );
        }
        let on = target.exit.operands()[0];
        match value(on, &values) {
            Atom::Int(known) => Some(Exit::Jump(target.exit.jump_for(known).clone())),
            // The copy can branch on the comparison itself, and learn from it.
            given if given != on && target.body.is_empty() && target.exit.jumps().len() == 2 => {
                definitions.get(given).filter(|(op, _)| is_test(*op)).map(|_| target.exit.clone())
            }
            _ => None,
        }
    })
}

fn is_test(op: Op) -> bool {
    matches!(op, Op::Compare(_) | Op::CompareUnsigned(_) | Op::CompareReals(_) | Op::IsImmediate | Op::IsReady)
}

/// Repeats the test at the top of a loop at its bottom, which saves a jump each time round. The function is tidy.
pub fn rotate_loops(program: &Program, function: &mut Function) -> bool {
    let mut back_edges = vec![0; function.blocks.len()];
    for (id, block) in function.blocks.iter() {
        block.exit.successors().filter(|&next| next <= id).for_each(|next| back_edges[next.index()] += 1);
    }
    duplicate(function, |function, from, to, _| {
        let (latch, header) = (&function.blocks[from], &function.blocks[to]);
        let repeats = to < from && back_edges[to.index()] == 1 && matches!(latch.exit, Exit::Jump(_));
        let tests = matches!(header.exit, Exit::Branch { check: false, .. }) && header.body.len() <= 3;
        (repeats && tests && is_small_test(program, header)).then(|| header.exit.clone())
    })
}
