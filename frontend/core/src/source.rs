//! Source files and positions in them.

use cranelift_entity::{PrimaryMap, entity_impl};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);
entity_impl!(FileId, "file");

/// A range of bytes in a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }
}

pub struct SourceFile {
    pub name: String,
    pub text: Arc<str>,
    /// Whether it comes with the compiler, and so is left out of backtraces.
    pub is_library: bool,
    index: std::sync::OnceLock<Index>,
}

/// Offsets in a text, by which a position is found in logarithmic time however long its line is.
struct Index {
    line_starts: Vec<u32>,
    /// The bytes of a character after its first.
    continuations: Vec<u32>,
}

impl SourceFile {
    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index {
            line_starts: std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect(),
            continuations: (0..self.text.len() as u32).filter(|&at| !self.text.is_char_boundary(at as usize)).collect(),
        })
    }

    /// The line of a byte, counted from 0, and the text before it in that line.
    pub fn line_before(&self, offset: u32) -> (usize, &str) {
        let starts = &self.index().line_starts;
        let line = starts.partition_point(|&start| start <= offset) - 1;
        (line, &self.text[starts[line] as usize..self.text.floor_char_boundary(offset as usize)])
    }

    /// The line and column of a byte, both counted from 1.
    pub fn line_and_column(&self, offset: u32) -> (usize, usize) {
        let Index { line_starts, continuations } = self.index();
        let characters_before = |offset: u32| offset as usize - continuations.partition_point(|&at| at < offset);
        let line = line_starts.partition_point(|&start| start <= offset);
        (line, characters_before(offset) - characters_before(line_starts[line - 1]) + 1)
    }
}

#[derive(Clone, Default)]
pub struct Sources {
    files: PrimaryMap<FileId, Arc<SourceFile>>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<Arc<str>>) -> FileId {
        self.add_file(name.into(), text.into(), false)
    }

    pub fn add_file(&mut self, name: String, text: Arc<str>, is_library: bool) -> FileId {
        self.files.push(Arc::new(SourceFile { name, text, is_library, index: Default::default() }))
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> {
        self.files.keys()
    }

    /// The file that was added last.
    pub fn last(&self) -> Option<FileId> {
        self.files.keys().next_back()
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file]
    }

    /// The file, for what outlives these sources.
    pub fn shared(&self, file: FileId) -> Arc<SourceFile> {
        self.files[file].clone()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.values().map(|file| &*file.name)
    }

    /// `FILE:LINE:COLUMN` of the span's start.
    pub fn position(&self, span: Span) -> String {
        let file = self.file(span.file);
        let (line, column) = file.line_and_column(span.start);
        format!("{}:{line}:{column}", file.name)
    }
}
