//! Moves a computation into the branch that needs it (Peyton Jones, Partain and Santos, "Let-floating: Moving Bindings
//! to Give Faster Programs", floating inwards).
//!
//! ```text
//! p: pair = alloc pair(a, b)              if c then k1() else return(_)
//! if c then k1() else return(_)     =>    k1():
//! k1():                                     p: pair = alloc pair(a, b)
//!   return(p)                               return(p)
//! ```
//!
//! Nothing moves past a call or a join, so no object is kept alive any longer while other code runs.

use crate::ir::{Arithmetic, Atom, Binary, Block, BlockDef, Function, Graph, IntOp, Op, Stmt};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;
use std::cmp::Ordering;

/// The dominator tree is climbed no further, which keeps the pass linear.
const MOST_STEPS: usize = 64;

/// Where a variable is used: the nearest block that dominates all its uses.
#[derive(Clone, Copy)]
enum Need {
    None,
    In(Block),
    Far,
}

pub fn sink(view: &View, function: &mut Function) {
    if function.blocks.len() > 1 {
        sink_into_branches(view, function);
    }
    function.blocks.values_mut().for_each(|block| view.fired_times(Rewrite::StepLast, step_last(block)));
}

fn sink_into_branches(view: &View, function: &mut Function) {
    let graph = Graph::of(function);
    let trees = trees(function, &graph);
    let mut needs = vec![Need::None; function.vars.len()];
    let note = |needs: &mut [Need], atom: Atom, block: Block| {
        if let Atom::Var(var) = atom {
            needs[var.index()] = widened(&graph, needs[var.index()], block);
        }
    };
    // Each block's new first statements, the last of them first.
    let mut arrivals: Vec<Vec<Stmt>> = vec![Vec::new(); function.blocks.len()];
    for &id in graph.order.iter().rev() {
        let follows_check = matches!(*graph.predecessors(id), [from] if checks_overflow(&function.blocks[from]));
        let block = &mut function.blocks[id];
        block.exit.for_each_atom(|atom| note(&mut needs, atom, id));
        let mut staying = Vec::with_capacity(block.body.len());
        for stmt in block.body.drain(..).rev() {
            let home = match stmt.result.map(|result| needs[result.index()]) {
                Some(Need::In(need)) if may_sink(view, &stmt.op, follows_check) => {
                    let is_in_tree = |block: &Block| trees[block.index()] == trees[id.index()];
                    graph.dominators(need).take(MOST_STEPS).find(is_in_tree).unwrap_or(id)
                }
                _ => id,
            };
            stmt.op.for_each_operand(|&operand| note(&mut needs, operand, home));
            if home == id { staying.push(stmt) } else { arrivals[home.index()].push(stmt) }
        }
        block.body.extend(staying.into_iter().rev());
    }
    for (block, arrived) in function.blocks.values_mut().zip(arrivals) {
        view.fired_times(Rewrite::Sink, arrived.len());
        block.body.splice(0..0, arrived.into_iter().rev());
    }
}

/// `Exact` stays beside its check, with which it is one instruction.
fn may_sink(view: &View, op: &Op, follows_check: bool) -> bool {
    view.effect(op).is_movable() && !(follows_check && matches!(op, Op::Binary { op: Binary::Exact(_), .. }))
}

fn checks_overflow(block: &BlockDef) -> bool {
    block.body.last().is_some_and(|last| matches!(last.op, Op::Binary { op: Binary::Overflows(_), .. }))
}

/// Moves the step of a counter past the block's other uses of that counter, so that one register can hold both.
fn step_last(block: &mut BlockDef) -> usize {
    let mut moved = 0;
    let is_step =
        |op| matches!(op, Binary::Int(IntOp::Add | IntOp::Sub) | Binary::Exact(Arithmetic::Add | Arithmetic::Sub));
    // A test stays next to its branch.
    let end = block.body.len() - usize::from(block.body.last().is_some_and(|last| last.op.is_test()));
    for at in (0..end).rev() {
        let Stmt { result: Some(next), op: Op::Binary { op, left, right: Atom::Int(_) }, .. } = block.body[at] else {
            continue;
        };
        let uses = |stmt: &Stmt, atom: Atom| stmt.op.operands().contains(&atom);
        let passed = block.body[at + 1..end].iter().take(MOST_STEPS).take_while(|stmt| !uses(stmt, Atom::Var(next)));
        if is_step(op)
            && let Some((last_use, _)) = passed.enumerate().filter(|(_, stmt)| uses(stmt, left)).last()
        {
            block.body[at..=at + 1 + last_use].rotate_left(1);
            moved += 1;
        }
    }
    moved
}

/// The root of each block's tree: a block with those that are reached from it by branches alone, each by one edge.
fn trees(function: &Function, graph: &Graph) -> Vec<Block> {
    let mut roots: Vec<Block> = function.blocks.keys().collect();
    for &block in &graph.order {
        if let &[from] = graph.predecessors(block)
            && function.blocks[from].exit.as_call().is_none()
        {
            roots[block.index()] = roots[from.index()];
        }
    }
    roots
}

fn widened(graph: &Graph, need: Need, mut block: Block) -> Need {
    let mut other = match need {
        Need::None => return Need::In(block),
        Need::In(other) => other,
        Need::Far => return Need::Far,
    };
    for _ in 0..MOST_STEPS {
        match graph.position(block).cmp(&graph.position(other)) {
            Ordering::Equal => return Need::In(block),
            Ordering::Greater => block = graph.immediate_dominator(block),
            Ordering::Less => other = graph.immediate_dominator(other),
        }
    }
    Need::Far
}
