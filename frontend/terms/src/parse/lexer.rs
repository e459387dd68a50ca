//! Splits text into tokens. It reads what a paste from a PDF brings as the characters that were meant.

use super::token::{Token, keyword};
use crate::syntax::{Calculus, Operator, Span};
use tertium_core::FileId;
use tertium_core::diagnostic::Diagnostic;

#[derive(Clone)]
pub struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
    pub calculus: Calculus,
    /// Support code has string constants, which are read as names that keep their quotes.
    pub strings: bool,
}

/// The plain character for a mathematical letter or digit, or for another look-alike.
fn plain(c: char) -> char {
    let from = |first: char, offset: u32| char::from_u32(first as u32 + offset).unwrap_or(c);
    match c as u32 {
        code @ 0x1D400..=0x1D6A3 => match (code - 0x1D400) % 52 {
            letter @ 0..26 => from('A', letter),
            letter => from('a', letter - 26),
        },
        code @ 0x1D6A8..=0x1D7C9 => match (code - 0x1D6A8) % 58 {
            17 | 25 | 51.. => c,
            letter @ ..=24 => from('Α', letter),
            letter => from('α', letter - 26),
        },
        code @ 0x1D7CE..=0x1D7FF => from('0', (code - 0x1D7CE) % 10),
        0x200B | 0xFEFF => ' ',
        0x2329 | 0x3008 => '⟨',
        0x232A | 0x3009 => '⟩',
        0xB5 => 'μ',
        0xB7 | 0x22C5 => '.',
        0x210E => 'h',
        0x2019 | 0x2032 => '\'',
        0x2212 => '-',
        0x2223 => '|',
        _ => c,
    }
}

fn ligature(c: char) -> Option<&'static str> {
    ["ff", "fi", "fl", "ffi", "ffl"].get((c as usize).checked_sub('ﬀ' as usize)?).copied()
}

fn in_name(c: char) -> bool {
    (c.is_alphanumeric() && !matches!(c, 'λ' | 'μ')) || matches!(c, '_' | '\'' | '\u{300}'..='\u{36F}')
}

impl<'a> Lexer<'a> {
    pub fn new(file: FileId, text: &'a str, calculus: Calculus) -> Self {
        Lexer { file, text, at: 0, calculus, strings: false }
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next().map(plain)
    }

    fn advance(&mut self) {
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
    }

    fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.advance();
        }
        found
    }

    fn span(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at as u32 }
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = &self.text[self.at..];
            if rest.starts_with("--") {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if self.peek().is_some_and(char::is_whitespace) {
                self.advance();
            } else {
                return;
            }
        }
    }

    fn word(&mut self) -> String {
        let mut word = String::new();
        while let Some(c) = self.peek().filter(|&c| in_name(c)) {
            match ligature(c) {
                Some(letters) => word.push_str(letters),
                None => word.push(c),
            }
            self.advance();
        }
        word
    }

    /// The next word of a header, which is empty at the end of its line.
    pub fn header_word(&mut self, same_line: bool) -> (String, Span) {
        let before = self.at;
        self.skip_blanks();
        if same_line && self.text[before..self.at].contains('\n') {
            self.at = before;
        }
        let start = self.at;
        (self.word(), self.span(start))
    }

    /// Whether nothing is left of this line, and something is left of the text.
    pub fn ends_line(mut self) -> bool {
        let before = self.at;
        self.skip_blanks();
        self.at < self.text.len() && self.text[before..self.at].contains('\n')
    }

    /// All that remain. The last is `EndOfText`, placed just after the one before it. `fault` may give a token to
    /// stand for text that is none.
    pub fn tokens<E>(mut self, mut fault: impl FnMut(Diagnostic) -> Result<Token, E>) -> Result<Vec<(Token, Span)>, E> {
        let (mut tokens, mut stars) = (Vec::new(), Vec::new());
        let mut end = self.span(self.at);
        loop {
            self.skip_blanks();
            let (start, Some(c)) = (self.at, self.peek()) else { break };
            if c == '*' {
                stars.push(tokens.len());
            }
            tokens.push((self.token(c).or_else(&mut fault)?, self.span(start)));
            end = self.span(self.at);
        }
        tokens.push((Token::EndOfText, end));
        self.find_constants(&mut tokens, &stars);
        Ok(tokens)
    }

    /// A `*` multiplies only between two operands, of which another `*` is none.
    fn find_constants(&self, tokens: &mut [(Token, Span)], stars: &[usize]) {
        let multiplies = |at: usize| {
            let next = &tokens[at + 1].0;
            let open = next.starts_open_form() && !matches!(next, Token::Lambda | Token::Mu);
            at > 0
                && tokens[at - 1].0.ends_atom()
                && (next.starts_atom() || open || next.starts_prefix_form(self.calculus))
        };
        let constants: Vec<usize> = stars.iter().copied().filter(|&at| !multiplies(at)).collect();
        constants.into_iter().for_each(|at| tokens[at].0 = Token::Unit);
    }

    fn token(&mut self, first: char) -> Result<Token, Diagnostic> {
        let start = self.at;
        if first == 'ℛ' && self.calculus == Calculus::Exn {
            self.advance();
            return Ok(Token::Raise);
        }
        if first == '"' && self.strings {
            self.at += self.text[start + 1..].find('"').map_or(1, |length| length + 2);
            return Ok(Token::Name(self.text[start..self.at].into()));
        }
        if !in_name(first) {
            self.advance();
            return self.symbol(first).ok_or_else(|| self.stray(first, start)).and_then(|it| self.admit(it, start));
        }
        let word = self.word();
        if !first.is_ascii_digit() {
            return Ok(keyword(&word, self.calculus).unwrap_or_else(|| Token::Name(word.into())));
        }
        if !word.bytes().all(|byte| byte.is_ascii_digit()) {
            let error = Diagnostic::error("a name cannot start with a digit");
            return Err(error.label(self.span(start), "neither a name nor a number").hint("numbers are decimal"));
        }
        Ok(Token::Number(word.parse().unwrap_or(u64::MAX)))
    }

    fn symbol(&mut self, first: char) -> Option<Token> {
        let operator = Token::Operator;
        Some(match first {
            'λ' | '\\' => Token::Lambda,
            'μ' => Token::Mu,
            '.' => Token::Dot,
            ',' => Token::Comma,
            ':' => Token::Colon,
            ';' => Token::Semicolon,
            '|' => Token::Bar,
            '(' => Token::Open,
            ')' => Token::Close,
            '⟨' => Token::OpenAngle,
            '⟩' => Token::CloseAngle,
            '•' => Token::BlackHole,
            '∗' => Token::Unit,
            '≝' | '≜' => Token::Be,
            '→' => Token::Arrow,
            '⇒' => Token::FatArrow,
            '←' => Token::LeftArrow,
            '-' if self.eat('>') => Token::Arrow,
            '=' if self.eat('>') => Token::FatArrow,
            '<' if self.calculus == Calculus::Monadic && self.eat('-') => Token::LeftArrow,
            '<' if self.eat('>') => operator(Operator::NotEqual),
            '<' if self.eat('=') => operator(Operator::LessOrEqual),
            '>' if self.eat('=') => operator(Operator::GreaterOrEqual),
            '≠' => operator(Operator::NotEqual),
            '≤' => operator(Operator::LessOrEqual),
            '≥' => operator(Operator::GreaterOrEqual),
            '<' => operator(Operator::Less),
            '>' => operator(Operator::Greater),
            '=' => operator(Operator::Equal),
            '+' => operator(Operator::Add),
            '-' => operator(Operator::Sub),
            '*' => operator(Operator::Mul),
            '/' => operator(Operator::Div),
            '%' => operator(Operator::Mod),
            _ => return None,
        })
    }

    /// Refuses a symbol of another calculus.
    fn admit(&self, token: Token, start: usize) -> Result<Token, Diagnostic> {
        let home = match token {
            Token::Lambda | Token::Dot | Token::Semicolon | Token::Open | Token::Close => return Ok(token),
            Token::Operator(Operator::Equal) | Token::Be | Token::Arrow => return Ok(token),
            Token::OpenAngle | Token::CloseAngle => &[Calculus::Exn][..],
            Token::BlackHole => &[Calculus::Exn, Calculus::Need],
            Token::LeftArrow => &[Calculus::Monadic],
            _ => &[Calculus::Exn, Calculus::Need, Calculus::Monadic],
        };
        if home.contains(&self.calculus) {
            return Ok(token);
        }
        let homes: Vec<String> = home.iter().map(|calculus| format!("`calculus {calculus}`")).collect();
        Err(Diagnostic::error(format!("`{}` is no part of `{}`", &self.text[start..self.at], self.calculus))
            .label(self.span(start), "from another calculus")
            .hint(format!("it can be used under {}", homes.join(" or "))))
    }

    fn stray(&self, c: char, start: usize) -> Diagnostic {
        let shown = if c.escape_debug().len() == 1 || c.is_ascii_graphic() { format!("`{c}` ") } else { String::new() };
        let error = Diagnostic::error(format!("unexpected character {shown}(U+{:04X})", c as u32))
            .label(self.span(start), "no token starts with this");
        match c {
            '–' | '—' | '‐' | '‑' => {
                error.hint("this is a dash: write `-` to subtract, or `--` to start a comment")
            }
            '∙' | '●' => error.hint("write `•` for a black hole, or `.` after a binder"),
            '×' => error.hint("write `*` to multiply, or `(a, b)` for the type of pairs"),
            '"' | '“' | '”' => error.hint("the calculi have no strings"),
            '[' | ']' | '{' | '}' => error.hint("group with parentheses; lists are declared with `data`"),
            '^' => error.hint("write a type as `(M : type)`, and not as a superscript"),
            '≡' => error.hint("define a name by `let x = M in …`"),
            '↦' | '⟶' | '⟼' | '⇓' => error.hint("write only the first term: `tertium trace` shows its steps"),
            '…' | '⋯' => error.hint("write out what the dots stand for"),
            '\u{20D7}' => error.hint("write each handler: `⟨y1. ⟨y2. M | x. N2⟩ | x. N1⟩`"),
            '#' => error.hint("a comment starts with `--`"),
            _ => error,
        }
    }
}
