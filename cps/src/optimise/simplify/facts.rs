//! What holds at a point of a walk down the dominator tree: the ranges of integers, how they compare, and the values
//! that have been computed. Together they remove the overflow and bounds checks that cannot fire.

use super::interval::Interval;
use super::*;

/// Every comparison is one of these, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    Equal,
    Less,
    Below,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// A missing operand is zero.
    Result(Op, Atom, Atom),
    Forced(Atom),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Value(Key),
    Holds(Relation, Atom, Atom),
}

enum Undo {
    Range(Var, Interval),
    Entry(Entry),
}

pub struct Facts {
    pub definitions: Definitions,
    ranges: Vec<Interval>,
    entries: FxHashMap<Entry, Atom>,
    trail: Vec<Undo>,
}

impl Key {
    pub fn of(op: Op, args: &[Atom]) -> Option<Key> {
        match *args {
            [a] => Some(Key::Result(op, a, Atom::Int(0))),
            [a, b] => Some(Key::Result(op, a, b)),
            _ => None,
        }
    }
}

/// The relation, its operands, and whether the comparison is true when the relation is.
fn as_relation(op: Op, args: &[Atom]) -> Option<(Relation, Atom, Atom, bool)> {
    let (comparison, order) = match op {
        Op::Compare(comparison) => (comparison, Relation::Less),
        Op::CompareUnsigned(comparison) => (comparison, Relation::Below),
        _ => return None,
    };
    let (a, b) = (args[0], args[1]);
    Some(match comparison {
        Comparison::Equal => (Relation::Equal, a, b, true),
        Comparison::NotEqual => (Relation::Equal, a, b, false),
        Comparison::Less => (order, a, b, true),
        Comparison::GreaterOrEqual => (order, a, b, false),
        Comparison::Greater => (order, b, a, true),
        Comparison::LessOrEqual => (order, b, a, false),
    })
}

impl Facts {
    pub fn new(function: &Function) -> Facts {
        let ranges = vec![Interval::ALL; function.vars.len()];
        Facts { definitions: Definitions::none(function), ranges, entries: FxHashMap::default(), trail: Vec::new() }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was learnt after the mark.
    pub fn rewind(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Range(var, range) => self.ranges[var.index()] = range,
                Undo::Entry(entry) => drop(self.entries.remove(&entry)),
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

    fn insert(&mut self, entry: Entry, value: Atom) {
        if let std::collections::hash_map::Entry::Vacant(vacant) = self.entries.entry(entry) {
            vacant.insert(value);
            self.trail.push(Undo::Entry(entry));
        }
    }

    pub fn remember(&mut self, key: Key, value: Atom) {
        self.insert(Entry::Value(key), value);
    }

    pub fn recall(&self, key: Key) -> Option<Atom> {
        self.entries.get(&Entry::Value(key)).copied()
    }

    fn stated(&self, relation: Relation, a: Atom, b: Atom) -> Option<bool> {
        let stated = |a, b| self.entries.get(&Entry::Holds(relation, a, b)).map(|&truth| truth == Atom::Int(1));
        stated(a, b).or_else(|| stated(b, a).filter(|_| relation == Relation::Equal))
    }

    /// `(x, c)` if the atom is exactly `x + c`.
    pub fn as_offset(&self, atom: Atom) -> Option<(Atom, i64)> {
        match self.definitions.get(atom)? {
            (Op::Exact(Arithmetic::Add), &[base, Atom::Int(offset)]) => Some((base, offset)),
            (Op::Exact(Arithmetic::Sub), &[base, Atom::Int(offset)]) => Some((base, offset.checked_neg()?)),
            _ => None,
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
    pub fn decide(&self, op: Op, args: &[Atom]) -> Option<bool> {
        let (relation, a, b, sense) = as_relation(op, args)?;
        self.holds(relation, a, b).map(|holds| holds == sense)
    }

    /// Learns that the atom is, or is not, zero.
    pub fn assume(&mut self, condition: Atom, truth: bool) {
        self.relate(Relation::Equal, condition, Atom::Int(0), !truth);
        if let Some((relation, a, b, sense)) =
            self.definitions.get(condition).and_then(|(op, args)| as_relation(op, args))
        {
            self.relate(relation, a, b, truth == sense);
        }
    }

    pub fn assume_comparison(&mut self, comparison: Comparison, a: Atom, b: Atom) {
        if let Some((relation, a, b, sense)) = as_relation(Op::Compare(comparison), &[a, b]) {
            self.relate(relation, a, b, sense);
        }
    }

    fn relate(&mut self, relation: Relation, a: Atom, b: Atom, holds: bool) {
        self.insert(Entry::Holds(relation, a, b), Atom::Int(holds.into()));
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
