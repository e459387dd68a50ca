//! Type expressions, and the bindings of types.

use super::ast::{DatatypeBinding, Datatypes, Id, LongId, Ty, TyKind, TypeBinding, TypeHead};
use super::parser::{Parsed, Parser};
use super::token::Token;
use crate::symbol::Symbol;
use rustc_hash::FxHashSet;

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Ty> {
        self.nested(|this| {
            let start = this.here();
            let mut from = this.applied_ty()?;
            if this.eat(Token::Id(Symbol::STAR)) {
                let mut parts = this.separated(Token::Id(Symbol::STAR), Self::applied_ty)?;
                parts.insert(0, from);
                from = Ty { kind: TyKind::Tuple(parts), span: this.since(start) };
            }
            if !this.eat(Token::Arrow) {
                return Ok(from);
            }
            Ok(Ty { kind: TyKind::Arrow(Box::new([from, this.ty()?])), span: this.since(start) })
        })
    }

    fn at_type_name(&self) -> bool {
        matches!(self.peek(), Token::Id(_) | Token::LongId) && self.peek() != Token::Id(Symbol::STAR)
    }

    fn applied_ty(&mut self) -> Parsed<Ty> {
        let (start, depth) = (self.here(), self.depth);
        let mut arguments = match self.peek() {
            Token::TyVar(name) => {
                let span = self.advance();
                self.type_variables.push(Id { name, span });
                vec![Ty { kind: TyKind::Var(name), span }]
            }
            Token::LeftBrace => {
                let fields = self.bracketed(Token::RightBrace, |this| {
                    let label = this.label()?;
                    this.expect(Token::Colon)?;
                    Ok((label, this.ty()?))
                })?;
                vec![Ty { kind: TyKind::Record(fields), span: self.since(start) }]
            }
            Token::LeftParen if self.peek_at(1) == Token::RightParen => {
                return self.refuse(start, "`()` is not a type", "the type of `()` is `unit`");
            }
            Token::LeftParen => self.bracketed(Token::RightParen, Self::ty)?,
            _ if self.at_type_name() => Vec::new(),
            _ if self.at_cut() => vec![Ty { kind: TyKind::Con(Vec::new(), self.long_id("a type")?), span: start }],
            _ => return Err(self.expected("a type")),
        };
        while self.at_type_name() {
            self.deepen()?;
            let name = self.long_id("a type")?;
            arguments = vec![Ty { kind: TyKind::Con(arguments, name), span: self.since(start) }];
        }
        self.depth = depth;
        match <[Ty; 1]>::try_from(arguments) {
            Ok([ty]) => Ok(ty),
            Err(_) => self.refuse(
                self.since(start),
                "these type arguments are given to no type",
                "the type of a tuple is written with `*`, as in `int * string`",
            ),
        }
    }

    pub(super) fn type_params(&mut self) -> Parsed<Vec<Id>> {
        let variable = |this: &mut Self| match this.peek() {
            Token::TyVar(name) => Ok(Id { name, span: this.advance() }),
            _ => Err(this.expected("a type variable")),
        };
        match (self.peek(), self.peek_at(1)) {
            (Token::TyVar(_), _) => Ok(vec![variable(self)?]),
            (Token::LeftParen, Token::TyVar(_)) => self.bracketed(Token::RightParen, variable),
            _ => Ok(Vec::new()),
        }
    }

    /// Takes the distinct type variables met since there were `mark` of them.
    pub(super) fn claim_type_variables(&mut self, mark: usize) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        self.type_variables.drain(mark..).filter(|variable| seen.insert(variable.name)).collect()
    }

    /// Parses the right side of a type's binding, whose parameters belong to no value declaration.
    fn under<T>(&mut self, head: &TypeHead, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Token::Equals)?;
        let mark = self.type_variables.len();
        let result = parse(self)?;
        let mut free = self.claim_type_variables(mark);
        free.retain(|variable| head.params.iter().all(|param| param.name != variable.name));
        self.type_variables.extend(free);
        Ok(result)
    }

    pub(super) fn type_head(&mut self) -> Parsed<TypeHead> {
        let params = self.type_params()?;
        if !self.at_type_name() {
            return Err(self.expected("the name of a type"));
        }
        Ok(TypeHead { params, name: self.id("the name of a type")? })
    }

    pub(super) fn type_bindings(&mut self) -> Parsed<Vec<TypeBinding>> {
        self.separated(Token::And, |this| {
            let head = this.type_head()?;
            Ok(TypeBinding { ty: this.under(&head, Self::ty)?, head })
        })
    }

    /// The name of a constructor or an exception that is being declared.
    pub(super) fn constructor_name(&mut self) -> Parsed<Id> {
        self.eat(Token::Op);
        self.id("the name of a constructor")
    }

    pub(super) fn payload(&mut self) -> Parsed<Option<Ty>> {
        self.eat(Token::Of).then(|| self.ty()).transpose()
    }

    pub(super) fn constructor(&mut self) -> Parsed<(Id, Option<Ty>)> {
        Ok((self.constructor_name()?, self.payload()?))
    }

    pub(super) fn datatypes(&mut self) -> Parsed<Datatypes> {
        let bindings = self.separated(Token::And, |this| {
            let head = this.type_head()?;
            let constructors = this.under(&head, |this| this.barred(Self::constructor))?;
            Ok(DatatypeBinding { head, constructors })
        })?;
        let withtype = if self.eat(Token::Withtype) { self.type_bindings()? } else { Vec::new() };
        Ok(Datatypes { bindings, withtype })
    }

    /// `name = datatype other`, if that comes next.
    pub(super) fn replication(&mut self) -> Parsed<Option<(Id, LongId)>> {
        if (self.peek_at(1), self.peek_at(2)) != (Token::Equals, Token::Datatype) {
            return Ok(None);
        }
        let name = self.type_head()?.name;
        self.expect(Token::Equals)?;
        self.expect(Token::Datatype)?;
        Ok(Some((name, self.long_id("the name of a datatype")?)))
    }
}
