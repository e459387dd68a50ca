//! The names that are declared under `warnUnused`, and never used. A name is known by the place of its declaration.

use super::env::{Binding, Entry, Env, Key, Namespace, TyStr};
use crate::symbol::{Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

#[derive(Default)]
pub struct Usage {
    /// Whether any file so far has asked for these warnings.
    pub is_wanted: bool,
    declared: FxHashMap<Span, Key>,
    used: FxHashSet<Span>,
    /// The environments that have been forced, and the pairs that have been matched. Structures share theirs, and are
    /// huge as trees. Each is kept, so that its address stays its own.
    forced: FxHashMap<*const Env, Rc<Env>>,
    matched: FxHashMap<[*const Env; 2], [Rc<Env>; 2]>,
}

impl Usage {
    pub fn note_use(&mut self, entry: &Entry) {
        if self.is_wanted {
            self.used.extend(entry.span);
        }
    }

    /// Counts an entry as used, with all that is inside it.
    pub fn force(&mut self, entry: &Entry) {
        self.note_use(entry);
        match &entry.binding {
            Binding::Structure(structure) => self.force_all(&structure.written),
            Binding::Basis(env) | Binding::Type(TyStr { constructors: Some(env), .. }) => self.force_all(env),
            _ => {}
        }
    }

    pub fn force_all(&mut self, env: &Rc<Env>) {
        if self.is_wanted && self.forced.insert(Rc::as_ptr(env), env.clone()).is_none() {
            env.entries().iter().for_each(|entry| self.force(entry));
        }
    }

    /// Counts as used what a signature asks of a structure.
    pub fn note_match(&mut self, specs: &Rc<Env>, actual: &Rc<Env>) {
        let pair = [specs, actual];
        if !self.is_wanted || self.matched.insert(pair.map(Rc::as_ptr), pair.map(Rc::clone)).is_some() {
            return;
        }
        for (spec, found) in specs.entries().iter().filter_map(|spec| Some((spec, actual.get(spec.key())?))) {
            self.note_use(found);
            if let (Binding::Structure(specs), Binding::Structure(actual)) = (&spec.binding, &found.binding) {
                self.note_match(&specs.written, &actual.written);
            }
        }
    }

    /// Notes those of the entries that the text at `phrase` declares. A datatype is judged by its constructors.
    pub fn note_declared<'a>(&mut self, entries: impl Iterator<Item = &'a Entry>, phrase: Span) {
        for entry in entries {
            let is_exempt =
                matches!(entry.binding, Binding::Fixity(_) | Binding::Type(TyStr { constructors: Some(_), .. }))
                    || entry.key() == (Namespace::Value, Symbol::IT);
            let is_inside = |span: &Span| span.file == phrase.file && (phrase.start..phrase.end).contains(&span.start);
            self.declared.extend(entry.span.filter(|span| !is_exempt && is_inside(span)).zip(Some(entry.key())));
        }
    }

    pub fn warnings(&mut self, symbols: &Symbols) -> Vec<Diagnostic> {
        let unused = self.declared.drain().filter(|(span, _)| !self.used.contains(span));
        let warning = |(span, (namespace, name)): (Span, Key)| {
            Diagnostic::warning(format!("the {} `{}` is never used", namespace.noun(), &symbols[name])).label(span, "")
        };
        unused.map(warning).collect()
    }
}
