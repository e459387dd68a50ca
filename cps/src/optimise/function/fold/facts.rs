//! What holds at a point of a walk down the dominator tree: the ranges of integers, how they compare, and the values
//! that have been computed. Together they remove the overflow and bounds checks that cannot fire.

use super::interval::Interval;
use crate::ir::{Arithmetic, Atom, Binary, Comparison, Function, Op, Unary, Var};
use crate::optimise::shape::Definitions;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

/// Every comparison is one of these, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    Equal,
    Less,
    Below,
}

type Statement = (Relation, Atom, Atom);

enum Undo {
    Range(Var, Interval),
    Result(Op),
    Forced(Atom),
    Stated(Statement),
}

pub struct Facts {
    pub definitions: Definitions,
    ranges: Vec<Interval>,
    results: FxHashMap<Op, Atom>,
    /// The value of each thunk that has been forced. Unlike its state, that lasts.
    forced: FxHashMap<Atom, Atom>,
    stated: FxHashMap<Statement, bool>,
    trail: Vec<Undo>,
}

/// The statement that the comparison tests, and whether the comparison is true when that is.
fn as_statement(op: &Op) -> Option<(Statement, bool)> {
    let (comparison, order, a, b) = match *op {
        Op::Binary { op: Binary::Compare(comparison), left, right } => (comparison, Relation::Less, left, right),
        Op::Binary { op: Binary::CompareUnsigned(comparison), left, right } => {
            (comparison, Relation::Below, left, right)
        }
        _ => return None,
    };
    Some(match comparison {
        Comparison::Equal => ((Relation::Equal, a, b), true),
        Comparison::NotEqual => ((Relation::Equal, a, b), false),
        Comparison::Less => ((order, a, b), true),
        Comparison::GreaterOrEqual => ((order, a, b), false),
        Comparison::Greater => ((order, b, a), true),
        Comparison::LessOrEqual => ((order, b, a), false),
    })
}

/// Keeps what is there already. Gives the key if it is new.
fn add<K: Clone + Eq + Hash, V>(map: &mut FxHashMap<K, V>, key: K, value: V) -> Option<K> {
    let Entry::Vacant(vacant) = map.entry(key) else { return None };
    Some(vacant.insert_entry(value).key().clone())
}

impl Facts {
    pub fn new(function: &Function) -> Facts {
        Facts {
            definitions: Definitions::none(function),
            ranges: function.vars.values().map(|&ty| Interval::of_type(ty)).collect(),
            results: FxHashMap::default(),
            forced: FxHashMap::default(),
            stated: FxHashMap::default(),
            trail: Vec::new(),
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was learnt after the mark.
    pub fn rewind(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Range(var, range) => self.ranges[var.index()] = range,
                Undo::Result(op) => _ = self.results.remove(&op),
                Undo::Forced(thunk) => _ = self.forced.remove(&thunk),
                Undo::Stated(statement) => _ = self.stated.remove(&statement),
            }
        }
    }

    pub fn range(&self, atom: Atom) -> Interval {
        match atom {
            Atom::Int(value) => Interval::new(value, value),
            Atom::Var(var) => self.ranges[var.index()],
            _ => Interval::ALL,
        }
    }

    pub fn narrow(&mut self, atom: Atom, to: Interval) {
        let Atom::Var(var) = atom else { return };
        let old = self.ranges[var.index()];
        if old.meet(to) != old {
            self.trail.push(Undo::Range(var, old));
            self.ranges[var.index()] = old.meet(to);
        }
    }

    pub fn remember(&mut self, op: Op, result: Atom) {
        self.trail.extend(add(&mut self.results, op, result).map(Undo::Result));
    }

    pub fn recall(&self, op: &Op) -> Option<Atom> {
        self.results.get(op).copied()
    }

    pub fn remember_forced(&mut self, thunk: Atom, value: Atom) {
        self.trail.extend(add(&mut self.forced, thunk, value).map(Undo::Forced));
    }

    pub fn forced(&self, thunk: Atom) -> Option<Atom> {
        self.forced.get(&thunk).copied()
    }

    fn stated(&self, relation: Relation, a: Atom, b: Atom) -> Option<bool> {
        let stated = |a, b| self.stated.get(&(relation, a, b)).copied();
        stated(a, b).or_else(|| (relation == Relation::Equal).then(|| stated(b, a))?)
    }

