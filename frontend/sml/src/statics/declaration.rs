//! Declarations of every level (rules 16 to 24, 30, 31, 56 to 61 and 66).

use super::Elaborator;
use super::env::{Binding, Entry, Status, Value};
use super::scope::Mark;
use super::typed::{Access, Dec, Tag};
use crate::syntax::ast::{self, Datatypes, DecKind, ExceptionBinding, Id};
use crate::types::{Equality, Scheme, Ty};
use tertium_core::Span;

impl Elaborator {
    pub(super) fn declarations(&mut self, decs: &[ast::Dec], out: &mut Vec<Dec>) {
        decs.iter().for_each(|dec| self.declaration(dec, out));
    }

    /// Brings a declaration's bindings into scope, and adds its code to `out`.
    pub fn declaration(&mut self, dec: &ast::Dec, out: &mut Vec<Dec>) {
        let mark = self.scope.mark();
        self.declare(dec, out);
        self.note_declared(mark, dec.span);
    }

    /// Notes the names that the text at `phrase` has bound since `mark`, if they must be used or are recorded.
    pub(super) fn note_declared(&mut self, mark: Mark, phrase: Span) {
        self.record_bindings(mark, phrase);
        if self.usage.is_wanted && self.annotations(phrase.file).warn_unused {
            self.usage.note_declared(self.scope.since(mark), phrase);
        }
    }

    fn declare(&mut self, dec: &ast::Dec, out: &mut Vec<Dec>) {
        let entries = match &dec.kind {
            DecKind::Val(dec) => return self.value_declaration(dec, out),
            DecKind::Type(bindings) => {
                self.check_distinct(bindings.iter().map(|binding| binding.head.name), "declared");
                self.type_bindings(bindings)
            }
            DecKind::Datatype(datatypes) => self.datatypes(datatypes, false).1,
            DecKind::Replication(name, original) => self.replication(*name, original),
            DecKind::Abstype(datatypes, decs) => return self.abstype(datatypes, decs, out),
            DecKind::Exception(bindings) => self.simultaneously(bindings, |this, id, it| this.exception(id, it, out)),
            DecKind::Local(private, public) => {
                let start = self.scope.mark();
                self.declarations(private, out);
                let end = self.scope.mark();
                self.declarations(public, out);
                return self.scope.hide(start, end);
            }
            DecKind::Open(names) => {
                let structures: Vec<_> = names.iter().map(|name| self.lookup_structure(name)).collect();
                for structure in structures {
                    let members = structure.members(&mut self.types);
                    self.open(&members);
                }
                return;
            }
            DecKind::Faulty { names, start } => return self.faulty(names.as_deref(), start.as_deref(), dec.span),
            DecKind::Fixity(fixity, names) => {
                names.iter().map(|&id| Entry::new(id, Binding::Fixity(*fixity))).collect()
            }
            DecKind::Structure(bindings) => self.simultaneously(bindings, |this, id, structure| {
                this.determine();
                Binding::Structure(this.within(id.name, |this| this.structure(structure, out)))
            }),
            DecKind::Signature(bindings) => self.simultaneously(bindings, |this, _, signature| {
                this.determine();
                Binding::Signature(this.closed_signature(signature))
            }),
            DecKind::Functor(bindings) => {
                self.determine();
                self.check_distinct(bindings.iter().map(|binding| binding.name), "declared");
                bindings.iter().map(|binding| Entry::new(binding.name, self.functor(binding))).collect()
            }
        };
        self.check_size(dec.span);
        entries.into_iter().for_each(|entry| self.scope.bind(entry));
    }

    fn faulty(&mut self, names: Option<&[Id]>, start: Option<&ast::Dec>, span: Span) {
        start.into_iter().for_each(|start| self.declaration(start, &mut Vec::new()));
        self.complete_if_cursor_in(span);
        self.only_parses |= names.is_none();
        // It may have been what tells the fields of a record.
        self.types.undetermined.flexible.clear();
        // The start has bound the right ones among the names.
        for &id in names.filter(|_| start.is_none()).unwrap_or_default() {
            if self.find_constructor(id.name).is_none() {
                self.scope.bind(Entry::new(id, Binding::Value(Value::erroneous(Status::Variable))));
            }
        }
    }

    /// The entries of bindings joined by `and`, none of which sees the others.
    pub fn simultaneously<T>(
        &mut self,
        bindings: &[(Id, T)],
        mut elaborate: impl FnMut(&mut Self, Id, &T) -> Binding,
    ) -> Vec<Entry> {
        self.check_distinct(bindings.iter().map(|binding| binding.0), "declared");
        bindings.iter().map(|(id, right)| Entry::new(*id, elaborate(self, *id, right))).collect()
    }

    /// Rule 19.
    fn abstype(&mut self, datatypes: &Datatypes, decs: &[ast::Dec], out: &mut Vec<Dec>) {
        let (names, entries) = self.datatypes(datatypes, false);
        for entry in &entries {
            if let Binding::Type(tystr) = &entry.binding {
                self.scope.bind(entry.with(Binding::of_type(tystr.function)));
            }
        }
        let start = self.scope.mark();
        entries.into_iter().for_each(|entry| self.scope.bind(entry));
        let end = self.scope.mark();
        self.declarations(decs, out);
        self.scope.hide(start, end);
        // MLton leaves the types their equality, and programs written for it may compare them.
        if !self.options.as_mlton {
            names.into_iter().for_each(|name| self.types.names[name].equality = Equality::Never);
        }
    }

    /// An exception constructor, and the type of what it carries.
    pub(super) fn exception_constructor(&mut self, payload: Option<&ast::Ty>, access: Access) -> (Binding, Option<Ty>) {
        let payload = payload.map(|payload| self.ty(payload));
        let ty = payload.map_or(Ty::EXN, |payload| self.types.arrow(payload, Ty::EXN));
        (Binding::Value(Value::new(Scheme::monomorphic(ty), Status::Exception, access)), payload)
    }

    /// Rules 30 and 31.
    fn exception(&mut self, id: Id, binding: &ExceptionBinding, out: &mut Vec<Dec>) -> Binding {
        self.check_rebindable(id, true);
        match binding {
            ExceptionBinding::New(payload) => {
                let tag = self.variables.push(id.name);
                let (binding, payload) =
                    self.exception_constructor(payload.as_ref(), Access::Exception(Tag::Declared(tag)));
                out.push(Dec::Exception { tag, payload });
                binding
            }
            ExceptionBinding::Copy(original) => {
                let erroneous = Value::erroneous(Status::Exception);
                let value = self.lookup_value(original).unwrap_or(erroneous);
                if value.status != Status::Exception {
                    self.error(original.span, format!("`{}` is not an exception", self.long_name(original)));
                    return Binding::Value(erroneous);
                }
                Binding::Value(value)
            }
        }
    }
}
