//! Reads again a text that has a syntax error, and goes on after each faulty declaration: a `data`, a definition, or a
//! binding of the `let`s that the program starts with.

use super::columns::{Indentation, Place};
use super::lexer::Lexer;
use super::token::Token;
use super::{Parsed, Parser, check_height, has_layout, header, too_deep};
use crate::limits;
use crate::syntax::{Binder, Binding, Calculus, Operator, Program, Term};
use std::cmp::Reverse;
use tertium_core::FileId;
use tertium_core::diagnostic::Diagnostic;

/// The syntax errors, and the rest of the program if checking it can bring no false error. Nothing if the text has no
/// declarations to speak of: its header is faulty, or it is past a limit.
pub(crate) fn recover(file: FileId, text: &str, default: Calculus) -> Option<(Vec<Diagnostic>, Option<Program>)> {
    let mut lexer = Lexer::new(file, text, default);
    header(&mut lexer).ok()?;
    let (calculus, mut faults) = (lexer.calculus, Vec::new());
    let tokens = lexer.tokens(|fault| {
        faults.push(fault);
        if faults.len() > FAULTS { Err(()) } else { Ok(Token::Invalid) }
    });
    let tokens = tokens.ok()?;
    let places = Indentation::of(text, &tokens).places;
    let read = |by_layout| {
        let parser = Parser::over(calculus, tokens.clone(), text, by_layout);
        let mut reader = Reader { parser, places: &places, faults: &faults, errors: Vec::new(), is_sound: true };
        let program = reader.program()?;
        let merit = (reader.errors.first()?.0, Reverse(reader.errors.len()));
        let errors = reader.errors.into_iter().map(|(_, error)| error).collect();
        Some((merit, errors, reader.is_sound.then_some(program)))
    };
    // As in `parse`, the reading that gets further is the likelier; or else, that with fewer errors.
    let plain = read(false)?;
    let by_layout = if has_layout(calculus) { Some(read(true)?) } else { None };
    let (_, errors, program) = by_layout.filter(|other| other.0 > plain.0).unwrap_or(plain);
    Some((errors, program))
}

/// A text with more stray characters is no program.
const FAULTS: usize = 1000;

struct Reader<'a> {
    parser: Parser<'a>,
    places: &'a [Place],
    /// What is wrong with each `Invalid` token.
    faults: &'a [Diagnostic],
    /// Each with the token at which the parser stopped.
    errors: Vec<(usize, Diagnostic)>,
    /// Whether all that was passed over is known to have bound just the names that stand for it.
    is_sound: bool,
}

impl<'a> Reader<'a> {
    fn token(&self, at: usize) -> &Token {
        &self.parser.tokens[at].0
    }

    fn end(&self) -> usize {
        self.parser.tokens.len() - 1
    }

    /// Whether a token starts a line, no further right than the token `first`.
    fn is_outside(&self, at: usize, first: usize) -> bool {
        self.places[at].starts_line && self.places[at].column <= self.places[first].column
    }

    /// Reports the error of the tokens from `start` to `next`, and goes on there. A stray character is the likelier cause.
    fn pass_over(&mut self, start: usize, next: usize, error: Diagnostic) -> Option<()> {
        if error.message == too_deep(self.parser.span()).message {
            return None;
        }
        let stray = (start..next).find(|&at| *self.token(at) == Token::Invalid).map(|at| self.parser.tokens[at].1);
        let fault = stray.and_then(|span| self.faults.iter().find(|fault| fault.labels[0].span == span));
        self.errors.push((self.parser.at, fault.cloned().unwrap_or(error)));
        self.parser.at = if self.errors.len() < limits::ERRORS { next } else { self.end() };
        Some(())
    }

    fn program(&mut self) -> Option<Program> {
        let mut datatypes = Vec::new();
        while *self.parser.peek() == Token::Data {
            let start = self.parser.at;
            match self.parser.data_declaration() {
                Ok(datatype) => datatypes.push(datatype),
                Err(error) => {
                    let ends = |&at: &usize| {
                        let starts_another = self.is_outside(at, start) && *self.token(at) != Token::Bar;
                        starts_another || *self.token(at) == Token::Data || *self.token(at - 1) == Token::Semicolon
                    };
                    let next = (self.parser.at.max(start + 1)..self.end()).find(ends).unwrap_or(self.end());
                    // Its constructors decide how patterns are read, and the parser may have run into what follows.
                    let has_overrun = (start + 1..self.parser.at).any(|at| self.is_outside(at, start));
                    let is_last = has_overrun || !matches!(self.token(next), Token::Data | Token::Let);
                    self.is_sound = false;
                    self.pass_over(start, if is_last { self.end() } else { next }, error)?;
                }
            }
        }
        let term = match self.parser.starts_definition() {
            true if self.parser.indentation.is_some() => self.definitions()?,
            true => self.last(Parser::definitions)?,
            false => self.lets()?,
        };
        check_height(&term).ok().map(|()| Program { calculus: self.parser.calculus, datatypes, term })
    }

