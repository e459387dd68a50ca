//! The tokens of an ML Basis file.

use crate::syntax::{Literal, comment_end, string_constant};
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span};

#[derive(Clone, PartialEq, Eq)]
pub enum Token<'a> {
    /// A keyword, an identifier, a bare path, `=` or `;`.
    Word(&'a str),
    Quoted(String),
    End,
}

/// The last token is `End`.
pub fn tokenise(file: FileId, text: &str) -> Result<Vec<(Token<'_>, Span)>, Box<Diagnostic>> {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        if rest.is_empty() {
            tokens.push((Token::End, span(at, at)));
            return Ok(tokens);
        } else if rest.starts_with("(*") {
            let unclosed = || Diagnostic::error("this comment is never closed").label(span(start, start + 2), "");
            at = comment_end(text, start, false).ok_or_else(unclosed)?;
        } else if rest.starts_with('"') {
            let (codes, end) = string_constant(text, start).map_err(|fault| {
                Diagnostic::error(fault.message).label(span(fault.range.start, fault.range.end), "")
            })?;
            at = end;
            let Literal::String(bytes) = Literal::string(&codes) else {
                return Err(Diagnostic::error("this path has an escape above 255").label(span(start, at), "").into());
            };
            tokens.push((Token::Quoted(String::from_utf8_lossy(&bytes).into()), span(start, at)));
        } else {
            let ends_word = |&(index, c): &(usize, char)| {
                c.is_whitespace() || "=;\"".contains(c) || rest[index..].starts_with("(*")
            };
            at = start + rest.char_indices().find(ends_word).map_or(rest.len(), |(index, _)| index.max(1));
            tokens.push((Token::Word(&text[start..at]), span(start, at)));
        }
    }
}
