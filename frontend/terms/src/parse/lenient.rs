//! Reads a text that is being typed: what is missing is supplied, and what cannot be placed is left out.

use super::lexer::Lexer;
use super::token::Token;
use super::{Parser, has_layout, header, parse};
use crate::limits;
use crate::syntax::{Binder, Calculus, Program, Span};
use tertium_core::FileId;

/// The likeliest program, and every name in the text in order.
pub(crate) fn parse_leniently(file: FileId, text: &str, default: Calculus) -> Option<(Program, Vec<Binder>)> {
    let mut lexer = Lexer::new(file, text, default);
    header(&mut lexer).ok()?;
    let calculus = lexer.calculus;
    let mut tokens = lexer.tokens::<()>(|_| Ok(Token::Invalid)).ok()?;
    tokens.retain(|(token, _)| *token != Token::Invalid);
    let program = parse(file, text, default).ok().or_else(|| {
        let ways = [false, true].into_iter().filter(|&by_layout| !by_layout || has_layout(calculus));
        let readings = ways.filter_map(|by_layout| repaired(calculus, tokens.clone(), text, by_layout));
        readings.min_by_key(|&(_, repairs)| repairs).map(|(program, _)| program)
    })?;
    let name = |(token, span)| if let Token::Name(name) = token { Some(Binder { name, span }) } else { None };
    Some((program, tokens.into_iter().filter_map(name).collect()))
}

/// A program, with the number of tokens that were supplied or left out.
fn repaired(
    calculus: Calculus,
    mut tokens: Vec<(Token, Span)>,
    text: &str,
    by_layout: bool,
) -> Option<(Program, usize)> {
    for left_out in 0..2 * limits::ERRORS {
        let mut parser = Parser { supplied: Some(0), ..Parser::over(calculus, tokens, text, by_layout) };
        if let Ok(program) = parser.program() {
            return Some((program, left_out + parser.supplied?));
        }
        tokens = parser.tokens;
        let end = tokens.len() - 1;
        let stray = parser.at.min(end.checked_sub(1)?);
        // After so many, the rest is given up for the sake of what comes before.
        tokens.drain(stray..if left_out < limits::ERRORS { stray + 1 } else { end });
    }
    None
}
