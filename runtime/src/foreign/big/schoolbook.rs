//! Long multiplication and division, for numbers so short that copying them for `dashu` would cost more than the work.

/// The length of the shorter factor, the divisor or the quotient up to which `dashu` has no better method.
pub const MOST_LIMBS: usize = 24;

pub fn multiply(long: &[u64], short: &[u64], result: &mut Vec<u64>) {
    result.resize(long.len(), 0);
    for (at, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (sum, limb) in result[at..].iter_mut().zip(long) {
            (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
        }
        result.push(carry);
    }
}

/// Knuth's algorithm D. The result is the remainder, in as many limbs as the divisor has, and then the quotient.
pub fn divide(dividend: &[u64], divisor: &[u64], result: &mut Vec<u64>) {
    let length = divisor.len();
    result.extend_from_slice(dividend);
    result.resize(length.max(dividend.len() + 1), 0);
    // Only the limbs that a guess looks at are normalised.
    let shift = divisor[length - 1].leading_zeros();
    let shifted = |number: &[u64], at: usize| {
        let limb = |at: usize| u128::from(number.get(at).copied().unwrap_or(0));
        u128::from(((limb(at) << 64 | limb(at.wrapping_sub(1))) << shift >> 64) as u64)
    };
    let (first, second) = (shifted(divisor, length - 1), shifted(divisor, length.wrapping_sub(2)));
    for top in (length..result.len()).rev() {
        let leading = shifted(result, top) << 64 | shifted(result, top - 1);
        let mut guess = (leading / first).min(u64::MAX.into());
        let mut rest = leading - guess * first;
        while rest >> 64 == 0 && guess * second > rest << 64 | shifted(result, top.wrapping_sub(2)) {
            (guess, rest) = (guess - 1, rest + first);
        }
        let mut digit = guess as u64;
        if digit != 0 && subtract_multiple(&mut result[top - length..top], divisor, digit) > result[top] {
            let mut carry = false;
            for (limb, &other) in result[top - length..top].iter_mut().zip(divisor) {
                (*limb, carry) = limb.carrying_add(other, carry);
            }
            digit -= 1;
        }
        result[top] = digit;
    }
}

/// Gives what the next limb owes.
fn subtract_multiple(from: &mut [u64], number: &[u64], factor: u64) -> u64 {
    from.iter_mut().zip(number).fold(0, |owed, (limb, other)| {
        let (low, high) = other.carrying_mul(factor, owed);
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(low);
        high + u64::from(borrow)
    })
}

#[cfg(test)]
mod tests {
    use super::{divide, multiply};
    use dashu_int::UBig;

    /// Every number of up to three limbs, and of four in a dividend, from those at which carries and guesses go wrong.
    #[test]
    fn agrees_with_dashu_at_the_edges() {
        const EDGES: [u64; 7] = [0, 1, 3, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX];
        let numbers = |length: u32| {
            let limbs = move |code: usize| Vec::from_iter((0..length).map(|at| EDGES[code / 7usize.pow(at) % 7]));
            Vec::from_iter((1..7usize.pow(length)).map(|code| UBig::from_words(&limbs(code))))
        };
        let divisors = numbers(3);
        for (a, b) in numbers(4).iter().flat_map(|a| divisors.iter().map(move |b| (a, b))) {
            let (mut product, mut both) = (Vec::new(), Vec::new());
            multiply(a.as_words(), b.as_words(), &mut product);
            divide(a.as_words(), b.as_words(), &mut both);
            let (remainder, quotient) = both.split_at(b.as_words().len());
            assert_eq!([&product[..], quotient, remainder].map(UBig::from_words), [a * b, a / b, a % b], "{a} {b}");
        }
    }
}
