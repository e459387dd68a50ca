//! The files of a program, in the order in which `use` and ML Basis files bring them in.

mod mlb;
mod mlb_lexer;
mod paths;

use crate::annotations::{Annotations, ResolveScope};
use crate::library::shelf;
use crate::limits;
use crate::statics::Elaborator;
use crate::statics::env::{Env, Namespace};
use crate::statics::scope::LIBRARY;
use crate::statics::typed;
use crate::symbol::Symbol;
use crate::syntax::ast::{Dec, DecKind, ExpKind, Item, PatKind};
use crate::syntax::{Literal, tokenise};
use crate::types::Direction;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span, decode};

/// Reading has stopped, at an error after which the rest would mostly be reported as unbound.
pub struct Stopped;

pub type Progress<T = ()> = Result<T, Stopped>;

pub struct Project<'a> {
    elaborator: &'a mut Elaborator,
    pub decs: Vec<typed::Dec>,
    /// If present, it gets the name of each file, and no Standard ML is read.
    pub listing: Option<Vec<String>>,
    /// What the next file of Standard ML is read under.
    annotations: Annotations,
    /// The files that are being read, from the outermost on: each by its canonical path and by its name.
    reading: Vec<(PathBuf, String)>,
    /// An ML Basis file is elaborated once, however many others list it.
    bases: FxHashMap<PathBuf, Rc<Env>>,
    /// The levels of nesting in all the ML Basis files that are being read.
    depth: u32,
    files_read: u32,
}

fn is_ml_basis(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mlb"))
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

    /// Brings into scope what a file declares. `place` is where another file asks for it.
    pub fn file(&mut self, path: &Path, place: Option<Span>) -> Progress {
        let is_built_in = path.starts_with(shelf::ROOT) && shelf::has(path);
        if let Some(listing) = &mut self.listing {
            let name = path.display().to_string();
            listing.extend((!is_built_in && !listing.contains(&name)).then_some(name));
            if is_built_in || !is_ml_basis(path) {
                self.elaborator.scope.open(&Env::erroneous());
                return Ok(());
            }
        }
        if is_built_in {
            return self.built_in(path);
        }
        let (identity, name) = (path.canonicalize().unwrap_or_else(|_| path.into()), path.display().to_string());
        if let Some(env) = self.bases.get(&identity) {
            self.elaborator.scope.open(env);
            return Ok(());
        }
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
        let text = decode::read_file(path).or_else(|error| self.stop(error, place))?;
        self.reading.push((identity.clone(), name.clone()));
        let basis = self.text(&name, text);
        self.reading.pop();
        self.bases.extend(basis?.map(|env| (identity, env)));
        Ok(())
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
                let env = self.in_library(path, text, wide, mlb::elaborate)?;
                self.elaborator.library.defer(self.decs.split_off(earlier));
                self.elaborator.library.bases.insert(path.into(), env.clone());
                env
            }
        };
        if wide && self.elaborator.is_resized() {
            env = self.elaborator.resized(&env, Direction::Outwards);
        }
        self.elaborator.scope.open(&env);
        Ok(())
    }

    /// Reads a built-in file, with the privileges of the Basis Library.
    fn in_library<T>(&mut self, path: &Path, text: &str, wide: bool, read: fn(&mut Self, FileId, &Path) -> T) -> T {
        let file = self.elaborator.sources.add(path.display().to_string(), text);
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
        let env = mlb::elaborate(self, file, folder)?;
        self.elaborator.scope.open(&env);
        Ok(Some(env))
    }

    /// Rules 87 to 89.
    fn program(&mut self, file: FileId, folder: &Path) -> Progress {
        self.elaborator.annotate(file, self.annotations);
        self.elaborator.set_resolve_scope(self.annotations.resolve_scope);
        let text = self.elaborator.sources.file(file).text.clone();
        self.elaborator.allow_for(&text);
        let mut tokens = tokenise(file, text, self.annotations, &mut self.elaborator.symbols);
        while !self.elaborator.has_given_up() {
            match self.elaborator.parse(&mut tokens).ok_or(Stopped)? {
                Item::Dec(dec) if let Some((path, span)) = self.used_file(&dec) => {
                    self.elaborator.determine();
                    // Other compilers look in the current folder only.
                    let beside = folder.join(&path);
                    self.file(if !beside.exists() && path.exists() { &path } else { &beside }, Some(span))?;
                }
                Item::Dec(dec) => self.elaborator.declaration(&dec, &mut self.decs),
                Item::Semicolon => self.elaborator.determine_after(ResolveScope::Topdec),
                Item::End => {
                    self.elaborator.determine_after(ResolveScope::Program);
                    return Ok(());
                }
            }
        }
        Err(Stopped)
    }

    /// The file that a declaration names, if it is `use "file"` and binds nothing but `it`.
    fn used_file(&self, dec: &Dec) -> Option<(PathBuf, Span)> {
        let DecKind::Val(dec) = &dec.kind else { return None };
        let ([binding], []) = (&dec.plain[..], &dec.recursive[..]) else { return None };
        let ExpKind::Apply(parts) = &binding.body.kind else { return None };
        let (ExpKind::Id(function), ExpKind::Constant(Literal::String(path))) = (&parts[0].kind, &parts[1].kind) else {
            return None;
        };
        let binds_nothing = match &binding.pattern.kind {
            PatKind::Id(id) => id.name == Symbol::IT,
            PatKind::Tuple(parts) => parts.is_empty(),
            other => matches!(other, PatKind::Wildcard),
        };
        let is_use = function.short()?.name == Symbol::USE
            && self.elaborator.scope.get((Namespace::Value, Symbol::USE)).is_none();
        (binds_nothing && is_use).then(|| (String::from_utf8_lossy(path).into_owned().into(), parts[1].span))
    }
}
