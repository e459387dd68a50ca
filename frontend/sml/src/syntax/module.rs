//! Structures, signatures and functors (section 3 of the Definition, with the derived forms of Appendix A).

use super::ast::{FunctorBinding, Id, Realisation, SigExp, Spec, StrExp, StrExpKind};
use super::declaration::Level;
use super::parser::{Parsed, Parser};
use super::token::Token;
use crate::annotations::Feature;
use crate::symbol::Symbol;
use std::rc::Rc;

/// A signature, and whether it is opaque.
type Constraint = (SigExp, bool);

fn ascribe(structure: StrExp, (signature, opaque): Constraint) -> StrExp {
    let span = structure.span;
    StrExp {
        kind: StrExpKind::Ascribed { structure: Box::new(structure), signature: Box::new(signature), opaque },
        span,
    }
}

impl Parser<'_> {
    fn module_name(&mut self, what: &str) -> Parsed<Id> {
        if !self.text(self.here()).starts_with(|first: char| first.is_ascii_alphabetic()) && !self.at_cut() {
            return Err(self.expected(what));
        }
        self.id(what)
    }

    fn constraint(&mut self) -> Parsed<Option<Constraint>> {
        let opaque = self.eat(Token::Seal);
        (opaque || self.eat(Token::Colon)).then(|| Ok((self.signature()?, opaque))).transpose()
    }

    /// `[: signature] = structure`. A mismatch is reported at `name`.
    fn constrained_body(&mut self, name: Id) -> Parsed<StrExp> {
        let constraint = self.constraint()?;
        self.expect(Token::Equals)?;
        let body = self.structure()?;
        Ok(match constraint {
            Some(constraint) => StrExp { span: name.span, ..ascribe(body, constraint) },
            None => body,
        })
    }

    pub(super) fn structure_binding(&mut self) -> Parsed<(Id, StrExp)> {
        let name = self.module_name("the name of a structure")?;
        Ok((name, self.constrained_body(name)?))
    }

    pub(super) fn signature_binding(&mut self) -> Parsed<(Id, SigExp)> {
        let name = self.module_name("the name of a signature")?;
        self.expect(Token::Equals)?;
        Ok((name, self.signature()?))
    }

    pub(super) fn functor_binding(&mut self) -> Parsed<Rc<FunctorBinding>> {
        let start = self.tokens.position;
        let name = self.module_name("the name of a functor")?;
        let opening = self.here();
        self.expect(Token::LeftParen)?;
        let (parameter, signature) = if matches!(self.peek(), Token::Id(_)) {
            let parameter = self.module_name("the name of a structure")?;
            self.expect(Token::Colon)?;
            (Some(parameter), self.signature()?)
        } else {
            (None, SigExp::Sig(self.specifications()?))
        };
        self.close(Token::RightParen, opening)?;
        let body = self.constrained_body(name)?;
        Ok(Rc::new(FunctorBinding { name, parameter, signature, body, mentions: self.mentions(start) }))
    }

    fn mentions(&mut self, start: usize) -> Vec<Symbol> {
        let lexemes = self.tokens.lexemes[start..self.tokens.position].iter();
        let mut names: Vec<_> = lexemes
            .filter_map(|lexeme| match lexeme.token {
                Token::Id(name) => Some(name),
                Token::LongId => {
                    self.tokens.text[lexeme.start as usize..].split('.').next().map(|first| self.symbols.intern(first))
                }
                _ => None,
            })
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn structure(&mut self) -> Parsed<StrExp> {
        self.nested(|this| {
            let start = this.here();
            let mut structure =
                StrExp { kind: this.with_own_fixities(Self::atomic_structure)?, span: this.since(start) };
            while let Some(constraint) = this.constraint()? {
                this.deepen()?;
                structure = ascribe(structure, constraint);
            }
            Ok(structure)
        })
    }

    fn atomic_structure(&mut self) -> Parsed<StrExpKind> {
        let start = self.here();
        if self.eat(Token::Struct) {
            let decs = self.declarations(Level::Structure)?;
            self.close(Token::End, start)?;
            return Ok(StrExpKind::Struct(decs));
        }
        if self.eat(Token::Let) {
            let decs = self.declarations(Level::Structure)?;
            self.close(Token::In, start)?;
            let body = self.structure()?;
            self.close(Token::End, start)?;
            return Ok(StrExpKind::Let(decs, Box::new(body)));
        }
        if self.peek_at(1) != Token::LeftParen {
            return Ok(StrExpKind::Id(self.long_id("a structure")?));
        }
        let functor = self.id("a structure")?;
        let opening = self.advance();
        let argument = if self.level().is_some() || matches!(self.peek(), Token::RightParen | Token::Semicolon) {
            StrExp { kind: StrExpKind::Struct(self.declarations(Level::Structure)?), span: functor.span }
        } else {
            self.structure()?
        };
        self.close(Token::RightParen, opening)?;
        Ok(StrExpKind::Apply(functor, Box::new(argument)))
    }

    fn signature(&mut self) -> Parsed<SigExp> {
        let start = self.here();
        let signature = if self.eat(Token::Sig) {
            let specs = self.nested(Self::specifications)?;
            self.close(Token::End, start)?;
            SigExp::Sig(specs)
        } else {
            SigExp::Id(self.module_name("a signature")?)
        };
        self.nested(|this| this.realised(signature))
    }

    /// Whether the next token is `keyword`, with `A =` after it.
    fn at_structure_realisation(&self, keyword: Token) -> bool {
        matches!(self.peek_at(1), Token::Id(_) | Token::LongId)
            && (self.peek(), self.peek_at(2)) == (keyword, Token::Equals)
            && self.tokens.annotations.allows(Feature::WhereStructure)
    }

    /// A signature with the `where` clauses after it.
    fn realised(&mut self, signature: SigExp) -> Parsed<SigExp> {
        let mut signature = self.with_types(signature)?;
        let mut is_chained = false;
        while self.at_structure_realisation(Token::Where) || is_chained && self.at_structure_realisation(Token::And) {
            self.deepen()?;
            self.advance();
            let specified = self.long_id("the name of a structure")?;
            self.expect(Token::Equals)?;
            let names = [specified, self.long_id("the name of a structure")?];
            signature = self.with_types(SigExp::WhereStructure(Box::new(signature), names))?;
            is_chained = matches!(signature, SigExp::WhereStructure(..));
        }
        Ok(signature)
    }

    fn with_types(&mut self, signature: SigExp) -> Parsed<SigExp> {
        let mut realisations = Vec::new();
        while !self.at_structure_realisation(Token::Where) && self.eat(Token::Where)
            || (!realisations.is_empty() && self.peek_at(1) == Token::Type && self.eat(Token::And))
        {
            self.expect(Token::Type)?;
            let (params, name) = (self.type_params()?, self.long_id("the name of a type")?);
            self.expect(Token::Equals)?;
            realisations.push(Realisation { params, name, ty: self.ty()? });
        }
        Ok(if realisations.is_empty() { signature } else { SigExp::Where(Box::new(signature), realisations) })
    }

    fn specifications(&mut self) -> Parsed<Vec<Spec>> {
        use Token::*;
        let mut specs = Vec::new();
        loop {
            let keyword = self.peek();
            match keyword {
                Semicolon | Val | Type | Eqtype | Datatype | Exception | Structure | Include | Sharing => {
                    self.advance()
                }
                Fun => {
                    return self.refuse(self.here(), "a signature has no `fun`", "specify a function as `val f : ty`");
                }
                _ => return Ok(specs),
            };
            match keyword {
                Semicolon => {}
                Include => self.includes(&mut specs)?,
                _ => specs.push(self.specification(keyword)?),
            }
        }
    }

    fn includes(&mut self, specs: &mut Vec<Spec>) -> Parsed<()> {
        let start = self.here();
        let first = self.signature()?;
        let named = matches!(first, SigExp::Id(_));
        specs.push(Spec::Include(first, self.since(start)));
        while named && let Token::Id(name) = self.peek() {
            let span = self.advance();
            specs.push(Spec::Include(SigExp::Id(Id { name, span }), span));
        }
        Ok(())
    }

    fn specification(&mut self, keyword: Token) -> Parsed<Spec> {
        Ok(match keyword {
            Token::Val => Spec::Val(self.separated(Token::And, |this| {
                this.eat(Token::Op);
                let name = this.id("the name of a value")?;
                this.expect(Token::Colon)?;
                let mark = this.type_variables.len();
                let ty = this.ty()?;
                Ok((name, this.claim_type_variables(mark), ty))
            })?),
            Token::Type | Token::Eqtype => {
                let equality = keyword == Token::Eqtype;
                let descriptions = self.separated(Token::And, |this| {
                    Ok((this.type_head()?, (!equality && this.eat(Token::Equals)).then(|| this.ty()).transpose()?))
                })?;
                Spec::Type { equality, descriptions }
            }
            Token::Datatype => match self.replication()? {
                Some((name, original)) => Spec::Replication(name, original),
                None => {
                    let datatypes = self.datatypes()?;
                    if let Some(binding) = datatypes.withtype.first() {
                        self.require(Feature::SigWithtype, "`withtype` in signatures", binding.head.name.span);
                    }
                    Spec::Datatype(datatypes)
                }
            },
            Token::Exception => Spec::Exception(self.separated(Token::And, Self::constructor)?),
            Token::Structure => Spec::Structure(self.separated(Token::And, |this| {
                let name = this.module_name("the name of a structure")?;
                this.expect(Token::Colon)?;
                Ok((name, this.signature()?))
            })?),
            _ => {
                let types = self.eat(Token::Type);
                let names = self.separated(Token::Equals, |this| this.long_id("a name"))?;
                if names.len() < 2 {
                    return Err(self.expected("`=`"));
                }
                if types { Spec::ShareTypes(names) } else { Spec::ShareStructures(names) }
            }
        })
    }
}
