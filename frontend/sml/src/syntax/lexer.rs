//! Splits a file into tokens (section 2.5 of the Definition).

use super::literal::{self, Literal};
use super::token::Token;
use crate::annotations::{Annotations, Feature};
use crate::symbol::Symbols;
use std::ops::Range;
use std::sync::Arc;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span};

#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub token: Token,
    pub start: u32,
    pub end: u32,
}

/// A file's tokens, which end with `Eof`, and how many of them have been parsed.
pub struct Tokens {
    pub(super) file: FileId,
    pub(super) text: Arc<str>,
    pub(super) annotations: Annotations,
    pub(super) lexemes: Vec<Lexeme>,
    pub(super) constants: Vec<Literal>,
    /// What is wrong with each `Invalid` token, by its start.
    pub(super) faults: Vec<(u32, Diagnostic)>,
    /// Whether the last of those has swallowed the rest of the text.
    pub(super) is_cut_short: bool,
    /// How many more may be read a second time, for the starts of faulty declarations.
    pub(super) rereadable: usize,
    pub(super) position: usize,
    /// Whether some have been passed over, after a syntax error.
    pub(super) has_recovered: bool,
}

/// The text after so many lexical faults is not read.
const FAULTS: usize = 1000;

pub fn tokenise(file: FileId, text: Arc<str>, annotations: Annotations, symbols: &mut Symbols) -> Tokens {
    let (constants, faults) = Default::default();
    let mut lexer = Lexer { file, text: &text, annotations, at: 0, symbols, constants, faults, is_cut_short: false };
    let mut lexemes = Vec::with_capacity(text.len() / 5);
    lexemes.extend(std::iter::from_fn(|| lexer.next()));
    let end = lexemes.last().map_or(0, |last| last.end);
    lexemes.push(Lexeme { token: Token::Eof, start: end, end });
    let Lexer { constants, faults, is_cut_short, .. } = lexer;
    let (rereadable, position, has_recovered) = Default::default();
    Tokens { file, constants, text, annotations, lexemes, faults, is_cut_short, rereadable, position, has_recovered }
}

impl Tokens {
    /// Makes each faulty declaration keep what comes before its error.
    pub fn keep_faulty_starts(&mut self) {
        // Faults inside faults would otherwise take exponential time.
        self.rereadable = 16 * self.lexemes.len();
    }
}

/// The offset after the comment that opens at `start`. With `line_comments`, `(*)` opens one that ends with its line.
pub fn comment_end(text: &str, start: usize, line_comments: bool) -> Option<usize> {
    let (mut depth, mut at) = (0usize, start);
    loop {
        if line_comments && text.as_bytes()[at..].starts_with(b"(*)") {
            at = text[at..].find('\n').map_or(text.len(), |length| at + length);
            if depth == 0 {
                return Some(at);
            }
        }
        match text.as_bytes().get(at..at + 2)? {
            [b'(', b'*'] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')'] if depth == 1 => return Some(at + 2),
            [b'*', b')'] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn is_symbolic(byte: u8) -> bool {
    matches!(byte, b'!' | b'#'..=b'&' | b'*' | b'+' | b'-' | b'/' | b':' | b'<'..=b'@' | b'\\' | b'^' | b'`' | b'|' | b'~')
}

fn is_alphanumeric(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'')
}

/// What a typeset character, as in a paste from a PDF, can only have stood for.
fn untypeset(character: char) -> Option<Token> {
    match character {
        '∗' => Some(Token::Id(crate::symbol::Symbol::STAR)),
        '−' => Some(Token::Id(crate::symbol::Symbol::MINUS)),
        '→' => Some(Token::Arrow),
        '⇒' => Some(Token::DoubleArrow),
        '…' => Some(Token::Ellipsis),
        _ => None,
    }
}

type Lexed<T> = Result<T, Box<Diagnostic>>;

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    annotations: Annotations,
    at: usize,
    symbols: &'a mut Symbols,
    constants: Vec<Literal>,
    faults: Vec<(u32, Diagnostic)>,
    is_cut_short: bool,
}

