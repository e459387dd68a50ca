//! The parser's state, and what all its parts share: tokens, identifiers, fixity and the resolution of infixes.

use super::Literal;
use super::ast::{Fixity, Id, LongId};
use super::lexer::Tokens;
use super::slip::Slip;
use super::token::Token;
use crate::annotations::Feature;
use crate::limits;
use crate::symbol::{Symbol, Symbols};
use rustc_hash::FxHashMap;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Parses one top-level declaration, since the one before it may have changed the fixities by `use`.
pub struct Parser<'a> {
    pub(super) tokens: &'a mut Tokens,
    pub(super) symbols: &'a mut Symbols,
    /// Whether this is a file of the Basis.
    pub(super) library: bool,
    outer_fixity: &'a dyn Fn(Symbol) -> Fixity,
    fixities: FxHashMap<Symbol, Fixity>,
    /// Each change to `fixities`, with what it replaced.
    fixity_log: Vec<(Symbol, Option<Fixity>)>,
    /// The type variables met and not yet claimed by a declaration.
    pub(super) type_variables: Vec<Id>,
    pub(super) depth: u32,
    /// The errors after which parsing has gone on.
    pub errors: Vec<Diagnostic>,
    pub slips: Vec<Slip>,
    /// A name such as `&&` among the arguments in the operands that are being read.
    pub(super) foreign_operator: Option<Span>,
    /// The function whose clause is being read, and its last argument, if that is a name.
    pub(super) clause: Option<[Symbol; 2]>,
    pub(super) is_too_deep: bool,
    /// Whether the tokens end at an error, where whatever is expected counts as present.
    pub(super) is_cut: bool,
}

/// An infix operator that waits for its right operand.
struct Pending<T> {
    left: T,
    operator: Id,
    fixity: Fixity,
}

impl<'a> Parser<'a> {
    pub fn new(
        tokens: &'a mut Tokens,
        symbols: &'a mut Symbols,
        outer_fixity: &'a dyn Fn(Symbol) -> Fixity,
        library: bool,
    ) -> Self {
        let (fixities, fixity_log, type_variables, errors, slips) = Default::default();
        Parser {
            tokens,
            symbols,
            library,
            outer_fixity,
            fixities,
            fixity_log,
            type_variables,
            depth: 0,
            errors,
            slips,
            foreign_operator: None,
            clause: None,
            is_too_deep: false,
            is_cut: false,
        }
    }

    pub(super) fn peek(&self) -> Token {
        self.tokens.lexemes[self.tokens.position].token
    }

    pub(super) fn peek_at(&self, ahead: usize) -> Token {
        self.tokens.lexemes.get(self.tokens.position + ahead).map_or(Token::Eof, |lexeme| lexeme.token)
    }

    /// The span of the next token.
    pub(super) fn here(&self) -> Span {
        self.span_of(self.tokens.position)
    }

    pub(super) fn span_of(&self, at: usize) -> Span {
        let lexeme = &self.tokens.lexemes[at];
        Span { file: self.tokens.file, start: lexeme.start, end: lexeme.end }
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        Span { end: self.tokens.lexemes[self.tokens.position.saturating_sub(1)].end.max(start.start), ..start }
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.tokens.text[span.start as usize..span.end as usize]
    }

    /// Takes the next token, which must not be the last.
    pub(super) fn advance(&mut self) -> Span {
        let span = self.here();
        self.tokens.position += 1;
        span
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.tokens.position += usize::from(found);
        found
    }

    pub(super) fn at_cut(&self) -> bool {
        self.is_cut && self.peek() == Token::Eof
    }

    pub(super) fn expect(&mut self, token: Token) -> Parsed<()> {
        if self.eat(token) || self.at_cut() { Ok(()) } else { Err(self.missing(token)) }
    }

    /// Takes the token that belongs with the one at `opening`.
    pub(super) fn close(&mut self, token: Token, opening: Span) -> Parsed<()> {
        if self.eat(token) || self.at_cut() {
            return Ok(());
        }
        let error = self.missing(token);
        if self.peek() == Token::Invalid {
            return Err(error);
        }
        let error = error.label(opening, format!("for this `{}`", self.text(opening)));
        let last = self.span_of(self.tokens.position - 1);
        let is_far = self.tokens.text[last.end as usize..self.here().start as usize].contains('\n');
        let by_layout = (token == Token::End).then(|| self.end_by_layout(opening)).flatten();
        let place = by_layout.or((is_far && last != opening).then_some(last));
        Err(Box::new(place.into_iter().fold(error, |error, place| error.label(place, "it may belong after this"))))
    }

