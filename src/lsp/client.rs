//! What the editor and the server tell each other of themselves at the start.

use super::text::Encoding;
use super::uri;
use lsp_types::{CompletionOptions, DeclarationCapability, InitializeResult, OneOf, ServerCapabilities, ServerInfo};
use lsp_types::{TextDocumentSyncKind, TextDocumentSyncOptions};
use serde_json::{Value, json};
use std::path::PathBuf;
use tertium_core::editing::identity;

pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub folders: Vec<PathBuf>,
}

impl Client {
    /// Takes only what it needs, so that no capability of a later protocol can be a fault.
    pub fn new(params: &Value) -> Client {
        let list = |pointer| params.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
        let mut encodings = list("/capabilities/general/positionEncodings").filter_map(Value::as_str);
        let folders = list("/workspaceFolders").map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let mut folders: Vec<_> = folders.filter_map(Value::as_str).map(|it| identity(&uri::to_path(it))).collect();
        folders.dedup();
        let text_document = &params["capabilities"]["textDocument"];
        Client {
            encoding: encodings.find_map(Encoding::named).unwrap_or(Encoding::Utf16),
            shows_markdown: list("/capabilities/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            nests_symbols: text_document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folders,
        }
    }

    pub fn greeting(&self) -> Value {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let completion = CompletionOptions { trigger_characters: Some(vec![".".into()]), ..Default::default() };
        let capabilities = ServerCapabilities {
            position_encoding: Some(self.encoding.name().into()),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            declaration_provider: Some(DeclarationCapability::Simple(true)),
            references_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            completion_provider: Some(completion),
            ..Default::default()
        };
        let server = ServerInfo { name: "tertium".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        json!(InitializeResult { capabilities, server_info: Some(server) })
    }
}
