//! Unification. A failure says where in the two types it lies, so that an error can point at that part.

use super::{Class, Equality, Head, List, Rank, RowState, Ty, TyCon, Types};
use crate::symbol::{Symbol, Symbols};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub enum Step {
    Field(Symbol),
    Argument,
    Domain,
    Range,
}

#[derive(Clone, Copy)]
pub enum Clash {
    Different,
    /// One type would have to contain itself.
    Circular,
    /// This type name or variable would leave its scope.
    Escape(Ty),
    /// This part does not admit equality.
    Equality(Ty),
}

pub struct Mismatch {
    /// From the outside to the parts that clash.
    pub path: Vec<Step>,
    pub expected: Ty,
    pub found: Ty,
    pub clash: Clash,
}

type Unified = Result<(), Box<Mismatch>>;

/// Pairs are only remembered after this many, which spares ordinary types a table.
const SMALL: u32 = 64;

struct Unifier<'a> {
    types: &'a mut Types,
    symbols: &'a Symbols,
    steps: u32,
    done: FxHashSet<(Ty, Ty)>,
}

impl Types {
    pub fn unify(&mut self, expected: Ty, found: Ty, symbols: &Symbols) -> Unified {
        let mut unifier = Unifier { types: self, symbols, steps: 0, done: FxHashSet::default() };
        unifier.unify(expected, found).map_err(|mut mismatch| {
            mismatch.path.reverse();
            mismatch
        })
    }

    /// Keeps a type within the scope that started before `floor` (rule 4).
    pub fn confine(&mut self, ty: Ty, floor: Rank) -> Result<(), Clash> {
        let stamp = self.next_stamp();
        self.lower(ty, Ty::ERROR, floor - 1, stamp).map(drop)
    }

    /// Brings `ty`, in which `unknown` must not occur, down to `rank`. Returns the rank that it then has.
    fn lower(&mut self, ty: Ty, unknown: Ty, rank: Rank, stamp: u32) -> Result<Rank, Clash> {
        let ty = self.find(ty);
        let (head, parts) = self.shallow(ty);
        let old = self.nodes[ty].rank;
        if old < rank || !self.first_visit(ty, stamp) {
            return Ok(old);
        }
        let mut new = match head {
            _ if ty == unknown => return Err(Clash::Circular),
            Head::Unknown { .. } | Head::Flexible { .. } => rank,
            Head::Param { .. } => old,
            Head::Con(name) => self.names[name].rank,
            _ => 0,
        };
        if new > rank {
            return Err(Clash::Escape(ty));
        }
        for index in 0..parts.len() {
            new = new.max(self.lower(self[parts][index], unknown, rank, stamp)?);
        }
        self.nodes[ty].rank = new;
        Ok(new)
    }

    pub(super) fn require_equality(&mut self, ty: Ty, stamp: u32) -> Result<(), Clash> {
        let ty = self.resolve(ty);
        if !self.first_visit(ty, stamp) {
            return Ok(());
        }
        let refusal = Clash::Equality(ty);
        match &mut self.nodes[ty].head {
            Head::Unknown { equality, class } => (*equality, *class) = (true, class.meet(*class, true).ok_or(refusal)?),
            Head::Flexible { equality, .. } => *equality = true,
            Head::Param { equality: false, .. } | Head::Arrow => return Err(refusal),
            Head::Con(name) => match self.names[*name].equality {
                Equality::Never => return Err(refusal),
                Equality::Always => return Ok(()),
                Equality::Structural => {}
            },
            _ => {}
        }
        let parts = self.nodes[ty].parts;
        (0..parts.len()).try_for_each(|index| self.require_equality(self[parts][index], stamp))
    }

    /// Makes an unknown or a flexible record stand for `ty`.
    fn bind(&mut self, unknown: Ty, equality: bool, ty: Ty) -> Result<(), Clash> {
        let stamp = self.next_stamp();
        self.lower(ty, unknown, self.nodes[unknown].rank, stamp)?;
        if equality {
            let stamp = self.next_stamp();
            self.require_equality(ty, stamp)?;
        }
        self.link(unknown, ty);
        Ok(())
    }

    /// Spreads an error to what is undetermined in a type, so that it causes no further message.
    fn poison(&mut self, ty: Ty) {
        self.walk([ty], 1, &mut |types, part| match types.nodes[part].head {
            Head::Unknown { class: Class::ANY, .. } => types.link(part, Ty::ERROR),
            Head::Flexible { row, .. } => {
                types.give_up_on(row);
                types.link(part, Ty::ERROR);
            }
            _ => {}
        });
    }

    /// What can still be said of `result` after an error about `faulty`.
    pub fn salvage(&mut self, faulty: Ty, result: Ty) -> Ty {
        self.poison(faulty);
        if let Head::Unknown { .. } = self.view(result).0 { Ty::ERROR } else { result }
    }
}

