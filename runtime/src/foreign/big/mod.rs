//! `IntInf`'s operations on numbers that do not fit 64 bits. An operand is a head and limbs, as the Basis's `Limbs`
//! describes. A result is kept here and its number of limbs is returned, so that the program can make an array for
//! `big_take`.

mod magnitude;
mod schoolbook;

use super::real::math::{self, SINGLE_PRECISION};
use super::reply;
use super::view::{Bytes, Sequence};
use crate::abi::WORD;
use crate::context::Context;
use crate::host::State;
use dashu_int::{IBig, Sign, UBig};
use std::cmp::Ordering;
use std::io::Write;

type Limbs = Sequence<u64>;

/// A gigabyte. Beyond it the answer is `TOO_LARGE`, whatever the limit of the heap.
const MAX_LIMBS: usize = 1 << 27;
/// No array has this length, so the program raises `Size`.
const TOO_LARGE: i64 = -1;
/// How many times the size of its operands `dashu` may need, for their copies, its own work and the result.
const WORK: usize = 4;

#[derive(Default)]
struct Answer {
    head: i64,
    limbs: Vec<u64>,
}

impl State for Answer {}

/// `compute` writes a magnitude of at most `length` limbs, and says whether the result is negative.
fn answer(context: &mut Context, length: usize, compute: impl FnOnce(&mut Vec<u64>) -> bool) -> i64 {
    if !context.affords(length * WORD) {
        return 0;
    }
    let Answer { head, limbs } = context.host.state();
    limbs.clear();
    limbs.reserve_exact(length);
    let sign = if compute(limbs) { -1 } else { 1 };
    while limbs.pop_if(|top| *top == 0).is_some() {}
    let small = match limbs[..] {
        [] => Some(0),
        [only] => i64::try_from(i128::from(sign) * i128::from(only)).ok(),
        _ => None,
    };
    if small.is_some() {
        limbs.clear();
    }
    *head = small.unwrap_or(sign);
    limbs.len() as i64
}

/// Answers with what `dashu` computes from operands of so many limbs in all.
fn answer_with(context: &mut Context, operands: usize, compute: impl FnOnce() -> IBig) -> i64 {
    if !context.affords(WORK * operands * WORD) {
        return 0;
    }
    let number = compute();
    let (sign, words) = number.as_sign_words();
    answer(context, words.len(), |limbs| {
        limbs.extend_from_slice(words);
        sign == Sign::Negative
    })
}

fn binary(context: &mut Context, a: Operand, b: Operand, operation: impl FnOnce(IBig, IBig) -> IBig) -> i64 {
    answer_with(context, a.limbs.len() + b.limbs.len(), || operation(a.big(), b.big()))
}

struct Operand<'a> {
    negative: bool,
    small: [u64; 1],
    limbs: &'a [u64],
}

fn operand(head: i64, limbs: &[u64]) -> Operand<'_> {
    Operand { negative: head < 0, small: [head.unsigned_abs()], limbs }
}

impl Operand<'_> {
    fn magnitude(&self) -> &[u64] {
        match (self.limbs, self.small) {
            ([], [small]) if small != 0 => &self.small,
            _ => self.limbs,
        }
    }

    fn big(&self) -> IBig {
        IBig::from_parts(Sign::from(self.negative), UBig::from_words(self.magnitude()))
    }
}

fn sum(context: &mut Context, a: Operand, b: Operand) -> i64 {
    answer(context, a.limbs.len().max(b.limbs.len()) + 2, |limbs| {
        if a.negative == b.negative {
            magnitude::add(a.magnitude(), b.magnitude(), limbs);
            return a.negative;
        }
        let (larger, smaller) = if magnitude::compare(a.magnitude(), b.magnitude()).is_lt() { (b, a) } else { (a, b) };
        magnitude::subtract(larger.magnitude(), smaller.magnitude(), limbs);
        larger.negative
    })
}

