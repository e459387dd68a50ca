//! Chooses where lines break, by Wadler's algorithm in the `pretty` crate.

use super::item::{INDENT, Item, Word};
use pretty::{Arena, DocAllocator, Render, RenderAnnotated};

/// A line may also break after this many brackets in a row.
const BRACKETS_TOGETHER: usize = 8;

#[derive(Default)]
pub(super) struct Line {
    pub indent: usize,
    pub words: Vec<Word>,
}

pub(super) fn break_lines(items: &[Item], width: usize) -> Vec<Line> {
    let arena = Arena::new();
    let (mut document, mut outer) = (arena.nil(), Vec::new());
    let (mut margin, mut brackets) = (0, 0);
    for item in items {
        match item {
            Item::Word(word) => {
                brackets = if matches!(word, Word::Fixed("(" | ")" | "⟩")) { brackets + 1 } else { 0 };
                if brackets > BRACKETS_TOGETHER {
                    document += arena.softline_();
                    brackets = 1;
                }
                document += arena.text(word.to_string()).annotate(word.clone());
            }
            Item::Gap => document += arena.line(),
            Item::IndentedGap => document += arena.line() + arena.text(" ".repeat(INDENT)).flat_alt(arena.nil()),
            Item::TightGap => document += arena.line_(),
            Item::Newline => document += arena.hardline(),
            Item::Open { indent } => {
                // However deep a term is, half of each line is left for it.
                let indent = (*indent).min(width / 2 - margin);
                margin += indent;
                outer.push((std::mem::replace(&mut document, arena.nil()), indent));
            }
            Item::Close => {
                let (before, indent) = outer.pop().expect("groups are balanced");
                margin -= indent;
                document = before + document.nest(indent as isize).group();
            }
        }
    }
    let mut collector = Collector::default();
    _ = document.group().render_raw(width, &mut collector);
    collector.finished.push(collector.line);
    collector.finished
}

/// Takes the words from the annotations, and only the white space from the text.
#[derive(Default)]
struct Collector {
    finished: Vec<Line>,
    line: Line,
    in_word: bool,
}

impl Render for Collector {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        match text {
            _ if self.in_word => {}
            "\n" => self.finished.push(std::mem::take(&mut self.line)),
            spaces if self.line.words.is_empty() => self.line.indent += spaces.len(),
            _ => self.line.words.push(Word::Fixed(" ")),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, Word> for Collector {
    fn push_annotation(&mut self, word: &Word) -> Result<(), ()> {
        self.line.words.push(word.clone());
        self.in_word = true;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.in_word = false;
        Ok(())
    }
}