impl Unifier<'_> {
    fn unify(&mut self, expected: Ty, found: Ty) -> Unified {
        let (left, right) = (self.types.resolve(expected), self.types.resolve(found));
        if left == right {
            return Ok(());
        }
        let fail = |clash| Box::new(Mismatch { path: Vec::new(), expected, found, clash });
        let ((left_head, left_parts), (right_head, right_parts)) =
            (self.types.shallow(left), self.types.shallow(right));
        match (left_head, right_head) {
            (Head::Error, _) | (_, Head::Error) => {
                [left, right].into_iter().for_each(|side| self.types.poison(side));
                Ok(())
            }
            (Head::Unknown { equality, class }, Head::Unknown { equality: also, class: other }) => {
                let equality = equality || also;
                let Some(class) = class.meet(other, equality) else {
                    let real = if class == Class::REAL { left } else { right };
                    return Err(fail(class.meet(other, false).map_or(Clash::Different, |_| Clash::Equality(real))));
                };
                let nodes = &mut self.types.nodes;
                let (old, new) = if nodes[left].rank <= nodes[right].rank { (left, right) } else { (right, left) };
                (nodes[old].head, nodes[new].head) = (Head::Unknown { equality, class }, Head::Link(old));
                Ok(())
            }
            (Head::Unknown { equality, class }, _) => self.solve(left, equality, class, found).map_err(fail),
            (_, Head::Unknown { equality, class }) => self.solve(right, equality, class, expected).map_err(fail),
            (Head::Flexible { .. }, Head::Flexible { .. } | Head::Record(_))
            | (Head::Record(_), Head::Flexible { .. }) => {
                self.common_fields(left, right)?;
                self.flexible(expected, found).map_err(fail)
            }
            (Head::Con(_) | Head::Record(_) | Head::Arrow, _) if left_head == right_head => {
                self.steps += 1;
                if self.steps > SMALL && !self.done.insert((left, right)) {
                    return Ok(());
                }
                self.parts(left_head, left_parts, right_parts)
            }
            _ => Err(fail(Clash::Different)),
        }
    }

    fn within(&mut self, step: Step, expected: Ty, found: Ty) -> Unified {
        self.unify(expected, found).map_err(|mut mismatch| {
            mismatch.path.push(step);
            mismatch
        })
    }

    fn parts(&mut self, head: Head, expected: List, found: List) -> Unified {
        (0..expected.len()).try_for_each(|index| {
            let step = match head {
                Head::Record(shape) => Step::Field(self.types.labels(shape)[index]),
                Head::Arrow => [Step::Domain, Step::Range][index],
                _ => Step::Argument,
            };
            self.within(step, self.types[expected][index], self.types[found][index])
        })
    }

    fn solve(&mut self, unknown: Ty, equality: bool, class: Class, ty: Ty) -> Result<(), Clash> {
        if class != Class::ANY {
            match self.types.view(ty) {
                (Head::Con(TyCon::VECTOR), element) if class.contains(TyCon::VECTOR, None) => {
                    let (character, element) = (self.types.overloaded(Class::CHAR), self.types[element][0]);
                    self.unify(character, element).map_err(|_| Clash::Different)?
                }
                (Head::Con(name), _) if class.contains(name, self.types.names[name].width) => {}
                _ => return Err(Clash::Different),
            }
        }
        self.types.bind(unknown, equality, ty)
    }

    fn fields(&self, record: Ty) -> Vec<(Symbol, Ty)> {
        let (Head::Record(shape) | Head::Flexible { shape, .. }, parts) = self.types.shallow(record) else {
            return Vec::new();
        };
        self.types.labels(shape).iter().copied().zip(self.types[parts].iter().copied()).collect()
    }

    /// Unifies the fields that two records both have, unless one record contains the other.
    fn common_fields(&mut self, expected: Ty, found: Ty) -> Unified {
        for (inner, outer) in [(expected, found), (found, expected)] {
            if let Head::Flexible { .. } = self.types.nodes[inner].head {
                let (rank, stamp) = (self.types.nodes[inner].rank, self.types.next_stamp());
                let fail = |clash| Mismatch { path: Vec::new(), expected, found, clash };
                self.types.lower(outer, inner, rank, stamp).map_err(fail)?;
            }
        }
        self.fields(expected).into_iter().try_for_each(|(label, ty)| match self.types.field(found, label) {
            Some(other) => self.within(Step::Field(label), ty, other),
            None => Ok(()),
        })
    }

    /// Makes one of two records, of which at least one is flexible and whose common fields agree.
    fn flexible(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        let (flexible, target) = (self.types.resolve(one), self.types.resolve(other));
        let Head::Flexible { shape, row, equality, .. } = self.types.nodes[flexible].head else {
            let swapped = matches!(self.types.nodes[target].head, Head::Flexible { .. });
            return if swapped { self.flexible(other, one) } else { Ok(()) };
        };
        let (row, (closed, span)) = (self.types.find_row(row), self.types.row(row));
        match self.types.nodes[target].head {
            Head::Record(full) => {
                let has_all = self.types.labels(shape).iter().all(|&label| self.types.position(full, label).is_some());
                if !has_all || closed.is_some_and(|closed| closed != full) {
                    return Err(Clash::Different);
                }
                self.types.bind(flexible, equality, other)?;
                self.types.rows[row] = RowState::Closed(full, span);
                Ok(())
            }
            Head::Flexible { row: other_row, equality: also, .. } if flexible != target => {
                let other_row = self.types.find_row(other_row);
                match (closed, self.types.row(other_row).0) {
                    _ if row == other_row => {}
                    (Some(one), Some(other)) if one != other => return Err(Clash::Different),
                    (None, Some(_)) => self.types.rows[row] = RowState::Same(other_row),
                    _ => self.types.rows[other_row] = RowState::Same(row),
                }
                let mut fields = [self.fields(flexible), self.fields(target)].concat();
                fields.sort_by(|left, right| self.symbols.compare_labels(left.0, right.0));
                fields.dedup_by_key(|field| field.0);
                let (labels, parts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
                let shape = self.types.shape(&labels, self.symbols);
                self.types.nodes[target].head = Head::Flexible { shape, row, equality: false, bound: false };
                self.types.nodes[target].parts = self.types.list(&parts);
                self.types.bind(flexible, equality || also, target)
            }
            _ => Ok(()),
        }
    }
}
