//! Patterns.

use super::ast::{Id, Pat, PatKind, Ty};
use super::parser::{Parsed, Parser};
use super::token::Token;
use crate::annotations::Feature;

pub(super) fn pair(left: Pat, right: Pat) -> Pat {
    Pat { span: left.span.to(right.span), kind: PatKind::Tuple(vec![left, right]) }
}

fn typed(pattern: Pat, ty: Ty) -> Pat {
    Pat { span: pattern.span.to(ty.span), kind: PatKind::Typed(Box::new((pattern, ty))) }
}

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Parsed<Pat> {
        let first = self.single_pattern()?;
        if self.peek() != Token::Bar {
            return Ok(first);
        }
        let (start, bar) = (first.span, self.advance());
        let mut sides = self.separated(Token::Bar, Self::single_pattern)?;
        sides.insert(0, first);
        self.require(Feature::OrPats, "or-patterns", bar);
        Ok(Pat { kind: PatKind::Or(sides), span: self.since(start) })
    }

    fn single_pattern(&mut self) -> Parsed<Pat> {
        self.nested(|this| {
            let pattern = this.infixed(false, Self::applied_pattern, |left, operator, right| {
                let argument = pair(left, right);
                Pat { span: argument.span, kind: PatKind::Apply(operator.into(), Box::new(argument)) }
            })?;
            this.pattern_suffixes(pattern)
        })
    }

    fn pattern_suffixes(&mut self, mut pattern: Pat) -> Parsed<Pat> {
        while self.eat(Token::Colon) {
            self.deepen()?;
            pattern = typed(pattern, self.ty()?);
        }
        if self.peek() == Token::As { self.layered(pattern) } else { Ok(pattern) }
    }

    fn layered(&mut self, left: Pat) -> Parsed<Pat> {
        let start = left.span;
        let (variable, ty) = match left.kind {
            PatKind::Typed(typed) => (typed.0.kind, Some(typed.1)),
            other => (other, None),
        };
        let Some(name) = (if let PatKind::Id(id) = &variable { id.short() } else { None }) else {
            return self.refuse(start, "only a variable can stand before `as`", "write `name as pattern`");
        };
        self.advance();
        let inner = Box::new(self.single_pattern()?);
        let layered = Pat { kind: PatKind::Layered(name, inner), span: self.since(start) };
        Ok(if let Some(ty) = ty { typed(layered, ty) } else { layered })
    }

    fn applied_pattern(&mut self) -> Parsed<Pat> {
        let named = matches!(self.peek(), Token::Id(_) | Token::LongId | Token::Op);
        let head = self.atomic_pattern()?;
        if named && self.peek() == Token::As {
            return self.layered(head);
        }
        if !self.at_atomic_pattern() {
            return Ok(head);
        }
        let argument = self.atomic_pattern()?;
        let span = head.span.to(argument.span);
        match head.kind {
            PatKind::Id(constructor) if named && !self.at_atomic_pattern() => {
                Ok(Pat { kind: PatKind::Apply(constructor, Box::new(argument)), span })
            }
            _ => self.refuse(
                span,
                "only a constructor can be applied in a pattern, and to one argument",
                "several values make one tuple, as in `Node (left, right)`; functions are declared with `fun`",
            ),
        }
    }

    pub(super) fn at_atomic_pattern(&self) -> bool {
        use Token::*;
        match self.peek() {
            Underscore | Constant(_) | LongId | Op | LeftBrace | LeftParen | LeftBracket => true,
            token @ Id(_) => !self.is_infix(token),
            _ => self.at_vector(),
        }
    }

    pub(super) fn atomic_pattern(&mut self) -> Parsed<Pat> {
        let start = self.here();
        let kind = match self.peek() {
            Token::Underscore => {
                self.advance();
                PatKind::Wildcard
            }
            Token::Constant(index) => PatKind::Constant(self.constant(index)),
            token if self.is_infix(token) => return self.lone_infix(),
            Token::Id(_) | Token::LongId | Token::Op => {
                self.eat(Token::Op);
                PatKind::Id(self.long_id("a name")?)
            }
            Token::LeftBracket => PatKind::List(self.bracketed(Token::RightBracket, Self::pattern)?),
            Token::Hash if self.at_vector() => {
                self.advance();
                self.require(Feature::VectorPats, "vector patterns", start);
                PatKind::Vector(self.bracketed(Token::RightBracket, Self::pattern)?)
            }
            Token::LeftParen => match <[Pat; 1]>::try_from(self.bracketed(Token::RightParen, Self::pattern)?) {
                Ok([inner]) => inner.kind,
                Err(parts) => PatKind::Tuple(parts),
            },
            Token::LeftBrace => {
                let rows = self.bracketed(Token::RightBrace, Self::pattern_row)?;
                let flexible = matches!(rows.last(), Some(None));
                PatKind::Record { fields: rows.into_iter().flatten().collect(), flexible }
            }
            _ if self.at_cut() => PatKind::Wildcard,
            _ => return Err(self.expected("a pattern")),
        };
        Ok(Pat { kind, span: self.since(start) })
    }

    /// A field of a record pattern, or nothing for the `...` that may end it.
    fn pattern_row(&mut self) -> Parsed<Option<(Id, Pat)>> {
        if self.eat(Token::Ellipsis) {
            return if self.peek() == Token::RightBrace { Ok(None) } else { Err(self.expected("`}` after `...`")) };
        }
        let named = matches!(self.peek(), Token::Id(_));
        let label = self.label()?;
        if named && self.peek() != Token::Equals {
            let variable = Pat { kind: PatKind::Id(label.into()), span: label.span };
            return Ok(Some((label, self.nested(|this| this.pattern_suffixes(variable))?)));
        }
        self.expect(Token::Equals)?;
        Ok(Some((label, self.pattern()?)))
    }
}
