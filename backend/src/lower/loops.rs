//! The loops of a function. What is found here guides choices that are right either way, so an irreducible graph needs
//! no care.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cps::ir::{Block, Callee, Function, Graph, Var};

pub struct Loop {
    pub has_call: bool,
    /// The variables that are used on the ways round the loop that make no call.
    pub used_between_calls: FxHashSet<Var>,
}

#[derive(Default)]
pub struct Loops {
    by_header: FxHashMap<Block, Loop>,
    /// How many loops a block is in.
    pub depth: SecondaryMap<Block, u32>,
}

impl Loops {
    pub fn of(function: &Function, graph: &Graph) -> Loops {
        let mut loops = Loops::default();
        let callee = |block: Block| function.blocks[block].exit.as_call().map(|call| &call.callee);
        for &header in graph.order.iter().filter(|&&block| graph.is_loop_header(block)) {
            let body = ways_round(graph, header, |_| true);
            body.iter().for_each(|&block| loops.depth[block] += 1);
            let has_call = body.iter().any(|&block| callee(block).is_some());
            // Most arrays are made without a call.
            let is_quiet = |block| matches!(callee(block), None | Some(Callee::NewArray { .. }));
            let quiet = if has_call { ways_round(graph, header, is_quiet) } else { body };
            let mut used_between_calls = FxHashSet::default();
            if quiet.contains(&header) {
                for &block in &quiet {
                    function.blocks[block].for_each_atom(|atom| used_between_calls.extend(atom.as_var()));
                }
            }
            loops.by_header.insert(header, Loop { has_call, used_between_calls });
        }
        loops
    }

    pub fn headed_by(&self, block: Block) -> Option<&Loop> {
        self.by_header.get(&block)
    }
}

/// The blocks from which allowed blocks lead back to the header.
fn ways_round(graph: &Graph, header: Block, allowed: impl Fn(Block) -> bool) -> FxHashSet<Block> {
    let mut found = FxHashSet::default();
    let mut pending = graph.predecessors(header).to_vec();
    while let Some(block) = pending.pop() {
        if graph.position(block) >= graph.position(header) && allowed(block) && found.insert(block) && block != header {
            pending.extend_from_slice(graph.predecessors(block));
        }
    }
    found
}
