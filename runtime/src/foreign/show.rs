//! Values as Standard ML text, for the reports of uncaught exceptions and the REPL.

use super::reply;
use super::view::{Bytes, Sequence};

/// Bytes above 127 pass, so that UTF-8 stays readable.
fn quoted(text: &[u8]) -> Vec<u8> {
    let mut result = vec![b'"'];
    for &byte in text {
        match byte {
            b'"' | b'\\' => result.extend([b'\\', byte]),
            7..=13 => result.extend([b'\\', b"abtnvfr"[usize::from(byte - 7)]]),
            _ if byte.is_ascii_control() => result.extend(format!("\\{byte:03}").bytes()),
            _ => result.push(byte),
        }
    }
    result.push(b'"');
    result
}

foreign! {
    fn show_joined(context, parts: Sequence<Bytes>) -> i64 {
        let text = reply::text_buffer(context);
        parts.iter().for_each(|part| text.extend_from_slice(part));
        text.len() as i64
    }

    fn show_int(context, n: i64) -> i64 {
        reply::text(context, n.to_string().replace('-', "~"))
    }

    fn show_word(context, bits: i64) -> i64 {
        reply::text(context, format!("0wx{bits:X}"))
    }

    fn show_char(context, code: i64) -> i64 {
        let text = if code > 127 { format!("\"\\{code}\"").into_bytes() } else { quoted(&[code as u8]) };
        reply::text(context, [b"#", &text[..]].concat())
    }

    fn show_string(context, text: Bytes) -> i64 {
        reply::text(context, quoted(&text))
    }

    /// `Real.toString` writes a whole number as an `int` is written.
    fn show_real(context, digits: Bytes) -> i64 {
        let is_whole = digits.iter().all(|&byte| byte.is_ascii_digit() || byte == b'~');
        reply::text(context, [&digits[..], if is_whole { b".0" } else { b"" }].concat())
    }

    /// Puts an application in parentheses.
    fn show_atom(context, text: Bytes) -> i64 {
        reply::text(context, if text.contains(&b' ') { [b"(", &text[..], b")"].concat() } else { text.to_vec() })
    }
}
