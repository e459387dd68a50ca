//! A top-level environment that grows by one entry at a time.

use crate::limits;
use crate::options::Options;
use crate::project::Project;
use crate::statics::Elaborator;
use crate::statics::env::{self, Env};
use crate::statics::print::Printer;
use crate::statics::scope::Mark;
use crate::translate::{Tables, Translator};
use std::path::PathBuf;
use tertium_core::diagnostic::{Diagnostic, Severity};
use tertium_core::{Context, Sources, TopDec, Unit};

#[derive(Clone, Debug)]
pub enum Input {
    /// An ML Basis file if its name ends in `.mlb`, and otherwise a program.
    File(PathBuf),
    /// The text has been through `decode`.
    Text { name: String, text: String },
}

impl Input {
    pub fn name(&self) -> String {
        match self {
            Input::File(path) => path.display().to_string(),
            Input::Text { name, .. } => name.clone(),
        }
    }
}

/// What came of some inputs.
pub struct Entry {
    pub diagnostics: Vec<Diagnostic>,
    /// Absent if there was an error. It holds the declarations of the Basis Library that no earlier unit has.
    pub unit: Option<Unit>,
    bound: Env,
    start: Mark,
}

pub struct Session {
    /// The tables of every unit.
    pub context: Context,
    elaborator: Elaborator,
    tables: Tables,
    /// Declarations of the libraries that were translated for a refused entry, and so are in no unit yet.
    orphans: Vec<TopDec>,
}

fn read(project: &mut Project, inputs: &[Input]) {
    let _stopped = inputs.iter().try_for_each(|input| match input {
        Input::File(path) => project.file(path, None),
        Input::Text { name, text } => project.text(name, text.clone()).map(drop),
    });
}

impl Default for Session {
    fn default() -> Self {
        Session::new(Options::default())
    }
}

impl Session {
    pub fn new(options: Options) -> Self {
        let mut elaborator = Elaborator::new(options);
        elaborator.scope.import_library();
        Session { context: Context::default(), elaborator, tables: Tables::default(), orphans: Vec::new() }
    }

    /// Every file read so far.
    pub fn sources(&self) -> &Sources {
        &self.elaborator.sources
    }

    /// Trades the tables and the files for the given ones, as a way to lend them to the later phases.
    pub fn exchange(&mut self, context: &mut Context, sources: &mut Sources) {
        std::mem::swap(&mut self.context, context);
        std::mem::swap(&mut self.elaborator.sources, sources);
    }

    /// The length of the first entry of a top level in the text, unless that entry is still incomplete.
    pub fn entry_length(&mut self, text: &str) -> Option<usize> {
        crate::syntax::entry_length(text, self.elaborator.options.annotations, &mut self.elaborator.symbols)
    }

    /// The names in scope or, after a path of structures, the members of the last.
    pub fn names(&mut self, path: &[&str]) -> Vec<String> {
        self.elaborator.completions(path)
    }

    /// Checks and translates the inputs, in order. After an error the environment is as it was before.
    pub fn elaborate(&mut self, inputs: &[Input]) -> Entry {
        let start = self.elaborator.scope.mark();
        self.elaborator.start_entry();
        let mut project = Project::new(&mut self.elaborator);
        read(&mut project, inputs);
        let (decs, bound) = (project.decs, self.elaborator.scope.since(start).cloned().collect());
        let mut entry = Entry { diagnostics: Vec::new(), unit: Some(Unit::default()), bound, start };
        if self.elaborator.errors.is_empty() {
            entry.diagnostics = self.elaborator.undetermined_bindings(&entry.bound);
            entry.diagnostics.extend(self.elaborator.usage.warnings(&self.elaborator.symbols));
        }
        entry.diagnostics.append(&mut self.elaborator.warnings);
        self.extend(&mut entry, |translator, _, unit| translator.program(decs, unit));
        entry
    }

    /// The files that the inputs are made of, but for those built in. Only the ML Basis files need exist.
    pub fn list_files(&mut self, inputs: &[Input]) -> Result<Vec<String>, Vec<Diagnostic>> {
        let mut project = Project::new(&mut self.elaborator);
        project.listing = Some(Vec::new());
        read(&mut project, inputs);
        let files = project.listing.unwrap_or_default();
        if self.elaborator.errors.is_empty() { Ok(files) } else { Err(std::mem::take(&mut self.elaborator.errors)) }
    }

    /// The declarations in C of the symbols that the entries so far define.
    pub fn c_exports(&self) -> Vec<String> {
        self.tables.c_exports.values().cloned().collect()
    }

    /// Makes an entry a whole program, which reports an uncaught exception and runs its exit actions.
    pub fn finish(&mut self, entry: &mut Entry) {
        self.extend(entry, |translator, _, unit| translator.finish(unit));
    }

    /// Makes an entry end by printing its bindings, as in `val it = 42 : int`, and by telling the runtime its number.
    pub fn echo(&mut self, entry: &mut Entry, number: i64) {
        self.extend(entry, |translator, bound, unit| {
            translator.echo(bound, unit);
            translator.finish_entry(number, unit);
        });
    }

    /// Takes back the bindings of the last entry, as when its code has not run to its end.
    pub fn retract(&mut self, entry: &Entry) {
        self.elaborator.scope.truncate(entry.start);
    }

    /// What an entry binds, with the types, as in `val it : int`.
    pub fn bindings(&mut self, entry: &Entry) -> Vec<String> {
        Printer::new(&mut self.elaborator).bindings(&entry.bound)
    }

    fn extend(&mut self, entry: &mut Entry, add: impl FnOnce(&mut Translator, &[env::Entry], &mut Unit)) {
        if let (Some(unit), true) = (&mut entry.unit, self.elaborator.errors.is_empty()) {
            unit.decs.splice(..0, self.orphans.drain(..));
            let mut translator = Translator::new(&mut self.elaborator, &mut self.context, &mut self.tables);
            add(&mut translator, entry.bound.entries(), unit);
            let (errors, warnings) = translator.warnings.into_iter().partition(|it| it.severity == Severity::Error);
            entry.diagnostics.extend::<Vec<_>>(warnings);
            if !errors.is_empty() {
                self.orphans.extend(unit.decs.drain(..).filter(|dec| dec.on_demand));
            }
            self.elaborator.errors.extend(errors);
        }
        if !self.elaborator.errors.is_empty() {
            if let Some(last) = self.elaborator.errors.get_mut(limits::ERRORS - 1) {
                last.notes.push(format!("checking stops after {} errors", limits::ERRORS));
            }
            entry.diagnostics.append(&mut self.elaborator.errors);
            (entry.unit, entry.bound) = Default::default();
            self.retract(entry);
        }
        self.elaborator.slips.iter().for_each(|slip| slip.explain(&mut entry.diagnostics));
        entry.diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    }
}
