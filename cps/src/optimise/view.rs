//! The rest of the program, as a pass over one function sees it.
//!
//! A view only borrows the program, so any number of them can be in use at once. What a pass wants to add, it collects
//! as `Findings`, which are entered when it has finished.

use super::pass::{Pass, Skipped};
use super::rewrite::{Counts, Rewrite};
use super::summary::Summary;
use crate::ir::{Atom, Contents, Effect, Func, Function, Op, Program, Static};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// A field of a static object, by its index.
pub type StaticField = (Static, u32);

/// What the optimiser has learnt of the whole program.
pub struct Knowledge {
    pub skipped: Skipped,
    pub may_reenter: bool,
    pub summaries: SecondaryMap<Func, Summary>,
    /// The fields of mutable static objects whose values are constants.
    pub settled: FxHashMap<StaticField, Atom>,
}

#[derive(Default)]
pub struct Findings {
    /// New static objects. Until they are entered, they are numbered on from `first`.
    constants: Vec<Contents>,
    first: usize,
    interned: FxHashMap<Contents, Static>,
    settled: FxHashMap<StaticField, Atom>,
    counts: RefCell<Counts>,
}

pub struct View<'a> {
    pub program: &'a Program,
    pub knowledge: &'a Knowledge,
    findings: Findings,
}

impl<'a> View<'a> {
    pub fn new(program: &'a Program, knowledge: &'a Knowledge) -> Self {
        View { program, knowledge, findings: Findings { first: program.statics.len(), ..Findings::default() } }
    }

    pub fn into_findings(self) -> Findings {
        self.findings
    }

    pub fn runs(&self, pass: Pass) -> bool {
        !self.knowledge.skipped.contains(pass)
    }

    pub fn fired(&self, rewrite: Rewrite) {
        self.fired_times(rewrite, 1);
    }

    pub fn fired_times(&self, rewrite: Rewrite, times: usize) {
        self.findings.counts.borrow_mut().add(rewrite, times);
    }

    pub fn effect(&self, op: &Op) -> Effect {
        self.program.effect(op)
    }

    pub fn contents(&self, object: Static) -> &Contents {
        match object.index().checked_sub(self.findings.first) {
            Some(new) => &self.findings.constants[new],
            None => &self.program.statics[object].contents,
        }
    }

    /// The static object with these contents.
    pub fn constant(&mut self, contents: Contents) -> Atom {
        let Findings { constants, first, interned, .. } = &mut self.findings;
        Atom::Static(self.program.known_constant(&contents).unwrap_or_else(|| {
            *interned.entry(contents).or_insert_with_key(|contents| {
                constants.push(contents.clone());
                Static::new(*first + constants.len() - 1)
            })
        }))
    }

    /// The constant that every load of the field gives.
    pub fn settled(&self, field: StaticField) -> Option<Atom> {
        self.knowledge.settled.get(&field).or_else(|| self.findings.settled.get(&field)).copied()
    }

    pub fn settle(&mut self, field: StaticField, value: Atom) {
        assert!(value.is_constant(), "static data holds no variable");
        self.findings.settled.insert(field, value);
    }
}

impl Findings {
    pub fn adds_nothing(&self) -> bool {
        self.constants.is_empty()
    }

    /// Adds them to the program, and gives the new static objects in the function their lasting numbers.
    pub fn enter(self, program: &mut Program, knowledge: &mut Knowledge, counts: &mut Counts, function: &mut Function) {
        let mut lasting: Vec<Static> = Vec::new();
        let rename = |atom: &mut Atom, lasting: &[Static]| {
            if let Atom::Static(object) = atom
                && let Some(new) = object.index().checked_sub(self.first)
            {
                *object = lasting[new];
            }
        };
        for mut contents in self.constants {
            contents.atoms_mut().iter_mut().for_each(|atom| rename(atom, &lasting));
            lasting.push(program.constant(contents));
        }
        if !lasting.iter().map(|object| object.index()).eq(self.first..self.first + lasting.len()) {
            function.for_each_atom_mut(|atom| rename(atom, &lasting));
        }
        for ((object, index), mut value) in self.settled {
            rename(&mut value, &lasting);
            program.statics[object].contents.atoms_mut()[index as usize] = value;
            knowledge.settled.insert((object, index), value);
        }
        counts.merge(&self.counts.borrow());
    }
}

#[cfg(test)]
mod tests {
    use super::{Knowledge, View};
    use crate::ir::{Atom, Block, Builder, Cont, Contents, Layout, Program};
    use crate::optimise::rewrite::Counts;

    #[test]
    fn views_that_were_in_use_at_once_share_their_equal_constants() {
        let mut program = Program::default();
        let (skipped, summaries, settled) = Default::default();
        let mut knowledge = Knowledge { skipped, may_reenter: false, summaries, settled };
        let number = |value| Contents::Record(Layout::READY_INT, vec![Atom::Int(value)]);
        let returning = |values: [i64; 2]| {
            let (mut view, mut code) = (View::new(&program, &knowledge), Builder::new("f", &[], &[]));
            code.jump(Cont::Return, &values.map(|value| view.constant(number(value))));
            (values, view.into_findings(), code.function)
        };
        for (values, findings, mut function) in [returning([1, 2]), returning([3, 1])] {
            findings.enter(&mut program, &mut knowledge, &mut Counts::default(), &mut function);
            let constants = values.map(|value| Atom::Static(program.known_constant(&number(value)).unwrap()));
            assert_eq!(function.blocks[Block::ENTRY].exit.jumps()[0].args[..], constants);
        }
        assert_eq!(program.statics.len(), 3);
    }
}
