//! Going on after a syntax error, from the next declaration that the brackets or the indentation show.

use super::ast::{Dec, DecKind, Id, Item};
use super::parser::{Parsed, Parser};
use super::token::Token;
use crate::limits;
use tertium_core::diagnostic::Diagnostic;

/// An error that is nested deeper is left to a declaration further out, so that few levels search the text.
const DEEPEST: u32 = 40;

fn opens_block(token: Token) -> bool {
    matches!(token, Token::Let | Token::Local | Token::Struct | Token::Sig | Token::Abstype)
}

impl Parser<'_> {
    /// Reports the error of the declaration that starts at token `start`, and passes over the rest of it. It fails if
    /// the text does not go on at this level.
    pub(super) fn recover(&mut self, start: usize, error: Box<Diagnostic>) -> Parsed<Dec> {
        let is_top = self.depth == 0;
        let is_hopeless = self.is_too_deep || self.depth > DEEPEST || self.errors.len() >= limits::ERRORS;
        let Some(next) = (!is_hopeless).then(|| self.next_declaration(start, is_top)).flatten() else {
            return Err(error);
        };
        // A stray `in` or `end` is what remains of a declaration that has been passed over in part.
        if !(self.tokens.has_recovered && is_top && matches!(self.token(start), Token::In | Token::End)) {
            self.errors.push(*error);
        }
        let (first, names) = (self.span_of(start), self.values_declared(start, next));
        let start = self.read_up_to_error(start);
        (self.tokens.position, self.tokens.has_recovered) = (next, true);
        let span = self.since(first);
        Ok(Dec { kind: DecKind::Faulty { names, start: start.map(|dec| Box::new(Dec { span, ..dec })) }, span })
    }

    /// Reads a declaration again, as if the text ended where its error is.
    fn read_up_to_error(&mut self, start: usize) -> Option<Dec> {
        let cut = self.tokens.position;
        self.tokens.rereadable = self.tokens.rereadable.checked_sub(cut + 1 - start)?;
        let token = std::mem::replace(&mut self.tokens.lexemes[cut].token, Token::Eof);
        let (errors, depth, was_cut) = (std::mem::take(&mut self.errors), self.depth, self.is_cut);
        (self.tokens.position, self.is_cut) = (start, true);
        let item = self.step();
        (self.errors, self.depth, self.is_cut, self.tokens.lexemes[cut].token) = (errors, depth, was_cut, token);
        if let Ok(Item::Dec(dec)) = item { Some(dec) } else { None }
    }

    fn token(&self, at: usize) -> Token {
        self.tokens.lexemes[at].token
    }

    /// Whether the error is a declaration where the body of another is due.
    fn lacks_let(&self) -> bool {
        let at = self.tokens.position;
        matches!(self.token(at), Token::Val | Token::Fun) && at > 0 && self.token(at - 1) == Token::Equals
    }

    fn next_declaration(&self, start: usize, is_top: bool) -> Option<usize> {
        let column = if is_top { 0 } else { self.column(self.span_of(start).start)? };
        let column = self.indentation(start).unwrap_or(column);
        // For each open block, whether its contents are indented, and so a line that is not has left it.
        let (mut blocks, mut brackets) = (Vec::new(), 0usize);
        let mut lacks_let = self.lacks_let();
        for at in start..self.tokens.lexemes.len() {
            let (token, indentation) = (self.token(at), self.indentation(at));
            let is_candidate = at > start && at >= self.tokens.position;
            let is_balanced = blocks.is_empty() && brackets == 0;
            match token {
                Token::Eof => return ((is_top || self.is_cut) && at > start).then_some(at),
                Token::In if is_candidate && std::mem::take(&mut lacks_let) => blocks.push(true),
                Token::In | Token::End if blocks.is_empty() && !is_top => return is_candidate.then_some(at),
                Token::Semicolon if is_candidate && is_balanced => return Some(at),
                _ if is_candidate && token.starts_declaration() && token != Token::Do => match indentation {
                    Some(indentation) if indentation < column && !is_top => return None,
                    Some(indentation) if indentation <= column && blocks.iter().all(|&indented| indented) => {
                        return Some(at);
                    }
                    None if is_balanced && at > self.tokens.position => return Some(at),
                    _ => {}
                },
                Token::LeftParen | Token::LeftBracket | Token::LeftBrace => brackets += 1,
                Token::RightParen | Token::RightBracket | Token::RightBrace => brackets = brackets.saturating_sub(1),
                Token::End => _ = blocks.pop(),
                _ => {}
            }
            if opens_block(token) {
                blocks.push(self.indentation(at + 1).is_none_or(|inner| inner > column));
            }
        }
        None
    }

    /// The names that these tokens may have bound, unless they may have declared something other than values.
    fn values_declared(&self, start: usize, end: usize) -> Option<Vec<Id>> {
        let column = self.indentation(start);
        let hides_another =
            |at| self.token(at).starts_declaration() && self.indentation(at).is_some_and(|own| Some(own) <= column);
        let hides_the_rest = self.tokens.is_cut_short && self.token(end) == Token::Eof;
        if !matches!(self.token(start), Token::Val | Token::Fun)
            || hides_the_rest
            || (start + 1..end).any(hides_another)
        {
            return None;
        }
        let (mut names, mut in_head) = (Vec::new(), true);
        for at in start..end {
            match self.token(at) {
                // A name that is laid out as a declaration may have lost its `val` or `fun`.
                Token::Id(name) if in_head || self.indentation(at).is_some_and(|own| Some(own) <= column) => {
                    names.push(Id { name, span: self.span_of(at) })
                }
                Token::Equals => in_head = false,
                Token::And => in_head = true,
                _ => {}
            }
        }
        Some(names)
    }
}
