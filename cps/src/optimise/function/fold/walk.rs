//! The order of the walk, and what the way into a block tells.

use super::folder::Folder;
use super::interval::Interval;
use super::memory::Memory;
use crate::ir::{Atom, Block, Callee, Cont, Exit, Function, Op, Ty, Unary};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;

/// A search through more arms would take quadratic time in a huge switch.
const MOST_ARMS_SEARCHED: usize = 64;

/// Says whether anything changed.
pub fn fold(view: &mut View, function: &mut Function) -> bool {
    let mut folder = Folder::new(view, function);
    // For each dominator of the block, how much was known at its end, and what was known of memory.
    let mut path: Vec<(usize, Memory)> = Vec::new();
    let mut dead_below = u32::MAX;
    for (block, depth) in folder.graph.dominator_preorder() {
        if depth > dead_below {
            continue;
        }
        path.truncate(depth as usize);
        folder.facts.rewind(path.last().map_or(0, |&(mark, _)| mark));
        dead_below = u32::MAX;
        let Some(mut memory) = folder.enter(block, path.last().map(|(_, memory)| memory)) else {
            dead_below = depth;
            continue;
        };
        folder.block(block, &mut memory);
        path.push((folder.facts.mark(), memory));
    }
    folder.changed
}

impl Folder<'_, '_> {
    /// Learns what the way into the block tells. Gives what is known of memory, or nothing if no way is left.
    fn enter(&mut self, block: Block, above: Option<&Memory>) -> Option<Memory> {
        let &[from] = self.graph.predecessors(block) else {
            self.bound_parameters(block);
            self.narrow_lazy_parameters(block);
            return Some(Memory::default());
        };
        let here = Cont::Block(block);
        match &self.function.blocks[from].exit {
            exit if !exit.goes_to(here) => return None,
            &Exit::Branch { on, ref jumps, .. } => {
                let truth = jumps[0].to == here;
                self.facts.assume(on, truth);
                self.bound_counter(from, block, on, truth);
            }
            Exit::Switch { on, keys, jumps } => {
                let mut arms = keys.iter().zip(jumps).take(MOST_ARMS_SEARCHED);
                if let Some((&key, _)) = arms.find(|(_, jump)| jump.to == here) {
                    self.facts.narrow(*on, Interval::new(key, key));
                }
            }
            Exit::Call(call) => {
                if call.returns == Some(here) {
                    self.learn_result(from, block);
                }
                return Some(Memory::default());
            }
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        above.cloned()
    }

    /// The call that ends `from` has returned to `block`.
    fn learn_result(&mut self, from: Block, block: Block) {
        let Exit::Call(call) = &self.function.blocks[from].exit else { unreachable!("the block ends in a call") };
        let Some(&result) = self.function.blocks[block].params.first() else { return };
        let value = Atom::Var(result);
        match call.callee {
            Callee::NewArray { layout, length } => {
                self.function.vars[result] = Ty::Object(layout);
                self.facts.remember(Op::Unary { op: Unary::Length, operand: value }, length);
            }
            Callee::Force { lazy, thunk, .. } => {
                // The block may have been declared to take any thunk, of which the value is one.
                self.function.vars[result] = self.view.program.types.lazies[lazy].value;
                self.facts.remember_forced(thunk, value);
                // The thunk has become the very record that `Ready` would allocate.
                if !self.function.is_pointer(value) {
                    self.facts.remember(Op::Ready { lazy, value }, thunk);
                }
            }
            _ => {}
        }
    }

    fn narrow_lazy_parameters(&mut self, block: Block) {
        for at in 0..self.function.blocks[block].params.len() {
            let param = self.function.blocks[block].params[at];
            let Ty::Lazy(lazy) = self.function.vars[param] else { continue };
            let value = self.view.program.types.lazies[lazy].value;
            let jumps = self.graph.predecessors(block).iter().flat_map(|&from| self.function.blocks[from].exit.jumps());
            let mut given = jumps.filter(|jump| jump.to == Cont::Block(block)).map(|jump| jump.args[at]);
            let is_value = |arg: Atom| arg == Atom::Var(param) || !self.function.is_lazy(arg);
            if block != Block::ENTRY && value.is_pointer() && given.all(is_value) {
                self.function.vars[param] = value;
                self.fired(Rewrite::NarrowLazy);
            }
        }
    }

    fn block(&mut self, id: Block, memory: &mut Memory) {
        let mut body = std::mem::take(&mut self.function.blocks[id].body);
        body.retain_mut(|stmt| {
            stmt.op.for_each_operand_mut(|operand| *operand = self.resolve(*operand));
            self.stmt(stmt, memory)
        });
        let mut exit = std::mem::take(&mut self.function.blocks[id].exit);
        exit.for_each_atom_mut(|atom| *atom = self.resolve(*atom));
        self.exit(&mut exit);
        let passed = exit.jumps().iter().flat_map(|jump| &jump.args);
        self.passed_ranges[id.index()] = Some(passed.map(|&arg| self.facts.range(arg)).collect());
        (self.function.blocks[id].body, self.function.blocks[id].exit) = (body, exit);
    }
}
