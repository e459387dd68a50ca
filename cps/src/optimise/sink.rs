//! Last touches: loops test at the bottom, needless masks go, and a computation moves into the branch that needs it.
//!
//! Nothing moves past a call, so no object is kept alive any longer while other code runs.

use super::*;

/// The dominator tree is climbed no further, which keeps the pass linear.
const MOST_STEPS: usize = 64;

pub fn sink(optimiser: &mut Optimiser) {
    for id in Census::take(optimiser).order {
        let mut function = optimiser.take(id);
        if simplify::rotate_loops(optimiser.program, &mut function) {
            simplify::simplify(optimiser, id, &mut function);
        }
        if masks::remove_masks(&mut function) {
            simplify::tidy(optimiser.program, &mut function);
        }
        if function.blocks.len() > 1 {
            sink_statements(optimiser.program, &mut function);
        }
        optimiser.program.functions[id] = function;
    }
}

/// Where a variable is used: the nearest block that dominates all its uses.
#[derive(Clone, Copy)]
enum Need {
    None,
    In(Block),
    Far,
}

fn sink_statements(program: &Program, function: &mut Function) {
    let graph = Graph::of(function);
    // A tree is a block with those that are reached from it by branches alone, each by one edge.
    let mut tree: Vec<Block> = function.blocks.keys().collect();
    for &block in &graph.order {
        if let &[from] = graph.predecessors(block)
            && function.blocks[from].exit.as_call().is_none()
        {
            tree[block.index()] = tree[from.index()];
        }
    }
    let mut needs = vec![Need::None; function.vars.len()];
    let note = |needs: &mut [Need], atom: Atom, block: Block| {
        if let Atom::Var(var) = atom {
            needs[var.index()] = widened(&graph, needs[var.index()], block);
        }
    };
    // Each block's new first statements, the last of them first.
    let mut arrivals: Vec<Vec<Stmt>> = vec![Vec::new(); function.blocks.len()];
    for &id in graph.order.iter().rev() {
        let block = &mut function.blocks[id];
        block.exit.for_each_atom(|atom| note(&mut needs, atom, id));
        let mut staying = Vec::with_capacity(block.body.len());
        for stmt in block.body.drain(..).rev() {
            // `Exact` stays beside its check, with which it is one instruction.
            let movable = matches!(program.effect(stmt.op), Effect::Pure | Effect::Constructs)
                && !matches!(stmt.op, Op::Exact(_));
            let home = match stmt.result.map(|result| needs[result.index()]) {
                Some(Need::In(need)) if movable => {
                    let mut above = std::iter::successors(Some(need), |&block| Some(graph.immediate_dominator(block)))
                        .take(MOST_STEPS);
                    above.find(|block| tree[block.index()] == tree[id.index()]).unwrap_or(id)
                }
                _ => id,
            };
            stmt.args.iter().for_each(|&arg| note(&mut needs, arg, home));
            if home == id { staying.push(stmt) } else { arrivals[home.index()].push(stmt) }
        }
        block.body.extend(staying.into_iter().rev());
    }
    for (block, arrived) in function.blocks.values_mut().zip(arrivals) {
        block.body.splice(0..0, arrived.into_iter().rev());
    }
}

fn widened(graph: &Graph, need: Need, mut block: Block) -> Need {
    let mut other = match need {
        Need::None => return Need::In(block),
        Need::In(other) => other,
        Need::Far => return Need::Far,
    };
    for _ in 0..MOST_STEPS {
        match graph.position(block).cmp(&graph.position(other)) {
            std::cmp::Ordering::Equal => return Need::In(block),
            std::cmp::Ordering::Greater => block = graph.immediate_dominator(block),
            std::cmp::Ordering::Less => other = graph.immediate_dominator(other),
        }
    }
    Need::Far
}
