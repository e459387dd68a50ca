//! Special constants (section 2.2 of the Definition).

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Literal {
    Int(Integer),
    Word(Integer),
    /// In Rust's notation. It is rounded once its type is known.
    Real(Rc<str>),
    Char(u32),
    String(Arc<[u8]>),
    /// A string with an escape above 255.
    WideString(Rc<[u32]>),
}

/// `WideChar.maxOrd`: the last code of Unicode.
const LAST_CODE: u32 = 0x10FFFF;

impl Literal {
    pub fn string(codes: &[u32]) -> Literal {
        match codes.iter().map(|&code| u8::try_from(code)).collect() {
            Ok(bytes) => Literal::String(bytes),
            Err(_) => Literal::WideString(codes.into()),
        }
    }
}

/// An integer of any size, in the form that `IntInf.int` has at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Integer {
    Small(i64),
    /// The magnitude is little-endian.
    Large {
        negative: bool,
        magnitude: Rc<[u64]>,
    },
}

impl Integer {
    fn parse(negative: bool, digits: &str, radix: u32) -> Integer {
        if digits.contains('_') {
            return Integer::parse(negative, &digits.replace('_', ""), radix);
        }
        if let Ok(value) = i64::from_str_radix(digits, radix) {
            return Integer::Small(if negative { -value } else { value });
        }
        let mut magnitude: Vec<u64> = Vec::new();
        for chunk in digits.as_bytes().chunks(15) {
            let digit = |&byte: &u8| u128::from(char::from(byte).to_digit(radix).unwrap_or(0));
            let mut carry = chunk.iter().fold(0, |sum, byte| sum * u128::from(radix) + digit(byte));
            let scale = u128::from(radix).pow(chunk.len() as u32);
            for limb in &mut magnitude {
                carry += u128::from(*limb) * scale;
                *limb = carry as u64;
                carry >>= 64;
            }
            if carry > 0 {
                magnitude.push(carry as u64);
            }
        }
        if negative && magnitude == [1 << 63] {
            return Integer::Small(i64::MIN);
        }
        Integer::Large { negative, magnitude: magnitude.into() }
    }

    /// The value, if its magnitude fits 64 bits.
    pub fn narrow(&self) -> Option<i128> {
        match self {
            Integer::Small(value) => Some(i128::from(*value)),
            Integer::Large { negative, magnitude } => match magnitude[..] {
                [limb] => Some(if *negative { -i128::from(limb) } else { i128::from(limb) }),
                _ => None,
            },
        }
    }
}

/// The longest numeric constant at the start of `text`, which is a digit or `~` and a digit, and its length.
/// If `extended`, it can be binary, and have underscores between its digits.
pub fn number(text: &str, extended: bool) -> (Literal, usize) {
    let bytes = text.as_bytes();
    let digits = |from: usize, radix: u32| {
        let mut end = from;
        for (at, &byte) in bytes.iter().enumerate().skip(from) {
            match byte {
                b'_' if extended && end > from => {}
                _ if char::from(byte).is_digit(radix) => end = at + 1,
                _ => break,
            }
        }
        end
    };
    let negative = bytes[0] == b'~';
    let start = usize::from(negative);
    let forms = [("0wx", 16, true), ("0w", 10, true), ("0x", 16, false), ("0wb", 2, true), ("0b", 2, false)];
    for (prefix, radix, word) in forms.into_iter().filter(|form| extended || form.1 != 2) {
        let from = start + prefix.len();
        if text[start..].starts_with(prefix) && !(word && negative) && digits(from, radix) > from {
            let end = digits(from, radix);
            let value = Integer::parse(negative, &text[from..end], radix);
            return (if word { Literal::Word(value) } else { Literal::Int(value) }, end);
        }
    }
    let whole = digits(start, 10);
    let mut end = whole;
    if bytes.get(end) == Some(&b'.') && digits(end + 1, 10) > end + 1 {
        end = digits(end + 1, 10);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let from = end + 1 + usize::from(bytes.get(end + 1) == Some(&b'~'));
        if digits(from, 10) > from {
            end = digits(from, 10);
        }
    }
    if end == whole {
        return (Literal::Int(Integer::parse(negative, &text[start..end], 10)), end);
    }
    (Literal::Real(text[..end].replace('~', "-").replace('_', "").into()), end)
}

/// What is wrong with a string constant, and where.
pub struct StringFault {
    pub range: Range<usize>,
    pub message: &'static str,
    pub hint: &'static str,
}

/// The codes of the string whose opening quote is at `start`, and the offset after its closing quote.
pub fn string_constant(text: &str, start: usize) -> Result<(Vec<u32>, usize), StringFault> {
    let (mut value, mut at) = (Vec::new(), start + 1);
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => return Ok((value, at + 1)),
            Some(b'\\') => at = escape(text, at, &mut value)?,
            None | Some(b'\n' | b'\r') => {
                return Err(StringFault {
                    range: start..at,
                    message: "this string is not closed on its line",
                    hint: r"to go on in the next line, end this one with `\` and start the next with `\`",
                });
            }
            Some(&byte) if byte.is_ascii_control() && byte != b'\t' => {
                return Err(StringFault {
                    range: at..at + 1,
                    message: "a string cannot hold a raw control character",
                    hint: r"write it as an escape of three decimal digits, such as `\027`",
                });
            }
            Some(&byte) => {
                value.push(byte.into());
                at += 1;
            }
        }
    }
}

/// Reads the escape whose backslash is at `start`, and returns the offset after it.
fn escape(text: &str, start: usize, value: &mut Vec<u32>) -> Result<usize, StringFault> {
    let rest = &text.as_bytes()[start + 1..];
    let fault = |length: usize, message, hint| {
        Err(StringFault { range: start..text.ceil_char_boundary(start + length), message, hint })
    };
    let code = |digits: Option<&[u8]>, radix: u32| {
        digits?.iter().try_fold(0, |sum, &byte| Some(sum * radix + char::from(byte).to_digit(radix)?))
    };
    let (code, length) = match rest {
        [b'a', ..] => (Some(7), 2),
        [b'b', ..] => (Some(8), 2),
        [b't', ..] => (Some(9), 2),
        [b'n', ..] => (Some(10), 2),
        [b'v', ..] => (Some(11), 2),
        [b'f', ..] => (Some(12), 2),
        [b'r', ..] => (Some(13), 2),
        [byte @ (b'"' | b'\\'), ..] => (Some(u32::from(*byte)), 2),
        [b'^', byte @ 64..=95, ..] => (Some(u32::from(byte - 64)), 3),
        [b'u', ..] => (code(rest.get(1..5), 16), 6),
        [b'U', ..] => (code(rest.get(1..9), 16), 10),
        [b'0'..=b'9', ..] => (code(rest.get(..3), 10), 4),
        [b' ' | 9..=13, ..] => {
            let gap = rest.iter().take_while(|byte| matches!(byte, b' ' | 9..=13)).count();
            if rest.get(gap) == Some(&b'\\') {
                return Ok(start + gap + 2);
            }
            return fault(1, "this gap in a string is not closed", r"a gap is white space between two `\`");
        }
        _ => (None, 2),
    };
    match code {
        Some(code @ ..=LAST_CODE) => value.push(code),
        Some(_) => return fault(length, "this escape is beyond Unicode", r"the last character is `\U0010FFFF`"),
        None => {
            let hint = r#"the escapes are \a \b \t \n \v \f \r \" \\ \^C \ddd and \uxxxx"#;
            return fault(2, "this is not an escape", hint);
        }
    }
    Ok(start + length)
}
