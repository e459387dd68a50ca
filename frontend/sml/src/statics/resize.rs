//! What a text with other default types sees of the Basis Library's environments, and its functors of theirs.

use super::env::{Binding, Entry, Env, Key, Signature, Structure, TyStr, Value};
use super::typed::Access;
use super::{Elaborator, realise};
use crate::types::{Direction, Resizing, TyFun};
use std::rc::Rc;

impl Elaborator {
    /// Whether the text in hand has other default types than the Basis Library.
    pub fn is_resized(&self) -> bool {
        !self.place.wide && !self.types.resized.is_empty()
    }

    /// The Basis Library's binding of a name, as such a text sees it.
    pub(super) fn resized_library_binding(&mut self, key: Key, in_pattern: bool) -> Option<Binding> {
        let wide = match self.sizes.meant(key) {
            Some(meant) => self.library_binding(meant, true, false)?,
            None => self.library_binding(key, self.place.in_library, in_pattern)?,
        };
        if let Some(entry) = self.sizes.seen.get(&key) {
            return Some(entry.binding.clone());
        }
        let binding = self.resize(&wide, &mut Resizing::new(Direction::Outwards));
        self.sizes.seen.insert(key, Entry::built_in(key.1, binding.clone()));
        Some(binding)
    }

    pub fn resized(&mut self, env: &Env, direction: Direction) -> Rc<Env> {
        self.resize_env(env, &mut Resizing::new(direction))
    }

    /// The result is a view, so that it can be part of a signature.
    pub(super) fn resize_structure(&mut self, structure: &Structure, resizing: &mut Resizing) -> Rc<Structure> {
        let members = structure.members(&mut self.types);
        let resized = self.resize_env(&members, resizing);
        realise::template(&mut self.types, resized)
    }

    fn resize_env(&mut self, env: &Env, resizing: &mut Resizing) -> Rc<Env> {
        env.map(|entry| {
            let is_programs = !resizing.is_outwards() && matches!(entry.binding, Binding::Value(_));
            let sibling = self.sizes.meant(entry.key()).filter(|_| !is_programs).and_then(|meant| env.get(meant));
            self.resize(&sibling.unwrap_or(entry).binding, resizing)
        })
    }

    /// A functor stays as it is, since each application translates its argument and its result.
    fn resize(&mut self, binding: &Binding, resizing: &mut Resizing) -> Binding {
        match binding {
            Binding::Value(value) => Binding::Value(self.resize_value(*value, resizing)),
            Binding::Type(TyStr { function, constructors }) => Binding::Type(TyStr {
                function: TyFun { body: self.types.resize(function.body, resizing).0, ..*function },
                constructors: constructors.as_ref().map(|env| self.resize_env(env, resizing)),
            }),
            Binding::Structure(inner) => Binding::Structure(self.resize_structure(inner, resizing)),
            Binding::Basis(env) => Binding::Basis(self.resize_env(env, resizing)),
            Binding::Signature(signature) => Binding::Signature(Rc::new(self.resize_signature(signature, resizing))),
            Binding::Functor(_) | Binding::Fixity(_) => binding.clone(),
        }
    }

    pub(super) fn resize_signature(&mut self, signature: &Signature, resizing: &mut Resizing) -> Signature {
        Signature { bound: signature.bound.clone(), body: self.resize_structure(&signature.body, resizing) }
    }

    fn resize_value(&mut self, value: Value, resizing: &mut Resizing) -> Value {
        let original = self.types.type_of(value.scheme);
        let (ty, converts) = self.types.resize(original, resizing);
        if ty == original {
            return value;
        }
        let scheme = value.scheme.with_type(ty);
        if matches!(value.access, Access::Absent) || !converts {
            return Value { scheme, ..value };
        }
        let access = Access::Resized(self.sizes.origins.len() as u32);
        self.sizes.origins.push((value.access, original));
        let arguments = [&[original], &self.types[value.arguments]].concat();
        Value { scheme, access, arguments: self.types.list(&arguments), ..value }
    }
}
