//! Integers and reals, apart from division.

use super::state::{INT, Lowering};
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};
use tertium_cps::ir::{Arithmetic, Atom, IntOp, RealBinary, RealUnary, Width};

impl Lowering<'_> {
    pub(super) fn integer(&mut self, op: IntOp, first: Atom, second: Atom) -> Value {
        if let (IntOp::Mul, [Atom::Int(factor), other] | [other, Atom::Int(factor)]) = (op, [first, second]) {
            let other = self.value(other);
            return self.multiply_by(other, factor);
        }
        if (op, second) == (IntOp::And, Atom::Int(u32::MAX.into())) {
            return self.wrap(Width::U32, first);
        }
        let (left, right) = (self.value(first), self.value(second));
        let ins = self.ins();
        match op {
            IntOp::Add => ins.iadd(left, right),
            IntOp::Sub => match second {
                // An addition can leave its operand in place.
                Atom::Int(number) => ins.iadd_imm_s(left, number.wrapping_neg()),
                _ => ins.isub(left, right),
            },
            IntOp::Mul => ins.imul(left, right),
            IntOp::MulHigh => ins.umulhi(left, right),
            IntOp::And => ins.band(left, right),
            IntOp::Or => ins.bor(left, right),
            IntOp::Xor => ins.bxor(left, right),
            IntOp::ShiftLeft => ins.ishl(left, right),
            IntOp::ShiftRight => ins.ushr(left, right),
            IntOp::ShiftRightSigned => ins.sshr(left, right),
        }
    }

    pub(super) fn multiply_by(&mut self, value: Value, factor: i64) -> Value {
        match factor {
            1 => value,
            _ if factor.count_ones() == 1 => self.ins().ishl_imm_u(value, i64::from(factor.trailing_zeros())),
            3 | 5 | 9 => {
                let even = self.multiply_by(value, factor - 1);
                self.ins().iadd(value, even)
            }
            _ => self.ins().imul_imm_s(value, factor),
        }
    }

    /// The check that leads here may have computed it.
    pub(super) fn exact(&mut self, op: Arithmetic, left: Atom, right: Atom) -> Value {
        match (self.checked.get(&self.block), op) {
            (Some(&(checked, operands, result)), _) if (checked, operands) == (op, [left, right]) => result,
            (_, Arithmetic::Add) => self.integer(IntOp::Add, left, right),
            (_, Arithmetic::Sub) => self.integer(IntOp::Sub, left, right),
            (_, Arithmetic::Mul) => self.integer(IntOp::Mul, left, right),
        }
    }

    pub(super) fn leading_zeros(&mut self, atom: Atom) -> Value {
        let value = self.value(atom);
        self.ins().clz(value)
    }

    pub(super) fn wrap(&mut self, width: Width, atom: Atom) -> Value {
        let value = self.value(atom);
        let narrow = match width {
            Width::I8 | Width::U8 => self.ins().ireduce(types::I8, value),
            Width::I16 | Width::U16 => self.ins().ireduce(types::I16, value),
            Width::I32 | Width::U32 => self.ins().ireduce(types::I32, value),
            Width::I64 => return value,
        };
        let signed = matches!(width, Width::I8 | Width::I16 | Width::I32);
        if signed { self.ins().sextend(INT, narrow) } else { self.ins().uextend(INT, narrow) }
    }

    pub(super) fn real_binary(&mut self, op: RealBinary, left: Atom, right: Atom) -> Value {
        let (left, right) = (self.value(left), self.value(right));
        let ins = self.ins();
        match op {
            RealBinary::Add => ins.fadd(left, right),
            RealBinary::Sub => ins.fsub(left, right),
            RealBinary::Mul => ins.fmul(left, right),
            RealBinary::Div => ins.fdiv(left, right),
            RealBinary::CopySign => ins.fcopysign(left, right),
        }
    }

    pub(super) fn real_unary(&mut self, op: RealUnary, atom: Atom) -> Value {
        let value = self.value(atom);
        match op {
            RealUnary::Negate => self.ins().fneg(value),
            RealUnary::Abs => self.ins().fabs(value),
            RealUnary::Sqrt => self.ins().sqrt(value),
            _ if !self.unit.isa.has_round() => self.round_by_adding(op, value),
            RealUnary::Floor => self.ins().floor(value),
            RealUnary::Ceiling => self.ins().ceil(value),
            RealUnary::Truncate => self.ins().trunc(value),
            RealUnary::Nearest => self.ins().nearest(value),
        }
    }

    fn real(&mut self, ty: Type, number: f32) -> Value {
        if ty == types::F32 { self.ins().f32const(number) } else { self.ins().f64const(f64::from(number)) }
    }

    /// For the baseline of x86-64. Adding the least number that has no bits for a fraction rounds to one of the two
    /// neighbouring integers, whichever the rounding mode picks. All that follows is exact.
    fn round_by_adding(&mut self, op: RealUnary, value: Value) -> Value {
        let ty = self.type_of(value);
        let whole = self.real(ty, if ty == types::F32 { 1u64 << 23 } else { 1 << 52 } as f32);
        let size = self.ins().fabs(value);
        let raised = self.ins().fadd(size, whole);
        let near_size = self.ins().fsub(raised, whole);
        let near = self.ins().fcopysign(near_size, value);
        let rounded = match op {
            RealUnary::Floor => self.step_back(near, FloatCC::GreaterThan, value, -1.0),
            RealUnary::Ceiling => self.step_back(near, FloatCC::LessThan, value, 1.0),
            _ => self.step_back(near_size, FloatCC::GreaterThan, size, -1.0),
        };
        let rounded = if op == RealUnary::Nearest { self.nearest_from_floor(size, rounded, whole) } else { rounded };
        let rounded = self.ins().fcopysign(rounded, value);
        let has_fraction = self.ins().fcmp(FloatCC::LessThan, size, whole);
        self.ins().select(has_fraction, rounded, value)
    }

    /// Adds `by` to the integer if it lies on the wrong side of the exact value.
    fn step_back(&mut self, integer: Value, wrong_side: FloatCC, exact: Value, by: f32) -> Value {
        let (too_far, by) = (self.ins().fcmp(wrong_side, integer, exact), self.real(self.type_of(integer), by));
        let stepped = self.ins().fadd(integer, by);
        self.ins().select(too_far, stepped, integer)
    }

    /// A tie goes to the even integer. Once `whole` is added to the floor, the lowest bit says whether that is odd.
    fn nearest_from_floor(&mut self, size: Value, floor: Value, whole: Value) -> Value {
        let ty = self.type_of(size);
        let (half, one) = (self.real(ty, 0.5), self.real(ty, 1.0));
        let (fraction, ceiling) = (self.ins().fsub(size, floor), self.ins().fadd(floor, one));
        let raised = self.ins().fadd(floor, whole);
        let bits = self.ins().bitcast(ty.as_int(), MemFlagsData::new(), raised);
        let is_odd = self.ins().band_imm_u(bits, 1);
        let even = self.ins().select(is_odd, ceiling, floor);
        let is_low = self.ins().fcmp(FloatCC::LessThan, fraction, half);
        let is_high = self.ins().fcmp(FloatCC::GreaterThan, fraction, half);
        let unless_low = self.ins().select(is_high, ceiling, even);
        self.ins().select(is_low, floor, unless_low)
    }

    pub(super) fn convert(&mut self, atom: Atom, to: Type) -> Value {
        let value = self.value(atom);
        match (self.type_of(value), to) {
            (_, INT) => self.ins().fcvt_to_sint_sat(INT, value),
            (INT, _) => self.ins().fcvt_from_sint(to, value),
            (types::F32, types::F64) => self.ins().fpromote(to, value),
            (types::F64, types::F32) => self.ins().fdemote(to, value),
            _ => value,
        }
    }

    /// Between a real and its bits.
    pub(super) fn reinterpret(&mut self, atom: Atom, to: Type) -> Value {
        let (value, plain) = (self.value(atom), MemFlagsData::new());
        match (self.type_of(value), to) {
            (types::F32, _) => {
                let bits = self.ins().bitcast(types::I32, plain, value);
                self.ins().uextend(INT, bits)
            }
            (_, types::F32) => {
                let bits = self.ins().ireduce(types::I32, value);
                self.ins().bitcast(to, plain, bits)
            }
            _ => self.ins().bitcast(to, plain, value),
        }
    }
}
