//! Statements whose results are known, and the assignments of constants to top-level variables.

use super::folder::Folder;
use super::interval::Interval;
use super::memory::Memory;
use crate::ir::{Atom, Contents, Effect, ObjectKind, Op, Stmt, Var};
use crate::optimise::function::evaluate::{Evaluator, Found};
use crate::optimise::rewrite::Rewrite;
use cranelift_entity::EntityRef;

impl Folder<'_, '_> {
    /// Says whether the statement stays.
    pub fn stmt(&mut self, stmt: &mut Stmt, memory: &mut Memory) -> bool {
        let effect = self.view.effect(&stmt.op);
        if effect == Effect::Writes {
            memory.write(&stmt.op);
            return !self.settle_global(&stmt.op);
        }
        let Some(result) = stmt.result else { return false };
        let value = match self.known_result(&mut stmt.op, effect, memory) {
            Some(found) => self.or_constant(found, result),
            None => match Interval::of_result(self.view.program, &stmt.op, |atom| self.facts.range(atom)) {
                Interval { low, high } if low == high => (Atom::Int(low), Rewrite::SingleValue),
                range => {
                    self.learn(stmt, result, range, effect, memory);
                    return true;
                }
            },
        };
        self.replacements[result.index()] = Some(value.0);
        self.fired(value.1);
        false
    }

    /// A constant is better than a variable that is known to hold it.
    fn or_constant(&self, (value, rewrite): (Atom, Rewrite), result: Var) -> (Atom, Rewrite) {
        let single = self.facts.range(value).single().filter(|_| self.function.vars[result].is_integer());
        (single.map_or(value, Atom::Int), rewrite)
    }

    fn learn(&mut self, stmt: &Stmt, result: Var, range: Interval, effect: Effect, memory: &mut Memory) {
        self.facts.definitions.record(stmt);
        self.facts.narrow(Atom::Var(result), range);
        match effect {
            Effect::Pure => self.facts.remember(stmt.op.clone(), Atom::Var(result)),
            Effect::Reads | Effect::Creates => memory.learn(&stmt.op, Atom::Var(result)),
            Effect::Constructs | Effect::Writes => {}
        }
    }

    /// An atom that can stand for the result. Failing that, the operation may be rewritten to a cheaper one.
    fn known_result(&mut self, op: &mut Op, effect: Effect, memory: &Memory) -> Found {
        let evaluator = Evaluator { view: self.view, function: self.function, definitions: &self.facts.definitions };
        if let Some(found) = evaluator.evaluate(op) {
            return Some(found);
        }
        if let Some(contents) = Contents::made_by(op, &self.view.program.types) {
            return Some((self.view.constant(contents), Rewrite::StaticObject));
        }
        if let Some(found) = self.algebra(op) {
            return Some(found);
        }
        if let Some(truth) = self.facts.decide(op) {
            return Some((Atom::truth(truth), Rewrite::DecideComparison));
        }
        match (effect, &*op) {
            (Effect::Reads, &Op::Load { field, object: Atom::Static(object) })
                if let Some(constant) = self.view.settled((object, field.index)) =>
            {
                Some((constant, Rewrite::LoadSettled))
            }
            (Effect::Reads, _) => Some((memory.read(op)?, Rewrite::ForwardLoad)),
            (Effect::Pure, _) | (_, Op::Ready { .. }) => Some((self.facts.recall(op)?, Rewrite::ShareResult)),
            _ => None,
        }
    }

    /// Moves the assignment of a constant to a top-level variable into its static record, which then needs no
    /// emptying either. Says whether the operation can go.
    fn settle_global(&mut self, op: &Op) -> bool {
        let settles = match *op {
            Op::Store { field, object: Atom::Static(record), value } if value.is_constant() => {
                let is_assigned_once = self.view.program.types.layouts[field.layout].kind == ObjectKind::Record;
                is_assigned_once.then(|| self.view.settle((record, field.index), value)).is_some()
            }
            Op::Release { field, object: Atom::Static(record) } => self.view.settled((record, field.index)).is_some(),
            _ => false,
        };
        if settles {
            self.fired(Rewrite::SettleGlobal);
        }
        settles
    }
}
