//! Reals to and from decimal text, correctly rounded, in the forms of `StringCvt.realfmt`.

use super::math::SINGLE_PRECISION;
use super::rounding::{Rounding, to_nearest};
use crate::context::Context;
use crate::foreign::reply;
use crate::foreign::view::Bytes;
use std::cmp::Ordering;

/// No real needs more digits than this, before or after the point.
const MAX_DIGITS: usize = 1100;

/// A number that is not negative, as `0.digits` times ten to the `exponent`. The digits have no zero at either end.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Decimal {
    exponent: i64,
    digits: String,
}

impl Decimal {
    fn new(digits: &str, exponent: i64) -> Decimal {
        let significant = digits.trim_start_matches('0');
        let exponent = exponent.saturating_sub((digits.len() - significant.len()) as i64);
        Decimal {
            exponent: if significant.is_empty() { 1 } else { exponent },
            digits: significant.trim_end_matches('0').into(),
        }
    }

    /// From Rust's scientific notation.
    fn parse(text: &str) -> Decimal {
        let (mantissa, exponent) = text.split_once('e').expect("the notation has an exponent");
        Decimal::new(&mantissa.replace('.', ""), exponent.parse::<i64>().expect("an exponent is a number") + 1)
    }

    fn rounded(x: f64, digits: usize) -> Decimal {
        Decimal::rounded_quickly(x, digits)
            .unwrap_or_else(|| Decimal::parse(&format!("{x:.*e}", digits.min(MAX_DIGITS) - 1)))
    }

    fn rounded_quickly(x: f64, digits: usize) -> Option<Decimal> {
        let places = (digits as i64 - 1).checked_sub(x.log10().floor() as i64)?;
        let (below, nearest) = scaled(x, places)?;
        // The logarithm can be off by one near a power of ten.
        (below.checked_ilog10()? as usize + 1 == digits).then(|| Decimal::of_scaled(nearest, places))
    }

    fn of_scaled(scaled: u64, places: i64) -> Decimal {
        let digits = scaled.to_string();
        Decimal::new(&digits, digits.len() as i64 - places)
    }

    fn digit(&self, index: i64) -> char {
        self.digits.as_bytes().get(index as usize).map_or('0', |&digit| digit.into())
    }

    /// The digits on either side of a point that follows the first `point` of them.
    fn write(&self, point: i64, places: i64) -> String {
        let mut text = String::with_capacity(32);
        text.extend(((point - 1).min(0)..point).map(|index| self.digit(index)));
        text.extend((places > 0).then_some('.'));
        text.extend((point..point + places).map(|index| self.digit(index)));
        text
    }

    fn scientific(&self, places: i64) -> String {
        self.write(1, places) + &exponent(self.exponent - 1)
    }

    /// Fixed or scientific, whichever is shorter.
    fn general(&self) -> String {
        let length = self.digits.len() as i64;
        let fixed = self.write(self.exponent, length - self.exponent);
        // With no zeros to pad it, the fixed form cannot lose.
        if (0..=length).contains(&self.exponent) {
            return fixed;
        }
        let scientific = self.scientific(length - 1);
        if fixed.len() <= scientific.len() { fixed } else { scientific }
    }

    fn exact(&self) -> String {
        match self.exponent {
            _ if self.digits.is_empty() => "0.0".into(),
            0 => format!("0.{}", self.digits),
            power => format!("0.{}{}", self.digits, exponent(power)),
        }
    }
}

/// `x` times ten to the `places`, rounded down and to the nearest, if whole numbers of fixed size can compute that.
/// They can for the reals that are commonly printed, and are several times quicker than the general method.
fn scaled(x: f64, places: i64) -> Option<(u64, u64)> {
    let (fraction_bits, bits) = (f64::MANTISSA_DIGITS - 1, x.to_bits());
    let mantissa = bits & ((1 << fraction_bits) - 1) | 1 << fraction_bits;
    let shift = Some(1075 - (bits >> fraction_bits) as i64).filter(|shift| (1..128).contains(shift))?;
    let product = 10u128.checked_pow(places.try_into().ok()?)?.checked_mul(mantissa.into())?;
    let (below, rest) = (u64::try_from(product >> shift).ok()?, product & ((1 << shift) - 1));
    let rounds_up = (rest, below & 1) > (1 << (shift - 1), 0);
    Some((below, below.checked_add(rounds_up.into())?))
}

fn fixed(x: f64, places: i64) -> String {
    if let Some((_, nearest)) = scaled(x, places) {
        let decimal = Decimal::of_scaled(nearest, places);
        return decimal.write(decimal.exponent, places);
    }
    format!("{x:.*}", places as usize)
}

fn exponent(power: i64) -> String {
    format!("E{}{}", if power < 0 { "~" } else { "" }, power.abs())
}

