//! Structure expressions and functors (rules 50 to 55 and 86).
//!
//! A functor's body is checked once against its parameter's signature, and that code is dropped. Each application
//! elaborates the body again, with the actual argument seen through that signature.

use super::env::{Binding, Entry, Functor, Namespace, Structure};
use super::scope::{INCOMPLETE, LIBRARY};
use super::typed::Dec;
use super::{Elaborator, Place};
use crate::limits;
use crate::symbol::Symbol;
use crate::syntax::ast::{FunctorBinding, Id, StrExp, StrExpKind};
use crate::types::{Direction, Resizing};
use std::rc::Rc;

impl Elaborator {
    pub(super) fn structure(&mut self, structure: &StrExp, out: &mut Vec<Dec>) -> Rc<Structure> {
        let mark = self.scope.mark();
        match &structure.kind {
            StrExpKind::Struct(decs) => {
                self.declarations(decs, out);
                self.determine();
                Structure::of(Rc::new(self.scope.take(mark, |entry| !matches!(entry.binding, Binding::Fixity(_)))))
            }
            StrExpKind::Id(id) => self.lookup_structure(id),
            StrExpKind::Ascribed { structure: inner, signature, opaque } => {
                let (env, signature) = (self.structure(inner, out), self.closed_signature(signature));
                self.ascribe(&env, &signature, *opaque, structure.span)
            }
            StrExpKind::Apply(functor, argument) => self.apply_functor(*functor, argument, out),
            StrExpKind::Let(decs, body) => {
                self.declarations(decs, out);
                self.determine();
                let env = self.structure(body, out);
                self.scope.truncate(mark);
                env
            }
        }
    }

    /// Elaborates what is inside the structure `name`, which then qualifies the names of its types.
    pub(super) fn within<T>(&mut self, name: Symbol, elaborate: impl FnOnce(&mut Self) -> T) -> T {
        let step = self.symbols.intern(&format!("{}.", &self.symbols[name]));
        let path = self.qualified(step);
        self.at_path(path, elaborate)
    }

    /// The current path followed by `suffix`. One too long to help a reader is dropped.
    pub(super) fn qualified(&mut self, suffix: Symbol) -> Symbol {
        *self.paths.entry((self.place.path, suffix)).or_insert_with(|| {
            let path = [&self.symbols[self.place.path], &self.symbols[suffix]].concat();
            if path.len() > 200 { Symbol::EMPTY } else { self.symbols.intern(&path) }
        })
    }

    pub(super) fn at_path<T>(&mut self, path: Symbol, elaborate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.place.path, path);
        let result = elaborate(self);
        self.place.path = outer;
        result
    }

    /// Rule 86. The Basis Library's functors are trusted until they are applied.
    pub(super) fn functor(&mut self, syntax: &Rc<FunctorBinding>) -> Binding {
        let mentioned = syntax.mentions.iter().flat_map(|&name| Namespace::OF_NAMES.map(|namespace| (namespace, name)));
        let closure = match syntax.mentions.iter().any(|&name| self.is_cursor(name)) {
            true => self.scope.visible().cloned().collect(),
            false => self.scope.capture(mentioned.chain([LIBRARY, INCOMPLETE])),
        };
        let (faults, in_library) = (self.faults, self.place.in_library);
        let parameter = match syntax.parameter {
            Some(id) => self.within(id.name, |this| this.signature(&syntax.signature)),
            None => self.signature(&syntax.signature),
        };
        let mut functor =
            Functor { syntax: syntax.clone(), closure, parameter, in_library, wide: self.place.wide, faulty: false };
        if !in_library {
            self.functor_body(&functor, functor.parameter.body.clone(), false, &mut Vec::new());
        }
        functor.faulty = self.faults > faults;
        Binding::Functor(Rc::new(functor))
    }

    fn functor_body(
        &mut self,
        functor: &Functor,
        argument: Rc<Structure>,
        muted: bool,
        out: &mut Vec<Dec>,
    ) -> Rc<Structure> {
        let (muted, path) = (muted || self.place.muted, self.place.path);
        let inner = Place { in_functor: true, wide: functor.wide, muted, path, ..Place::top(functor.in_library) };
        let (outer, floor) = (std::mem::replace(&mut self.place, inner), self.scope.isolate());
        self.scope.open(&functor.closure);
        match functor.syntax.parameter {
            Some(id) => {
                let parameter = Entry::new(id, Binding::Structure(argument));
                self.record_binding(&parameter);
                self.scope.bind(parameter)
            }
            None => self.scope.open(&argument.members(&mut self.types)),
        }
        let env = self.structure(&functor.syntax.body, out);
        self.usage.force_all(&env.written);
        self.scope.restore(floor);
        self.place = outer;
        env
    }

    /// Rule 54.
    fn apply_functor(&mut self, id: Id, argument: &StrExp, out: &mut Vec<Dec>) -> Rc<Structure> {
        let functor = self.lookup_short(Namespace::Functor, id);
        let env = self.structure(argument, out);
        let Some(Binding::Functor(functor)) = functor else { return Structure::erroneous() };
        self.functor_applications += u32::from(!self.place.in_library);
        if self.functor_applications == limits::FUNCTOR_APPLICATIONS + 1 {
            let limit = limits::FUNCTOR_APPLICATIONS;
            self.error(id.span, format!("the limit on applications of functors, {limit}, is exceeded"));
        }
        self.check_total_size(id.span);
        if self.has_given_up() {
            return Structure::erroneous();
        }
        let faults = self.faults;
        if functor.wide && self.is_resized() {
            let parameter = self.resize_signature(&functor.parameter, &mut Resizing::new(Direction::OutwardsMarking));
            let env = self.ascribe(&env, &parameter, false, argument.span);
            let env = self.resize_structure(&env, &mut Resizing::new(Direction::Inwards));
            let env = self.functor_body(&functor, env, self.faults > faults, out);
            return self.resize_structure(&env, &mut Resizing::new(Direction::Outwards));
        }
        let env = self.ascribe(&env, &functor.parameter, false, argument.span);
        self.functor_body(&functor, env, functor.faulty || self.faults > faults, out)
    }
}
