//! What Moggi and Sabry, and the slides, leave to indentation: the ends of declarations, statements and arms.
//!
//! A text is read in this way only if it does not parse otherwise, so a program with all its `;`s and `end`s
//! can be indented in any way.

use super::token::Token;
use super::{Parsed, Parser};
use crate::syntax::{Binding, Calculus, Operator, Span, Term, TermKind, TypeExpr};
use tertium_core::diagnostic::Diagnostic;

impl Parser<'_> {
    /// That of the next token, if indentation counts.
    pub(super) fn column(&self) -> Option<usize> {
        Some(self.indentation.as_ref()?.places[self.at].column)
    }

    /// The same, for a token that starts its line.
    pub(super) fn margin(&self) -> Option<usize> {
        self.column().filter(|_| self.indentation.as_ref().is_some_and(|it| it.places[self.at].starts_line))
    }

    fn fence(&self) -> Option<usize> {
        self.indentation.as_ref()?.fence
    }

    /// Whether the next token lies outside the item in hand.
    pub(super) fn is_offside(&self) -> bool {
        self.margin().is_some_and(|margin| Some(margin) <= self.fence())
    }

    /// Reads an item that starts in this column, or something in brackets.
    pub(super) fn fenced<T>(&mut self, fence: Option<usize>, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.fence();
        self.indentation.iter_mut().for_each(|indentation| indentation.fence = fence);
        let parsed = parse(self);
        self.indentation.iter_mut().for_each(|indentation| indentation.fence = outer);
        parsed
    }

    /// Whether a line starts the next statement: under the first, as in Haskell, or under the `do`, as in the paper.
    pub(super) fn starts_statement(&self, keyword: Option<usize>, first: Option<usize>) -> bool {
        let (margin, token) = (self.margin(), self.peek());
        let is_placed = margin == first || (margin >= keyword && !self.is_offside());
        let is_term = token.starts_atom() || token.starts_open_form() || token.starts_prefix_form(self.calculus);
        margin.is_some() && is_placed && is_term
    }

    /// Whether a line starts the next arm, under the first.
    pub(super) fn starts_arm(&self, first: Option<usize>) -> bool {
        self.margin() == first && (self.peek().starts_atom() || *self.peek() == Token::Operator(Operator::Sub))
    }

    /// At the top of a program nothing is bound, so `f x =` cannot start a comparison.
    pub(super) fn starts_definition(&self) -> bool {
        let Token::Name(name) = self.peek() else { return false };
        let names = self.names_ahead();
        let defines = matches!(self.peek_at(names), Token::Operator(Operator::Equal) | Token::Be);
        let declares = names == 1 && [1, 2].iter().all(|&distance| *self.peek_at(distance) == Token::Colon);
        (defines || declares) && !self.constructors.contains(name) && !["fst", "snd"].contains(&&**name)
    }

    /// Definitions without `let`, and then a term. If there is none, the program is the last definition.
    pub(super) fn definitions(&mut self) -> Parsed<Term> {
        let start = self.span();
        if self.indentation.is_none() {
            return Err(Diagnostic::error("a definition needs `let`")
                .label(start, "this is not defined")
                .hint("write `let rec f x = … in …`, and take an argument apart with `case`"));
        }
        let mut bindings = Vec::new();
        while self.starts_definition() {
            self.deepen()?;
            bindings.push(self.fenced(self.column(), Self::definition)?);
            self.eat(Token::Semicolon);
        }
        let body = match bindings.last() {
            Some(Binding { binder, .. }) if *self.peek() == Token::EndOfText => {
                Term::at(TermKind::Var(binder.name.clone()), binder.span)
            }
            _ => self.term()?,
        };
        Ok(self.defined(bindings, body, self.since(start)))
    }

    pub(super) fn defined(&self, bindings: Vec<Binding>, body: Term, span: Span) -> Term {
        match self.calculus {
            Calculus::Pure(_) => {
                bindings.into_iter().rfold(body, |body, binding| Term::at(TermKind::Let(binding, body), span))
            }
            _ => Term::at(TermKind::LetRec(bindings, body), span),
        }
    }

    pub(super) fn definition(&mut self) -> Parsed<Binding> {
        let names = self.names_ahead();
        if names > 1 && *self.peek_at(names - 1) == Token::Name("def".into()) {
            self.at += names - 1;
            return Err(self.expected("`=`").hint("a PDF gives `def =` for `≝`: write `≝`, or `=` alone"));
        }
        if *self.peek_at(1) != Token::Colon {
            return self.binding();
        }
        let declared = self.binder()?;
        let ty = self.signature()?;
        let Binding { binder, value } = self.binding()?;
        if binder.name != declared.name {
            return Err(Diagnostic::error(format!("the type of `{declared}` is not followed by its definition"))
                .label(binder.span, format!("expected `{declared}`"))
                .label(declared.span, "declared here"));
        }
        let span = value.span;
        Ok(Binding { binder, value: Term::at(TermKind::Annotated(value, ty), span) })
    }

    /// `:: Monad m => τ`. There is one monad, so the constraint says nothing.
    fn signature(&mut self) -> Parsed<TypeExpr> {
        self.at += 1;
        self.expect(Token::Colon, "`::`")?;
        if *self.peek() == Token::Name("Monad".into()) && *self.peek_at(2) == Token::FatArrow {
            self.at += 3;
        }
        self.type_expr()
    }
}
