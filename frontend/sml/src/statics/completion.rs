//! The names that can be written at some place.

use super::Elaborator;
use super::env::{Binding, Entry, Key, Namespace, Status};
use super::print::Printer;
use crate::symbol::Symbol;
use crate::syntax::RESERVED;
use crate::types::Ty;
use tertium_core::Span;
use tertium_core::editing::{CURSOR, Completion, Kind};

impl Elaborator {
    /// What is in scope or, after a path of structures, the members of the last.
    pub fn keys_in(&mut self, path: &[Symbol]) -> Vec<Key> {
        let Some((&last, outer)) = path.split_last() else {
            let mut keys: Vec<_> = self.scope.visible().chain(self.initial[0].entries()).map(Entry::key).collect();
            for namespace in Namespace::OF_NAMES.into_iter().filter(|_| self.sees_library()).collect::<Vec<_>>() {
                keys.extend(self.library.public_names(namespace).map(|name| (namespace, self.symbols.intern(name))));
            }
            keys.retain(|key| key.1 != Symbol::EMPTY);
            return keys;
        };
        // This loads the structure, if it is the library's.
        self.find((Namespace::Structure, path[0]), false);
        match self.find_loaded(outer, (Namespace::Structure, last)) {
            Some(Binding::Structure(holder)) => holder.outline().entries().iter().map(Entry::key).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn is_cursor(&self, name: Symbol) -> bool {
        self.record.as_ref().and_then(|record| record.cursor.as_ref()).is_some_and(|cursor| cursor.name == name)
    }

    pub(super) fn complete_if_cursor(&mut self, namespace: Namespace, name: Symbol) {
        if self.is_cursor(name) {
            self.complete(match namespace {
                Namespace::Value => &[Namespace::Value, Namespace::Structure],
                Namespace::Type => &[Namespace::Type, Namespace::Structure],
                Namespace::Structure | Namespace::Functor => &[Namespace::Structure, Namespace::Functor],
                _ => &[Namespace::Signature],
            });
        }
    }

    /// For a cursor in text that could not be read, where a name of any kind may be meant.
    pub(super) fn complete_if_cursor_in(&mut self, span: Span) {
        let text = self.sources.file(span.file).text.get(span.start as usize..span.end as usize);
        if self.record.is_some() && text.is_some_and(|text| text.contains(CURSOR)) {
            self.complete(&Namespace::OF_NAMES);
        }
    }

    #[cold]
    fn complete(&mut self, namespaces: &[Namespace]) {
        let Some(record) = &mut self.record else { return };
        let Some(cursor) = record.cursor.take() else { return };
        let mut keys = if cursor.path.is_empty() { std::mem::take(&mut record.unmentioned) } else { Vec::new() };
        keys.extend(self.keys_in(&cursor.path));
        keys.retain(|key| namespaces.contains(&key.0) && key.1 != cursor.name);
        let mut completions: Vec<_> = keys.into_iter().map(|key| self.completion(&cursor.path, key)).collect();
        let keywords = RESERVED.iter().filter(|word| cursor.path.is_empty() && word.starts_with(char::is_alphabetic));
        completions.extend(keywords.map(|&word| Completion { name: word.into(), kind: Kind::Keyword, ty: None }));
        self.record.iter_mut().for_each(|record| record.completions = Some(std::mem::take(&mut completions)));
    }

    fn completion(&mut self, path: &[Symbol], key: Key) -> Completion {
        let (kind, ty) = match key.0 {
            Namespace::Value => self.kind_and_type(path, key).unwrap_or((Kind::Value, None)),
            Namespace::Type => (Kind::Type, None),
            Namespace::Signature => (Kind::Signature, None),
            Namespace::Functor => (Kind::Functor, None),
            _ => (Kind::Structure, None),
        };
        Completion { name: self.symbols[key.1].into(), kind, ty }
    }

    fn kind_and_type(&mut self, path: &[Symbol], key: Key) -> Option<(Kind, Option<String>)> {
        let binding = if path.is_empty() { self.find(key, false) } else { self.find_loaded(path, key) };
        let Binding::Value(value) = binding? else { return None };
        let ty = self.types.type_of(value.scheme);
        let kind = match value.status {
            Status::Constructor => Kind::Constructor,
            Status::Exception => Kind::Exception,
            Status::Variable if self.types.as_arrow(ty).is_some() => Kind::Function,
            Status::Variable => Kind::Value,
        };
        Some((kind, (self.types.resolve(ty) != Ty::ERROR).then(|| Printer::new(self).ty(ty))))
    }
}
