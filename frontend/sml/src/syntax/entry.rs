//! Where an entry of a top level ends.

use super::lexer::tokenise;
use super::token::Token;
use crate::annotations::Annotations;
use crate::symbol::Symbols;
use tertium_core::FileId;

/// The length of the first entry: up to a `;` outside all brackets. Nothing if more text could complete it.
pub fn entry_length(text: &str, annotations: Annotations, symbols: &mut Symbols) -> Option<usize> {
    let tokens = tokenise(FileId::from_u32(0), text.into(), annotations, symbols);
    let mut depth = 0usize;
    for lexeme in &tokens.lexemes {
        use Token::*;
        match lexeme.token {
            LeftParen | LeftBracket | LeftBrace | Let | Local | Struct | Sig | Abstype => depth += 1,
            RightParen | RightBracket | RightBrace | End => depth = depth.saturating_sub(1),
            Semicolon if depth == 0 => return Some(lexeme.end as usize),
            Invalid => break,
            _ => {}
        }
    }
    let Some((_, fault)) = tokens.faults.first() else { return (tokens.lexemes.len() == 1).then_some(text.len()) };
    // A comment, or a gap in a string, goes on over lines.
    let rest = &text[fault.labels[0].span.start as usize..];
    (!rest.starts_with("(*") && rest.trim_end() != "\\").then_some(text.len())
}
