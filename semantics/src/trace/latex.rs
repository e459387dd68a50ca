//! A trace as LaTeX: a sequence of states with an arrow for each rule, or a derivation.

use super::Trace;
use super::tree::{self, rule_name};
use crate::outcome::Outcome;
use crate::record::{Entry, Kind};
use tertium_terms::layout::{Layout, latex};

/// What a rule's name and its arrow take of the width.
const RULE_COLUMNS: usize = 16;

type Row = (String, String);

impl Trace {
    pub fn to_latex(&self, width: usize) -> String {
        let width = width.saturating_sub(RULE_COLUMNS).max(RULE_COLUMNS);
        let is_derivation = self.entries.first().is_some_and(|entry| entry.kind == Kind::Judgement);
        let (trees, mut rows) = match is_derivation {
            true => (tree::displays(&self.entries, self.calculus, width), Vec::new()),
            false => (String::new(), self.sequence(width)),
        };
        if matches!(self.outcome, Outcome::Diverges | Outcome::OutOfFuel) {
            rows.push((String::new(), latex::text(&format!("({})", self.outcome))));
        }
        for (index, definition) in self.definitions.iter().enumerate() {
            let label = if index == 0 { latex::text("where ") } else { String::new() };
            self.push_lines(&mut rows, label, definition, width);
        }
        format!("{trees}{}% outcome: {}\n", latex::display(&rows), self.outcome.to_string().replace('\n', " "))
    }

    fn sequence(&self, width: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        // The last state that was shown, unless it ended its sequence.
        let mut previous: Option<(usize, &Entry)> = None;
        for (position, entry) in self.entries.iter().enumerate() {
            if let Some(count) = self.elided_at(position) {
                let label = previous.take().map(|(_, from)| self.arrow(from, false)).unwrap_or_default();
                rows.push((label, format!(r"\ldots\quad{}", latex::text(&format!("({count} more)")))));
            }
            let Some(layout) = &entry.layout else { continue };
            if entry.kind == Kind::Aside {
                self.push_lines(&mut rows, format!(r"{}:\quad", rule_name(entry.rule)), layout, width);
                continue;
            }
            let label = previous.map(|(at, from)| self.arrow(from, at + 1 < position)).unwrap_or_default();
            self.push_lines(&mut rows, label, layout, width);
            previous = (entry.kind == Kind::Step).then_some((position, entry));
        }
        rows
    }

    /// The rule that applies to a state and its arrow, with a star if other steps follow before the next state.
    fn arrow(&self, from: &Entry, has_star: bool) -> String {
        let arrow = Layout::default().fixed(from.notation.arrow).latex_lines(self.calculus, RULE_COLUMNS).concat();
        format!(r"{}\;{arrow}{}{{}}", rule_name(from.rule), if has_star { "^*" } else { "" })
    }

    fn push_lines(&self, rows: &mut Vec<Row>, mut label: String, layout: &Layout, width: usize) {
        rows.extend(
            layout.latex_lines(self.calculus, width).into_iter().map(|line| (std::mem::take(&mut label), line)),
        );
    }
}
