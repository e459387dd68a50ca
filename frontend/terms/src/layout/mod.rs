//! Syntax as words with the places where a line may break, to be written as text or as LaTeX.

mod item;
pub mod latex;
mod lines;
mod terms;

pub use item::INDENT;

use crate::syntax::Name;
use item::{Item, Word};
use std::fmt;

/// On a terminal, a marked part is underlined and in colour.
const START_COLOUR: &str = "\x1b[4;33m";
const END_COLOUR: &str = "\x1b[0m";

/// `Display` writes it on one line, apart from its [`newline`](Self::newline)s.
#[derive(Clone, Default)]
pub struct Layout {
    items: Vec<Item>,
}

impl Layout {
    fn word(&mut self, word: Word) -> &mut Self {
        self.items.push(Item::Word(word));
        self
    }

    /// Keywords, symbols and spaces.
    pub fn fixed(&mut self, text: &'static str) -> &mut Self {
        if text.is_empty() { self } else { self.word(Word::Fixed(text)) }
    }

    /// Any text at all: it never acts as LaTeX.
    pub fn name(&mut self, name: impl Into<Name>) -> &mut Self {
        self.word(Word::Name(name.into()))
    }

    pub fn number(&mut self, number: i64) -> &mut Self {
        self.word(Word::Number(number))
    }

    /// A space if the innermost group fits on its line, and otherwise a new line.
    pub fn gap(&mut self) -> &mut Self {
        self.items.push(Item::Gap);
        self
    }

    /// A space if the next word fits on the line.
    pub fn soft_gap(&mut self) -> &mut Self {
        self.group(0, |out| _ = out.gap())
    }

    /// A gap that is nothing at all unless the line breaks.
    pub fn tight_gap(&mut self) -> &mut Self {
        self.items.push(Item::TightGap);
        self
    }

    /// A gap that indents only the line that it starts.
    fn indented_gap(&mut self) -> &mut Self {
        self.items.push(Item::IndentedGap);
        self
    }

    pub fn newline(&mut self) -> &mut Self {
        self.items.push(Item::Newline);
        self
    }

    pub fn group(&mut self, indent: usize, fill: impl FnOnce(&mut Self)) -> &mut Self {
        self.items.push(Item::Open { indent });
        fill(self);
        self.items.push(Item::Close);
        self
    }

    /// Points something out: between `«` and `»` in plain text, and otherwise underlined.
    pub fn marked(&mut self, fill: impl FnOnce(&mut Self)) -> &mut Self {
        fill(self.word(Word::StartMark));
        self.word(Word::EndMark)
    }

    pub fn append(&mut self, other: Layout) -> &mut Self {
        self.items.extend(other.items);
        self
    }

    /// Lines of at most `width` columns, unless a name is too long for that.
    pub fn text_lines(&self, width: usize, colour: bool) -> Vec<String> {
        let mut is_marked = false;
        let write = |line: lines::Line| {
            let mut text = " ".repeat(line.indent);
            text += if is_marked { START_COLOUR } else { "" };
            for word in line.words {
                match word {
                    Word::StartMark | Word::EndMark if colour => {
                        is_marked = word == Word::StartMark;
                        text += if is_marked { START_COLOUR } else { END_COLOUR };
                    }
                    _ => text += &word.to_string(),
                }
            }
            text + if is_marked { END_COLOUR } else { "" }
        };
        lines::break_lines(&self.items, width).into_iter().map(write).collect()
    }

    /// Plain text, with a newline at its end.
    pub fn to_text(&self, width: usize) -> String {
        self.text_lines(width, false).join("\n") + "\n"
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Word::Fixed(text) => f.write_str(text),
            Word::Name(name) => f.write_str(name),
            Word::Number(number) => write!(f, "{number}"),
            Word::Be => f.write_str("="),
            Word::StartMark => f.write_str("«"),
            Word::EndMark => f.write_str("»"),
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.items.iter().try_for_each(|item| match item {
            Item::Word(word) => word.fmt(f),
            Item::Gap | Item::IndentedGap => f.write_str(" "),
            Item::Newline => f.write_str("\n"),
            Item::TightGap | Item::Open { .. } | Item::Close => Ok(()),
        })
    }
}
