//! Values as Standard ML text, for the reports of uncaught exceptions and the REPL.

use super::reply;
use super::view::{Bytes, Sequence};
use crate::context::Context;

/// Bytes above 127 pass, so that UTF-8 stays readable.
fn quote(text: &[u8], mut write: impl FnMut(&[u8])) {
    write(b"\"");
    for &byte in text {
        match byte {
            b'"' | b'\\' => write(&[b'\\', byte]),
            7..=13 => write(&[b'\\', b"abtnvfr"[usize::from(byte - 7)]]),
            _ if byte.is_ascii_control() => write(format!("\\{byte:03}").as_bytes()),
            _ => write(&[byte]),
        }
    }
    write(b"\"");
}

fn quoted(context: &mut Context, prefix: &[u8], text: &[u8]) -> i64 {
    let mut size = prefix.len();
    quote(text, |part| size += part.len());
    reply::long_text(context, size, |buffer| {
        buffer.extend_from_slice(prefix);
        quote(text, |part| buffer.extend_from_slice(part));
    })
}

fn joined<'a>(context: &mut Context, parts: impl Iterator<Item = &'a [u8]> + Clone) -> i64 {
    let size = parts.clone().map(<[u8]>::len).sum();
    reply::long_text(context, size, |buffer| parts.for_each(|part| buffer.extend_from_slice(part)))
}

foreign! {
    fn show_joined(context, parts: Sequence<Bytes>) -> i64 {
        joined(context, parts.iter().map(|part| &part[..]))
    }

    fn show_int(context, n: i64) -> i64 {
        reply::text(context, n.to_string().replace('-', "~"))
    }

    fn show_word(context, bits: i64) -> i64 {
        reply::text(context, format!("0wx{bits:X}"))
    }

    fn show_char(context, code: i64) -> i64 {
        if code > 127 { reply::text(context, format!("#\"\\{code}\"")) } else { quoted(context, b"#", &[code as u8]) }
    }

    fn show_string(context, text: Bytes) -> i64 {
        quoted(context, b"", &text)
    }

    /// `Real.toString` writes a whole number as an `int` is written.
    fn show_real(context, digits: Bytes) -> i64 {
        let is_whole = digits.iter().all(|&byte| byte.is_ascii_digit() || byte == b'~');
        reply::text(context, [&digits[..], if is_whole { b".0" } else { b"" }].concat())
    }

    /// Puts an application in parentheses.
    fn show_atom(context, text: Bytes) -> i64 {
        let (opening, closing) = if text.contains(&b' ') { ("(", ")") } else { ("", "") };
        joined(context, [opening.as_bytes(), &text, closing.as_bytes()].into_iter())
    }
}
