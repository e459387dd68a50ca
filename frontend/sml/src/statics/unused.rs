//! The names that are declared under `warnUnused`, and never used. A name is known by the place of its declaration.

use super::env::{Binding, Entry, Env, Key, Namespace, TyStr};
use crate::symbol::{Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

#[derive(Default)]
pub struct Usage {
    /// Whether any file so far has asked for these warnings.
    pub is_wanted: bool,
    declared: FxHashMap<Span, Key>,
    used: FxHashSet<Span>,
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
        if let Binding::Structure(env) | Binding::Basis(env) | Binding::Type(TyStr { constructors: Some(env), .. }) =
            &entry.binding
        {
            self.force_all(env);
        }
    }

    pub fn force_all(&mut self, env: &Env) {
        if self.is_wanted {
            env.entries().iter().for_each(|entry| self.force(entry));
        }
    }

    /// Counts as used what a signature asks of a structure.
    pub fn note_match(&mut self, specs: &Env, actual: &Env) {
        if !self.is_wanted {
            return;
        }
        for (spec, found) in specs.entries().iter().filter_map(|spec| Some((spec, actual.get(spec.key())?))) {
            self.note_use(found);
            if let (Binding::Structure(specs), Binding::Structure(actual)) = (&spec.binding, &found.binding) {
                self.note_match(specs, actual);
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