    /// `(x, c)` if the atom is exactly `x + c`.
    fn as_offset(&self, atom: Atom) -> Option<(Atom, i64)> {
        let Op::Binary { op: Binary::Exact(operation), left, right: Atom::Int(offset) } =
            *self.definitions.get(atom)?
        else {
            return None;
        };
        match operation {
            Arithmetic::Add => Some((left, offset)),
            Arithmetic::Sub => Some((left, offset.checked_neg()?)),
            Arithmetic::Mul => None,
        }
    }

    fn is_less(&self, a: Atom, b: Atom) -> bool {
        let stated = |a| self.stated(Relation::Less, a, b) == Some(true);
        let at_most = |a| a == b || self.stated(Relation::Less, b, a) == Some(false);
        self.range(a).high < self.range(b).low
            || stated(a)
            || (at_most(a) && self.stated(Relation::Equal, a, b) == Some(false))
            || self.as_offset(a).is_some_and(|(base, offset)| offset < 0 && (at_most(base) || stated(base)))
    }

    fn holds(&self, relation: Relation, a: Atom, b: Atom) -> Option<bool> {
        let (left, right) = (self.range(a), self.range(b));
        self.stated(relation, a, b).or_else(|| match relation {
            Relation::Equal => (self.is_less(a, b) || self.is_less(b, a))
                .then_some(false)
                .or(left.single().and(right.single()).map(|_| true)),
            Relation::Less if self.is_less(a, b) => Some(true),
            Relation::Less => (left.low >= right.high || self.is_less(b, a)).then_some(false),
            Relation::Below if left.is_natural() && right.is_natural() => self.holds(Relation::Less, a, b),
            Relation::Below => None,
        })
    }

    /// The outcome of a comparison, if it is known.
    pub fn decide(&self, op: &Op) -> Option<bool> {
        let ((relation, a, b), sense) = as_statement(op)?;
        self.holds(relation, a, b).map(|holds| holds == sense)
    }

    /// Learns that the atom is, or is not, zero.
    pub fn assume(&mut self, condition: Atom, truth: bool) {
        self.relate(Relation::Equal, condition, Atom::Int(0), !truth);
        if let Some(((relation, a, b), sense)) = self.definitions.get(condition).and_then(as_statement) {
            self.relate(relation, a, b, truth == sense);
        } else if !truth
            && let Some(&Op::Unary { op: Unary::Exceeds(width), operand }) = self.definitions.get(condition)
        {
            self.narrow(operand, Interval::of_width(width));
        }
    }

    pub fn assume_comparison(&mut self, comparison: Comparison, left: Atom, right: Atom) {
        if let Some(((relation, a, b), sense)) =
            as_statement(&Op::Binary { op: Binary::Compare(comparison), left, right })
        {
            self.relate(relation, a, b, sense);
        }
    }

    fn relate(&mut self, relation: Relation, a: Atom, b: Atom, holds: bool) {
        self.trail.extend(add(&mut self.stated, (relation, a, b), holds).map(Undo::Stated));
        let (left, right) = (self.range(a), self.range(b));
        match (relation, holds) {
            (Relation::Equal, true) => {
                self.narrow(a, right);
                self.narrow(b, left);
            }
            (Relation::Equal, false) => {
                for (atom, range, other) in [(a, left, right), (b, right, left)] {
                    match other.single() {
                        Some(end) if end == range.low => {
                            self.narrow(atom, Interval::new(end.saturating_add(1), i64::MAX))
                        }
                        Some(end) if end == range.high => {
                            self.narrow(atom, Interval::new(i64::MIN, end.saturating_sub(1)))
                        }
                        _ => {}
                    }
                }
                for (low, high) in [(a, b), (b, a)] {
                    if self.stated(Relation::Less, high, low) == Some(false) {
                        self.relate(Relation::Less, low, high, true);
                    }
                }
            }
            (Relation::Less, true) => {
                self.narrow(a, Interval::new(i64::MIN, right.high.saturating_sub(1)));
                self.narrow(b, Interval::new(left.low.saturating_add(1), i64::MAX));
            }
            (Relation::Less, false) => {
                self.narrow(a, Interval::new(right.low, i64::MAX));
                self.narrow(b, Interval::new(i64::MIN, left.high));
                if let Some((base, ..0)) = self.as_offset(a) {
                    self.relate(Relation::Less, b, base, true);
                }
            }
            (Relation::Below, true) if right.is_natural() => {
                self.narrow(a, Interval::NATURAL);
                self.relate(Relation::Less, a, b, true);
            }
            (Relation::Below, false) if left.is_natural() => {
                self.narrow(b, Interval::NATURAL);
                self.relate(Relation::Less, a, b, false);
            }
            (Relation::Below, _) => {}
        }
    }
}
