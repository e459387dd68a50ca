//! The state of the walk.

use super::facts::Facts;
use super::interval::Interval;
use crate::ir::{Atom, Function, Graph};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::Definitions;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;
use smallvec::SmallVec;

pub struct Folder<'a, 'p> {
    pub view: &'a mut View<'p>,
    pub function: &'a mut Function,
    pub graph: Graph,
    pub facts: Facts,
    pub replacements: Vec<Option<Atom>>,
    /// For each block that has been folded, the arguments of its jumps as ranges.
    pub passed_ranges: Vec<Option<SmallVec<[Interval; 2]>>>,
    /// The definitions as they were, which the back edges of a loop are judged by before they are reached.
    pub original: Option<Definitions>,
    pub changed: bool,
}

impl<'a, 'p> Folder<'a, 'p> {
    pub fn new(view: &'a mut View<'p>, function: &'a mut Function) -> Self {
        let graph = Graph::of(function);
        let has_loop = graph.order.iter().any(|&block| graph.is_loop_header(block));
        Folder {
            facts: Facts::new(function),
            replacements: vec![None; function.vars.len()],
            passed_ranges: vec![None; function.blocks.len()],
            original: has_loop.then(|| Definitions::of(function)),
            changed: false,
            view,
            function,
            graph,
        }
    }

    pub fn resolve(&self, atom: Atom) -> Atom {
        atom.as_var().and_then(|var| self.replacements[var.index()]).unwrap_or(atom)
    }

    /// Counts a rewrite that may make work for another round.
    pub fn fired(&mut self, rewrite: Rewrite) {
        self.view.fired(rewrite);
        self.changed = true;
    }
}