/// Answers with a real's text, given that of its magnitude.
fn answer(context: &mut Context, x: f64, finite: impl FnOnce(f64) -> String) -> i64 {
    let sign = if x.is_sign_negative() && !x.is_nan() { "~" } else { "" };
    let magnitude = match x {
        _ if x.is_nan() => "nan".into(),
        _ if x.is_infinite() => "inf".into(),
        _ => finite(x.abs()),
    };
    reply::text(context, if sign.is_empty() { magnitude } else { [sign, &magnitude].concat() })
}

/// As `answer`, for any number of places. Those beyond `MAX_DIGITS` are zeros, which go straight into the answer.
fn padded(context: &mut Context, x: f64, places: i64, finite: impl FnOnce(f64, i64) -> String) -> i64 {
    if places as usize <= MAX_DIGITS || !x.is_finite() {
        return answer(context, x, |x| finite(x, places));
    }
    let sign = if x.is_sign_negative() { "~" } else { "" };
    let short = sign.to_owned() + &finite(x.abs(), MAX_DIGITS as i64);
    let (digits, exponent) = short.split_at(short.find('E').unwrap_or(short.len()));
    let zeros = places as usize - MAX_DIGITS;
    reply::long_text(context, short.len() + zeros, |text| {
        text.extend_from_slice(digits.as_bytes());
        text.resize(digits.len() + zeros, b'0');
        text.extend_from_slice(exponent.as_bytes());
    })
}

/// The neighbour of the nearest real on the given side of the decimal, if the nearest lies on the other.
fn directed(decimal: &Decimal, nearest: f64, side: Ordering, single: bool) -> f64 {
    let lies = match nearest {
        0.0 => Ordering::Less,
        f64::INFINITY => Ordering::Greater,
        _ => Decimal::rounded(nearest, MAX_DIGITS).cmp(decimal),
    };
    match (lies == side.reverse(), side, single) {
        (false, ..) => nearest,
        (_, Ordering::Less, true) => (nearest as f32).next_down().into(),
        (_, Ordering::Less, false) => nearest.next_down(),
        (_, _, true) => (nearest as f32).next_up().into(),
        (_, _, false) => nearest.next_up(),
    }
}

foreign! {
    fn real_format_scientific(context, x: f64, places: i64) -> i64 {
        padded(context, x, places, |x, places| Decimal::rounded(x, places as usize + 1).scientific(places))
    }

    fn real_format_fixed(context, x: f64, places: i64) -> i64 {
        padded(context, x, places, fixed)
    }

    fn real_format_general(context, x: f64, digits: i64) -> i64 {
        answer(context, x, |x| Decimal::rounded(x, digits as usize).general())
    }

    /// The fewest digits that read back as the same real.
    fn real_format_exact(context, x: f64, precision: i64) -> i64 {
        let shortest = |x: f64| if precision == SINGLE_PRECISION { format!("{:e}", x as f32) } else { format!("{x:e}") };
        answer(context, x, |x| Decimal::parse(&shortest(x)).exact())
    }

    /// `0.digits` times ten to the exponent, rounded in the current mode or else to nearest.
    fn real_from_decimal(context, negative: i64, digits: Bytes, exponent: i64, precision: i64, in_mode: i64) -> f64 {
        let (negative, single) = (negative != 0, precision == SINGLE_PRECISION);
        if !context.affords(2 * digits.len()) {
            return 0.0;
        }
        let decimal = Decimal::new(&String::from_utf8_lossy(&digits), exponent);
        let text = format!("0.{}e{}", decimal.digits, decimal.exponent.clamp(-9999, 9999));
        let parse = |text: &str| if single { text.parse::<f32>().map(f64::from) } else { text.parse() };
        let nearest = to_nearest(&mut context.host, text.as_str(), parse).expect("the program gives digits");
        let magnitude = match (*context.host.state(), negative) {
            _ if decimal.digits.is_empty() || in_mode == 0 => nearest,
            (Rounding::Nearest, _) => nearest,
            (Rounding::Up, false) | (Rounding::Down, true) => directed(&decimal, nearest, Ordering::Greater, single),
            _ => directed(&decimal, nearest, Ordering::Less, single),
        };
        if negative { -magnitude } else { magnitude }
    }
}

#[cfg(test)]
mod tests {
    use super::{Decimal, fixed};

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        let powers = (-25..25).flat_map(|power| [0.5, 1.0, 2.5, 9.5].map(|digits| digits * 10f64.powi(power)));
        let fractions = (0..400).flat_map(|count| [f64::from(count) / 64.0, f64::from(count).powi(5) / 7e3]);
        for x in powers.chain(fractions).flat_map(|x| [x.next_down().abs(), x, x.next_up()]) {
            for places in 0..24 {
                assert_eq!(fixed(x, places as i64), format!("{x:.places$}"));
                assert!(Decimal::rounded(x, places + 1) == Decimal::parse(&format!("{x:.places$e}")), "{x}, {places}");
            }
        }
    }
}
