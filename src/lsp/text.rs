//! Between offsets in a text and the protocol's lines and columns.

use lsp_types::{Position, Range};
use tertium_core::{Sources, Span};

/// What a column counts.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn named(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|encoding| encoding.name() == name)
    }

    fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }

    /// A position past the end of its line, or of the text, means that end. A line ends with CR, LF or both.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let mut rest = text;
        for _ in 0..position.line {
            let Some(end) = rest.find(['\r', '\n']) else { return text.len() };
            rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
        }
        let mut column = 0;
        let line = rest.trim_start_matches(|character| {
            column += self.width(character);
            column <= position.character && !matches!(character, '\r' | '\n')
        });
        text.len() - line.len()
    }

    pub fn range(self, sources: &Sources, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, before) = sources.file(span.file).line_before(offset);
            Position::new(line as u32, before.chars().map(|character| self.width(character)).sum())
        });
        Range { start, end }
    }
}
