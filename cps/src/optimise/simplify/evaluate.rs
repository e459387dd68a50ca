//! The results that follow from constants, and from how an object was made.

use super::*;

fn truth(holds: bool) -> Atom {
    Atom::Int(holds.into())
}

/// The result of the operation, if its arguments decide it.
pub fn evaluate(program: &Program, definitions: &Definitions, op: Op, args: &[Atom], result: Ty) -> Option<Atom> {
    match (op, args) {
        (Op::Copy, &[value]) => Some(value),
        (_, &[Atom::Int(a), Atom::Int(b)]) => of_integers(op, a, b).map(Atom::Int),
        (Op::Wrap(width), &[Atom::Int(value)]) => Some(Atom::Int(wrap(width, value))),
        (Op::LeadingZeros, &[Atom::Int(value)]) => Some(Atom::Int(value.leading_zeros().into())),
        // An inexact result would depend on the rounding mode.
        (Op::ToReal, &[Atom::Int(value)]) if result == Ty::Real && value.unsigned_abs() < 1 << 53 => {
            Some(Atom::Real((value as f64).to_bits()))
        }
        (Op::RealUnary(RealUnary::Negate), &[Atom::Real(bits)]) => Some(Atom::Real(bits ^ 1 << 63)),
        (Op::RealFromBits, &[Atom::Int(bits)]) if result == Ty::Real => Some(Atom::Real(bits as u64)),
        (Op::RealToBits, &[Atom::Real(bits)]) => Some(Atom::Int(bits as i64)),
        (Op::CompareReals(comparison), &[Atom::Real(a), Atom::Real(b)]) => {
            Some(truth(comparison.holds(f64::from_bits(a), f64::from_bits(b))))
        }
        (Op::Compare(comparison), &[a, b]) if a == b => Some(truth(comparison.holds(0, 0))),
        (Op::Compare(comparison), &[a, b]) => {
            // Two allocations, or two static objects, are never the same one.
            let identified = |atom: Atom| atom.is_constant() || definitions.maker(program, atom).is_some();
            (identified(a) && identified(b)).then(|| truth(comparison.holds(0, 1)))
        }
        (Op::IsImmediate, &[Atom::Immediate(_)]) => Some(truth(true)),
        (Op::ImmediateValue, &[Atom::Immediate(value)]) => Some(Atom::Int(value.into())),
        (Op::IsImmediate, &[Atom::Static(_)]) => Some(truth(false)),
        (Op::IsReady, &[thunk, _]) if thunk.is_constant() => Some(truth(true)),
        (Op::Length, &[Atom::Static(id)]) => match &program.statics[id].contents {
            Contents::Bytes(bytes) => Some(Atom::Int(bytes.len() as i64)),
            Contents::Sequence(layout, atoms) => {
                Some(Atom::Int((atoms.len() / program.layouts[*layout].fields.len().max(1)) as i64))
            }
            _ => None,
        },
        (Op::LoadElement(..), &[Atom::Static(id), Atom::Int(index)]) if result == Ty::Int => {
            let Contents::Bytes(bytes) = &program.statics[id].contents else { return None };
            Some(Atom::Int((*bytes.get(usize::try_from(index).ok()?)?).into()))
        }
        (_, &[object, ..]) => of_object(program, op, definitions.maker(program, object)?),
        _ => None,
    }
}

fn of_object(program: &Program, op: Op, (maker, fields): (Op, &[Atom])) -> Option<Atom> {
    match (op, maker) {
        (Op::IsReady, _) => Some(truth(true)),
        (Op::IsImmediate, Op::Alloc(_) | Op::Closure(_)) => Some(truth(false)),
        (Op::Tag, Op::Alloc(layout)) => Some(Atom::Int(program.layouts[layout].tag.into())),
        // The layouts differ in code that never runs, and between an exception and a jump.
        (Op::Load(read, field), Op::Alloc(made)) => {
            let (read, made) = (&program.layouts[read], &program.layouts[made]);
            (!made.mutable && read.fields == made.fields).then(|| fields[field as usize])
        }
        (Op::Captured { function, index, .. }, Op::Closure(made)) if function == made => {
            fields.get(index as usize).copied()
        }
        _ => None,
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

fn of_integers(op: Op, a: i64, b: i64) -> Option<i64> {
    let arithmetic = |operation| match operation {
        Arithmetic::Add => a.overflowing_add(b),
        Arithmetic::Sub => a.overflowing_sub(b),
        Arithmetic::Mul => a.overflowing_mul(b),
    };
    let (unsigned_a, unsigned_b) = (a as u64, b as u64);
    let rounds_down = || a.checked_rem(b).map(|remainder| remainder != 0 && (remainder < 0) != (b < 0));
    Some(match op {
        Op::Exact(operation) => arithmetic(operation).0,
        Op::Overflows(operation) => arithmetic(operation).1.into(),
        Op::Int(IntOp::Add) => a.wrapping_add(b),
        Op::Int(IntOp::Sub) => a.wrapping_sub(b),
        Op::Int(IntOp::Mul) => a.wrapping_mul(b),
        Op::Int(IntOp::MulHigh) => ((u128::from(unsigned_a) * u128::from(unsigned_b)) >> 64) as i64,
        Op::Int(IntOp::And) => a & b,
        Op::Int(IntOp::Or) => a | b,
        Op::Int(IntOp::Xor) => a ^ b,
        Op::Int(IntOp::ShiftLeft) => a.wrapping_shl(b as u32),
        Op::Int(IntOp::ShiftRight) => unsigned_a.wrapping_shr(b as u32) as i64,
        Op::Int(IntOp::ShiftRightSigned) => a.wrapping_shr(b as u32),
        Op::Divide(Division::Quot) => a.checked_div(b)?,
        Op::Divide(Division::Rem) => a.checked_rem(b)?,
        Op::Divide(Division::Div) => a.checked_div(b)? - i64::from(rounds_down()?),
        Op::Divide(Division::Mod) => a.checked_rem(b)? + if rounds_down()? { b } else { 0 },
        Op::Divide(Division::UnsignedDiv) => unsigned_a.checked_div(unsigned_b)? as i64,
        Op::Divide(Division::UnsignedMod) => unsigned_a.checked_rem(unsigned_b)? as i64,
        Op::Compare(comparison) => comparison.holds(a, b).into(),
        Op::CompareUnsigned(comparison) => comparison.holds(unsigned_a, unsigned_b).into(),
        _ => return None,
    })
}
