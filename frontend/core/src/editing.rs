//! What an editor gives a front end, and what it learns of a program's names, in any language.

use crate::diagnostic::Diagnostic;
use crate::{FileId, Sources, Span, decode};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Stands in a text for the name that is being typed. The checker says what is in scope where it meets this.
pub const CURSOR: &str = "the'cursor'";

/// The one path of a file that has several. The file need not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let by_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(by_folder).unwrap_or_else(|| path.into())
}

/// The cleaned text of each file that an editor has open, by its identity.
#[derive(Clone, Debug, Default)]
pub struct Unsaved(pub FxHashMap<PathBuf, Arc<str>>);

impl Unsaved {
    /// The text of a file, open or not. A pipe or a device is never waited for.
    pub fn read(&self, identity: &Path, path: &Path) -> Result<String, Diagnostic> {
        match self.0.get(identity) {
            Some(text) => Ok(text.to_string()),
            None if path.exists() && !path.is_file() && !path.is_dir() => Ok(String::new()),
            None => decode::read_file(path),
        }
    }
}

/// The texts that a program was read from.
pub struct Files {
    pub sources: Sources,
    /// The identity of each, unless it is built into the compiler.
    pub paths: FxHashMap<FileId, PathBuf>,
}

impl Files {
    pub fn new(sources: Sources, is_built_in: impl Fn(FileId) -> bool) -> Files {
        let own = sources.ids().filter(|&file| !is_built_in(file));
        Files { paths: own.map(|file| (file, identity(sources.file(file).name.as_ref()))).collect(), sources }
    }

    /// Each reading of a file, from the first on.
    pub fn at<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = FileId> + 'a {
        self.sources.ids().filter(move |file| self.paths.get(file).is_some_and(|own| own == path))
    }
}

/// The errors and warnings of a program.
pub struct Diagnosis {
    pub files: Files,
    pub diagnostics: Vec<Diagnostic>,
    /// The sources that were checked before any error put an end to that.
    pub checked: Vec<FileId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Value,
    Function,
    Constructor,
    Exception,
    Type,
    Structure,
    Signature,
    Functor,
    Keyword,
}

/// A name that could be written at the cursor.
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    pub ty: Option<String>,
}

/// A declaration, as a table of contents shows it.
pub struct Heading {
    pub kind: Kind,
    pub name: Span,
    pub whole: Span,
    pub parts: Vec<Heading>,
}

/// What a name is.
pub struct Description {
    pub declaration: String,
    /// Its type at this use, if that is more special.
    pub instance: Option<String>,
}

/// A name in the text. One that is built in has no declaration.
#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    /// The binding that it refers to, or is.
    pub declaration: Option<Span>,
    /// What that stands for: where it is a signature's specification, the binding in the structure.
    pub definition: Option<Span>,
}

impl Mention {
    pub fn is_binding(&self) -> bool {
        self.declaration == Some(self.span)
    }
}

#[derive(Default)]
pub struct Index {
    pub mentions: Vec<Mention>,
    /// Each specification, with a binding that has been matched against it.
    pub matches: Vec<[Span; 2]>,
    pub headings: Vec<Heading>,
}

impl Index {
    /// The number of the mention that holds an offset, or else ends at it.
    pub fn at(&self, file: FileId, offset: u32) -> Option<usize> {
        let touches = |span: Span| span.file == file && (span.start..=span.end).contains(&offset);
        let touching = self.mentions.iter().enumerate().filter(|(_, mention)| touches(mention.span));
        touching.max_by_key(|(_, mention)| mention.span.start).map(|(number, _)| number)
    }

    pub fn implementations(&self, specification: Span) -> impl Iterator<Item = Span> {
        self.matches.iter().filter(move |pair| pair[0] == specification).map(|pair| pair[1])
    }

    pub fn specifications(&self, binding: Span) -> impl Iterator<Item = Span> {
        self.matches.iter().filter(move |pair| pair[1] == binding).map(|pair| pair[0])
    }

    /// The mentions of a binding, with its specifications; or of a specification, and of all that implements it.
    pub fn references(&self, definition: Span) -> impl Iterator<Item = &Mention> {
        let meant: FxHashSet<_> = self.implementations(definition).chain([definition]).collect();
        let specified: FxHashSet<_> = self.specifications(definition).collect();
        self.mentions.iter().filter(move |mention| {
            mention.declaration == Some(definition)
                || mention.definition.is_some_and(|own| meant.contains(&own))
                || specified.contains(&mention.span)
        })
    }
}
