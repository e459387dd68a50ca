//! What an editor asks about a program. The options of each question carry the unsaved texts.

use crate::options::Options;
use crate::project::Project;
use crate::session::{Input, Session};
use crate::statics::Elaborator;
use crate::statics::env::{Binding, Value};
use crate::statics::print::Printer;
use crate::statics::record::{Cursor, Occurrence, Record};
use crate::statics::typed::{Access, Operation};
use std::path::{Path, PathBuf};
use tertium_core::editing::{CURSOR, Completion, Description, Diagnosis, Files, Index, Mention, identity};

pub use crate::project::is_project;

fn files(elaborator: &Elaborator) -> Files {
    Files::new(elaborator.sources.clone(), |file| elaborator.library.owns(file))
}

fn reader(options: Options) -> Elaborator {
    let mut elaborator = Elaborator::new(options);
    elaborator.scope.import_library();
    elaborator.start_entry();
    elaborator
}

/// The files that an ML Basis file or a group leads to, and whether it has no fault that keeps any from being found.
pub fn members(options: Options, project: &Path) -> (Vec<PathBuf>, bool) {
    let mut elaborator = reader(options);
    let mut reading = Project::new(&mut elaborator);
    reading.listing = Some(Vec::new());
    let _stopped = reading.file(project, None);
    let members = reading.listing.iter().flatten().map(|name| identity(name.as_ref())).collect();
    (members, elaborator.errors.is_empty())
}

pub fn diagnose(options: Options, root: &Path) -> Diagnosis {
    let mut session = Session::new(options);
    let entry = session.elaborate(&[Input::File(root.into())]);
    let elaborator = session.elaborator();
    Diagnosis { files: files(elaborator), diagnostics: entry.diagnostics, checked: elaborator.checked.clone() }
}

fn record(mut elaborator: Elaborator, record: Record, root: &Path) -> (Elaborator, Box<Record>) {
    elaborator.record = Some(Box::new(record));
    let _stopped = Project::new(&mut elaborator).file(root, None);
    elaborator.determine();
    let record = elaborator.record.take().unwrap_or_default();
    (elaborator, record)
}

/// What can stand for the `CURSOR` in one of the texts, after the structures `path`. Nothing if it is not come to.
pub fn complete(options: Options, root: &Path, path: &[&str]) -> Option<Vec<Completion>> {
    let mut elaborator = reader(options);
    let symbols = &mut elaborator.symbols;
    let cursor = Cursor { name: symbols.intern(CURSOR), path: path.iter().map(|name| symbols.intern(name)).collect() };
    record(elaborator, Record { cursor: Some(cursor), ..Record::default() }, root).1.completions
}

/// The types behind an index.
pub struct Meanings {
    elaborator: Elaborator,
    /// One for each mention.
    occurrences: Vec<Occurrence>,
}

/// Finds what every name in a program means, whatever errors it has.
pub fn index(options: Options, root: &Path) -> (Files, Index, Meanings) {
    let (elaborator, record) = record(reader(options), Record::default(), root);
    let mention = |it: &Occurrence| Mention {
        span: it.span,
        declaration: it.entry.span,
        definition: record.definition(&it.entry),
    };
    let mentions = record.occurrences.iter().map(mention).collect();
    let Record { occurrences, matches, headings, .. } = *record;
    let index = Index { mentions, matches: matches.into_iter().collect(), headings };
    (files(&elaborator), index, Meanings { elaborator, occurrences })
}

impl Meanings {
    pub fn describe(&mut self, mention: usize) -> Option<Description> {
        let Occurrence { entry, path, instance, .. } = &self.occurrences[mention];
        let mut show = |ty| Printer::inside(&mut self.elaborator, *path).ty(ty);
        let instance = instance.map(&mut show);
        let name = self.elaborator.symbols.name(entry.name);
        let declaration = match (&entry.binding, &instance) {
            // The general type of `+` cannot be written.
            (Binding::Value(Value { access: Access::Operation(Operation::Overloaded(..), _), .. }), Some(ty)) => {
                format!("val {name} : {ty}")
            }
            _ => Printer::inside(&mut self.elaborator, *path).alone(entry)?,
        };
        let is_special = |ty: &String| declaration.split_once(" : ").is_some_and(|(_, general)| general != ty);
        Some(Description { instance: instance.filter(is_special), declaration })
    }
}
