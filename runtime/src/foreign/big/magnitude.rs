//! The operations that take one pass over a number, and so would spend more on copying it for `dashu` than on the work.
//! A magnitude is its limbs, lowest first. Operands have no leading zero; results may.

use std::cmp::Ordering;

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds or subtracts `short` limb by limb, and gives the last carry.
#[inline(always)]
fn combine(long: &[u64], short: &[u64], result: &mut Vec<u64>, step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    result.extend_from_slice(long);
    let (low, high) = result.split_at_mut(short.len());
    let ((blocks, rest), (short_blocks, short_rest)) = (low.as_chunks_mut::<8>(), short.as_chunks::<8>());
    let mut carry = false;
    let mut run = |limbs: &mut [u64], others: &[u64]| {
        limbs.iter_mut().zip(others).for_each(|(limb, &other)| (*limb, carry) = step(*limb, other, carry));
    };
    // Within a block the carry can stay in the processor's flag.
    blocks.iter_mut().zip(short_blocks).for_each(|(block, other)| run(block, other));
    run(rest, short_rest);
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = step(*limb, 0, carry);
    }
    carry
}

pub fn add(a: &[u64], b: &[u64], result: &mut Vec<u64>) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if combine(long, short, result, u64::carrying_add) {
        result.push(1);
    }
}

pub fn subtract(larger: &[u64], smaller: &[u64], result: &mut Vec<u64>) {
    combine(larger, smaller, result, u64::borrowing_sub);
}

/// The smaller number has as many limbs as the larger, and becomes the difference.
pub fn subtract_from(larger: &[u64], smaller: &mut [u64]) {
    let mut borrow = false;
    smaller.iter_mut().zip(larger).for_each(|(limb, other)| (*limb, borrow) = other.borrowing_sub(*limb, borrow));
}

pub fn increment(a: &mut Vec<u64>) {
    a.push(0);
    for limb in a {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            break;
        }
    }
}

pub fn multiply_by_limb(a: &[u64], factor: u64, result: &mut Vec<u64>) {
    let mut carry = 0;
    result.extend(a.iter().map(|limb| {
        let low;
        (low, carry) = limb.carrying_mul(factor, carry);
        low
    }));
    result.push(carry);
}

pub fn shift_left(a: &[u64], by: usize, result: &mut Vec<u64>) {
    result.resize(by / 64, 0);
    multiply_by_limb(a, 1 << (by % 64), result);
}

pub fn bit_length(a: &[u64]) -> usize {
    a.last().map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
}

/// The 128 bits from bit `start` upwards.
pub fn window(a: &[u64], start: usize) -> u128 {
    let limb = |offset: usize| u128::from(a.get(start / 64 + offset).copied().unwrap_or(0));
    let shift = start % 64;
    (limb(0) | limb(1) << 64) >> shift | limb(2) << 64 << (63 - shift) << 1
}

/// The quotient, if the leading bits alone show what it is and that there is a remainder.
pub fn inexact_quotient(dividend: &[u64], divisor: &[u64]) -> Option<u128> {
    let start = bit_length(dividend).max(bit_length(divisor)).checked_sub(127)?;
    let (top, bottom) = (window(dividend, start), window(divisor, start));
    // The true ratio lies strictly between top / (bottom + 1) and (top + 1) / bottom.
    let quotient = top.checked_div(bottom)?;
    (!dividend.is_empty() && top / (bottom + 1) == quotient).then_some(quotient)
}
