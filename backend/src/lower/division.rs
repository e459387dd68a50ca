//! Division. By a constant it is a multiplication: Granlund and Montgomery, "Division by Invariant Integers using
//! Multiplication".

use super::state::{INT, Lowering};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};
use tertium_cps::ir::{Atom, Division};

fn is_remainder(division: Division) -> bool {
    matches!(division, Division::Rem | Division::Mod | Division::UnsignedMod)
}

impl Lowering<'_> {
    pub(super) fn divide(&mut self, division: Division, dividend: Atom, divisor: Atom) -> Value {
        let dividend = self.value(dividend);
        if let Atom::Int(divisor @ 1..) = divisor {
            return self.divide_by_constant(division, dividend, divisor);
        }
        let divisor = self.value(divisor);
        if !self.unit.options.target.is_x86() {
            return self.divide_wide(division, dividend, divisor);
        }
        // Most operands are small and not negative. Then all divisions agree, and the 32-bit one is the quickest.
        let done = self.new_block(false);
        let wide = self.aside(false, |this| {
            let result = this.divide_wide(division, dividend, divisor);
            this.goto(done, &[result]);
        });
        let both = self.ins().bor(dividend, divisor);
        let high = self.ins().ushr_imm_u(both, 32);
        self.leave_if(high, wide);
        let (left, right) = (self.ins().ireduce(types::I32, dividend), self.ins().ireduce(types::I32, divisor));
        let result = if is_remainder(division) { self.ins().urem(left, right) } else { self.ins().udiv(left, right) };
        let result = self.ins().uextend(INT, result);
        self.goto(done, &[result]);
        self.cursor.goto_bottom(done);
        self.add_param(done, INT)
    }

    fn divide_wide(&mut self, division: Division, dividend: Value, divisor: Value) -> Value {
        match division {
            Division::Quot => self.ins().sdiv(dividend, divisor),
            Division::Rem => self.ins().srem(dividend, divisor),
            Division::UnsignedDiv => self.ins().udiv(dividend, divisor),
            Division::UnsignedMod => self.ins().urem(dividend, divisor),
            Division::Div => {
                let quotient = self.ins().sdiv(dividend, divisor);
                let product = self.ins().imul(quotient, divisor);
                let remainder = self.ins().isub(dividend, product);
                let step = self.rounded_up(remainder, divisor);
                self.ins().iadd(quotient, step)
            }
            Division::Mod => {
                let remainder = self.ins().srem(dividend, divisor);
                let mask = self.rounded_up(remainder, divisor);
                let step = self.ins().band(mask, divisor);
                self.ins().iadd(remainder, step)
            }
        }
    }

    /// -1 if truncation, which left this remainder, rounded the quotient up, and otherwise 0.
    fn rounded_up(&mut self, remainder: Value, divisor: Value) -> Value {
        let signs = self.ins().bxor(remainder, divisor);
        let differ = self.ins().sshr_imm_u(signs, 63);
        let exact = self.ins().icmp_imm_s(IntCC::Equal, remainder, 0);
        self.ins().select(exact, remainder, differ)
    }

    fn divide_by_constant(&mut self, division: Division, dividend: Value, divisor: i64) -> Value {
        let quotient = if divisor.count_ones() > 1 {
            self.quotient_by_multiplying(division, dividend, divisor as u64)
        } else if let Division::Mod | Division::UnsignedMod = division {
            return self.ins().band_imm_u(dividend, divisor - 1);
        } else {
            self.quotient_by_shifting(division, dividend, divisor.trailing_zeros().into())
        };
        if !is_remainder(division) {
            return quotient;
        }
        let product = self.multiply_by(quotient, divisor);
        self.ins().isub(dividend, product)
    }

    fn quotient_by_shifting(&mut self, division: Division, dividend: Value, bits: i64) -> Value {
        match division {
            _ if bits == 0 => dividend,
            Division::Div | Division::Mod => self.ins().sshr_imm_u(dividend, bits),
            Division::UnsignedDiv | Division::UnsignedMod => self.ins().ushr_imm_u(dividend, bits),
            Division::Quot | Division::Rem => {
                let sign = self.ins().sshr_imm_u(dividend, 63);
                let bias = self.ins().ushr_imm_u(sign, 64 - bits);
                let biased = self.ins().iadd(dividend, bias);
                self.ins().sshr_imm_u(biased, bits)
            }
        }
    }

    fn quotient_by_multiplying(&mut self, division: Division, dividend: Value, divisor: u64) -> Value {
        let shift = i64::from(divisor.ilog2());
        // The low 64 bits of a reciprocal that is exact for dividends of this many bits.
        let reciprocal = |bits: i64| ((1u128 << (bits + shift + 1)) / u128::from(divisor) + 1) as i64;
        match division {
            // Complementing a negative dividend, and then its quotient, rounds down.
            Division::Div | Division::Mod => {
                let (sign, factor) = (self.ins().sshr_imm_u(dividend, 63), self.int(reciprocal(63)));
                let natural = self.ins().bxor(dividend, sign);
                let high = self.ins().umulhi(natural, factor);
                let quotient = self.ins().ushr_imm_u(high, shift);
                self.ins().bxor(quotient, sign)
            }
            Division::Quot | Division::Rem => {
                let (sign, factor) = (self.ins().sshr_imm_u(dividend, 63), self.int(reciprocal(63)));
                let high = self.ins().smulhi(dividend, factor);
                let high = self.ins().iadd(high, dividend);
                let floor = self.ins().sshr_imm_u(high, shift);
                self.ins().isub(floor, sign)
            }
            Division::UnsignedDiv | Division::UnsignedMod => {
                let factor = self.int(reciprocal(64));
                let high = self.ins().umulhi(dividend, factor);
                let rest = self.ins().isub(dividend, high);
                let half = self.ins().ushr_imm_u(rest, 1);
                let sum = self.ins().iadd(half, high);
                self.ins().ushr_imm_u(sum, shift)
            }
        }
    }
}
