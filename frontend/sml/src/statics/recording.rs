//! Fills the `Record`. Without one, each of these costs one test.

use super::Elaborator;
use super::env::{Binding, Entry, Env, Namespace, Status, Value};
use super::record::Occurrence;
use super::scope::Mark;
use super::typed::Access;
use crate::syntax::ast::{Dec, Id, LongId};
use crate::syntax::headings;
use crate::types::{Scheme, Ty};
use std::rc::Rc;
use tertium_core::Span;

impl Elaborator {
    fn is_recording(&self) -> bool {
        self.record.is_some() && !self.place.in_library
    }

    #[cold]
    fn record_at(&mut self, span: Span, entry: Entry) {
        let Some(record) = &mut self.record else { return };
        // Derived forms bind names that nobody has written.
        let written = self.sources.file(span.file).text.get(span.start as usize..span.end as usize);
        let is_name = written == Some(&self.symbols[entry.name]) && !matches!(entry.binding, Binding::Fixity(_));
        if is_name && span.start < span.end && !self.library.owns(span.file) && record.noted.insert(span) {
            record.occurrences.push(Occurrence { span, entry, path: self.place.path, instance: None });
        }
    }

    /// Notes what a short identifier has been found to mean.
    pub(super) fn record_use(&mut self, namespace: Namespace, id: Id, binding: Option<&Binding>) {
        if !self.is_recording() {
            return;
        }
        self.complete_if_cursor(namespace, id.name);
        let (key, Some(binding)) = ((namespace, id.name), binding) else { return };
        let shared = || self.initial_entry(key).or_else(|| self.library.loaded(key, false));
        if let Some(entry) = self.scope.get_recent(key).or_else(shared).or_else(|| self.scope.get(key)) {
            self.record_at(id.span, entry.with(binding.clone()));
        }
    }

    /// Notes what one part of a long identifier means.
    pub(super) fn record_member(&mut self, id: &LongId, part: usize, entry: &Entry) {
        if self.is_recording() {
            self.record_at(self.part_of(id, part), entry.clone());
        }
    }

    /// Gives the identifier that has just been looked up its type at this use.
    pub(super) fn record_instance(&mut self, id: Span, ty: Ty) {
        if let Some(last) = self.record.as_mut().and_then(|record| record.occurrences.last_mut())
            && (last.span.file, last.span.end) == (id.file, id.end)
        {
            last.instance.get_or_insert(ty);
        }
    }

    /// Notes a name that is bound a second time: by a later clause, or on another side of an or-pattern.
    pub(super) fn record_twin(&mut self, again: Id, first: Id, ty: Ty) {
        if self.is_recording() {
            let value = Value::new(Scheme::monomorphic(ty), Status::Variable, Access::Absent);
            self.record_at(again.span, Entry::new(first, Binding::Value(value)));
        }
    }

    pub fn record_binding(&mut self, entry: &Entry) {
        if let (true, Some(span)) = (self.is_recording(), entry.span) {
            self.record_at(span, entry.clone());
        }
    }

    /// Notes what the text at `phrase` has bound since `mark`.
    pub(super) fn record_bindings(&mut self, mark: Mark, phrase: Span) {
        if self.is_recording() {
            let is_inside = |span: Span| span.file == phrase.file && (phrase.start..phrase.end).contains(&span.start);
            let own: Vec<_> = self.scope.since(mark).filter(|it| it.span.is_some_and(is_inside)).cloned().collect();
            own.iter().for_each(|entry| self.record_binding(entry));
        }
    }

    /// Makes each entry that is `seen` through a signature lead to its binding in the `actual` structure.
    pub(super) fn record_match(&mut self, seen: Rc<Env>, actual: &Env) -> Rc<Env> {
        let Some(record) = &mut self.record else { return seen };
        seen.map_entries(|spec| {
            let definition = actual.get(spec.key()).and_then(|found| record.definition(found));
            record.matches.extend(spec.span.zip(definition).filter(|(a, b)| a != b).map(<[Span; 2]>::from));
            Entry { implementation: definition.map(|it| record.implementations.push(it)).into(), ..spec.clone() }
        })
    }

    /// Adds a top-level declaration to the table of contents.
    pub fn record_headings(&mut self, dec: &Dec) {
        if let (false, Some(record)) = (self.place.in_library, &mut self.record) {
            headings::of_declaration(dec, &mut record.headings);
        }
    }
}
