//! The program while it is being optimised. Every change to a function goes through here, so what is known stays true.

use super::census::{Census, Mentions, mentions_in};
use super::waves::waves;
use crate::ir::{Block, Func, Function, Linkage, Program};
use crate::optimise::function::simplify;
use crate::optimise::pass::Skipped;
use crate::optimise::rewrite::{Counts, Rewrite};
use crate::optimise::splice::inline_call;
use crate::optimise::summary::{Summary, function_size};
use crate::optimise::view::{Knowledge, View};
use cranelift_entity::SecondaryMap;
use rayon::ThreadPool;
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use rustc_hash::FxHashMap;

/// Fewer blocks than this are simplified sooner than other threads wake.
const BLOCKS_FOR_THE_POOL: usize = 400;
/// Likewise, for functions that are only looked at.
const FUNCTIONS_FOR_THE_POOL: usize = 300;
/// Functions differ so much in size that long jobs would leave a thread waiting.
const MOST_IN_A_JOB: usize = 4;

/// Gives the threads that may share the work. It is asked only when there is much.
pub type Pool = fn() -> Option<&'static ThreadPool>;

pub struct Optimiser<'a> {
    pub program: &'a mut Program,
    pool: Pool,
    pub(super) knowledge: Knowledge,
    counts: &'a mut Counts,
    mentions: Mentions,
    /// How many specialisations lie between a function and the source.
    pub(super) generations: SecondaryMap<Func, u8>,
    /// How much code specialisation may still add.
    pub(super) budget: usize,
    /// Whether a change since this was last cleared is worth another round of passes.
    pub changed: bool,
    /// How often a function has been put back.
    pub revisions: usize,
}

impl<'a> Optimiser<'a> {
    pub fn new(program: &'a mut Program, skipped: Skipped, counts: &'a mut Counts, pool: Pool) -> Self {
        let size: usize = program.functions.values().map(function_size).sum();
        let (summaries, settled) = (SecondaryMap::new(), FxHashMap::default());
        Optimiser {
            knowledge: Knowledge { skipped, may_reenter: program.may_reenter(), summaries, settled },
            program,
            pool,
            counts,
            mentions: Mentions::default(),
            generations: SecondaryMap::new(),
            budget: 2000 + size / 2,
            changed: false,
            revisions: 0,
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
        self.mentions.set(id, None);
        std::mem::replace(function, Function { linkage: function.linkage, role: function.role, ..signature })
    }

    /// Takes a function out, with the callees' bodies in place of the calls that end these blocks.
    pub(super) fn take_inlined(&mut self, id: Func, sites: Vec<(Block, Func)>) -> Function {
        let mut host = self.take(id);
        for (site, callee) in sites {
            assert!(self.summary(callee).simplified, "a function that is taken out has no body to copy");
            inline_call(&mut host, site, &self.program.functions[callee], &mut self.program.inlined);
        }
        host
    }

    /// Runs a pass over the functions that were taken out, and puts them back. None sees what becomes of another, so
    /// the outcome is the same on any number of cores.
    fn finish(&mut self, taken: Vec<(Func, Function)>, pass: impl Fn(&mut View, Func, &mut Function) + Sync) {
        let (program, knowledge) = (&*self.program, &self.knowledge);
        let blocks: usize = taken.iter().map(|(_, function)| function.blocks.len()).sum();
        let change = |(id, mut function): (Func, Function)| {
            assert!(!knowledge.summaries[id].simplified, "a function is taken out before it is changed");
            let mut view = View::new(program, knowledge);
            pass(&mut view, id, &mut function);
            let findings = view.into_findings();
            // New static objects are yet to get their numbers.
            let mentions = findings.adds_nothing().then(|| mentions_in(&function));
            (id, findings, Summary::of(id, &function), mentions, function)
        };
        let changed: Vec<_> = match (taken.len() > 1 && blocks >= BLOCKS_FOR_THE_POOL).then(self.pool).flatten() {
            Some(pool) => pool.install(|| taken.into_par_iter().with_max_len(MOST_IN_A_JOB).map(change).collect()),
            None => taken.into_iter().map(change).collect(),
        };
        self.revisions += changed.len();
        for (id, findings, summary, mentions, mut function) in changed {
            self.mentions.set(id, mentions);
            findings.enter(self.program, &mut self.knowledge, self.counts, &mut function);
            self.knowledge.summaries[id] = summary;
            self.program.functions[id] = function;
            self.changed = true;
        }
    }

    /// What `look` finds in each of the functions, in their order.
    pub(super) fn survey<T: Send>(&self, ids: &[Func], look: impl Fn(Func, &Function) -> T + Sync) -> Vec<T> {
        let look = |&id: &Func| look(id, &self.program.functions[id]);
        match (ids.len() >= FUNCTIONS_FOR_THE_POOL).then(self.pool).flatten() {
            Some(pool) => pool.install(|| ids.into_par_iter().map(look).collect()),
            None => ids.iter().map(look).collect(),
        }
    }

    /// Simplifies functions that were taken out, and puts them back.
    pub(super) fn put_all(&mut self, taken: Vec<(Func, Function)>) {
        self.finish(taken, simplify);
    }

    pub(super) fn put(&mut self, id: Func, function: Function) {
        self.put_all(vec![(id, function)]);
    }

    pub(super) fn take_all(&mut self, ids: impl IntoIterator<Item = Func>) -> Vec<(Func, Function)> {
        ids.into_iter().map(|id| (id, self.take(id))).collect()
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

    /// The live functions in groups, each of which can be changed at once when those before it have been.
    pub(super) fn waves(&mut self, census: &Census) -> Vec<Vec<Func>> {
        waves(self.program, census, &mut self.mentions)
    }

    /// Runs a pass over each live function, callees first.
    pub(super) fn change_each(&mut self, pass: impl Fn(&mut View, Func, &mut Function) + Sync) {
        let census = self.census();
        for wave in self.waves(&census) {
            let taken = self.take_all(wave);
            self.finish(taken, &pass);
        }
    }

    /// Whether its body may be copied or moved into another function.
    pub(super) fn is_movable(&self, id: Func) -> bool {
        let function = &self.program.functions[id];
        !function.is_top_level() && !function.is_imported()
    }
}
