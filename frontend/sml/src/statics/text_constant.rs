//! Character and string constants, which stand for wide ones too.

use super::Elaborator;
use crate::syntax::Literal;
use crate::types::{Class, Ty, TyCon};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// The only ways to the type of wide characters.
const WIDE_STRUCTURES: [&str; 9] = [
    "WideChar",
    "WideCharArray",
    "WideCharArray2",
    "WideCharArraySlice",
    "WideCharVector",
    "WideCharVectorSlice",
    "WideString",
    "WideSubstring",
    "WideText",
];

impl Elaborator {
    /// Until one of those is named, a constant has its plain type at once, which makes for plainer messages.
    pub(super) fn text_constant(&mut self, literal: &Literal, span: Span) -> Ty {
        let is_overloaded = WIDE_STRUCTURES.iter().any(|name| self.symbols.has(name));
        let character = if is_overloaded { self.types.overloaded(Class::CHAR) } else { Ty::CHAR };
        if matches!(literal, Literal::Char(256..) | Literal::WideString(_)) {
            self.place.constants.push((literal.clone(), character, span));
        }
        match literal {
            Literal::Char(_) => character,
            _ if is_overloaded => self.types.con(TyCon::VECTOR, &[character]),
            _ => Ty::STRING,
        }
    }

    pub(super) fn refuse_wide_escape(&mut self, span: Span) {
        self.report(|_| {
            Diagnostic::error("this constant has an escape above 255")
                .label(span, "it is neither a `WideChar.char` nor a `WideString.string`")
                .hint("a string holds bytes: write the character itself, and it is kept as UTF-8")
        });
    }
}
