//! One walk down the dominator tree that folds constants, shares computed values, decides branches by what is known,
//! and makes calls of known closures direct.

mod algebra;
mod exits;
mod induction;
mod memory;

use super::evaluate::evaluate;
use super::facts::{Facts, Key};
use super::interval::Interval;
use super::*;
use memory::Memory;

struct Folder<'a, 'p> {
    optimiser: &'a mut Optimiser<'p>,
    function: &'a mut Function,
    graph: Graph,
    facts: Facts,
    replacements: Vec<Option<Atom>>,
    /// For each block that has been folded, the arguments of its jumps as ranges.
    passed_ranges: Vec<Option<SmallVec<[Interval; 2]>>>,
    /// The definitions as they were, which the back edges of a loop are judged by before they are reached.
    original: Option<Definitions>,
    changed: bool,
}

/// The function is tidy. Says whether anything changed.
pub fn fold(optimiser: &mut Optimiser, function: &mut Function) -> bool {
    let graph = Graph::of(function);
    let preorder = graph.dominator_preorder();
    let has_loop = graph.order.iter().any(|&block| graph.is_loop_header(block));
    let mut folder = Folder {
        facts: Facts::new(function),
        replacements: vec![None; function.vars.len()],
        passed_ranges: vec![None; function.blocks.len()],
        original: has_loop.then(|| Definitions::of(function)),
        changed: false,
        optimiser,
        function,
        graph,
    };
    let mut path: Vec<(usize, Memory)> = Vec::new();
    let mut dead_below = u32::MAX;
    for (block, depth) in preorder {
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
    fn program(&self) -> &Program {
        self.optimiser.program
    }

    fn resolve(&self, atom: Atom) -> Atom {
        atom.as_var().and_then(|var| self.replacements[var.index()]).unwrap_or(atom)
    }

    /// Learns what the way into the block tells. Gives what is known of memory, or nothing if no way is left.
    fn enter(&mut self, block: Block, above: Option<&Memory>) -> Option<Memory> {
        let &[from] = self.graph.predecessors(block) else {
            self.bound_parameters(block);
            return Some(Memory::default());
        };
        let here = Cont::Block(block);
        match &self.function.blocks[from].exit {
            exit if !exit.conts().any(|cont| cont == here) => return None,
            &Exit::Branch { on, ref jumps, .. } => {
                let truth = jumps[0].to == here;
                self.facts.assume(on, truth);
                self.bound_counter(from, block, on, truth);
            }
            Exit::Switch { on, keys, jumps } => {
                // The search would take quadratic time in a huge switch.
                if let Some((&key, _)) = keys.iter().zip(jumps).take(64).find(|(_, jump)| jump.to == here) {
                    self.facts.narrow(*on, Interval::new(key, key));
                }
            }
            Exit::Call(call) => {
                if call.returns == Some(here) {
                    self.learn_result(call.callee, call.args.first().copied(), block);
                }
                return Some(Memory::default());
            }
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        above.cloned()
    }

    fn learn_result(&mut self, callee: Callee, first: Option<Atom>, block: Block) {
        let Some((first, &result)) = first.zip(self.function.blocks[block].params.first()) else { return };
        let (ty, result) = (self.function.vars[result], Atom::Var(result));
        let mut remember =
            |op, args: &[Atom], value| self.facts.remember(Key::of(op, args).expect("one operand"), value);
        match callee {
            Callee::NewArray(_) => remember(Op::Length, &[result], first),
            Callee::Force => {
                // The thunk has become the very record that `Ready` would allocate.
                if ty != Ty::Ptr {
                    remember(Op::Ready, &[result], first);
                }
                self.facts.remember(Key::Forced(first), result);
            }
            _ => {}
        }
    }

    fn block(&mut self, id: Block, memory: &mut Memory) {
        let mut body = std::mem::take(&mut self.function.blocks[id].body);
        body.retain_mut(|stmt| {
            stmt.args.iter_mut().for_each(|arg| *arg = self.resolve(*arg));
            let kept = self.stmt(stmt, memory);
            self.changed |= !kept;
            kept
        });
        let mut exit = std::mem::take(&mut self.function.blocks[id].exit);
        exit.for_each_atom_mut(|atom| *atom = self.resolve(*atom));
        self.exit(&mut exit);
        let passed = exit.jumps().iter().flat_map(|jump| &jump.args);
        self.passed_ranges[id.index()] = Some(passed.map(|&arg| self.facts.range(arg)).collect());
        (self.function.blocks[id].body, self.function.blocks[id].exit) = (body, exit);
    }

    /// Says whether the statement stays.
    fn stmt(&mut self, stmt: &mut Stmt, memory: &mut Memory) -> bool {
        if self.program().effect(stmt.op) == Effect::Writes {
            memory.write(stmt);
            return !self.settle_global(stmt);
        }
        let Some(result) = stmt.result else { return false };
        if let Some(value) = self.known_result(stmt, self.function.vars[result], memory) {
            self.replacements[result.index()] = Some(value);
            return false;
        }
        self.facts.definitions.record(stmt);
        match self.program().effect(stmt.op) {
            Effect::Pure => {
                Key::of(stmt.op, &stmt.args).into_iter().for_each(|key| self.facts.remember(key, Atom::Var(result)))
            }
            Effect::Reads | Effect::Creates => memory.learn(stmt),
            _ => {}
        }
        let range = self.result_range(stmt);
        self.facts.narrow(Atom::Var(result), range);
        true
    }

    fn result_range(&self, stmt: &Stmt) -> Interval {
        let operand = |at: usize| stmt.args.get(at).map_or(Interval::ALL, |&arg| self.facts.range(arg));
        Interval::of_result(self.program(), stmt.op, operand(0), operand(1))
    }

    /// An atom that can stand for the statement's result. The statement may be rewritten to a cheaper one.
    fn known_result(&mut self, stmt: &mut Stmt, ty: Ty, memory: &Memory) -> Option<Atom> {
        if let Some(value) = evaluate(self.program(), &self.facts.definitions, stmt.op, &stmt.args, ty) {
            return Some(value);
        }
        if let Some(value) =
            self.optimiser.program.construct_statically(stmt.op, &stmt.args).or_else(|| self.algebra(stmt))
        {
            return Some(value);
        }
        if let Some(truth) = self.facts.decide(stmt.op, &stmt.args) {
            return Some(Atom::Int(truth.into()));
        }
        let earlier = match self.program().effect(stmt.op) {
            Effect::Reads => self.optimiser.settled_value(stmt).or_else(|| memory.read(stmt)),
            _ => Key::of(stmt.op, &stmt.args).and_then(|key| self.facts.recall(key)),
        };
        // A conversion's operands do not say which type it gives.
        let earlier = earlier.filter(|&value| self.function.type_of(value) == ty);
        let range = earlier.map_or_else(|| self.result_range(stmt), |value| self.facts.range(value));
        range.single().filter(|_| ty == Ty::Int).map(Atom::Int).or(earlier)
    }
}