fn product(context: &mut Context, a: Operand, b: Operand) -> i64 {
    match (a.magnitude(), b.magnitude()) {
        ([], _) | (_, []) => answer(context, 0, |_| false),
        (long, &[factor]) | (&[factor], long) => answer(context, long.len() + 1, |limbs| {
            magnitude::multiply_by_limb(long, factor, limbs);
            a.negative != b.negative
        }),
        (left, right) if left.len() + right.len() > MAX_LIMBS => TOO_LARGE,
        (long, short) | (short, long) if short.len() <= long.len().min(schoolbook::MOST_LIMBS) => {
            answer(context, long.len() + short.len(), |limbs| {
                schoolbook::multiply(long, short, limbs);
                a.negative != b.negative
            })
        }
        _ => binary(context, a, b, |a, b| a * b),
    }
}

/// If long division suits the operands, the limbs that it takes, with one for a carry.
fn room_for_long_division(dividend: &[u64], divisor: &[u64]) -> Option<usize> {
    let shorter = divisor.len().min(dividend.len().saturating_sub(divisor.len()));
    // For a long quotient, `dashu` multiplies by the reciprocal of one limb.
    let suits = shorter <= schoolbook::MOST_LIMBS && (divisor.len() > 1 || dividend.len() <= schoolbook::MOST_LIMBS);
    suits.then(|| dividend.len().max(divisor.len()) + 2)
}

/// Rounds down if `floor`, and otherwise towards zero. The divisor is not zero.
fn quotient(context: &mut Context, a: Operand, b: Operand, floor: bool) -> i64 {
    let negative = a.negative != b.negative;
    if let Some(quotient) = magnitude::inexact_quotient(a.magnitude(), b.magnitude()) {
        let quotient = quotient + u128::from(floor && negative);
        return answer(context, 2, |limbs| {
            limbs.extend([quotient as u64, (quotient >> 64) as u64]);
            negative
        });
    }
    if let Some(room) = room_for_long_division(a.magnitude(), b.magnitude()) {
        return answer(context, room, |limbs| {
            schoolbook::divide(a.magnitude(), b.magnitude(), limbs);
            let is_inexact = limbs.drain(..b.magnitude().len()).any(|limb| limb != 0);
            if floor && negative && is_inexact {
                magnitude::increment(limbs);
            }
            negative
        });
    }
    binary(context, a, b, |dividend, divisor| {
        let lowered = if floor && negative { dividend - &divisor + divisor.signum() } else { dividend };
        lowered / divisor
    })
}

/// It has the sign of the divisor if `floor`, and otherwise that of the dividend. The divisor is not zero.
fn remainder(context: &mut Context, a: Operand, b: Operand, floor: bool) -> i64 {
    let wraps = floor && a.negative != b.negative;
    if let Some(room) = room_for_long_division(a.magnitude(), b.magnitude()) {
        return answer(context, room, |limbs| {
            schoolbook::divide(a.magnitude(), b.magnitude(), limbs);
            limbs.truncate(b.magnitude().len());
            if wraps && limbs.iter().any(|&limb| limb != 0) {
                magnitude::subtract_from(b.magnitude(), limbs);
            }
            a.negative != wraps
        });
    }
    binary(context, a, b, |dividend, divisor| {
        let remainder = dividend % &divisor;
        if wraps && !remainder.is_zero() { remainder + divisor } else { remainder }
    })
}

