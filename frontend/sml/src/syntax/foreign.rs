//! The expressions that start with `_`: MLton's for C, and those that only the libraries can write.

use super::Literal;
use super::ast::{CForm, ExpKind, External, Id};
use super::parser::{Parsed, Parser};
use super::token::Token;
use crate::annotations::Feature;
use crate::symbol::Symbol;

/// Each keyword with the attributes that it takes.
const C_FORMS: [(&str, CForm, &[&str]); 4] = [
    ("address", CForm::Address, &["external", "private", "public"]),
    ("export", CForm::Export, &["cdecl", "private", "public", "stdcall"]),
    (
        "import",
        CForm::Import { reentrant: false },
        &["cdecl", "external", "impure", "private", "public", "pure", "reentrant", "stdcall"],
    ),
    ("symbol", CForm::Symbol { allocated: false }, &["alloc", "external", "private", "public"]),
];

fn is_c_name(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

impl Parser<'_> {
    fn c_form(&self) -> Option<(CForm, &'static [&'static str])> {
        let (Token::Underscore, Token::Id(name)) = (self.peek(), self.peek_at(1)) else { return None };
        let is_one_word = self.tokens.lexemes[self.tokens.position + 1].start == self.here().end;
        C_FORMS.iter().find(|form| is_one_word && form.0 == &self.symbols[name]).map(|form| (form.1, form.2))
    }

    pub(super) fn at_c_expression(&self) -> bool {
        self.c_form().is_some()
    }

    /// `_keyword "name" attributes : type;`, where some forms take `*` for the name.
    pub(super) fn c_expression(&mut self) -> Parsed<ExpKind> {
        let Some((mut form, attributes)) = self.c_form() else { return Err(self.expected("an expression")) };
        let keyword = self.advance().to(self.advance());
        self.require(Feature::Ffi, &format!("`{}`", self.text(keyword)), keyword);
        let is_dynamic =
            matches!(form, CForm::Import { .. } | CForm::Symbol { .. }) && self.eat(Token::Id(Symbol::STAR));
        let name = if is_dynamic { None } else { Some(self.quoted_name()?) };
        if let Some(name) = name.filter(|name| !is_c_name(&self.symbols[name.name])) {
            return self.refuse(name.span, "this is not a name in C", "such a name has only letters, digits and `_`");
        }
        while let Token::Id(attribute) = self.peek() {
            match (&self.symbols[attribute], &mut form) {
                (unknown, _) if !attributes.contains(&unknown) => {
                    let message = format!("`{unknown}` is not an attribute of `{}`", self.text(keyword));
                    return self.refuse(self.here(), message, format!("its attributes are {}", attributes.join(", ")));
                }
                ("reentrant", CForm::Import { reentrant: flag }) | ("alloc", CForm::Symbol { allocated: flag }) => {
                    *flag = true
                }
                _ => {}
            }
            self.advance();
        }
        self.expect(Token::Colon)?;
        let ty = self.ty()?;
        self.close(Token::Semicolon, keyword)?;
        Ok(ExpKind::C(form, name.map(|name| name.name), Box::new(ty)))
    }

    fn quoted_name(&mut self) -> Parsed<Id> {
        if let Token::Constant(index) = self.peek()
            && let Literal::String(name) = &self.tokens.constants[index as usize]
        {
            return Ok(Id { name: self.symbols.intern(&String::from_utf8_lossy(name)), span: self.advance() });
        }
        Err(self.expected("a string"))
    }

    pub(super) fn external(&mut self) -> Parsed<ExpKind> {
        self.advance();
        let external = match self.text(self.here()) {
            "prim" => External::Primitive,
            "foreign" => External::Foreign { pure: false },
            "pure_foreign" => External::Foreign { pure: true },
            _ => return Err(self.expected("`prim`, `foreign` or `pure_foreign`")),
        };
        self.advance();
        let name = self.quoted_name()?;
        self.expect(Token::Colon)?;
        Ok(ExpKind::External(external, name, Box::new(self.ty()?)))
    }
}
