//! From text to syntax, by recursive descent. It stops at the first error, and `recovery` finds the others.

mod columns;
mod entry;
mod indentation;
mod lenient;
mod lexer;
mod recovery;
mod term;
mod token;
mod types;

pub(crate) use entry::{Entry, parse_entry};
pub(crate) use lenient::parse_leniently;
pub(crate) use recovery::recover;
pub(crate) use token::{keyword_elsewhere, keywords};

use crate::limits::NESTING;
use crate::syntax::{
    Binder, Calculus, DataDeclaration, MISSING, Name, Operator, Program, Span, Term, TermKind, nowhere,
};
use columns::Indentation;
use lexer::Lexer;
use rustc_hash::FxHashSet;
use tertium_core::FileId;
use tertium_core::diagnostic::{Diagnostic, nearest};
use token::Token;

type Parsed<T> = Result<T, Diagnostic>;

/// Parses a file. `default` is its calculus unless it has a header.
pub fn parse(file: FileId, text: &str, default: Calculus) -> Parsed<Program> {
    let mut lexer = Lexer::new(file, text, default);
    header(&mut lexer)?;
    let mut parser = Parser::new(lexer, text)?;
    match parser.program() {
        Err(error) if has_layout(parser.calculus) => parser.try_indentation(error),
        parsed => parsed,
    }
}

/// Whether indentation can stand for punctuation.
fn has_layout(calculus: Calculus) -> bool {
    matches!(calculus, Calculus::Monadic | Calculus::Pure(_))
}

/// Parses support code, which is in `exn` and has strings.
pub(crate) fn parse_support(text: &str) -> Parsed<Program> {
    let mut lexer = Lexer::new(nowhere().file, text, Calculus::Exn);
    lexer.strings = true;
    Parser::new(lexer, text)?.program()
}

fn header(lexer: &mut Lexer) -> Parsed<()> {
    let mut ahead = lexer.clone();
    let (word, start) = ahead.header_word(false);
    if word != "calculus" {
        return Ok(());
    }
    let (name, span) = ahead.header_word(true);
    let Ok(calculus) = name.parse() else {
        let names = ["exn", "need", "monadic", "pure"];
        let error = match name.as_str() {
            "" => Diagnostic::error("the header names no calculus").label(start, "a name must follow on this line"),
            _ => Diagnostic::error(format!("there is no calculus `{name}`")).label(span, "unknown"),
        };
        let near = nearest(&name, names).map(|near| format!("did you mean `{near}`?"));
        return Err(error.hint(near.unwrap_or_else(|| format!("the calculi are {}", names.join(", ")))));
    };
    ahead.calculus = calculus;
    *lexer = ahead.clone();
    if calculus.is_typed() {
        return Ok(());
    }
    let (strategy, span) = ahead.header_word(true);
    if let Ok(calculus) = format!("pure {strategy}").parse() {
        ahead.calculus = calculus;
        *lexer = ahead;
    } else if !strategy.is_empty() && ahead.ends_line() {
        return Err(Diagnostic::error(format!("there is no calculus `pure {strategy}`"))
            .label(span, "unknown")
            .hint("`pure` stands alone or takes `eta`, `name` or `eager`"));
    }
    Ok(())
}

struct Parser<'a> {
    text: &'a str,
    calculus: Calculus,
    tokens: Vec<(Token, Span)>,
    at: usize,
    depth: usize,
    constructors: FxHashSet<Name>,
    /// Present while it counts.
    indentation: Option<Indentation>,
    /// Present if whatever is missing is taken to be there: how often that has been done.
    supplied: Option<usize>,
}

impl<'a> Parser<'a> {
    fn new(lexer: Lexer, text: &'a str) -> Parsed<Self> {
        Ok(Parser::over(lexer.calculus, lexer.tokens(Err)?, text, false))
    }

    fn over(calculus: Calculus, tokens: Vec<(Token, Span)>, text: &'a str, by_layout: bool) -> Self {
        let (indentation, constructors) = (by_layout.then(|| Indentation::of(text, &tokens)), FxHashSet::default());
        Parser { text, calculus, tokens, at: 0, depth: 0, constructors, indentation, supplied: None }
    }

    /// Whether what is missing here may be taken for present.
    fn supplies(&mut self) -> bool {
        self.supplied.as_mut().map(|count| *count += 1).is_some()
    }

    fn missing_term(&self) -> Term {
        Term::at(TermKind::Var(MISSING.into()), Span { end: self.span().start, ..self.span() })
    }

    fn program(&mut self) -> Parsed<Program> {
        let datatypes = self.data_declarations()?;
        let term = if self.starts_definition() { self.definitions() } else { self.term() }?;
        Ok(Program { calculus: self.calculus, datatypes, term: self.at_the_end(term)? })
    }

    /// Reads the text again. Of two errors, the later is the likelier.
    fn try_indentation(mut self, first: Diagnostic) -> Parsed<Program> {
        let reached = self.at;
        (self.at, self.depth) = (0, 0);
        self.constructors.clear();
        self.indentation = Some(Indentation::of(self.text, &self.tokens));
        self.program().map_err(|second| if self.at > reached { second } else { first })
    }