    /// The term that the text ends with, which an earlier error may have taken with it.
    fn last(&mut self, read: fn(&mut Parser<'a>) -> Parsed<Term>) -> Option<Term> {
        let start = self.parser.at;
        if start < self.end() || self.errors.is_empty() {
            match read(&mut self.parser).and_then(|term| self.parser.at_the_end(term)) {
                Ok(term) => return Some(term),
                Err(error) => self.pass_over(start, self.end(), error)?,
            }
        }
        Some(self.parser.missing_term())
    }

    /// What stands for a faulty binding that starts at this token.
    fn stand_in(&mut self, start: usize) -> Option<Binding> {
        let (Token::Name(name), span) = self.parser.tokens[start].clone() else {
            self.is_sound = false;
            return None;
        };
        Some(Binding { binder: Binder { name, span }, value: self.parser.missing_term() })
    }

    fn definitions(&mut self) -> Option<Term> {
        let (span, mut bindings) = (self.parser.span(), Vec::new());
        while self.parser.starts_definition() {
            self.parser.deepen().ok()?;
            let start = self.parser.at;
            let definition = self.parser.fenced(self.parser.column(), Parser::definition).and_then(|binding| {
                let is_whole = self.parser.eat(Token::Semicolon) || self.places[self.parser.at].starts_line;
                if is_whole { Ok(binding) } else { self.parser.at_the_end(binding.value.clone()).map(|_| binding) }
            });
            match definition {
                Ok(binding) => bindings.push(binding),
                Err(error) => {
                    let from = self.parser.at.max(start + 1);
                    let next = (from..self.end()).find(|&at| self.is_outside(at, start)).unwrap_or(self.end());
                    // The parser may have run into the next definition, or stopped between a type and its own.
                    self.is_sound &= !(start + 1..next).any(|at| self.is_outside(at, start));
                    self.is_sound &= *self.token(start + 1) != Token::Colon;
                    bindings.extend(self.stand_in(start));
                    self.pass_over(start, next, error)?;
                }
            }
        }
        let errors = self.errors.len();
        let body = if self.parser.at < self.end() { self.last(Parser::term)? } else { self.parser.missing_term() };
        // It may have been more definitions, which the earlier ones can mention.
        self.is_sound &= self.errors.len() == errors;
        Some(self.parser.defined(bindings, body, span))
    }

    fn lets(&mut self) -> Option<Term> {
        let mut groups = Vec::new();
        while *self.parser.peek() == Token::Let && *self.parser.peek_at(1) != Token::Exception {
            let keyword = self.parser.at;
            self.parser.at += 1;
            let recursive = self.parser.eat(Token::Rec);
            groups.push((self.parser.tokens[keyword].1, recursive, self.bindings(keyword, recursive)?));
        }
        let body = self.last(Parser::term)?;
        Some(self.parser.lets(groups, body))
    }

    /// The bindings of the `let` at the token `keyword`, with their `in`.
    fn bindings(&mut self, keyword: usize, recursive: bool) -> Option<Vec<Binding>> {
        let (opener, mut bindings, mut goes_on) = (self.parser.tokens[keyword].1, Vec::new(), true);
        while goes_on {
            if !recursive || bindings.is_empty() {
                self.parser.deepen().ok()?;
            }
            let (start, parser) = (self.parser.at, &mut self.parser);
            let binding = parser.binding().and_then(|binding| {
                goes_on = parser.another_binding(recursive)?;
                if goes_on { Ok(binding) } else { parser.expect_for(Token::In, "`in`", opener).map(|()| binding) }
            });
            match binding {
                Ok(binding) => bindings.push(binding),
                Err(error) => {
                    let next = self.end_of_binding(keyword, start, recursive);
                    bindings.extend(self.stand_in(start));
                    self.pass_over(start, next, error)?;
                    goes_on = self.parser.another_binding(recursive).unwrap_or(false);
                    self.parser.at += usize::from(!goes_on && *self.parser.peek() == Token::In);
                }
            }
        }
        Some(bindings)
    }

    /// The token after a faulty binding: its `in`, what separates it from the next, or a `let` that is laid out as the next.
    fn end_of_binding(&mut self, keyword: usize, start: usize, recursive: bool) -> usize {
        let count = |token: Token| (start..self.end()).filter(|&at| *self.token(at) == token).count();
        let (mut lets_left, mut ins_left) = (count(Token::Let), count(Token::In));
        let (mut open_lets, mut has_do) = (0, false);
        for at in start..self.end() {
            let is_candidate = at >= self.parser.at;
            match *self.token(at) {
                Token::Let if self.is_outside(at, keyword) && is_candidate && lets_left >= ins_left => return at,
                Token::Let => {
                    self.is_sound &= !self.is_outside(at, keyword);
                    (open_lets, lets_left) = (open_lets + 1, lets_left - 1);
                }
                // An `in` too many would leave the right one stray.
                Token::In if open_lets == 0 && is_candidate && ins_left <= lets_left + 1 => return at,
                Token::In => (open_lets, ins_left) = (usize::saturating_sub(open_lets, 1), ins_left - 1),
                Token::Do => has_do = true,
                Token::And | Token::Semicolon if open_lets == 0 && self.starts_binding(at + 1) => {
                    let separates = if recursive { Token::And } else { Token::Semicolon };
                    if *self.token(at) == separates && is_candidate && (recursive || !has_do) {
                        return at;
                    }
                    self.is_sound = false;
                }
                // Without its separator, the next binding has been read as arguments and a comparison.
                _ if at > start && self.places[at].starts_line && open_lets == 0 && self.starts_binding(at) => {
                    self.is_sound = false
                }
                _ => {}
            }
        }
        self.is_sound &= !recursive;
        self.end()
    }

    fn starts_binding(&self, at: usize) -> bool {
        let names = (at..self.end()).take_while(|&at| matches!(self.token(at), Token::Name(_))).count();
        names > 0 && matches!(self.token(at + names), Token::Operator(Operator::Equal) | Token::Be)
    }
}
