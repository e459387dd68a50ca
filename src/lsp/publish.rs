//! Keeps the editor's diagnostics equal to those of the programs that its open files are part of.

use super::analysis::Root;
use super::stamps::Stamps;
use super::workspace::Workspace;
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Uri};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use tertium_core::diagnostic::{self as core, Severity};
use tertium_core::editing::Diagnosis;
use tertium_sml::editing::is_project;

/// What one check of a program has found.
struct Report {
    /// Has every file that was read.
    by_file: BTreeMap<PathBuf, Vec<Diagnostic>>,
    checked: BTreeSet<PathBuf>,
    /// For an open file that is not among those.
    excuse: Option<Diagnostic>,
    stamps: Stamps,
}

#[derive(Default)]
pub struct Publisher {
    reports: HashMap<Root, Report>,
    /// What the editor has, where that is something.
    shown: BTreeMap<PathBuf, (Uri, Vec<Diagnostic>)>,
}

fn plain(severity: DiagnosticSeverity, message: String) -> Diagnostic {
    Diagnostic { severity: Some(severity), source: Some("tertium".into()), message, ..Diagnostic::default() }
}

/// A diagnostic with its file, which is the root if it has no place outside the compiler.
fn convert(workspace: &Workspace, diagnosis: &Diagnosis, fault: &core::Diagnostic) -> (Option<PathBuf>, Diagnostic) {
    let files = &diagnosis.files;
    let mut labels = fault.labels.iter().filter_map(|label| Some((workspace.location(files, label.span)?, label)));
    let first = labels.next();
    let remark = first.as_ref().map(|(_, label)| label.message.clone()).filter(|it| !fault.message.contains(it));
    let notes = fault.notes.iter().map(|note| format!("note: {note}"));
    let hint = fault.hint.iter().map(|hint| format!("hint: {hint}"));
    let lines: Vec<_> = [fault.message.clone()].into_iter().chain(remark).chain(notes).chain(hint).collect();
    let related = labels.filter(|(_, label)| !label.message.is_empty());
    let related =
        related.map(|(location, label)| DiagnosticRelatedInformation { location, message: label.message.clone() });
    let severity =
        if fault.severity == Severity::Error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let diagnostic = Diagnostic {
        range: first.as_ref().map(|(location, _)| location.range).unwrap_or_default(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        ..plain(severity, lines.join("\n"))
    };
    (first.and_then(|(_, label)| files.paths.get(&label.span.file).cloned()), diagnostic)
}

impl Report {
    fn new(workspace: &Workspace, root: &Root) -> Report {
        let diagnosis = workspace.front().diagnose(root);
        let paths = &diagnosis.files.paths;
        let mut by_file: BTreeMap<_, _> = paths.values().map(|path| (path.clone(), Vec::new())).collect();
        let (mut excuse, mut stamps) = (None, Stamps::default());
        for fault in &diagnosis.diagnostics {
            let (path, diagnostic) = convert(workspace, &diagnosis, fault);
            let path = path.unwrap_or_else(|| root.path().into());
            if fault.severity == Severity::Error {
                let (name, line) = (path.file_name().unwrap_or_default().display(), diagnostic.range.start.line + 1);
                let message =
                    format!("this file is not checked, because of an error at {name}:{line}: {}", fault.message);
                excuse = Some(plain(DiagnosticSeverity::INFORMATION, message));
            }
            by_file.entry(path).or_default().push(diagnostic);
        }
        by_file.keys().for_each(|path| stamps.add(path));
        let checked = diagnosis.checked.iter().filter_map(|file| paths.get(file).cloned()).collect();
        Report { by_file, checked, excuse, stamps }
    }

    /// A file that could not be read is in no report, so one with errors is out of date after any change.
    fn is_current(&self, touched: &BTreeSet<PathBuf>) -> bool {
        self.excuse.is_none()
            && !touched.iter().any(|path| self.by_file.contains_key(path))
            && self.stamps.are_current()
    }

    fn of_open_file(&self, path: &Path) -> Vec<Diagnostic> {
        let own = self.by_file.get(path).cloned().unwrap_or_default();
        let is_passed_over = own.is_empty() && !self.checked.contains(path) && !is_project(path);
        if is_passed_over { self.excuse.iter().cloned().collect() } else { own }
    }
}

impl Publisher {
    /// Checks what has changed. A file that was touched is always told of, and before the others.
    pub fn changes(&mut self, workspace: &mut Workspace) -> Vec<PublishDiagnosticsParams> {
        let Some(touched) = workspace.touched.take() else { return Vec::new() };
        let open: Vec<_> = workspace.documents.0.keys().cloned().collect();
        let roots: Vec<_> = open.iter().map(|path| workspace.root(path)).collect();
        self.reports.retain(|root, report| roots.contains(root) && report.is_current(&touched));
        let mut wanted: BTreeMap<PathBuf, Vec<Diagnostic>> = BTreeMap::new();
        for (path, root) in open.iter().zip(&roots) {
            let report = self.reports.entry(root.clone()).or_insert_with(|| Report::new(workspace, root));
            wanted.insert(path.clone(), report.of_open_file(path));
            for (other, diagnostics) in report.by_file.iter().filter(|(other, _)| !open.contains(other)) {
                for diagnostic in diagnostics {
                    let all = wanted.entry(other.clone()).or_default();
                    all.extend((!all.contains(diagnostic)).then(|| diagnostic.clone()));
                }
            }
        }
        let others: BTreeSet<_> = wanted.keys().chain(self.shown.keys()).cloned().collect();
        let mut changes = Vec::new();
        for path in touched.iter().chain(others.difference(&touched)) {
            let (earlier, diagnostics) = (self.shown.remove(path), wanted.remove(path).unwrap_or_default());
            let document = workspace.documents.0.get(path);
            let (earlier_uri, earlier) = earlier.unzip();
            let uri = earlier_uri.filter(|_| document.is_none()).or_else(|| workspace.documents.uri(path));
            let Some(uri) = uri else { continue };
            if !diagnostics.is_empty() {
                self.shown.insert(path.clone(), (uri.clone(), diagnostics.clone()));
            }
            if touched.contains(path) || earlier.unwrap_or_default() != diagnostics {
                changes.push(PublishDiagnosticsParams { uri, diagnostics, version: document.map(|it| it.version) });
            }
        }
        changes
    }
}