    fn missing(&self, token: Token) -> Box<Diagnostic> {
        let mut error = self.expected(&format!("`{}`", token.reserved_text().unwrap_or_default()));
        let hint = match (token, self.peek()) {
            (_, Token::Invalid) => return error,
            (Token::Else, _) => "every `if` has an `else`; write `else ()` if there is nothing to do",
            (Token::Then, Token::And) => "conjunction is `andalso`",
            (Token::DoubleArrow, Token::Equals | Token::Arrow) => {
                "the rules of a match are written `pattern => result`"
            }
            (Token::Equals, Token::DoubleArrow) => "declarations, and the clauses of `fun`, are written with `=`",
            _ => return error,
        };
        error.hint = Some(hint.into());
        error
    }

    pub(super) fn expected(&self, what: &str) -> Box<Diagnostic> {
        let fault = self.tokens.faults.binary_search_by_key(&self.here().start, |fault| fault.0);
        if let (Token::Invalid, Ok(fault)) = (self.peek(), fault) {
            return Box::new(self.tokens.faults[fault].1.clone());
        }
        let text = self.text(self.here());
        let found = match self.peek() {
            Token::Eof => "the end of the file".into(),
            Token::Constant(_) => "a constant".into(),
            token if token.reserved_text().is_some() && text.starts_with(char::is_alphabetic) => {
                format!("the keyword `{text}`")
            }
            _ => format!("`{text}`"),
        };
        let error = Diagnostic::error(format!("expected {what}, found {found}")).label(self.here(), "");
        let before = &self.tokens.text[..self.here().start as usize];
        if self.peek() == Token::Underscore && before.ends_with(|last: char| last.is_ascii_hexdigit()) {
            return Box::new(error.hint(format!("`_` between digits needs {}", Feature::ExtendedNumConsts.switch())));
        }
        Box::new(error)
    }

    pub(super) fn refuse<T>(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Parsed<T> {
        Err(Box::new(Diagnostic::error(message).label(span, "").hint(hint)))
    }

    /// Reports syntax beyond the Definition, unless it is switched on. The libraries may use any.
    pub(super) fn require(&mut self, feature: Feature, what: &str, span: Span) {
        if !self.library && !self.tokens.annotations.allows(feature) {
            let error = Diagnostic::error(format!("Standard ML '97 has no {what}")).label(span, "");
            self.errors.push(error.hint(format!("to allow it, use {}", feature.switch())));
        }
    }

    /// Items with bars between them, and perhaps one before the first.
    pub(super) fn barred<T>(&mut self, parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.peek() == Token::Bar {
            let bar = self.advance();
            self.require(Feature::OptBar, "`|` before the first alternative", bar);
        }
        self.separated(Token::Bar, parse)
    }

    pub(super) fn at_vector(&self) -> bool {
        (self.peek(), self.peek_at(1)) == (Token::Hash, Token::LeftBracket)
    }

    /// Counts a level of nesting, which lasts until the enclosing `nested` ends.
    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= limits::NESTING {
            return Ok(());
        }
        self.is_too_deep = true;
        let message = format!("the limit on nesting, {} levels, is exceeded", limits::NESTING);
        self.refuse(self.here(), message, "name some of the parts in declarations of their own")
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.deepen()?;
        let result = parse(self);
        self.depth = depth;
        result
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: Token,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(separator) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    /// The items between the next token and `closing`, with commas between them.
    pub(super) fn bracketed<T>(&mut self, closing: Token, parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.advance();
        let items = if self.peek() == closing { Vec::new() } else { self.separated(Token::Comma, parse)? };
        self.close(closing, opening)?;
        Ok(items)
    }

    pub(super) fn id(&mut self, what: &str) -> Parsed<Id> {
        match self.peek() {
            Token::Id(name) => Ok(Id { name, span: self.advance() }),
            _ if self.at_cut() => Ok(Id { name: Symbol::EMPTY, span: self.here() }),
            _ => Err(self.expected(what)),
        }
    }

    pub(super) fn long_id(&mut self, what: &str) -> Parsed<LongId> {
        if self.peek() != Token::LongId {
            return Ok(self.id(what)?.into());
        }
        let span = self.advance();
        let text = &self.tokens.text[span.start as usize..span.end as usize];
        let (path, name) = text.rsplit_once('.').unwrap_or_default();
        let path = path.split('.').map(|part| self.symbols.intern(part)).collect();
        Ok(LongId { path, name: self.symbols.intern(name), span })
    }

    /// A value identifier that may be `=`.
    pub(super) fn value_id(&mut self) -> Parsed<LongId> {
        match self.peek() {
            Token::Equals => Ok(Id { name: Symbol::EQUALS, span: self.advance() }.into()),
            _ => self.long_id("a name"),
        }
    }

    pub(super) fn constant(&mut self, index: u32) -> Literal {
        self.advance();
        self.tokens.constants[index as usize].clone()
    }

    pub(super) fn label(&mut self) -> Parsed<Id> {
        // A numeric label is its text, of any length, and never a number.
        let Span { start, end, .. } = self.here();
        let text = &self.tokens.text[start as usize..end as usize];
        if matches!(self.peek(), Token::Constant(_))
            && !text.starts_with('0')
            && text.bytes().all(|byte| byte.is_ascii_digit())
        {
            return Ok(Id { name: self.symbols.intern(text), span: self.advance() });
        }
        self.id("the name of a field")
    }

    pub(super) fn fixity(&self, name: Symbol) -> Fixity {
        self.fixities.get(&name).copied().unwrap_or_else(|| (self.outer_fixity)(name))
    }

    pub(super) fn is_infix(&self, token: Token) -> bool {
        matches!(token, Token::Id(name) if self.fixity(name) != Fixity::Nonfix)
    }

    pub(super) fn set_fixity(&mut self, name: Symbol, fixity: Fixity) {
        self.fixity_log.push((name, self.fixities.insert(name, fixity)));
    }

    pub(super) fn fixity_mark(&self) -> usize {
        self.fixity_log.len()
    }

    /// Ends the fixity declarations from `start` up to `end`, and keeps the later ones.
    pub(super) fn end_fixities(&mut self, start: usize, end: usize) {
        let kept: Vec<_> = self.fixity_log[end..].iter().map(|&(name, _)| (name, self.fixity(name))).collect();
        for (name, previous) in self.fixity_log.drain(start..).rev() {
            match previous {
                Some(fixity) => self.fixities.insert(name, fixity),
                None => self.fixities.remove(&name),
            };
        }
        kept.into_iter().for_each(|(name, fixity)| self.set_fixity(name, fixity));
    }

    pub(super) fn with_own_fixities<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mark = self.fixity_mark();
        let result = parse(self);
        self.end_fixities(mark, self.fixity_mark());
        result
    }

