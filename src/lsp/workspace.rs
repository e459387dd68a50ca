//! What the server knows between messages, and the notifications that change it.

use super::analysis::{Front, Names, Root};
use super::client::Client;
use super::documents::{Document, Documents};
use super::projects::Projects;
use super::stamps::Stamps;
use crate::pipeline::{Language, Settings};
use lsp_types::notification::{DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument};
use lsp_types::notification::{DidOpenTextDocument, DidSaveTextDocument, Notification};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location};
use serde_json::{Value, from_value};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use tertium_core::Span;
use tertium_core::editing::Files;
use tertium_sml::editing::is_project;

pub struct Workspace {
    settings: Settings,
    pub client: Client,
    pub documents: Documents,
    projects: Projects,
    /// Made at the first question after an edit, so that diagnostics do not wait for them.
    names: HashMap<Root, (Names, Stamps)>,
    /// Present if diagnostics are due: the files that have been opened, edited or closed since the last.
    pub touched: Option<BTreeSet<PathBuf>>,
}

impl Workspace {
    pub fn new(settings: Settings, client: Client) -> Workspace {
        let (documents, projects, names) = Default::default();
        Workspace { settings, client, documents, projects, names, touched: None }
    }

    pub fn notice(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        let path = match method {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let path = self.documents.path(&text_document.uri);
                self.documents.0.insert(path.clone(), Document::new(text_document, self.settings.calculus));
                Some(path)
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
                let path = self.documents.path(&text_document.uri);
                let Some(document) = self.documents.0.get_mut(&path) else { return Ok(()) };
                document.edit(text_document.version, content_changes, self.client.encoding);
                Some(path)
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.documents.0.remove_entry(&self.documents.path(&text_document.uri)).map(|(path, _)| path)
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => None,
            _ => return Ok(()),
        };
        self.names.clear();
        self.projects.refresh(path.as_deref().is_some_and(is_project));
        self.touched.get_or_insert_default().extend(path);
        Ok(())
    }

    pub fn front(&self) -> Front {
        let sml = tertium_sml::Options { unsaved: Some(self.documents.unsaved()), ..self.settings.sml.clone() };
        Front { sml, calculus: self.settings.calculus }
    }

    /// The program that a file is part of, which may be itself.
    pub fn root(&mut self, path: &Path) -> Root {
        let language = self.documents.0.get(path).map(|document| document.language);
        let language = language.or_else(|| Language::by_extension(path)).unwrap_or(Language::Sml);
        let options = self.front().sml;
        let owner = (language == Language::Sml).then(|| self.projects.owner(path, &self.client.folders, &options));
        Root::new(owner.flatten().as_deref().unwrap_or(path), language)
    }

    /// Gives `ask` the names of a file's program, or of the file alone if a fault in the project hides it.
    pub fn with_names<T>(&mut self, path: &Path, ask: impl FnOnce(&Workspace, &mut Names) -> T) -> T {
        self.projects.refresh(false);
        let mut root = self.root(path);
        let mut kept = self.take_names(&root);
        if root.path() != path && kept.0.file(path).is_none() {
            self.names.insert(std::mem::replace(&mut root, Root::Sml(path.into())), kept);
            kept = self.take_names(&root);
        }
        // After a panic they are not put back.
        let answer = ask(self, &mut kept.0);
        self.names.insert(root, kept);
        answer
    }

    fn take_names(&mut self, root: &Root) -> (Names, Stamps) {
        self.names.remove(root).filter(|(_, stamps)| stamps.are_current()).unwrap_or_else(|| {
            let (names, mut stamps) = (self.front().names(root), Stamps::default());
            names.files.paths.values().for_each(|path| stamps.add(path));
            (names, stamps)
        })
    }

    /// Nothing if the place is inside the compiler.
    pub fn location(&self, files: &Files, span: Span) -> Option<Location> {
        let uri = self.documents.uri(files.paths.get(&span.file)?)?;
        Some(Location { uri, range: self.client.encoding.range(&files.sources, span) })
    }
}
