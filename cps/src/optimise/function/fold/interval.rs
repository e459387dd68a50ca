//! Intervals of integers, and what operations do to them.

use crate::ir::{Arithmetic, Atom, Binary, Division, IntOp, Op, Program, Ty, Unary, Width};
use tertium_core::MAX_LENGTH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ALL: Interval = Interval::new(i64::MIN, i64::MAX);
    pub const TRUTH: Interval = Interval::new(0, 1);
    pub const NATURAL: Interval = Interval::new(0, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn of_width(width: Width) -> Interval {
        let (low, high) = width.bounds();
        Interval { low, high }
    }

    /// What is no integer may be anything.
    pub fn of_type(ty: Ty) -> Interval {
        ty.width().map_or(Interval::ALL, Interval::of_width)
    }

    pub fn single(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn within(self, outer: Interval) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// All that is no greater in size.
    fn mirrored(self) -> Interval {
        let negated = self.high.checked_neg().zip(self.low.checked_neg());
        negated.map_or(Interval::ALL, |(low, high)| self.hull(Interval::new(low, high)))
    }

    /// Intervals that do not meet arise only in code that never runs, where either will do.
    pub fn meet(self, other: Interval) -> Interval {
        Some(Interval::new(self.low.max(other.low), self.high.min(other.high)))
            .filter(|both| both.low <= both.high)
            .unwrap_or(self)
    }

    /// The results that fit 64 bits, and whether those are all.
    pub fn arithmetic(operation: Arithmetic, a: Interval, b: Interval) -> (Interval, bool) {
        let apply = |x: i64, y: i64| match operation {
            Arithmetic::Add => i128::from(x) + i128::from(y),
            Arithmetic::Sub => i128::from(x) - i128::from(y),
            Arithmetic::Mul => i128::from(x) * i128::from(y),
        };
        let corners = [apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)];
        let clamped = corners.map(|corner| corner.clamp(i64::MIN.into(), i64::MAX.into()) as i64);
        let fitting =
            clamped.iter().fold(Interval::new(clamped[0], clamped[0]), |all, &x| all.hull(Interval::new(x, x)));
        (fitting, corners == clamped.map(i128::from))
    }

    /// `range` gives those of the operands. What is no integer may be anything.
    pub fn of_result(program: &Program, op: &Op, range: impl Fn(Atom) -> Interval) -> Interval {
        match *op {
            _ if op.is_test() => Interval::TRUTH,
            Op::Binary { op, left, right } => Interval::of_binary(op, range(left), range(right)),
            Op::Unary { op: Unary::Wrap(width), .. } => Interval::of_width(width),
            Op::Unary { op: Unary::Length, .. } if program.short_sequences => Interval::new(0, i32::MAX.into()),
            Op::Unary { op: Unary::Length, .. } => Interval::new(0, MAX_LENGTH),
            Op::Unary { op: Unary::LeadingZeros, .. } => Interval::new(0, 64),
            Op::Unary { op: Unary::Tag | Unary::ImmediateValue, .. } => Interval::of_width(Width::U32),
            Op::Load { field, .. } | Op::LoadElement { field, .. } => Interval::of_type(program.field_type(field)),
            Op::CommonBytes { .. } => Interval::new(0, 8),
            _ => Interval::ALL,
        }
    }

    fn of_binary(op: Binary, a: Interval, b: Interval) -> Interval {
        let wrapping = |operation, b| match Interval::arithmetic(operation, a, b) {
            (result, true) => result,
            _ => Interval::ALL,
        };
        let shift = b.single().map(|amount| amount as u32 % 64);
        match op {
            Binary::Exact(operation) => Interval::arithmetic(operation, a, b).0,
            Binary::Int(IntOp::Add) => wrapping(Arithmetic::Add, b),
            Binary::Int(IntOp::Sub) => wrapping(Arithmetic::Sub, b),
            Binary::Int(IntOp::Mul) => wrapping(Arithmetic::Mul, b),
            Binary::Int(IntOp::And) => {
                let bound = [a, b].into_iter().filter(|operand| operand.is_natural()).map(|operand| operand.high).min();
                bound.map_or(Interval::ALL, |high| Interval::new(0, high))
            }
            Binary::Int(IntOp::Or | IntOp::Xor) if a.is_natural() && b.is_natural() => {
                Interval::new(0, u64::MAX.checked_shr((a.high | b.high).leading_zeros()).unwrap_or(0) as i64)
            }
            Binary::Int(IntOp::ShiftRight) if !a.is_natural() => {
                shift.filter(|&by| by > 0).map_or(Interval::ALL, |by| Interval::new(0, (u64::MAX >> by) as i64))
            }
            Binary::Int(IntOp::ShiftRight | IntOp::ShiftRightSigned) => {
                shift.map_or(a.hull(Interval::new(0, 0)), |by| Interval::new(a.low >> by, a.high >> by))
            }
            Binary::Int(IntOp::ShiftLeft) => match shift.filter(|&by| by < 63) {
                Some(by) => wrapping(Arithmetic::Mul, Interval::new(1 << by, 1 << by)),
                None => Interval::ALL,
            },
            Binary::Divide(division) if b.is_natural() => {
                Interval::of_division(division, a, b.meet(Interval::new(1, i64::MAX)))
            }
            Binary::Divide(Division::Quot | Division::Div) => a.mirrored(),
            Binary::Divide(Division::Rem | Division::Mod) => b.mirrored(),
            _ => Interval::ALL,
        }
    }

    fn of_division(division: Division, dividend: Interval, divisor: Interval) -> Interval {
        if divisor.low < 1 {
            return Interval::ALL;
        }
        let (least, most) = (divisor.low, divisor.high - 1);
        match division {
            Division::Mod | Division::UnsignedMod => Interval::new(0, most),
            Division::Rem => Interval::new(if dividend.is_natural() { 0 } else { -most }, most),
            Division::UnsignedDiv if !dividend.is_natural() => Interval::ALL,
            _ => Interval::new(dividend.low.min(0).div_euclid(least), dividend.high.max(0) / least),
        }
    }
}
