//! Shows a diagnostic with the source that it is about.

use crate::diagnostic::{Diagnostic, Label, Severity};
use crate::{FileId, Sources};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

const LONGEST_MESSAGE: usize = 4000;

/// The text has no last newline, and no control characters but newlines and those of its colours.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut files: Vec<FileId> = Vec::new();
    for label in &diagnostic.labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }
    let group = Group::with_title(level.primary_title(message(&diagnostic.message)))
        .elements(files.into_iter().map(|file| snippet(sources, file, &diagnostic.labels)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(message(note))))
        .elements(diagnostic.hint.iter().map(|hint| Level::HELP.with_name("hint").message(message(hint))));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The text with each control character other than a newline written as an escape.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && character != '\n' {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

fn message(text: &str) -> String {
    match text.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// The lines of one file from its first label to its last.
fn snippet<'a>(sources: &Sources, id: FileId, labels: &[Label]) -> Snippet<'a, Annotation<'a>> {
    let file = sources.file(id);
    let text = &*file.text;
    let range = |label: &Label| {
        // What is missing at the end of a file is shown on its last line.
        let last = text.strip_suffix('\n').unwrap_or(text).len();
        let start = text.floor_char_boundary(last.min(label.span.start as usize));
        start..text.ceil_char_boundary(last.min(label.span.end as usize)).max(start)
    };
    let own = || labels.iter().enumerate().filter(|(_, label)| label.span.file == id);
    let first = own().map(|(_, label)| range(label).start).min().unwrap_or(0);
    let last = own().map(|(_, label)| range(label).end).max().unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[last..].find('\n').map_or(text.len(), |newline| last + newline + 1);
    let annotations = own().map(|(index, label)| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = range(label);
        let text = (!label.message.is_empty()).then(|| message(&label.message));
        kind.span(range.start - start..range.end - start).label(text)
    });
    // The renderer has pictures for the controls of ASCII only. This stand-in is as long as the others in UTF-8.
    let lines = text[start..end].replace(|character: char| character.is_control() && !character.is_ascii(), "¿");
    let (line, _) = file.line_and_column(start as u32);
    Snippet::source(lines).path(printable(&file.name)).line_start(line).annotations(annotations)
}
