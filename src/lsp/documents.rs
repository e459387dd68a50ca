//! The texts that the editor has open.

use super::text::Encoding;
use super::uri;
use crate::pipeline::Language;
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tertium_core::decode;
use tertium_core::editing::{Unsaved, identity};
use tertium_terms::syntax::Calculus;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub language: Language,
    /// As the editor has it.
    raw: String,
    /// As the front ends take it, with the same lines and columns.
    pub text: Arc<str>,
}

/// By the identities of their files.
#[derive(Default)]
pub struct Documents(pub BTreeMap<PathBuf, Document>);

fn clean(raw: &str) -> Arc<str> {
    // Both lexers take a byte-order mark for a space, and the editor counts it if it has sent it.
    let mark = &raw[..raw.len() - raw.trim_start_matches('\u{feff}').len()];
    (mark.to_owned() + &decode::clean(raw)).into()
}

impl Document {
    pub fn new(
        TextDocumentItem { uri, language_id, version, text: raw }: TextDocumentItem,
        calculus: Calculus,
    ) -> Self {
        let text = clean(&raw);
        let language = Language::by_extension(&uri::to_path(uri.as_str())).unwrap_or_else(|| match &*language_id {
            "lam" => Language::Lam,
            "sml" => Language::Sml,
            _ => Language::of_script(&text, calculus),
        });
        Document { uri, version, language, raw, text }
    }

    pub fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>, encoding: Encoding) {
        for change in changes {
            let offsets = change.range.map(|range| [range.start, range.end].map(|at| encoding.offset(&self.raw, at)));
            let [start, end] = offsets.unwrap_or([0, self.raw.len()]);
            self.raw.replace_range(start.min(end)..end.max(start), &change.text);
        }
        (self.version, self.text) = (version, clean(&self.raw));
    }
}

impl Documents {
    /// The identity of a file. That of an open one stays as it was, whatever has become of its links.
    pub fn path(&self, uri: &Uri) -> PathBuf {
        let open = self.0.iter().find(|(_, document)| document.uri == *uri);
        open.map_or_else(|| identity(&uri::to_path(uri.as_str())), |(path, _)| path.clone())
    }

    /// An open file keeps the name that the editor gave it.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.0.get(path).map(|document| document.uri.clone()).or_else(|| uri::of_path(path))
    }

    pub fn unsaved(&self) -> Unsaved {
        Unsaved(self.0.iter().map(|(path, document)| (path.clone(), document.text.clone())).collect())
    }
}
