//! The optimiser. `simplify` works inside one function; every other module is a pass over the whole program, which
//! simplifies the functions that it changes.

mod census;
mod masks;
mod shape;
mod simplify;
mod splice;

pub mod contify;
pub mod flatten;
pub mod flow;
pub mod globals;
pub mod inline;
pub mod parameters;
pub mod recursion;
pub mod sink;
pub mod specialise;
pub mod split;
pub mod tail_construct;

use crate::ir::*;
use census::Census;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use shape::{Definitions, Shape};
use smallvec::{SmallVec, smallvec};

pub struct Optimiser<'a> {
    pub program: &'a mut Program,
    may_reenter: bool,
    summaries: SecondaryMap<Func, Summary>,
    /// What each function mentions, until it changes. Every pass takes a census, and most change few functions.
    mentions: SecondaryMap<Func, Option<Vec<Mention>>>,
    /// The fields of top-level variables whose values are constants, and stand in their static records.
    settled: FxHashSet<(Static, u32)>,
    /// How many specialisations lie between a function and the source.
    generations: SecondaryMap<Func, u8>,
    /// How much code specialisation may still add.
    budget: usize,
    /// Whether a change since this was last cleared is worth another round of passes.
    pub changed: bool,
}

/// What was true of a function when it was last simplified. The default assumes the worst.
#[derive(Clone, Copy, Default)]
struct Summary {
    simplified: bool,
    size: usize,
    never_returns: bool,
    never_raises: bool,
    calls_itself: bool,
}

impl Summary {
    fn of(id: Func, function: &Function) -> Summary {
        let mut summary = Summary { simplified: true, never_returns: true, never_raises: true, ..Summary::default() };
        for block in function.blocks.values() {
            summary.size += block_size(block);
            let callee = block.exit.as_call().map(|call| call.callee);
            let recurs = callee == Some(Callee::Direct(id));
            summary.calls_itself |= recurs;
            summary.never_returns &= !block.exit.conts().any(|cont| cont == Cont::Return);
            let quiet = recurs || matches!(callee, Some(Callee::Resume | Callee::NewArray(_)));
            summary.never_raises &= quiet || !block.exit.conts().any(|cont| cont == Cont::Raise);
        }
        summary
    }
}

/// Roughly, the machine instructions on the paths that are usually taken.
fn block_size(block: &BlockDef) -> usize {
    let stmt = |stmt: &Stmt| match stmt.op {
        Op::Alloc(_) | Op::Closure(_) | Op::Thunk(_) | Op::Foreign(_) => 2 + stmt.args.len() / 2,
        Op::CopyElements(_) => 8,
        Op::CommonBytes => 3,
        Op::Overflows(_) | Op::Compare(_) | Op::CompareUnsigned(_) | Op::IsImmediate | Op::Copy => 0,
        _ => 1,
    };
    let exit = match &block.exit {
        Exit::Jump(_) | Exit::Unreachable => 0,
        Exit::Branch { .. } => 1,
        Exit::Switch { jumps, .. } => jumps.len(),
        Exit::Call(call) if matches!(call.callee, Callee::Force | Callee::NewArray(_)) => 5,
        Exit::Call(call) => 2 + call.args.len() / 2,
    };
    block.body.iter().map(stmt).sum::<usize>() + exit
}

/// How often each variable is used.
fn use_counts(function: &Function) -> Vec<u32> {
    let mut uses = vec![0; function.vars.len()];
    let mut count = |atom: Atom| atom.as_var().into_iter().for_each(|var| uses[var.index()] += 1);
    function.blocks.values().for_each(|block| block.for_each_atom(&mut count));
    uses
}

/// The blocks that lie between the ends of a back edge, which include all that are in a loop. The function is tidy.
fn blocks_in_loops(function: &Function) -> Vec<bool> {
    let mut in_loop = vec![false; function.blocks.len()];
    let mut earliest_header = usize::MAX;
    for (id, block) in function.blocks.iter().rev() {
        earliest_header = block.exit.successors().map(Block::index).fold(earliest_header, usize::min);
        in_loop[id.index()] = earliest_header <= id.index();
    }
    in_loop
}

impl<'a> Optimiser<'a> {
    pub fn new(program: &'a mut Program) -> Self {
        let size: usize =
            program.functions.values().flat_map(|function| function.blocks.values()).map(block_size).sum();
        Optimiser {
            may_reenter: program.may_reenter(),
            program,
            summaries: SecondaryMap::new(),
            mentions: SecondaryMap::new(),
            settled: FxHashSet::default(),
            generations: SecondaryMap::new(),
            budget: 2000 + size / 2,
            changed: false,
        }
    }

    /// Takes a function out to change it. Its signature stays in the program.
    fn take(&mut self, id: Func) -> Function {
        let function = &mut self.program.functions[id];
        let signature = Function::new(function.name.clone(), &function.param_types(), function.results.clone());
        self.summaries[id].simplified = false;
        self.mentions[id] = None;
        std::mem::replace(function, Function { linkage: function.linkage, top_level: function.top_level, ..signature })
    }

    /// Simplifies a function, and puts it in its place.
    fn put(&mut self, id: Func, mut function: Function) {
        simplify::simplify(self, id, &mut function);
        self.summaries[id] = Summary::of(id, &function);
        self.program.functions[id] = function;
        self.changed = true;
    }

    fn resimplify(&mut self, id: Func) {
        let function = self.take(id);
        self.put(id, function);
    }

    /// Adds a function to the program, simplified.
    fn add(&mut self, function: Function) -> Func {
        let id = self.program.functions.push(Function { linkage: Linkage::Local, ..function });
        self.resimplify(id);
        id
    }

    /// Whether its body may be copied or moved into another function.
    fn is_movable(&self, id: Func) -> bool {
        let function = &self.program.functions[id];
        !function.top_level && !function.is_imported()
    }
}

/// The first pass: shrinking reductions in every function.
pub fn shrink(optimiser: &mut Optimiser) {
    for id in Census::take(optimiser).order {
        optimiser.resimplify(id);
    }
}
