//! The files of a program, in the order in which `use`, ML Basis files and CM's groups bring them in.

mod cm;
mod loading;
pub mod made;
mod mlb;
mod mlb_lexer;
mod paths;
pub mod steps;

use crate::annotations::{Annotations, ResolveScope};
use crate::library::shelf;
use crate::limits;
use crate::statics::Elaborator;
use crate::statics::env::Env;
use crate::statics::scope::LIBRARY;
use crate::statics::typed;
use crate::syntax::ast::{Dec, ExpKind, Id, Item};
use crate::types::Direction;
use made::Made;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use steps::{Point, Step, Steps};
use tertium_core::diagnostic::Diagnostic;
use tertium_core::editing::identity;
use tertium_core::{FileId, Span, decode};

/// Reading has stopped, at an error after which the rest would mostly be reported as unbound.
pub struct Stopped;

pub type Progress<T = ()> = Result<T, Stopped>;

pub struct Project<'a> {
    elaborator: &'a mut Elaborator,
    pub decs: Vec<typed::Dec>,
    /// If present, it gets the name of each file, and no Standard ML is read.
    pub listing: Option<Vec<String>>,
    /// Present at the top level.
    pub steps: Option<Steps>,
    pub made: Made,
    /// What the next file of Standard ML is read under.
    annotations: Annotations,
    /// The files that are being read, from the outermost on: each by its canonical path and by its name.
    reading: Vec<(PathBuf, String)>,
    /// An ML Basis file is elaborated once, however many others list it.
    bases: FxHashMap<PathBuf, Rc<Env>>,
    /// The levels of nesting in all the ML Basis files and groups that are being read.
    depth: u32,
    files_read: u32,
}

/// Whether a file lists others, and holds no Standard ML.
pub fn is_project(path: &Path) -> bool {
    is_ml_basis(path) || is_description(path)
}

fn is_ml_basis(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mlb"))
}

