//! The answers to the editor's questions.

use super::analysis::Names;
use super::workspace::Workspace;
use lsp_server::ErrorCode;
use lsp_types::request::{Completion, DocumentSymbolRequest, GotoDeclaration, GotoDefinition, HoverRequest};
use lsp_types::request::{References, Request};
use lsp_types::{CompletionItem, CompletionItemKind, Hover, HoverContents, Location, MarkupContent, MarkupKind};
use lsp_types::{SymbolKind, TextDocumentIdentifier, TextDocumentPositionParams};
use serde_json::{Value, from_value, json};
use tertium_core::Span;
use tertium_core::editing::{Heading, Kind, Mention};

pub type Refusal = (ErrorCode, String);

pub fn answer(workspace: &mut Workspace, method: &str, params: Value) -> Result<Value, Refusal> {
    let invalid = |error: serde_json::Error| (ErrorCode::InvalidParams, error.to_string());
    let place = || from_value::<TextDocumentPositionParams>(params.clone()).map_err(invalid);
    Ok(match method {
        HoverRequest::METHOD => json!(at_name(workspace, place()?, hover)),
        GotoDefinition::METHOD => json!(go_to(workspace, place()?, |name| [name.definition, name.declaration])),
        GotoDeclaration::METHOD => json!(go_to(workspace, place()?, |name| [name.declaration, name.definition])),
        References::METHOD => json!(references(workspace, place()?, params["context"]["includeDeclaration"] != false)),
        Completion::METHOD => json!(complete(workspace, place()?).unwrap_or_default()),
        DocumentSymbolRequest::METHOD => {
            json!(symbols(workspace, from_value(params["textDocument"].clone()).map_err(invalid)?))
        }
        _ => return Err((ErrorCode::MethodNotFound, format!("`{method}` is not served"))),
    })
}

/// Gives `ask` the number of the mention at a place.
fn at_name<T>(
    workspace: &mut Workspace,
    place: TextDocumentPositionParams,
    ask: impl FnOnce(&Workspace, &mut Names, usize) -> Option<T>,
) -> Option<T> {
    let path = workspace.documents.path(&place.text_document.uri);
    workspace.with_names(&path, |workspace, names| {
        let file = names.file(&path)?;
        let offset = workspace.client.encoding.offset(&names.files.sources.file(file).text, place.position);
        let mention = names.index.at(file, offset as u32)?;
        ask(workspace, names, mention)
    })
}

fn hover(workspace: &Workspace, names: &mut Names, mention: usize) -> Option<Hover> {
    let description = names.describe(mention)?;
    let (declaration, instance) = (description.declaration, description.instance);
    let contents = if workspace.client.shows_markdown {
        let here = instance.map(|ty| format!("\nhere: `{ty}`")).unwrap_or_default();
        MarkupContent {
            kind: MarkupKind::Markdown,
            value: format!("```{}\n{declaration}\n```{here}", names.language()),
        }
    } else {
        let here = instance.map(|ty| format!("\nhere: {ty}")).unwrap_or_default();
        MarkupContent { kind: MarkupKind::PlainText, value: declaration + &here }
    };
    let range = workspace.client.encoding.range(&names.files.sources, names.index.mentions[mention].span);
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(range) })
}

/// The first of a name's `targets` that is in a file.
fn go_to(
    workspace: &mut Workspace,
    place: TextDocumentPositionParams,
    targets: fn(Mention) -> [Option<Span>; 2],
) -> Option<Vec<Location>> {
    at_name(workspace, place, |workspace, names, mention| {
        let mut targets = targets(names.index.mentions[mention]).into_iter().flatten();
        targets.find_map(|span| workspace.location(&names.files, span)).map(|location| vec![location])
    })
}

