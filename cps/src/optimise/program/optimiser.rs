//! The program while it is being optimised. Every change to a function goes through here, so what is known stays true.

use super::census::{Census, Mentions};
use crate::ir::{Func, Function, Linkage, Program};
use crate::optimise::function::simplify;
use crate::optimise::pass::Skipped;
use crate::optimise::rewrite::{Counts, Rewrite};
use crate::optimise::summary::{Summary, function_size};
use crate::optimise::view::{Knowledge, View};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub struct Optimiser<'a> {
    pub program: &'a mut Program,
    pub(super) knowledge: Knowledge,
    counts: &'a mut Counts,
    mentions: Mentions,
    /// How many specialisations lie between a function and the source.
    pub(super) generations: SecondaryMap<Func, u8>,
    /// How much code specialisation may still add.
    pub(super) budget: usize,
    /// Whether a change since this was last cleared is worth another round of passes.
    pub changed: bool,
}

impl<'a> Optimiser<'a> {
    pub fn new(program: &'a mut Program, skipped: Skipped, counts: &'a mut Counts) -> Self {
        let size: usize = program.functions.values().map(function_size).sum();
        let (summaries, settled) = (SecondaryMap::new(), FxHashMap::default());
        Optimiser {
            knowledge: Knowledge { skipped, may_reenter: program.may_reenter(), summaries, settled },
            program,
            counts,
            mentions: Mentions::default(),
            generations: SecondaryMap::new(),
            budget: 2000 + size / 2,
            changed: false,
        }
    }

    pub fn set_skipped(&mut self, skipped: Skipped) {
        self.knowledge.skipped = skipped;
    }

    pub(super) fn view(&self) -> View<'_> {
        View::new(self.program, &self.knowledge)
    }

    pub(super) fn census(&mut self) -> Census {
        Census::take(self.program, &mut self.mentions)
    }

    pub(super) fn summary(&self, id: Func) -> Summary {
        self.knowledge.summaries[id]
    }

    pub(super) fn fired(&mut self, rewrite: Rewrite, times: usize) {
        self.counts.add(rewrite, times);
    }

    /// Takes a function out to change it. Its signature stays in the program.
    pub(super) fn take(&mut self, id: Func) -> Function {
        let function = &mut self.program.functions[id];
        let signature = Function::new(function.name.clone(), &function.param_types(), &function.results);
        self.knowledge.summaries[id].simplified = false;
        self.mentions.forget(id);
        std::mem::replace(function, Function { linkage: function.linkage, role: function.role, ..signature })
    }

    /// Runs a pass over the function that was taken out, and puts it back.
    fn finish(&mut self, id: Func, mut function: Function, pass: impl Fn(&mut View, Func, &mut Function)) {
        assert!(!self.summary(id).simplified, "a function is taken out before it is changed");
        let mut view = self.view();
        pass(&mut view, id, &mut function);
        view.into_findings().enter(self.program, &mut self.knowledge, self.counts, &mut function);
        self.knowledge.summaries[id] = Summary::of(id, &function);
        self.program.functions[id] = function;
        self.changed = true;
    }

    /// Simplifies a function that was taken out, and puts it back.
    pub(super) fn put(&mut self, id: Func, function: Function) {
        self.finish(id, function, simplify);
    }

    /// Likewise for a changed copy of a function that is still in its place.
    pub(super) fn replace(&mut self, id: Func, function: Function) {
        self.take(id);
        self.put(id, function);
    }

    /// Adds a function to the program, simplified.
    pub(super) fn add(&mut self, function: Function) -> Func {
        let id = self.program.functions.push(Function { linkage: Linkage::Local, ..function });
        self.resimplify(id);
        id
    }

    pub(super) fn resimplify(&mut self, id: Func) {
        let function = self.take(id);
        self.put(id, function);
    }

    /// Runs a pass over each live function, callees first.
    pub(super) fn change_each(&mut self, pass: impl Fn(&mut View, Func, &mut Function)) {
        for id in self.census().order {
            let function = self.take(id);
            self.finish(id, function, &pass);
        }
    }

    /// Whether its body may be copied or moved into another function.
    pub(super) fn is_movable(&self, id: Func) -> bool {
        let function = &self.program.functions[id];
        !function.is_top_level() && !function.is_imported()
    }
}
