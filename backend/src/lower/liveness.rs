//! Which variables are live where, and the stack slots of those that live across a call.

use cranelift_entity::SecondaryMap;
use tertium_cps::ir::{Atom, Block, Exit, Function, Graph, Var};

pub struct Liveness {
    /// In order, and without the block's own parameters.
    live_in: SecondaryMap<Block, Vec<Var>>,
    pub uses: SecondaryMap<Var, u32>,
    pub slots: SecondaryMap<Var, Option<u32>>,
    pub slot_count: u32,
}

impl Liveness {
    pub fn of(function: &Function, graph: &Graph) -> Liveness {
        let mut liveness = Liveness {
            live_in: SecondaryMap::with_capacity(function.blocks.len()),
            uses: SecondaryMap::with_capacity(function.vars.len()),
            slots: SecondaryMap::new(),
            slot_count: 0,
        };
        let mut homes = SecondaryMap::with_default(Block::ENTRY);
        for &block in &graph.order {
            function.blocks[block].defined().for_each(|var| homes[var] = block);
        }
        liveness.find_live(function, graph, &homes);
        liveness.colour_slots(function, graph, &homes);
        liveness
    }

    pub fn live_in(&self, block: Block) -> &[Var] {
        &self.live_in[block]
    }

    /// In order, the variables that the successors need, apart from the arguments of the jumps.
    pub fn live_out(&self, exit: &Exit) -> Vec<Var> {
        let mut live = Vec::new();
        exit.successors().for_each(|next| live.extend_from_slice(self.live_in(next)));
        live.sort();
        live.dedup();
        live
    }

    /// Walks back from each use to the definition, which takes time in step with the size of the answer.
    fn find_live(&mut self, function: &Function, graph: &Graph, homes: &SecondaryMap<Var, Block>) {
        let mut far_uses = Vec::new();
        for &block in &graph.order {
            function.blocks[block].for_each_atom(|atom| {
                let Atom::Var(var) = atom else { return };
                self.uses[var] += 1;
                if homes[var] != block {
                    far_uses.push((var, block));
                }
            });
        }
        far_uses.sort_unstable_by_key(|&(var, _)| var);
        let mut pending = Vec::new();
        for (var, block) in far_uses {
            pending.push(block);
            while let Some(block) = pending.pop() {
                if block != homes[var] && self.live_in[block].last() != Some(&var) {
                    self.live_in[block].push(var);
                    pending.extend_from_slice(graph.predecessors(block));
                }
            }
        }
    }

    /// Slots are written only on leaving a block. Of two variables that are live at one such point, the earlier is
    /// live out of the block that defines the later, so it is enough to look there.
    fn colour_slots(&mut self, function: &Function, graph: &Graph, homes: &SecondaryMap<Var, Block>) {
        let mut needs_slot = SecondaryMap::<Var, bool>::new();
        for &block in &graph.order {
            let exit = &function.blocks[block].exit;
            if exit.as_call().is_some() {
                exit.successors().flat_map(|next| self.live_in(next)).for_each(|&var| needs_slot[var] = true);
            }
        }
        for &block in &graph.order {
            if !function.blocks[block].defined().any(|var| needs_slot[var]) {
                continue;
            }
            let live = self.live_out(&function.blocks[block].exit);
            let mut taken = vec![false; self.slot_count as usize];
            live.iter().filter_map(|&var| self.slots[var]).for_each(|slot| taken[slot as usize] = true);
            let free = (0..).filter(|&slot| taken.get(slot as usize) != Some(&true));
            for (&var, slot) in live.iter().filter(|&&var| needs_slot[var] && homes[var] == block).zip(free) {
                self.slots[var] = Some(slot);
                self.slot_count = self.slot_count.max(slot + 1);
            }
        }
    }
}
