//! Identities of the operations, some of which hold only for the ranges at hand.

use super::folder::Folder;
use super::interval::Interval;
use crate::ir::{Arithmetic, Atom, Binary, Comparison, Division, IntOp, Layout, Op, Unary};
use crate::optimise::function::evaluate::Found;
use crate::optimise::rewrite::Rewrite;

impl Folder<'_, '_> {
    /// Gives the result, or rewrites the operation to a cheaper or more usual form.
    pub fn algebra(&self, op: &mut Op) -> Found {
        if let Op::Binary { op: operator, left: constant @ Atom::Int(_), right } = *op
            && let Some(swapped) = with_operands_swapped(operator)
        {
            *op = Op::Binary { op: swapped, left: right, right: constant };
        }
        match *op {
            Op::Unary { op: Unary::Wrap(width), operand } => {
                self.facts.range(operand).within(Interval::of_width(width)).then_some((operand, Rewrite::NeedlessMask))
            }
            Op::Unary { op: Unary::Exceeds(width), operand } => {
                let (range, Interval { low, high }) = (self.facts.range(operand), Interval::of_width(width));
                let (comparison, bound) = match (range.low < low, range.high > high) {
                    (false, false) => return Some((Atom::truth(false), Rewrite::FitsWidth)),
                    (true, false) => (Comparison::Less, low),
                    (false, true) => (Comparison::Greater, high),
                    (true, true) => return None,
                };
                *op = Op::Binary { op: Binary::Compare(comparison), left: operand, right: Atom::Int(bound) };
                self.view.fired(Rewrite::OneBound);
                None
            }
            Op::Binary { op: operator, left, right } => {
                let found = self.identity(operator, left, right);
                if let (None, Some((cheaper, rewrite))) = (found, self.cheaper(operator, left, right)) {
                    *op = cheaper;
                    self.view.fired(rewrite);
                }
                found
            }
            Op::Alloc { layout, ref fields } => Some((self.rebuilt(layout, fields)?, Rewrite::ReuseObject)),
            Op::Ready { value, .. } if self.function.is_pointer(value) => {
                // Any other keeps its `Ready`, by which a block that is given it can be seen to get no thunk.
                let is_known = value.is_constant() || self.facts.definitions.made(self.view, value).is_some();
                is_known.then_some((value, Rewrite::ReadyObject))
            }
            Op::IsReady { thunk, .. } => self.facts.forced(thunk).map(|_| (Atom::truth(true), Rewrite::KnownReady)),
            _ => None,
        }
    }

    fn fits(&self, operation: Arithmetic, left: Atom, right: Atom) -> bool {
        Interval::arithmetic(operation, self.facts.range(left), self.facts.range(right)).1
    }

    fn identity(&self, op: Binary, left: Atom, right: Atom) -> Found {
        use IntOp::{Add, And, Mul, Or, ShiftLeft, ShiftRight, ShiftRightSigned, Sub, Xor};
        let lies_in = |range: Interval| self.facts.range(left).within(range);
        match (op, right) {
            (Binary::Overflows(operation), _) if self.fits(operation, left, right) => {
                Some((Atom::truth(false), Rewrite::NoOverflow))
            }
            (Binary::Exact(Arithmetic::Add | Arithmetic::Sub), Atom::Int(0))
            | (Binary::Int(Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightSigned), Atom::Int(0))
            | (Binary::Exact(Arithmetic::Mul) | Binary::Int(Mul), Atom::Int(1))
            | (Binary::Divide(Division::Quot | Division::Div), Atom::Int(1)) => Some((left, Rewrite::NeutralOperand)),
            (Binary::Int(And), Atom::Int(mask))
                if mask & mask.wrapping_add(1) == 0 && lies_in(Interval::new(0, mask)) =>
            {
                Some((left, Rewrite::NeedlessMask))
            }
            _ if self.tests_truth(op, left, right) == Some(true) => Some((left, Rewrite::TestOfTest)),
            _ => None,
        }
    }

    /// If the operation compares a truth value with a constant: whether it gives that value, or else its negation.
    fn tests_truth(&self, op: Binary, left: Atom, right: Atom) -> Option<bool> {
        let (Binary::Compare(test @ (Comparison::Equal | Comparison::NotEqual)), Atom::Int(constant @ (0 | 1))) =
            (op, right)
        else {
            return None;
        };
        self.facts.range(left).within(Interval::TRUTH).then(|| test.holds(1, constant))
    }

    fn cheaper(&self, op: Binary, left: Atom, right: Atom) -> Option<(Op, Rewrite)> {
        let natural = || self.facts.range(left).is_natural() && self.facts.range(right).is_natural();
        let exact = |operation| {
            self.fits(operation, left, right).then_some((Binary::Exact(operation), Rewrite::ExactArithmetic))
        };
        let unsigned = |division| natural().then_some((Binary::Divide(division), Rewrite::UnsignedDivision));
        let (op, rewrite) = match op {
            Binary::Int(IntOp::Add) => exact(Arithmetic::Add)?,
            Binary::Int(IntOp::Sub) => exact(Arithmetic::Sub)?,
            Binary::Divide(Division::Quot | Division::Div) => unsigned(Division::UnsignedDiv)?,
            Binary::Divide(Division::Rem | Division::Mod) => unsigned(Division::UnsignedMod)?,
            _ if self.tests_truth(op, left, right) == Some(false) => {
                return Some((negated(self.facts.definitions.get(left)?)?, Rewrite::TestOfTest));
            }
            _ => return None,
        };
        Some((Op::Binary { op, left, right }, rewrite))
    }

    /// The object whose fields these are, in order.
    fn rebuilt(&self, layout: Layout, fields: &[Atom]) -> Option<Atom> {
        let source = |(index, &value): (u32, &Atom)| match *self.facts.definitions.get(value)? {
            Op::Load { field, object } if field == layout.field(index) => Some(object),
            _ => None,
        };
        let mut sources = (0..).zip(fields).map(source);
        let object = sources.next()??;
        let is_copy = !self.view.program.types.layouts[layout].has_identity() && sources.all(|it| it == Some(object));
        is_copy.then_some(object)
    }
}

/// A comparison of reals has no such opposite, since it is false of a NaN.
fn negated(comparison: &Op) -> Option<Op> {
    let Op::Binary { op, left, right } = *comparison else { return None };
    match op {
        Binary::Compare(inner) => Some(Op::Binary { op: Binary::Compare(inner.negated()), left, right }),
        Binary::CompareUnsigned(inner) => {
            Some(Op::Binary { op: Binary::CompareUnsigned(inner.negated()), left, right })
        }
        _ => None,
    }
}

fn with_operands_swapped(op: Binary) -> Option<Binary> {
    match op {
        Binary::Int(IntOp::Add | IntOp::Mul | IntOp::And | IntOp::Or | IntOp::Xor)
        | Binary::Exact(Arithmetic::Add | Arithmetic::Mul)
        | Binary::Overflows(Arithmetic::Add | Arithmetic::Mul) => Some(op),
        Binary::Compare(comparison) => Some(Binary::Compare(comparison.swapped())),
        Binary::CompareUnsigned(comparison) => Some(Binary::CompareUnsigned(comparison.swapped())),
        _ => None,
    }
}
