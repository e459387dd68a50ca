//! Expressions.

use super::ast::{Dec, DecKind, Exp, ExpKind, Fixity, Id, Rule};
use super::declaration::Level;
use super::parser::{Parsed, Parser};
use super::slip::Slip;
use super::token::Token;
use crate::annotations::Feature;
use crate::symbol::Symbol;
use tertium_core::Span;

fn binary(make: fn(Box<[Exp; 2]>) -> ExpKind, left: Exp, right: Exp) -> Exp {
    Exp { span: left.span.to(right.span), kind: make(Box::new([left, right])) }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Exp> {
        self.nested(|this| {
            let body = this.disjunction()?;
            if !this.eat(Token::Handle) {
                return Ok(body);
            }
            let start = body.span;
            Ok(Exp { kind: ExpKind::Handle(Box::new(body), this.rules()?), span: this.since(start) })
        })
    }

    // Both connectives are associative, and nest to the right so that their first operand decides at once.
    fn disjunction(&mut self) -> Parsed<Exp> {
        let left = self.conjunction()?;
        if self.eat(Token::Orelse) {
            Ok(binary(ExpKind::Orelse, left, self.nested(Self::disjunction)?))
        } else {
            Ok(left)
        }
    }

    fn conjunction(&mut self) -> Parsed<Exp> {
        let left = if self.at_keyword_form() { self.keyword_form()? } else { self.typed_expression()? };
        if self.eat(Token::Andalso) {
            Ok(binary(ExpKind::Andalso, left, self.nested(Self::conjunction)?))
        } else {
            Ok(left)
        }
    }

    fn at_keyword_form(&self) -> bool {
        matches!(self.peek(), Token::Fn | Token::Case | Token::If | Token::While | Token::Raise)
    }

    /// The forms that start with a keyword and reach as far to the right as they can.
    fn keyword_form(&mut self) -> Parsed<Exp> {
        let (keyword, start) = (self.peek(), self.advance());
        let kind = match keyword {
            Token::Fn => ExpKind::Fn(self.rules()?),
            Token::Case => ExpKind::Case(Box::new(self.expression_before(Token::Of, start)?), self.rules()?),
            Token::While => ExpKind::While(Box::new([self.expression_before(Token::Do, start)?, self.expression()?])),
            Token::If => ExpKind::If(Box::new([
                self.expression_before(Token::Then, start)?,
                self.expression_before(Token::Else, start)?,
                self.expression()?,
            ])),
            _ => ExpKind::Raise(Box::new(self.expression()?)),
        };
        Ok(Exp { kind, span: self.since(start) })
    }

    fn expression_before(&mut self, token: Token, opening: Span) -> Parsed<Exp> {
        let expression = self.expression()?;
        self.close(token, opening)?;
        Ok(expression)
    }

    fn rules(&mut self) -> Parsed<Vec<Rule>> {
        let mut first = true;
        self.barred(|this| {
            let after_bar = !std::mem::take(&mut first);
            let start = this.tokens.position;
            let pattern = this.pattern().and_then(|pattern| this.expect(Token::DoubleArrow).map(|()| pattern));
            match pattern {
                Err(error) if after_bar && this.is_clause(start) => Err(Box::new(error.hint(
                    "if this is the next clause of a `fun`, put the `case`, `fn` or `handle` above it in parentheses",
                ))),
                pattern => {
                    let rule = Rule { pattern: pattern?, body: this.expression()? };
                    this.note_swallowed_rules(&rule);
                    Ok(rule)
                }
            }
        })
    }

    /// Whether the tokens from `start` look like `name patterns =`.
    fn is_clause(&self, start: usize) -> bool {
        let mut tokens = self.tokens.lexemes[start..].iter().map(|lexeme| lexeme.token);
        matches!(tokens.next(), Some(Token::Id(_)))
            && tokens
                .enumerate()
                .find(|(_, token)| matches!(token, Token::Equals | Token::DoubleArrow))
                .is_some_and(|(between, token)| between > 0 && token == Token::Equals)
    }

    fn typed_expression(&mut self) -> Parsed<Exp> {
        let (depth, start) = (self.depth, self.tokens.position);
        let outer = self.foreign_operator.take();
        let mut expression = self.infixed(true, Self::application, |left, operator, right| {
            let span = left.span.to(right.span);
            let function = Exp { kind: ExpKind::Id(operator.into()), span: operator.span };
            let argument = Exp { kind: ExpKind::Tuple(vec![left, right]), span };
            Exp { kind: ExpKind::Apply(Box::new([function, argument])), span }
        })?;
        let operator = std::mem::replace(&mut self.foreign_operator, outer);
        self.slips.extend(operator.map(|operator| Slip::Operator { operator, whole: expression.span }));
        if self.tokens.lexemes[start].token != Token::LeftParen {
            self.note_tight_operators(&expression);
        }
        while self.eat(Token::Colon) {
            self.deepen()?;
            let start = expression.span;
            expression = Exp { kind: ExpKind::Typed(Box::new((expression, self.ty()?))), span: self.since(start) };
        }
        self.depth = depth;
        Ok(expression)
    }

    fn application(&mut self) -> Parsed<Exp> {
        let depth = self.depth;
        let mut function = self.atomic_expression()?;
        while self.at_argument() {
            if matches!(self.text(self.here()), "==" | "!=" | "&&" | "||" | "%" | "++" | "<-") {
                self.foreign_operator = Some(self.here());
            }
            self.deepen()?;
            function = binary(ExpKind::Apply, function, self.atomic_expression()?);
        }
        self.depth = depth;
        Ok(function)
    }

    /// A keyword form counts, so that it gets its own error.
    fn at_argument(&self) -> bool {
        use Token::*;
        match self.peek() {
            Constant(_) | LongId | Op | LeftBrace | LeftParen | LeftBracket | Hash | Let => true,
            Id(name) => self.fixity(name) == Fixity::Nonfix,
            Equals => self.fixity(Symbol::EQUALS) == Fixity::Nonfix,
            _ => self.at_keyword_form() || self.at_c_expression(),
        }
    }

    fn atomic_expression(&mut self) -> Parsed<Exp> {
        let start = self.here();
        let kind = match self.peek() {
            Token::Constant(index) => ExpKind::Constant(self.constant(index)),
            token if self.is_infix(token) => return self.lone_infix(),
            Token::Id(_) | Token::LongId | Token::Op => {
                self.eat(Token::Op);
                ExpKind::Id(self.value_id()?)
            }
            Token::Equals if self.fixity(Symbol::EQUALS) == Fixity::Nonfix => ExpKind::Id(self.value_id()?),
            Token::Hash if self.at_vector() => {
                self.advance();
                self.require(Feature::VectorExps, "vector expressions", start);
                ExpKind::Vector(self.bracketed(Token::RightBracket, Self::expression)?)
            }
            Token::Hash => {
                self.advance();
                ExpKind::Selector(self.label()?)
            }
            Token::LeftParen => self.parenthesised()?,
            Token::LeftBracket => ExpKind::List(self.bracketed(Token::RightBracket, Self::expression)?),
            Token::LeftBrace => ExpKind::Record(self.bracketed(Token::RightBrace, Self::field)?),
            Token::Let => self.with_own_fixities(Self::let_expression)?,
            Token::Underscore if self.at_c_expression() => self.c_expression()?,
            Token::Underscore if self.library => self.external()?,
            _ if self.at_cut() => ExpKind::Id(self.value_id()?),
            _ => return self.no_expression(),
        };
        Ok(Exp { kind, span: self.since(start) })
    }

    fn no_expression(&self) -> Parsed<Exp> {
        if self.at_keyword_form() {
            let message = format!("`{}` cannot start an argument or an operand", self.text(self.here()));
            return self.refuse(self.here(), message, "put it in parentheses, or a `;` before it if it is a new step");
        }
        let error = self.expected("an expression");
        Err(match self.peek() {
            Token::Val | Token::Fun => {
                Box::new(error.hint("inside an expression, declarations go between `let` and `in`"))
            }
            _ => error,
        })
    }

    fn field(&mut self) -> Parsed<(Id, Exp)> {
        let named = matches!(self.peek(), Token::Id(_));
        let label = self.label()?;
        if named && matches!(self.peek(), Token::Comma | Token::RightBrace) {
            self.require(Feature::RecordPunExps, "field without `=` and a value", label.span);
            return Ok((label, Exp { kind: ExpKind::Id(label.into()), span: label.span }));
        }
        self.expect(Token::Equals)?;
        Ok((label, self.expression()?))
    }

    fn parenthesised(&mut self) -> Parsed<ExpKind> {
        let opening = self.advance();
        if self.eat(Token::RightParen) {
            return Ok(ExpKind::Tuple(Vec::new()));
        }
        let first = self.expression()?;
        let kind = match self.peek() {
            Token::Comma => ExpKind::Tuple(self.more_expressions(first, Token::Comma)?),
            Token::Semicolon => ExpKind::Sequence(self.more_expressions(first, Token::Semicolon)?),
            _ => first.kind,
        };
        self.close(Token::RightParen, opening)?;
        Ok(kind)
    }

    fn more_expressions(&mut self, first: Exp, separator: Token) -> Parsed<Vec<Exp>> {
        let mut expressions = Vec::with_capacity(2);
        expressions.push(first);
        while self.peek() == separator {
            let span = self.advance();
            if separator == Token::Semicolon && matches!(self.peek(), Token::End | Token::RightParen) {
                self.require(Feature::OptSemicolon, "`;` after the last expression", span);
                break;
            }
            expressions.push(self.expression()?);
        }
        Ok(expressions)
    }

    fn let_expression(&mut self) -> Parsed<ExpKind> {
        let opening = self.advance();
        let decs = self.declarations(Level::Core)?;
        // The body has been passed over as part of a faulty declaration.
        if let (Some(Dec { kind: DecKind::Faulty { .. }, .. }), Token::End) = (decs.last(), self.peek())
            && let Some(error) = self.errors.pop()
        {
            return Err(error.into());
        }
        self.close(Token::In, opening)?;
        let mut body = self.expression()?;
        if self.peek() == Token::Semicolon {
            let start = body.span;
            body = Exp {
                kind: ExpKind::Sequence(self.more_expressions(body, Token::Semicolon)?),
                span: self.since(start),
            };
        }
        self.close(Token::End, opening)?;
        Ok(ExpKind::Let(decs, Box::new(body)))
    }
}
