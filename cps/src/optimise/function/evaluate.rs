//! The results that follow from constants, from types, and from how an object was made.

use crate::ir::{Arithmetic, Atom, Binary, Contents, Division, Element, Function, IntOp, Op, RealUnary, Unary, Width};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::{Definitions, Made, Shape};
use crate::optimise::view::View;

/// A result, with the rewrite that finds it.
pub type Found = Option<(Atom, Rewrite)>;

pub struct Evaluator<'a> {
    pub view: &'a View<'a>,
    pub function: &'a Function,
    pub definitions: &'a Definitions,
}

impl Evaluator<'_> {
    /// The result of the operation, if its operands decide it.
    pub fn evaluate(&self, op: &Op) -> Found {
        match *op {
            Op::Copy { value } => Some((value, Rewrite::PropagateCopy)),
            Op::Unary { op, operand } => self.unary(op, operand),
            Op::Binary { op, left, right } => self.binary(op, left, right),
            Op::Load { field, object } => {
                let Made { shape: Shape::Record(made), parts } = self.made(object)? else { return None };
                let layouts = &self.view.program.types.layouts;
                // The constructors differ in code that never runs, and between an exception and a jump.
                let lies_alike = made == field.layout || layouts[made].fields == layouts[field.layout].fields;
                (lies_alike && !layouts[made].mutable).then(|| (parts[field.index as usize], Rewrite::KnownField))
            }
            Op::Captured { partial, index, closure } => {
                let made = self.made(closure).filter(|made| made.shape == Shape::Closure(partial))?;
                Some((made.parts[index as usize], Rewrite::KnownCapture))
            }
            Op::LoadElement {
                element: Element { sequence: Atom::Static(object), index: Atom::Int(index) }, ..
            } => {
                let Contents::Bytes(bytes) = self.view.contents(object) else { return None };
                let byte = *bytes.get(usize::try_from(index).ok()?)?;
                Some((Atom::Int(byte.into()), Rewrite::ConstantSequence))
            }
            Op::IsReady { lazy, thunk } => {
                let value = self.definitions.ready_value(self.view, self.function, lazy, thunk);
                value.map(|_| (Atom::truth(true), Rewrite::KnownReady))
            }
            _ => None,
        }
    }

    fn made(&self, atom: Atom) -> Option<Made<'_>> {
        self.definitions.made(self.view, atom)
    }

    fn unary(&self, op: Unary, operand: Atom) -> Found {
        let integer = |value: i64| Some((Atom::Int(value), Rewrite::ConstantInteger));
        let real = |value: Atom| Some((value, Rewrite::ConstantReal));
        let constructor = |value: u32| Some((Atom::Int(value.into()), Rewrite::KnownConstructor));
        match (op, operand) {
            (Unary::Wrap(width), Atom::Int(value)) => integer(wrap(width, value)),
            (Unary::Exceeds(width), Atom::Int(value)) => integer((wrap(width, value) != value).into()),
            (Unary::LeadingZeros, Atom::Int(value)) => integer(value.leading_zeros().into()),
            // An inexact result would depend on the rounding mode.
            (Unary::ToReal, Atom::Int(value)) if value.unsigned_abs() < 1 << 53 => {
                real(Atom::Real((value as f64).to_bits()))
            }
            (Unary::Real(RealUnary::Negate), Atom::Real(bits)) => real(Atom::Real(bits ^ 1 << 63)),
            (Unary::RealFromBits, Atom::Int(bits)) => real(Atom::Real(bits as u64)),
            (Unary::RealToBits, Atom::Real(bits)) => real(Atom::Int(bits as i64)),
            (Unary::IsImmediate, Atom::Immediate(_)) => constructor(1),
            (Unary::ImmediateValue, Atom::Immediate(value)) => constructor(value),
            (Unary::IsImmediate | Unary::Tag, _) => {
                let Shape::Record(layout) = self.made(operand)?.shape else { return None };
                constructor(if op == Unary::Tag { self.view.program.types.layouts[layout].tag } else { 0 })
            }
            (Unary::Length, Atom::Static(object)) => {
                let length = match self.view.contents(object) {
                    Contents::Bytes(bytes) => bytes.len(),
                    Contents::Sequence(layout, atoms) => {
                        atoms.len() / self.view.program.types.layouts[*layout].fields.len().max(1)
                    }
                    _ => return None,
                };
                Some((Atom::Int(length as i64), Rewrite::ConstantSequence))
            }
            _ => None,
        }
    }

    fn binary(&self, op: Binary, left: Atom, right: Atom) -> Found {
        match (op, left, right) {
            (_, Atom::Int(left), Atom::Int(right)) => {
                Some((Atom::Int(of_integers(op, left, right)?), Rewrite::ConstantInteger))
            }
            (Binary::CompareReals(comparison), Atom::Real(left), Atom::Real(right)) => Some((
                Atom::truth(comparison.holds(f64::from_bits(left), f64::from_bits(right))),
                Rewrite::ConstantReal,
            )),
            (Binary::Compare(comparison), ..) => {
                // Two allocations, or two static objects, are never the same one.
                let identified = |atom: Atom| atom.is_constant() || self.made(atom).is_some();
                let is_decided = left == right || identified(left) && identified(right);
                is_decided.then(|| (Atom::truth(comparison.holds(false, left != right)), Rewrite::CompareIdentities))
            }
            _ => None,
        }
    }
}