fn is_description(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cm"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

impl<'a> Project<'a> {
    pub fn new(elaborator: &'a mut Elaborator) -> Self {
        Project {
            annotations: elaborator.options.annotations,
            elaborator,
            decs: Vec::new(),
            listing: None,
            steps: None,
            made: Made::default(),
            reading: Vec::new(),
            bases: FxHashMap::default(),
            depth: 0,
            files_read: 0,
        }
    }

    fn stop<T>(&mut self, error: Diagnostic, place: Option<Span>) -> Progress<T> {
        self.elaborator.report(|_| place.into_iter().fold(error, |error, span| error.label(span, "")));
        Err(Stopped)
    }

    fn is_for_editor(&self) -> bool {
        self.elaborator.options.unsaved.is_some()
    }

    /// An editor that wants the names or the files of a project wants those after a faulty member too.
    fn persists(&self) -> bool {
        let is_wanted = self.elaborator.record.is_some() || self.listing.is_some() && self.is_for_editor();
        is_wanted && !self.elaborator.has_given_up()
    }

    fn go_on_after(&self, member: Progress) -> Progress {
        if self.persists() { Ok(()) } else { member }
    }

    /// Adds a file to the listing, and gives whether there is one.
    fn list(&mut self, path: &Path) -> bool {
        let Some(listing) = &mut self.listing else { return false };
        // Make knows how to generate a file only under its plain name.
        let name = paths::plain(path).display().to_string();
        listing.extend((!path.starts_with(shelf::ROOT) && !listing.contains(&name)).then_some(name));
        true
    }

    /// Brings into scope what a file declares. `place` is where another file asks for it.
    pub fn file(&mut self, path: &Path, place: Option<Span>) -> Progress {
        let is_built_in = path.starts_with(shelf::ROOT) && shelf::has(path);
        let has_members = is_ml_basis(path) || is_description(path) && self.is_for_editor();
        if self.list(path) && (is_built_in || !has_members) {
            self.elaborator.scope.open(&Env::erroneous());
            return Ok(());
        }
        if is_built_in {
            return self.built_in(path);
        }
        if is_description(path) {
            return self.group(path, place);
        }
        if let Some(env) = self.bases.get(&identity(path)) {
            self.elaborator.scope.open(env);
            return Ok(());
        }
        let basis = self.reading(path, place, |project, name, text| project.text(&name, text))?;
        self.bases.extend(basis.map(|env| (identity(path), env)));
        Ok(())
    }

    /// Gives `read` the name and the text of a file, unless that is being read already.
    fn reading<T>(
        &mut self,
        path: &Path,
        place: Option<Span>,
        read: impl FnOnce(&mut Self, String, String) -> Progress<T>,
    ) -> Progress<T> {
        let (identity, name) = (identity(path), path.display().to_string());
        if let Some(start) = self.reading.iter().position(|open| open.0 == identity) {
            let cycle: Vec<_> = self.reading[start..].iter().map(|open| &*open.1).chain([&*name]).collect();
            let error = Diagnostic::error(format!("`{name}` includes itself"));
            return self.stop(error.note(format!("the cycle is {}", cycle.join(" -> "))), place);
        }
        self.files_read += 1;
        if self.files_read > limits::FILES {
            return self
                .stop(Diagnostic::error(format!("the limit on files read, {}, is exceeded", limits::FILES)), place);
        }
        let unsaved = self.elaborator.options.unsaved.as_ref();
        let text = unsaved.map_or_else(|| decode::read_file(path), |unsaved| unsaved.read(&identity, path));
        let text = text.or_else(|error| self.stop(error, place))?;
        self.reading.push((identity, name.clone()));
        let result = read(self, name, text);
        self.reading.pop();
        result
    }

    /// Brings into scope what a file of `$(SML_LIB)` declares.
    fn built_in(&mut self, path: &Path) -> Progress {
        let scope = &mut self.elaborator.scope;
        let Some(text) = shelf::text(path) else {
            scope.import_library();
            return Ok(());
        };
        // A program may list one of these in place of `basis.mlb`, though MLton would refuse that.
        let brings_basis = path.ends_with("basis/unsafe.mlb") || path.ends_with("basis/sml-nj.mlb");
        if brings_basis && !self.elaborator.options.as_mlton && scope.get(LIBRARY).is_none() {
            scope.import_library();
        }
        if !is_ml_basis(path) {
            return self.in_library(path, text, self.elaborator.is_wide(), Self::program);
        }
        if path.ends_with("basis/overloads.mlb") {
            self.elaborator.rebind_overloaded();
            return Ok(());
        }
        let wide = shelf::is_wide(path);
        let mut env = match self.elaborator.library.bases.get(path) {
            Some(env) => env.clone(),
            None => {
                let earlier = self.decs.len();
                let env = self.in_library(path, text, wide, Self::ml_basis)?;
                self.elaborator.library.defer(self.decs.split_off(earlier));
                self.elaborator.library.bases.insert(path.into(), env.clone());
                env
            }
        };
        if wide && self.elaborator.is_resized() {
            env = self.elaborator.resized(&env, Direction::Outwards);
        }
        self.elaborator.open(&env);
        Ok(())
    }

    /// Reads a built-in file, with the privileges of the Basis Library.
    fn in_library<T>(&mut self, path: &Path, text: &str, wide: bool, read: fn(&mut Self, FileId, &Path) -> T) -> T {
        let file = self.elaborator.sources.add_file(path.display().to_string(), text.into(), true);
        self.elaborator.library.adopt(file);
        let interrupted = self.elaborator.enter_library(wide);
        let result = read(self, file, folder_of(path));
        self.elaborator.leave_library(interrupted);
        result
    }

    /// Brings into scope what a text declares. For an ML Basis file, that is returned too.
    pub fn text(&mut self, name: &str, text: String) -> Progress<Option<Rc<Env>>> {
        let (file, path) = (self.elaborator.sources.add(name, text), Path::new(name));
        let folder = folder_of(path);
        if !is_ml_basis(path) {
            return self.program(file, folder).map(|()| None);
        }
        let env = self.ml_basis(file, folder)?;
        self.elaborator.scope.open(&env);
        Ok(Some(env))
    }

    /// Rules 87 to 89.
    fn program(&mut self, file: FileId, folder: &Path) -> Progress {
        self.elaborator.annotate(file, self.annotations);
        self.elaborator.set_resolve_scope(self.annotations.resolve_scope);
        let text = self.elaborator.sources.file(file).text.clone();
        self.elaborator.allow_for(&text);
        self.elaborator.checked.extend((!self.elaborator.only_parses).then_some(file));
        let mut tokens = self.elaborator.tokenise(file, self.annotations);
        while !self.elaborator.has_given_up() {
            match self.elaborator.parse(&mut tokens).ok_or(Stopped)? {
                Item::Dec(dec) => self.declaration(dec, folder)?,
                Item::Semicolon => self.settle(ResolveScope::Topdec),
                Item::End => {
                    self.settle(ResolveScope::Program);
                    return Ok(());
                }
            }
        }
        Err(Stopped)
    }

    fn declaration(&mut self, mut dec: Dec, folder: &Path) -> Progress {
        if let Some((written, span)) = loading::used_file(&dec, self.elaborator) {
            self.elaborator.determine();
            let progress = self.file(&loading::locate(&written, folder), Some(span));
            self.go_on_after(progress)?;
            return self.end_step(true);
        }
        if let Some((call, file)) = loading::made_file(&mut dec, self.elaborator) {
            let result = if self.make(file, folder)? { "true" } else { "false" };
            call.kind = ExpKind::Id(Id { name: self.elaborator.symbols.intern(result), span: call.span }.into());
        }
        self.elaborator.declaration(&dec, &mut self.decs);
        self.elaborator.record_headings(&dec);
        if self.reading.is_empty() { Ok(()) } else { self.end_step(true) }
    }

    fn point(&self) -> Point {
        Point { scope: self.elaborator.scope.mark(), made: self.made.count() }
    }

    fn settle(&mut self, phrase: ResolveScope) {
        self.elaborator.determine_after(phrase);
        if let (Some(steps), []) = (&mut self.steps, &self.elaborator.errors[..]) {
            steps.settled = steps.taken.len();
        }
    }

    /// Makes a step of what has been read since the last, unless that is part of an ML Basis file or a group.
    fn end_step(&mut self, is_shown: bool) -> Progress {
        let (end, decs) = (self.point(), self.decs.len());
        let Some(steps) = self.steps.as_mut().filter(|_| self.depth == 0) else { return Ok(()) };
        if steps.end() == (end, decs) {
            return Ok(());
        }
        let shown = self.elaborator.scope.since(steps.end().0.scope).filter(|_| is_shown).cloned().collect();
        steps.taken.push(Step { decs, shown, end });
        if self.elaborator.errors.is_empty() {
            steps.sound = steps.taken.len();
        }
        if steps.taken.len() == steps.limit {
            self.elaborator.determine();
            return Err(Stopped);
        }
        Ok(())
    }
}