foreign! {
    /// Copies out the last result's limbs, and gives its head.
    fn big_take(context, mut target: Limbs) -> i64 {
        let Answer { head, limbs } = context.host.state();
        target.copy_from_slice(limbs);
        *head
    }

    fn big_add(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        sum(context, operand(a, &a_limbs), operand(b, &b_limbs))
    }

    fn big_subtract(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        sum(context, operand(a, &a_limbs), Operand { negative: b > 0, ..operand(b, &b_limbs) })
    }

    fn big_multiply(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        product(context, operand(a, &a_limbs), operand(b, &b_limbs))
    }

    fn big_quot(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        quotient(context, operand(a, &a_limbs), operand(b, &b_limbs), false)
    }

    fn big_div(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        quotient(context, operand(a, &a_limbs), operand(b, &b_limbs), true)
    }

    fn big_rem(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        remainder(context, operand(a, &a_limbs), operand(b, &b_limbs), false)
    }

    fn big_mod(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        remainder(context, operand(a, &a_limbs), operand(b, &b_limbs), true)
    }

    fn big_compare(_, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        let sizes = || magnitude::compare(operand(a, &a_limbs).magnitude(), operand(b, &b_limbs).magnitude());
        let order: Ordering = a.signum().cmp(&b.signum()).then_with(|| if a < 0 { sizes().reverse() } else { sizes() });
        order as i64
    }

    fn big_and(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        binary(context, operand(a, &a_limbs), operand(b, &b_limbs), |a, b| a & b)
    }

    fn big_or(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        binary(context, operand(a, &a_limbs), operand(b, &b_limbs), |a, b| a | b)
    }

    fn big_xor(context, a: i64, a_limbs: Limbs, b: i64, b_limbs: Limbs) -> i64 {
        binary(context, operand(a, &a_limbs), operand(b, &b_limbs), |a, b| a ^ b)
    }

    fn big_shift_left(context, head: i64, limbs: Limbs, by: i64) -> i64 {
        if limbs.len() + by as usize / 64 > MAX_LIMBS {
            return TOO_LARGE;
        }
        answer(context, limbs.len() + by as usize / 64 + 2, |result| {
            magnitude::shift_left(operand(head, &limbs).magnitude(), by as usize, result);
            head < 0
        })
    }

    fn big_shift_right(context, head: i64, limbs: Limbs, by: i64) -> i64 {
        answer_with(context, limbs.len(), || operand(head, &limbs).big() >> (by as usize).min(64 * limbs.len()))
    }

    fn big_format(context, head: i64, limbs: Limbs, radix: i64) -> i64 {
        let operand = operand(head, &limbs);
        let size = magnitude::bit_length(operand.magnitude()) / radix.ilog2() as usize + "~0".len();
        if !context.affords(size + WORK * limbs.len() * WORD) {
            return 0;
        }
        reply::long_text(context, size, |text| {
            let (sign, digits) = (if head < 0 { "~" } else { "" }, UBig::from_words(operand.magnitude()));
            write!(text, "{sign}{:#}", digits.in_radix(radix as u8)).expect("a vector takes all that is written");
        })
    }

    fn big_parse(context, negative: i64, digits: Bytes, radix: i64) -> i64 {
        answer_with(context, digits.len() / WORD, || {
            let magnitude = UBig::from_str_radix(&String::from_utf8_lossy(&digits), radix as u32);
            IBig::from_parts(Sign::from(negative != 0), magnitude.expect("the program gives digits"))
        })
    }

    /// The real is finite, and too large to have a fraction.
    fn big_from_real(context, x: f64) -> i64 {
        let fraction_bits = f64::MANTISSA_DIGITS as usize - 1;
        let shift = (x.abs().to_bits() >> fraction_bits) as usize - (f64::MAX_EXP as usize - 1) - fraction_bits;
        answer_with(context, shift / 64, || IBig::from(math::scale(x, -(shift as i64)) as i64) << shift)
    }

    /// For a number with limbs. The processor rounds it, once and in the current mode.
    fn big_to_real(_, head: i64, limbs: Limbs, precision: i64) -> f64 {
        let dropped = magnitude::bit_length(&limbs) - 63;
        let inexact = limbs[..dropped / 64].iter().any(|&limb| limb != 0) || limbs[dropped / 64] & ((1 << (dropped % 64)) - 1) != 0;
        let top = head * (magnitude::window(&limbs, dropped) as i64 | i64::from(inexact));
        math::scale(if precision == SINGLE_PRECISION { (top as f32).into() } else { top as f64 }, dropped as i64)
    }
}
