//! Copies a small block that ends in a test into the predecessors that gain by it (Mueller and Whalley, "Avoiding
//! Conditional Branches by Code Replication"). Across a join, that is also case-of-known-constructor.
//!
//! ```text
//! k1():  k3(#0)                             k1():  k4()
//! k3(o: option):                      =>
//!   none: int = is_immediate(o)
//!   if none then k4() else k5()
//! ```

use super::evaluate::Evaluator;
use super::ssa;
use crate::ir::{Atom, Binary, Block, BlockDef, Cont, Effect, Exit, Function, Op, Var};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::Definitions;
use crate::optimise::view::View;
use cranelift_entity::{EntityRef, EntitySet};
use smallvec::SmallVec;

const MOST_COPIED: usize = 8;
const MOST_ROTATED: usize = 3;
const MOST_LATCHES: usize = 3;

/// A jump that gets its own copy of its target.
struct Duplicate {
    from: Block,
    /// Its position among the jumps of `from`.
    at: usize,
    to: Block,
    /// How the copy ends.
    exit: Exit,
}

/// The assignment of a top-level variable must stay in one place, and other writes are not worth a copy.
fn is_small_test(view: &View, block: &BlockDef) -> bool {
    block.exit.tested().is_some()
        && block.body.len() <= MOST_COPIED
        && block.body.iter().all(|stmt| view.effect(&stmt.op) != Effect::Writes)
}

/// Asks of each jump to a block, given as its source, its target and its arguments, how a copy should end.
fn choose(function: &Function, exit_of_copy: impl Fn(Block, Block, &[Atom]) -> Option<Exit>) -> Vec<Duplicate> {
    let mut chosen = Vec::new();
    for (from, block) in function.blocks.iter() {
        for (at, jump) in block.exit.jumps().iter().enumerate() {
            let Cont::Block(to) = jump.to else { continue };
            chosen.extend(exit_of_copy(from, to, &jump.args).map(|exit| Duplicate { from, at, to, exit }));
        }
    }
    chosen
}

fn duplicate(function: &mut Function, chosen: Vec<Duplicate>) -> bool {
    if chosen.is_empty() {
        return false;
    }
    let mut vars: Vec<Var> = Vec::new();
    for Duplicate { from, at, to, exit } in chosen {
        let BlockDef { params, body, .. } = &function.blocks[to];
        let copy = BlockDef { params: params.clone(), body: body.clone(), exit };
        vars.extend(copy.defined());
        function.blocks[from].exit.jumps_mut()[at].to = Cont::Block(function.blocks.push(copy));
    }
    vars.sort_unstable();
    vars.dedup();
    ssa::restore(function, &vars);
    true
}

/// Each back edge of a tidy function, as its target.
fn back_edges(function: &Function) -> impl Iterator<Item = Block> {
    function.blocks.iter().flat_map(|(id, block)| block.exit.successors().filter(move |&next| next <= id))
}

pub fn thread_jumps(view: &View, function: &mut Function) -> bool {
    let is_candidate = |to: Block| !function.blocks[to].params.is_empty() && is_small_test(view, &function.blocks[to]);
    let jumps = function.blocks.values().flat_map(|block| block.exit.jumps());
    if !jumps.filter_map(|jump| jump.to.as_block()).any(is_candidate) {
        return false;
    }
    let mut headers = EntitySet::new();
    headers.extend(back_edges(function));
    let evaluator = Evaluator { view, function, definitions: &Definitions::of(function) };
    let chosen = choose(function, |_, to, args| {
        let target = (!headers.contains(to) && is_candidate(to)).then(|| &function.blocks[to])?;
        let (exit, rewrite) = threaded(&evaluator, target, args)?;
        view.fired(rewrite);
        Some(exit)
    });
    duplicate(function, chosen)
}

/// How the block ends when it is given these arguments, if that is a gain.
fn threaded(evaluator: &Evaluator, target: &BlockDef, args: &[Atom]) -> Option<(Exit, Rewrite)> {
    let mut known: SmallVec<[(Var, Atom); 8]> = target.params.iter().copied().zip(args.iter().copied()).collect();
    let value = |atom: Atom, known: &[(Var, Atom)]| {
        known.iter().find(|&&(var, _)| Atom::Var(var) == atom).map_or(atom, |&(_, value)| value)
    };
    for stmt in &target.body {
        let mut op = stmt.op.clone();
        op.for_each_operand_mut(|operand| *operand = value(*operand, &known));
        known.extend(stmt.result.zip(evaluator.evaluate(&op).map(|(found, _)| found)));
    }
    let on = target.exit.tested()?;
    match value(on, &known) {
        Atom::Int(decided) => Some((Exit::Jump(target.exit.jump_for(decided).clone()), Rewrite::ThreadJump)),
        // The copy can branch on the comparison itself, and learn from it.
        given if given != on && target.body.is_empty() && target.exit.jumps().len() == 2 => {
            let is_comparison = |op: &&Op| op.is_test() && !matches!(op, Op::Binary { op: Binary::Overflows(_), .. });
            evaluator.definitions.get(given).filter(is_comparison).map(|_| (target.exit.clone(), Rewrite::ThreadTest))
        }
        _ => None,
    }
}

/// Repeats the test at the top of a loop at its bottom, which saves a jump each time round.
pub fn rotate_loops(view: &View, function: &mut Function) -> bool {
    let mut latches = vec![0; function.blocks.len()];
    back_edges(function).for_each(|header| latches[header.index()] += 1);
    let chosen = choose(function, |from, to, _| {
        let header = &function.blocks[to];
        let repeats = to < from && latches[to.index()] <= MOST_LATCHES;
        let tests = matches!(header.exit, Exit::Branch { check: false, .. }) && header.body.len() <= MOST_ROTATED;
        (repeats && tests && is_small_test(view, header)).then(|| header.exit.clone())
    });
    view.fired_times(Rewrite::RotateLoop, chosen.len());
    duplicate(function, chosen)
}
