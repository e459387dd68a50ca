//! Realising the environment of a signature (section 5.2), at a cost that does not depend on its values' types.

use super::env::{Binding, Env, TyStr, Value};
use crate::types::{Realisation, Realiser, Scheme, Types};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Gives a realisation to the values that a `sig ... end` specifies itself.
pub fn realisable(types: &mut Types, specs: &Env) -> Rc<Env> {
    let mut schemes = Vec::new();
    collect_schemes(specs, &mut schemes);
    under(types.identity_for(schemes.into_iter()), specs)
}

fn collect_schemes(specs: &Env, schemes: &mut Vec<Scheme>) {
    for spec in specs.entries() {
        match &spec.binding {
            Binding::Value(value) => schemes.push(value.scheme),
            Binding::Type(TyStr { constructors: Some(constructors), .. }) => collect_schemes(constructors, schemes),
            _ => {}
        }
    }
}

fn under(realisation: Realisation, specs: &Env) -> Rc<Env> {
    specs.map(|spec| match &spec.binding {
        Binding::Value(value) => Binding::Value(Value { scheme: value.scheme.or_under(realisation), ..*value }),
        Binding::Type(TyStr { function, constructors: Some(constructors) }) => {
            Binding::Type(TyStr { function: *function, constructors: Some(under(realisation, constructors)) })
        }
        other => other.clone(),
    })
}

/// Replaces each type name that has an image.
pub fn realised(types: &mut Types, specs: &Rc<Env>) -> Rc<Env> {
    Pass { types, realiser: Realiser::default(), shared: FxHashMap::default() }.env(specs)
}

struct Pass<'a> {
    types: &'a mut Types,
    realiser: Realiser,
    /// The results for the environments that may be met again.
    shared: FxHashMap<*const Env, Rc<Env>>,
}

impl Pass<'_> {
    fn env(&mut self, specs: &Rc<Env>) -> Rc<Env> {
        if let Some(known) = self.shared.get(&Rc::as_ptr(specs)) {
            return known.clone();
        }
        let result = specs.map(|spec| self.binding(&spec.binding));
        if Rc::strong_count(specs) > 1 {
            self.shared.insert(Rc::as_ptr(specs), result.clone());
        }
        result
    }

    fn binding(&mut self, binding: &Binding) -> Binding {
        match binding {
            Binding::Value(value) => {
                Binding::Value(Value { scheme: self.realiser.scheme(self.types, value.scheme), ..*value })
            }
            Binding::Type(TyStr { function, constructors }) => Binding::Type(TyStr {
                function: self.types.realise_function(*function),
                constructors: constructors.as_ref().map(|env| self.env(env)),
            }),
            Binding::Structure(inner) => Binding::Structure(self.env(inner)),
            other => other.clone(),
        }
    }
}