fn wrap(width: Width, value: i64) -> i64 {
    match width {
        Width::I8 => (value as i8).into(),
        Width::U8 => (value as u8).into(),
        Width::I16 => (value as i16).into(),
        Width::U16 => (value as u16).into(),
        Width::I32 => (value as i32).into(),
        Width::U32 => (value as u32).into(),
        Width::I64 => value,
    }
}

fn of_integers(op: Binary, a: i64, b: i64) -> Option<i64> {
    let arithmetic = |operation| match operation {
        Arithmetic::Add => a.overflowing_add(b),
        Arithmetic::Sub => a.overflowing_sub(b),
        Arithmetic::Mul => a.overflowing_mul(b),
    };
    let (unsigned_a, unsigned_b) = (a as u64, b as u64);
    let rounds_down = || a.checked_rem(b).map(|remainder| remainder != 0 && (remainder < 0) != (b < 0));
    Some(match op {
        Binary::Exact(operation) => arithmetic(operation).0,
        Binary::Overflows(operation) => arithmetic(operation).1.into(),
        Binary::Int(IntOp::Add) => a.wrapping_add(b),
        Binary::Int(IntOp::Sub) => a.wrapping_sub(b),
        Binary::Int(IntOp::Mul) => a.wrapping_mul(b),
        Binary::Int(IntOp::MulHigh) => ((u128::from(unsigned_a) * u128::from(unsigned_b)) >> 64) as i64,
        Binary::Int(IntOp::And) => a & b,
        Binary::Int(IntOp::Or) => a | b,
        Binary::Int(IntOp::Xor) => a ^ b,
        Binary::Int(IntOp::ShiftLeft) => a.wrapping_shl(b as u32),
        Binary::Int(IntOp::ShiftRight) => unsigned_a.wrapping_shr(b as u32) as i64,
        Binary::Int(IntOp::ShiftRightSigned) => a.wrapping_shr(b as u32),
        Binary::Divide(Division::Quot) => a.checked_div(b)?,
        Binary::Divide(Division::Rem) => a.checked_rem(b)?,
        Binary::Divide(Division::Div) => a.checked_div(b)? - i64::from(rounds_down()?),
        Binary::Divide(Division::Mod) => a.checked_rem(b)? + if rounds_down()? { b } else { 0 },
        Binary::Divide(Division::UnsignedDiv) => unsigned_a.checked_div(unsigned_b)? as i64,
        Binary::Divide(Division::UnsignedMod) => unsigned_a.checked_rem(unsigned_b)? as i64,
        Binary::Compare(comparison) => comparison.holds(a, b).into(),
        Binary::CompareUnsigned(comparison) => comparison.holds(unsigned_a, unsigned_b).into(),
        Binary::Real(_) | Binary::CompareReals(_) => unreachable!("reals are no integers"),
    })
}
