//! Errors and warnings, apart from the compilation that found them.

use crate::pipeline::Compilation;
use std::fmt;
use tertium_core::render::render;
use tertium_core::{Sources, diagnostic as core};

/// An error or a warning. It displays as the command line shows it, with the source and without colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the compilation.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The first label is the place of the fault, and the others explain it. A file that cannot be read has none.
    pub labels: Vec<Label>,
    /// More about the fault.
    pub notes: Vec<String>,
    /// How to put it right.
    pub hint: Option<String>,
    rendered: String,
}

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is refused.
    Error,
    /// The program can run.
    Warning,
}

/// A stretch of source, with a remark on it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The name of the source.
    pub file: String,
    /// The first character.
    pub start: Position,
    /// Just after the last character.
    pub end: Position,
    /// The remark, which may be empty.
    pub message: String,
}

/// A place in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in Unicode scalar values.
    pub column: usize,
}

impl Diagnostic {
    pub(crate) fn all_of(compilation: &Compilation) -> Vec<Diagnostic> {
        compilation.diagnostics.iter().map(|diagnostic| Diagnostic::new(diagnostic, &compilation.sources)).collect()
    }

    fn new(diagnostic: &core::Diagnostic, sources: &Sources) -> Diagnostic {
        let label = |label: &core::Label| {
            let file = sources.file(label.span.file);
            let [start, end] = [label.span.start, label.span.end].map(|offset| {
                let (line, column) = file.line_and_column(offset);
                Position { line, column }
            });
            Label { file: file.name.clone(), start, end, message: label.message.clone() }
        };
        Diagnostic {
            severity: match diagnostic.severity {
                core::Severity::Error => Severity::Error,
                core::Severity::Warning => Severity::Warning,
            },
            message: diagnostic.message.clone(),
            labels: diagnostic.labels.iter().map(label).collect(),
            notes: diagnostic.notes.clone(),
            hint: diagnostic.hint.clone(),
            rendered: render(diagnostic, sources, false),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}