    fn data_declarations(&mut self) -> Parsed<Vec<DataDeclaration>> {
        std::iter::from_fn(|| (*self.peek() == Token::Data).then(|| self.data_declaration())).collect()
    }

    /// The term, if the text ends with it.
    fn at_the_end(&self, term: Term) -> Parsed<Term> {
        match self.peek() {
            Token::EndOfText => check_height(&term).map(|()| term),
            Token::Close => Err(Diagnostic::error("unmatched `)`").label(self.span(), "no `(` is open here")),
            _ => Err(self.expected("the end of the program")),
        }
    }

    fn peek(&self) -> &Token {
        self.peek_at(0)
    }

    fn peek_at(&self, distance: usize) -> &Token {
        self.tokens.get(self.at + distance).map_or(&Token::EndOfText, |(token, _)| token)
    }

    /// How many of the next tokens are names.
    fn names_ahead(&self) -> usize {
        (0..).take_while(|&distance| matches!(self.peek_at(distance), Token::Name(_))).count()
    }

    fn span(&self) -> Span {
        self.tokens[self.at].1
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    fn spelling(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    fn take(&mut self) -> Token {
        let token = self.peek().clone();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = *self.peek() == token;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, token: Token, what: &str) -> Parsed<()> {
        if self.eat(token) || self.supplies() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Takes a token that the one at `opener` calls for.
    fn expect_for(&mut self, token: Token, what: &str, opener: Span) -> Parsed<()> {
        self.expect(token, what).map_err(|error| error.label(opener, format!("for this `{}`", self.spelling(opener))))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let spelling = self.spelling(self.span());
        let found = match self.peek() {
            Token::EndOfText => "the end of the text".into(),
            _ if token::keyword(spelling, self.calculus).is_some() => format!("the keyword `{spelling}`"),
            _ => format!("`{spelling}`"),
        };
        let error = Diagnostic::error(format!("expected {what}, found {found}"));
        Diagnostic { hint: self.advice(), ..error.label(self.span(), format!("expected {what}")) }
    }

    /// The likely cause of an error at the next token.
    fn advice(&self) -> Option<String> {
        let equals = Token::Operator(Operator::Equal);
        let advice = match self.peek() {
            Token::Data => "`data` declarations come before the term, and each ends with `;`",
            Token::Arrow => "`.` ends a binder, as in `fix x. M`; `->` can end only that of a `λ`, or a pattern",
            Token::Colon => "an annotated term needs parentheses: `(M : type)`",
            Token::Operator(Operator::Less) => {
                "a handler is written `⟨y. M | x. N⟩`, or `let exception y in M handle y x => N end`"
            }
            Token::Operator(Operator::Sub) => "put a negative operand in parentheses",
            token if *token == equals && self.at > 0 && self.tokens[self.at - 1].0 == equals => "equality is `=`",
            _ => {
                return self.tokens[..=self.at].iter().rev().take(12).find_map(|(token, _)| match token {
                    Token::Name(name) => keyword_elsewhere(name, self.calculus),
                    _ => None,
                });
            }
        };
        Some(advice.into())
    }

    /// Counts a level of nesting, which lasts until the enclosing `nested` ends.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING { Err(too_deep(self.span())) } else { Ok(()) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.deepen()?;
        let parsed = parse(self);
        self.depth = outer;
        parsed
    }

    fn name(&mut self, what: &str) -> Parsed<Binder> {
        let Token::Name(name) = self.peek() else {
            let binder = Binder { name: MISSING.into(), span: self.missing_term().span };
            return if self.supplies() { Ok(binder) } else { Err(self.expected(what)) };
        };
        let binder = Binder { name: name.clone(), span: self.span() };
        self.at += 1;
        Ok(binder)
    }

    fn binder(&mut self) -> Parsed<Binder> {
        let binder = self.name("a variable")?;
        if self.constructors.contains(&binder.name) && !self.supplies() {
            return Err(Diagnostic::error(format!("the constructor `{binder}` cannot be bound as a variable"))
                .label(binder.span, "a constructor")
                .hint("take data apart with `case`"));
        }
        Ok(binder)
    }

    /// The next token, a number, with the sign that precedes it.
    fn number(&mut self, magnitude: u64, negative: bool) -> Parsed<i64> {
        let span = self.span();
        self.at += 1;
        i64::try_from(if negative { -i128::from(magnitude) } else { magnitude.into() }).map_err(|_| {
            Diagnostic::error("this number does not fit in 64 bits").label(span, "too large").note(format!(
                "integers run from {} to {}",
                i64::MIN,
                i64::MAX
            ))
        })
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("the limit on nesting, {NESTING} levels, is exceeded")).label(span, "too deep here")
}

/// Chains of operators and of arguments nest to the left, where the parser does not recurse.
fn check_height(term: &Term) -> Parsed<()> {
    let mut pending = vec![(term, 0)];
    while let Some((term, depth)) = pending.pop() {
        if depth > NESTING {
            return Err(too_deep(term.span));
        }
        term.for_each_child(|child| pending.push((child, depth + 1)));
    }
    Ok(())
}
