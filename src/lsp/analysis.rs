//! The questions that both front ends answer, whatever the language.

use crate::pipeline::Language;
use std::path::{Path, PathBuf};
use tertium_core::editing::{CURSOR, Completion, Description, Diagnosis, Files, Index, Mention, Unsaved};
use tertium_core::{FileId, Sources, Span};
use tertium_terms::syntax::Calculus;

/// The file from which a program is read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Root {
    Sml(PathBuf),
    Term(PathBuf),
}

impl Root {
    pub fn new(path: &Path, language: Language) -> Root {
        if language == Language::Sml { Root::Sml(path.into()) } else { Root::Term(path.into()) }
    }

    pub fn path(&self) -> &Path {
        let (Root::Sml(path) | Root::Term(path)) = self;
        path
    }
}

/// The front ends, with the texts as they are now.
pub struct Front {
    pub sml: tertium_sml::Options,
    pub calculus: Calculus,
}

enum Meanings {
    Sml(Box<tertium_sml::editing::Meanings>),
    Term(Box<tertium_terms::editing::Meanings>),
}

/// What each name in a program means.
pub struct Names {
    pub files: Files,
    pub index: Index,
    meanings: Option<Meanings>,
}

impl Front {
    fn unsaved(&mut self) -> &mut Unsaved {
        self.sml.unsaved.get_or_insert_default()
    }

    fn term(&self, path: &Path) -> (Files, FileId) {
        let text = self.sml.unsaved.as_ref().and_then(|unsaved| unsaved.read(path, path).ok());
        let mut sources = Sources::default();
        let file = sources.add(path.display().to_string(), text.unwrap_or_default());
        (Files { sources, paths: [(file, path.into())].into_iter().collect() }, file)
    }

    pub fn diagnose(&self, root: &Root) -> Diagnosis {
        let Root::Term(path) = root else { return tertium_sml::editing::diagnose(self.sml.clone(), root.path()) };
        let (files, file) = self.term(path);
        let text = &files.sources.file(file).text;
        let diagnostics = match tertium_terms::parse(file, text, self.calculus) {
            Ok(program) => tertium_terms::check(&program).diagnostics,
            Err(first) => tertium_terms::all_errors(file, text, self.calculus, first),
        };
        Diagnosis { files, diagnostics, checked: vec![file] }
    }

    pub fn names(&self, root: &Root) -> Names {
        let Root::Term(path) = root else {
            let (files, index, meanings) = tertium_sml::editing::index(self.sml.clone(), root.path());
            return Names { files, index, meanings: Some(Meanings::Sml(meanings.into())) };
        };
        let (files, file) = self.term(path);
        let (index, meanings) =
            tertium_terms::editing::index(file, &files.sources.file(file).text, self.calculus).unzip();
        Names { files, index: index.unwrap_or_default(), meanings: meanings.map(|it| Meanings::Term(it.into())) }
    }

    /// What can be written in place of the name around an offset in the text of the file at `path`.
    pub fn complete(mut self, root: &Root, path: &Path, text: &str, offset: usize) -> Option<Vec<Completion>> {
        let is_term = matches!(root, Root::Term(_));
        let in_name = |c: char| c.is_alphanumeric() && !(is_term && matches!(c, 'λ' | 'μ')) || matches!(c, '_' | '\'');
        let (before, after) = (text[..offset].trim_end_matches(in_name), text[offset..].trim_start_matches(in_name));
        if text[before.len()..offset].starts_with(|first: char| first.is_ascii_digit() || first == '\'') {
            return None;
        }
        let marked = format!("{before}{CURSOR}{after}");
        if is_term {
            return tertium_terms::editing::complete(FileId::from_u32(0), &marked, self.calculus);
        }
        let qualifiers = &before[before.trim_end_matches(|c| in_name(c) || c == '.').len()..];
        let structures: Vec<_> = qualifiers.split_terminator('.').collect();
        self.unsaved().0.insert(path.into(), marked.into());
        let alone = || tertium_sml::editing::complete(self.sml.clone(), path, &structures);
        let in_project = tertium_sml::editing::complete(self.sml.clone(), root.path(), &structures);
        in_project.or_else(|| (root.path() != path).then(alone)?)
    }
}

impl Names {
    /// The first reading of a file in which any name was found.
    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.files.at(path).find(|&file| self.index.mentions.iter().any(|mention| mention.span.file == file))
    }

    /// As a block of Markdown names it.
    pub fn language(&self) -> &'static str {
        if matches!(self.meanings, Some(Meanings::Sml(_))) { "sml" } else { "lam" }
    }

    pub fn describe(&mut self, mention: usize) -> Option<Description> {
        match self.meanings.as_mut()? {
            Meanings::Sml(meanings) => meanings.describe(mention),
            Meanings::Term(meanings) => Some(meanings.describe(mention)),
        }
    }

    /// The mentions of what is defined at a place, in every reading of its file.
    pub fn references(&self, definition: Span) -> Vec<&Mention> {
        let readings = match self.files.paths.get(&definition.file) {
            Some(path) => self.files.at(path).collect(),
            None => vec![definition.file],
        };
        readings.into_iter().flat_map(|file| self.index.references(Span { file, ..definition })).collect()
    }
}
