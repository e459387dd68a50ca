//! Types, datatype declarations and patterns.

use super::token::Token;
use super::{Parsed, Parser};
use crate::syntax::{
    Binder, ConstructorDeclaration, DataDeclaration, Name, Operator, Pattern, PatternKind, Span, TypeExpr,
};

impl Parser<'_> {
    pub(super) fn data_declaration(&mut self) -> Parsed<DataDeclaration> {
        let (start, column) = (self.span(), self.column());
        self.at += 1;
        let name = self.name("the name of a datatype")?;
        let mut params = Vec::new();
        while let Token::Name(_) = self.peek() {
            params.push(self.name("a type variable")?);
        }
        self.expect(Token::Operator(Operator::Equal), "`=`")?;
        self.eat(Token::Bar);
        let mut constructors = Vec::new();
        while constructors.is_empty() || self.eat(Token::Bar) {
            let name = self.name("a constructor")?;
            self.constructors.insert(name.name.clone());
            constructors.push(ConstructorDeclaration { name, fields: self.fenced(column, Self::type_atoms)? });
        }
        if !self.eat(Token::Semicolon) && self.margin().is_none() && !self.supplies() {
            let error = self.expected("`;`").label(start, "for this `data`");
            return Err(
                error.hint("end each `data` with `;`, and define functions by `let rec f x = case x of … end in`")
            );
        }
        Ok(DataDeclaration { name, params, constructors })
    }

    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr> {
        self.nested(|this| {
            let from = match this.peek() {
                Token::Name(_) => TypeExpr::Named(this.name("a type")?, this.type_atoms()?),
                _ => this.type_atom()?,
            };
            Ok(if this.eat(Token::Arrow) { TypeExpr::Function(from.into(), this.type_expr()?.into()) } else { from })
        })
    }

    fn type_atoms(&mut self) -> Parsed<Vec<TypeExpr>> {
        let mut atoms = Vec::new();
        while matches!(self.peek(), Token::Name(_) | Token::Open) && !self.is_offside() {
            atoms.push(self.type_atom()?);
        }
        Ok(atoms)
    }

    fn type_atom(&mut self) -> Parsed<TypeExpr> {
        let start = self.span();
        if *self.peek() == Token::Bool(false) {
            return Err(self.expected("a type").hint("the type of absurdity is written `exn`"));
        }
        if !self.eat(Token::Open) {
            return Ok(TypeExpr::Named(self.name("a type")?, Vec::new()));
        }
        if self.eat(Token::Close) {
            return Ok(TypeExpr::Named(Binder { name: "unit".into(), span: self.since(start) }, Vec::new()));
        }
        let mut ty = self.type_expr()?;
        if self.eat(Token::Comma) {
            ty = TypeExpr::Pair(ty.into(), self.type_expr()?.into());
        }
        self.close(start).map(|()| ty)
    }

    /// The `)` for the `(` at `opener`.
    pub(super) fn close(&mut self, opener: Span) -> Parsed<()> {
        self.expect_for(Token::Close, "`)`", opener).map_err(|error| match self.peek() {
            Token::Comma => error.hint("there are only pairs: write `(a, (b, c))`"),
            _ => error,
        })
    }

    fn is_constructor_pattern(&self, name: &Name) -> bool {
        name.starts_with(char::is_uppercase) || self.constructors.contains(name)
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|this| {
            let start = this.span();
            let kind = match (this.peek().clone(), this.peek_at(1)) {
                (Token::Operator(Operator::Sub), &Token::Number(magnitude)) => {
                    this.at += 1;
                    PatternKind::Int(this.number(magnitude, true)?)
                }
                (Token::Name(name), _) if this.is_constructor_pattern(&name) => {
                    this.at += 1;
                    let mut fields = Vec::new();
                    while matches!(this.peek(), Token::Name(_) | Token::Number(_) | Token::Bool(_) | Token::Open) {
                        fields.push(this.pattern_atom()?);
                    }
                    PatternKind::Constructor(name, fields)
                }
                _ => return this.pattern_atom(),
            };
            Ok(Pattern { kind, span: this.since(start) })
        })
    }

    fn pattern_atom(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = match self.peek().clone() {
            Token::Number(magnitude) => {
                return Ok(Pattern { kind: PatternKind::Int(self.number(magnitude, false)?), span: start });
            }
            Token::Open => return self.parenthesised_pattern(),
            Token::Bool(value) => PatternKind::Bool(value),
            Token::Name(name) if &*name == "_" => PatternKind::Wildcard,
            Token::Name(name) if self.is_constructor_pattern(&name) => PatternKind::Constructor(name, Vec::new()),
            Token::Name(name) => PatternKind::Var(name),
            _ if self.supplies() => return Ok(Pattern { kind: PatternKind::Wildcard, span: start }),
            _ => return Err(self.expected("a pattern")),
        };
        self.at += 1;
        Ok(Pattern { kind, span: start })
    }

    fn parenthesised_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        self.at += 1;
        let first = self.pattern()?;
        let kind =
            if self.eat(Token::Comma) { PatternKind::Pair(first.into(), self.pattern()?.into()) } else { first.kind };
        self.close(start)?;
        Ok(Pattern { kind, span: self.since(start) })
    }
}