    pub(super) fn lone_infix<T>(&self) -> Parsed<T> {
        let name = self.text(self.here());
        let hint = match (self.peek(), self.peek_at(1)) {
            (Token::Id(Symbol::MINUS), Token::Constant(_) | Token::Id(_) | Token::LeftParen) => {
                "negation is written `~`, as in `~1`".into()
            }
            _ => format!("to use it as an ordinary name, write `op {name}`"),
        };
        self.refuse(self.here(), format!("the infix operator `{name}` lacks an operand"), hint)
    }

    /// Operands with infix operators between them (section 2.6). Only expressions have `=` among those.
    pub(super) fn infixed<T>(
        &mut self,
        with_equals: bool,
        operand: fn(&mut Self) -> Parsed<T>,
        combine: fn(T, Id, T) -> T,
    ) -> Parsed<T> {
        let mut pending: Vec<Pending<T>> = Vec::new();
        let mut right = operand(self)?;
        loop {
            let name = match self.peek() {
                Token::Id(name) => name,
                Token::Equals if with_equals => Symbol::EQUALS,
                _ => break,
            };
            let (operator, fixity) = (Id { name, span: self.here() }, self.fixity(name));
            if fixity == Fixity::Nonfix {
                break;
            }
            while let Some(last) = pending.last()
                && self.binds_first(last, operator, fixity)?
                && let Some(last) = pending.pop()
            {
                right = combine(last.left, last.operator, right);
            }
            self.advance();
            self.deepen()?;
            pending.push(Pending { left: right, operator, fixity });
            right = operand(self)?;
        }
        Ok(pending.into_iter().rfold(right, |right, last| combine(last.left, last.operator, right)))
    }

    fn binds_first<T>(&self, earlier: &Pending<T>, later: Id, fixity: Fixity) -> Parsed<bool> {
        use Fixity::*;
        match (earlier.fixity, fixity) {
            (Left(first), Left(second)) => Ok(first >= second),
            (Left(first), Right(second)) | (Right(first), Left(second)) if first == second => {
                let (one, other) = (self.text(earlier.operator.span), self.text(later.span));
                let message = format!("`{one}` and `{other}` have the same precedence but associate in opposite ways");
                self.refuse(later.span, message, "add parentheses")
            }
            (Left(first) | Right(first), Left(second) | Right(second)) => Ok(first > second),
            _ => Ok(true),
        }
    }
}
