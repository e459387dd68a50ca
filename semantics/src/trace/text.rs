//! A trace as text: a column of rules, each beside the state to which it applies or the judgement that it concludes.

use super::Trace;
use crate::outcome::Outcome;
use crate::record::Kind;
use tertium_terms::layout::{INDENT, Layout};

/// After so many levels of premises, indentation starts again, and each line says how deep it is.
const LEVELS_INDENTED: usize = 12;

const NARROWEST_TERM: usize = 20;

fn words(text: &str) -> Layout {
    let mut layout = Layout::default();
    for (index, word) in text.split(' ').enumerate() {
        if index > 0 {
            layout.soft_gap();
        }
        layout.name(word);
    }
    layout
}

impl Trace {
    pub fn to_text(&self, width: usize, colour: bool) -> String {
        let shown = || self.entries.iter().filter(|entry| entry.layout.is_some());
        let rule_width = shown().map(|entry| entry.rule.chars().count()).fold("outcome".len(), usize::max);
        let deepest = shown().map(|entry| entry.level).max().filter(|&level| level >= LEVELS_INDENTED);
        let level_width = deepest.map_or(0, |level| level.to_string().len() + 1);
        let mut text = String::new();
        let mut write = |rule: &str, level: Option<usize>, layout: &Layout| {
            let number = level.filter(|_| deepest.is_some()).map(|level| level.to_string()).unwrap_or_default();
            let indent = " ".repeat(level.unwrap_or(0) % LEVELS_INDENTED * INDENT);
            let mut margin = format!("{rule:rule_width$}{number:>level_width$}  {indent}");
            let columns = margin.chars().count();
            for line in layout.text_lines(width.saturating_sub(columns).max(NARROWEST_TERM), colour) {
                text.extend([&margin, &line, "\n"]);
                margin = " ".repeat(columns);
            }
        };
        for (position, entry) in self.entries.iter().enumerate() {
            if let Some(count) = self.elided_at(position) {
                write("⋮", None, &words(&format!("{count} more, which --all shows")));
            }
            if let Some(layout) = &entry.layout {
                write(entry.rule, Some(entry.level + usize::from(entry.kind == Kind::Aside)), layout);
            }
        }
        for (index, definition) in self.definitions.iter().enumerate() {
            write(if index == 0 { "where" } else { "" }, None, definition);
        }
        let hint = if self.outcome == Outcome::OutOfFuel { "; --fuel gives more" } else { "" };
        write("outcome", None, &words(&format!("{}{hint}", self.outcome)));
        text
    }
}
