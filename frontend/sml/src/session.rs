//! A top-level environment that grows by one entry at a time.

use crate::limits;
use crate::options::Options;
use crate::project::Project;
use crate::project::made::Made;
use crate::project::steps::{Point, Steps};
use crate::statics::Elaborator;
use crate::statics::env::{self, Env, Namespace};
use crate::statics::library::Additions;
use crate::statics::print::Printer;
use crate::statics::typed;
use crate::translate::{Tables, Translator};
use std::path::PathBuf;
use tertium_core::diagnostic::{Diagnostic, Severity};
use tertium_core::{Context, Sources, TopDec, Unit};

#[derive(Clone, Debug)]
pub enum Input {
    /// An ML Basis file if its name ends in `.mlb`, a group of CM's if in `.cm`, and otherwise a program.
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
    /// The errors of what follows the steps that are in the unit.
    pub refusals: Vec<Diagnostic>,
    bound: Env,
    start: Point,
    /// Where each step ends, at a top level.
    ends: Vec<Point>,
}

pub struct Session {
    /// The tables of every unit.
    pub context: Context,
    elaborator: Elaborator,
    tables: Tables,
    /// Declarations of the libraries that were translated for a refused entry, and so are in no unit yet.
    orphans: Vec<TopDec>,
    made: Made,
    steps_numbered: i64,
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
        let mut context = Context::default();
        context.short_sequences = options.default_types.int == "int32";
        let mut elaborator = Elaborator::new(options);
        elaborator.scope.import_library();
        let (tables, orphans, made) = Default::default();
        Session { context, elaborator, tables, orphans, made, steps_numbered: 0 }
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
        let path: Vec<_> = path.iter().map(|name| self.elaborator.symbols.intern(name)).collect();
        let keys = self.elaborator.keys_in(&path).into_iter().filter(|key| Namespace::OF_NAMES.contains(&key.0));
        keys.map(|(_, name)| self.elaborator.symbols[name].into()).collect()
    }

    pub(crate) fn elaborator(&self) -> &Elaborator {
        &self.elaborator
    }

    /// Checks and translates the inputs, in order. After an error the environment is as it was before.
    pub fn elaborate(&mut self, inputs: &[Input]) -> Entry {
        let start = self.point();
        let decs = self.read_compatibly(inputs, start);
        let mut entry = self.entry_since(start);
        self.extend(&mut entry, |translator, _, unit| translator.program(decs, unit));
        entry
    }

    /// Checks and translates an entry of a top level, whose code prints its bindings. Each declaration of a file
    /// that it uses is a step of its own, and the steps before an error make an entry without the rest.
    pub fn enter(&mut self, input: &Input) -> Entry {
        let start = self.point();
        let (mut decs, mut steps) = self.read_steps(input, start, usize::MAX);
        let mut refusals = Vec::new();
        // What is refused may have given wrong types to what is not, so that is read again.
        for limit in [steps.sound, steps.settled] {
            if limit > 0 && !self.elaborator.errors.is_empty() {
                let mut errors = self.take_errors();
                self.elaborator.slips.iter().for_each(|slip| slip.explain(&mut errors));
                refusals = if refusals.is_empty() { errors } else { refusals };
                self.elaborator.warnings.clear();
                self.go_back(start);
                (decs, steps) = self.read_steps(input, start, limit);
            }
        }
        if !refusals.is_empty() && !self.elaborator.errors.is_empty() {
            self.elaborator.errors = std::mem::take(&mut refusals);
        }
        let mut entry = self.entry_since(start);
        entry.refusals = refusals;
        entry.bound = self.elaborator.scope.since(steps.end().0.scope).cloned().collect();
        entry.ends = steps.taken.iter().map(|step| step.end).chain([self.point()]).collect();
        let (first, mut decs, mut done) = (self.steps_numbered, decs.into_iter(), 0);
        self.steps_numbered += entry.ends.len() as i64;
        self.extend(&mut entry, |translator, _, unit| {
            for (step, number) in steps.taken.iter().zip(first..) {
                translator.program(decs.by_ref().take(step.decs - done).collect(), unit);
                translator.echo(step.shown.entries(), unit);
                translator.finish_entry(number, unit);
                done = step.decs;
            }
            translator.program(decs.collect(), unit);
        });
        self.echo(&mut entry, self.steps_numbered - 1);
        entry
    }

    /// Takes back the steps of the last `enter` that come after the one that its run `finished`. Gives whether the
    /// entry stays whole. A run can also end in an earlier entry, by a continuation from there.
    pub fn keep(&mut self, entry: &Entry, finished: Option<i64>) -> bool {
        let lost = finished.and_then(|number| usize::try_from(self.steps_numbered - 1 - number).ok());
        let end = lost.and_then(|lost| entry.ends.iter().nth_back(lost));
        self.go_back(*end.unwrap_or(&entry.start));
        lost == Some(0)
    }

    fn point(&self) -> Point {
        Point { scope: self.elaborator.scope.mark(), made: self.made.count() }
    }

    fn go_back(&mut self, point: Point) {
        self.elaborator.scope.truncate(point.scope);
        self.made.truncate(point.made);
    }

    fn read(&mut self, inputs: &[Input], steps: Option<Steps>) -> (Vec<typed::Dec>, Option<Steps>) {
        self.elaborator.start_entry();
        let mut project = Project::new(&mut self.elaborator);
        (project.steps, project.made) = (steps, std::mem::take(&mut self.made));
        read(&mut project, inputs);
        self.made = project.made;
        (project.decs, project.steps)
    }

    /// Where an addition to the libraries hides a binding, prefers the reading without the additions, if there is one.
    fn read_compatibly(&mut self, inputs: &[Input], start: Point) -> Vec<typed::Dec> {
        self.elaborator.library.additions = Additions::Seen;
        let (mut decs, _) = self.read(inputs, None);
        if self.elaborator.library.additions == Additions::Hiding {
            for additions in [Additions::Withheld, Additions::Seen] {
                self.elaborator.errors.clear();
                self.elaborator.warnings.clear();
                self.elaborator.checked.clear();
                self.elaborator.usage = Default::default();
                self.go_back(start);
                self.elaborator.library.additions = additions;
                (decs, _) = self.read(inputs, None);
                if self.elaborator.errors.is_empty() {
                    break;
                }
            }
        }
        self.elaborator.library.additions = Additions::Seen;
        decs
    }

    fn read_steps(&mut self, input: &Input, start: Point, limit: usize) -> (Vec<typed::Dec>, Steps) {
        let (decs, steps) = self.read(std::slice::from_ref(input), Some(Steps::new(start, limit)));
        (decs, steps.expect("a project keeps its steps"))
    }

    /// An entry with no code yet, for what has just been read.
    fn entry_since(&mut self, start: Point) -> Entry {
        let bound = self.elaborator.scope.since(start.scope).cloned().collect();
        let (diagnostics, refusals, ends) = Default::default();
        let mut entry = Entry { diagnostics, refusals, unit: Some(Unit::default()), bound, start, ends };
        if self.elaborator.errors.is_empty() {
            entry.diagnostics = self.elaborator.undetermined_bindings(&entry.bound);
            entry.diagnostics.extend(self.elaborator.usage.warnings(&self.elaborator.symbols));
        }
        entry.diagnostics.append(&mut self.elaborator.warnings);
        entry
    }

    fn take_errors(&mut self) -> Vec<Diagnostic> {
        if let Some(last) = self.elaborator.errors.get_mut(limits::ERRORS - 1) {
            last.notes.push(format!("checking stops after {} errors", limits::ERRORS));
        }
        std::mem::take(&mut self.elaborator.errors)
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
        self.go_back(entry.start);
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
            entry.diagnostics.append(&mut self.take_errors());
            (entry.unit, entry.bound) = Default::default();
            self.retract(entry);
        }
        for slip in &self.elaborator.slips {
            slip.warn(&mut entry.diagnostics);
            slip.explain(&mut entry.diagnostics);
        }
        entry.diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    }
}