impl Lexer<'_> {
    fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(self.at + offset).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, class: impl Fn(u8) -> bool) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() && class(bytes[self.at]) {
            self.at += 1;
        }
    }

    fn fault<T>(&self, range: Range<usize>, message: &str, hint: &str) -> Lexed<T> {
        let span = Span { file: self.file, start: range.start as u32, end: range.end as u32 };
        Err(Box::new(Diagnostic::error(message).label(span, "").hint(hint)))
    }

    fn next(&mut self) -> Option<Lexeme> {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | 9..=13));
            if self.at == self.text.len() {
                return None;
            }
            let start = self.at;
            if let Some(token) = self.token().unwrap_or_else(|fault| Some(self.pass_over(start, *fault))) {
                return Some(Lexeme { token, start: start as u32, end: self.at as u32 });
            }
        }
    }

    /// Makes one token of a stray character, of a faulty string, or of all that follows an open comment.
    #[cold]
    fn pass_over(&mut self, start: usize, fault: Diagnostic) -> Token {
        self.faults.push((start as u32, fault));
        let rest = &self.text[start..];
        self.is_cut_short = rest.starts_with("(*") || self.faults.len() == FAULTS;
        self.at = match rest.trim_start_matches('#').strip_prefix(['"', '“']) {
            _ if self.is_cut_short => self.text.len(),
            Some(inside) => {
                let mut is_escaped = false;
                let closes = |next: char| {
                    let is_plain = !is_escaped;
                    is_escaped = is_plain && next == '\\';
                    is_plain && matches!(next, '"' | '”' | '\n')
                };
                let after = inside.split_once(closes).map_or("", |(_, after)| after);
                let end = self.text.len() - after.len();
                end - usize::from(self.text[..end].ends_with('\n'))
            }
            None => self.text.ceil_char_boundary(start + 1),
        };
        Token::Invalid
    }

    /// Reads a token, or else a comment or a wide space.
    fn token(&mut self) -> Lexed<Option<Token>> {
        let start = self.at;
        let token = match (self.byte(0), self.byte(1)) {
            (b'(', b'*') => {
                self.at = self.comment()?;
                return Ok(None);
            }
            (b'a'..=b'z' | b'A'..=b'Z', _) => self.alphanumeric(),
            (b'0'..=b'9', _) | (b'~', b'0'..=b'9') => {
                let (literal, length) =
                    literal::number(&self.text[start..], self.annotations.allows(Feature::ExtendedNumConsts));
                self.at += length;
                self.constant(literal)
            }
            (b'"', _) => {
                let codes = self.string()?;
                self.constant(Literal::string(&codes))
            }
            (b'#', b'"') => self.character()?,
            (b'\'', _) => {
                self.skip_while(is_alphanumeric);
                Token::TyVar(self.symbols.intern(&self.text[start..self.at]))
            }
            (b'.', b'.') if self.byte(2) == b'.' => self.punctuation(3),
            (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';' | b'_', _) => self.punctuation(1),
            (byte, _) if is_symbolic(byte) => {
                self.skip_while(is_symbolic);
                self.word(start)
            }
            _ => return self.stray(),
        };
        Ok(Some(token))
    }

    /// The offset after the comment that starts here.
    fn comment(&self) -> Lexed<usize> {
        if let Some(end) = comment_end(self.text, self.at, self.annotations.allows(Feature::LineComments)) {
            return Ok(end);
        }
        let hint = match comment_end(self.text, self.at, true) {
            Some(_) => {
                format!("write `( * )` for the operator; a line comment needs {}", Feature::LineComments.switch())
            }
            None => "comments nest, so each `(*` needs its own `*)`; write `( *` for the operator".into(),
        };
        self.fault(self.at..self.at + 2, "this comment is never closed", &hint)
    }

    fn punctuation(&mut self, length: usize) -> Token {
        self.at += length;
        self.word(self.at - length)
    }

    fn word(&mut self, start: usize) -> Token {
        let text = &self.text[start..self.at];
        Token::reserved(text).unwrap_or_else(|| Token::Id(self.symbols.intern(text)))
    }

    fn alphanumeric(&mut self) -> Token {
        let start = self.at;
        self.skip_while(is_alphanumeric);
        let first_end = self.at;
        while self.byte(0) == b'.' && self.byte(1).is_ascii_alphabetic() {
            self.at += 1;
            self.skip_while(is_alphanumeric);
        }
        if self.byte(0) == b'.' && is_symbolic(self.byte(1)) {
            self.at += 1;
            self.skip_while(is_symbolic);
        }
        if self.at == first_end { self.word(start) } else { Token::LongId }
    }

    fn constant(&mut self, literal: Literal) -> Token {
        self.constants.push(literal);
        Token::Constant(self.constants.len() as u32 - 1)
    }

    fn string(&mut self) -> Lexed<Vec<u32>> {
        match literal::string_constant(self.text, self.at) {
            Ok((codes, end)) => {
                self.at = end;
                Ok(codes)
            }
            Err(fault) => self.fault(fault.range, fault.message, fault.hint),
        }
    }

    fn character(&mut self) -> Lexed<Token> {
        let start = self.at;
        self.at += 1;
        match self.string()?[..] {
            [code] => Ok(self.constant(Literal::Char(code))),
            _ => self.fault(start..self.at, "a character constant holds exactly one byte", "use a string instead"),
        }
    }

    fn stray(&mut self) -> Lexed<Option<Token>> {
        let start = self.at;
        let character = self.text[start..].chars().next().unwrap_or_default();
        self.at += character.len_utf8();
        let token = untypeset(character);
        if token.is_some() || character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}') {
            return Ok(token);
        }
        let hint = match character {
            '.' => "a real needs digits on both sides of its point, and the field `x` of `r` is `#x r`",
            '“' | '”' => "this is a typeset quotation mark: write `\"`",
            '‘' | '’' | '′' => "this is a typeset apostrophe: write `'`",
            '–' | '—' => "this is a typeset dash: write `-`",
            '˜' | '∼' => "this is a typeset tilde: write `~`",
            'ˆ' => "this is a typeset circumflex: write `^`",
            '〈' | '〉' | '⟨' | '⟩' | '\u{2329}' | '\u{232a}' => {
                "this is an angle bracket: tuples are written with `(` and `)`"
            }
            '×' => "write `*`",
            '≤' | '≥' | '≠' => "write `<=`, `>=` or `<>`",
            'λ' | '𝜆' => "a function is written `fn x => ...`",
            'ﬀ'..='ﬆ' => "this is a ligature: write its letters one by one",
            _ => "outside strings and comments, a program is written in printable ASCII",
        };
        let shown = if character.is_control() { String::new() } else { format!("`{character}` ") };
        self.fault(start..self.at, &format!("unexpected character {shown}(U+{:04X})", u32::from(character)), hint)
    }
}