fn references(
    workspace: &mut Workspace,
    place: TextDocumentPositionParams,
    with_bindings: bool,
) -> Option<Vec<Location>> {
    at_name(workspace, place, |workspace, names, mention| {
        let mentions = names.references(names.index.mentions[mention].definition?).into_iter();
        let wanted = mentions.filter(|mention| with_bindings || !mention.is_binding());
        let mut locations: Vec<_> = wanted.filter_map(|it| workspace.location(&names.files, it.span)).collect();
        locations.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
        locations.dedup();
        Some(locations)
    })
}

fn kinds(kind: Kind) -> (CompletionItemKind, SymbolKind) {
    match kind {
        Kind::Value => (CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
        Kind::Function => (CompletionItemKind::FUNCTION, SymbolKind::FUNCTION),
        Kind::Constructor => (CompletionItemKind::ENUM_MEMBER, SymbolKind::ENUM_MEMBER),
        Kind::Exception => (CompletionItemKind::EVENT, SymbolKind::EVENT),
        Kind::Type => (CompletionItemKind::ENUM, SymbolKind::ENUM),
        Kind::Structure | Kind::Functor => (CompletionItemKind::MODULE, SymbolKind::MODULE),
        Kind::Signature => (CompletionItemKind::INTERFACE, SymbolKind::INTERFACE),
        Kind::Keyword => (CompletionItemKind::KEYWORD, SymbolKind::KEY),
    }
}

fn complete(workspace: &mut Workspace, place: TextDocumentPositionParams) -> Option<Vec<CompletionItem>> {
    let path = workspace.documents.path(&place.text_document.uri);
    let text = workspace.documents.0.get(&path)?.text.clone();
    let (root, offset) = (workspace.root(&path), workspace.client.encoding.offset(&text, place.position));
    let mut completions = workspace.front().complete(&root, &path, &text, offset)?;
    completions.sort_by(|a, b| (&a.name, a.kind).cmp(&(&b.name, b.kind)));
    completions.dedup_by(|a, b| (&a.name, a.kind) == (&b.name, b.kind));
    let items = completions.into_iter().map(|it| CompletionItem {
        label: it.name,
        kind: Some(kinds(it.kind).0),
        detail: it.ty,
        ..CompletionItem::default()
    });
    Some(items.collect())
}

fn symbols(workspace: &mut Workspace, document: TextDocumentIdentifier) -> Vec<Value> {
    let path = workspace.documents.path(&document.uri);
    workspace.with_names(&path, |workspace, names| {
        let (file, mut symbols) = (names.file(&path), Vec::new());
        for heading in names.index.headings.iter().filter(|heading| Some(heading.name.file) == file) {
            add_symbol(workspace, names, heading, None, &mut symbols);
        }
        symbols
    })
}

/// The protocol's own types for these have fields that are deprecated and cannot be left out.
fn add_symbol(workspace: &Workspace, names: &Names, heading: &Heading, container: Option<&str>, out: &mut Vec<Value>) {
    /// Editors' readers of JSON refuse much more.
    const DEEPEST: usize = 30;
    let sources = &names.files.sources;
    let name = &sources.file(heading.name.file).text[heading.name.start as usize..heading.name.end as usize];
    let (kind, mut parts) = (kinds(heading.kind).1, Vec::new());
    if name.is_empty() {
        return;
    }
    let path = container.map_or(name.into(), |outer| format!("{outer}.{name}"));
    if path.matches('.').count() < DEEPEST {
        heading.parts.iter().for_each(|part| add_symbol(workspace, names, part, Some(&path), &mut parts));
    }
    if workspace.client.nests_symbols {
        let [range, selection] = [heading.whole, heading.name].map(|it| workspace.client.encoding.range(sources, it));
        out.push(json!({ "name": name, "kind": kind, "range": range, "selectionRange": selection, "children": parts }));
    } else {
        let location = workspace.location(&names.files, heading.whole);
        out.push(json!({ "name": name, "kind": kind, "location": location, "containerName": container.unwrap_or("") }));
        out.append(&mut parts);
    }
}
