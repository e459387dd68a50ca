//! The tokens of CM's description files.

use crate::syntax::{comment_end, string_constant};
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span};

#[derive(Clone, PartialEq, Eq)]
pub enum Token<'a> {
    /// A keyword, a name, a path in CM's own syntax, or one of `(`, `)` and `:`.
    Word(&'a str),
    Quoted(String),
    /// A line such as `#if A > 1`, by its first word and the rest, without comments.
    Directive(&'a str, String),
    End,
}

const DIRECTIVES: [&str; 6] = ["if", "elif", "else", "endif", "error", "line"];

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
}

type Lexed<T> = Result<T, Box<Diagnostic>>;

/// The last token is `End`.
pub fn tokenise(file: FileId, text: &str) -> Lexed<Vec<(Token<'_>, Span)>> {
    let (mut lexer, mut tokens) = (Lexer { file, text, at: 0 }, Vec::new());
    loop {
        lexer.take_while(char::is_whitespace);
        if lexer.skip_comment()? {
            continue;
        }
        let (start, token) = (lexer.at, lexer.token()?);
        if token == Token::End {
            let end = text.trim_end().len();
            tokens.push((token, lexer.span(end, end)));
            return Ok(tokens);
        }
        tokens.push((token, lexer.span(start, lexer.at)));
    }
}

impl<'a> Lexer<'a> {
    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_comment(&mut self) -> Lexed<bool> {
        let is_comment = self.rest().starts_with("(*");
        if is_comment {
            let opening = self.span(self.at, self.at + 2);
            let unclosed = || Diagnostic::error("this comment is never closed").label(opening, "");
            self.at = comment_end(self.text, self.at, true).ok_or_else(unclosed)?;
        }
        Ok(is_comment)
    }

    fn token(&mut self) -> Lexed<Token<'a>> {
        const PUNCTUATION: [char; 3] = ['(', ')', ':'];
        let rest = self.rest();
        if rest.is_empty() {
            Ok(Token::End)
        } else if rest.starts_with(PUNCTUATION) {
            self.at += 1;
            Ok(Token::Word(&rest[..1]))
        } else if rest.starts_with('"') {
            self.quoted()
        } else if let Some(directive) = self.directive()? {
            Ok(directive)
        } else {
            Ok(Token::Word(self.take_while(|c| !c.is_whitespace() && c != '"' && !PUNCTUATION.contains(&c))))
        }
    }

    fn quoted(&mut self) -> Lexed<Token<'a>> {
        let (codes, end) = string_constant(self.text, self.at).map_err(|fault| {
            Diagnostic::error(fault.message).label(self.span(fault.range.start, fault.range.end), "")
        })?;
        self.at = end;
        let bytes: Vec<_> = codes.iter().map(|&code| u8::try_from(code).unwrap_or(b'?')).collect();
        Ok(Token::Quoted(String::from_utf8_lossy(&bytes).into_owned()))
    }

    fn directive(&mut self) -> Lexed<Option<Token<'a>>> {
        let start = self.at;
        if self.take_while(|c| c == '#') == "#" {
            self.take_while(|c| c == ' ' || c == '\t');
            let name = self.take_while(|c| c.is_ascii_alphabetic());
            if DIRECTIVES.contains(&name) {
                return Ok(Some(Token::Directive(name, self.rest_of_line()?)));
            }
        }
        self.at = start;
        Ok(None)
    }

    fn rest_of_line(&mut self) -> Lexed<String> {
        let mut line = String::new();
        while let Some(next) = self.rest().chars().next().filter(|&next| next != '\n') {
            if self.skip_comment()? {
                line.push(' ');
            } else {
                line.push(next);
                self.at += next.len_utf8();
            }
        }
        Ok(line.trim().into())
    }
}
