//! Realising signatures (section 5.2), at a cost that follows their type names and not their members.
//!
//! Signatures that contain each other are huge as trees, and each use of one puts other types in place of its names. So
//! the members of a `sig ... end` are made once, as a *template*. Every use of it, and every structure that is seen
//! through it, is a [`View`] of that template, and realising a view only changes its realisation. Its members are
//! worked out one level at a time, when they are asked for. Two views of one template match, or share their types, by
//! their realisations alone.

use super::env::{Binding, Env, Origin, Structure, TyStr, Value, View};
use crate::types::{Realiser, Ty, TyCon, Types};
use std::rc::Rc;

impl Structure {
    pub fn members(&self, types: &mut Types) -> Rc<Env> {
        let Some(view) = &self.view else { return self.written.clone() };
        self.realised.get_or_init(|| members(types, &mut Realiser::of(view.realisation), &self.written)).clone()
    }
}

/// The first view of some specifications, which changes none of their types.
pub fn template(types: &mut Types, specs: Rc<Env>) -> Rc<Structure> {
    let mut sources = Vec::new();
    collect_sources(types, &specs, &mut sources);
    let realisation = types.identity_for(sources);
    let origin = Rc::new(Origin { type_names: type_names(types, &specs) });
    Structure::new(specs, Some(View { origin, realisation }))
}

/// Lists types that between them have all the specified names in `specs`.
fn collect_sources(types: &Types, specs: &Env, sources: &mut Vec<Ty>) {
    for spec in specs.entries() {
        match &spec.binding {
            Binding::Value(value) => types.sources_of(value.scheme, sources),
            Binding::Type(TyStr { function, constructors }) => {
                sources.push(function.body);
                constructors.iter().for_each(|constructors| collect_sources(types, constructors, sources));
            }
            Binding::Structure(inner) if let Some(view) = &inner.view => {
                sources.extend(types.images(view.realisation).bodies())
            }
            _ => {}
        }
    }
}

fn type_names(types: &mut Types, specs: &Env) -> Option<Vec<TyCon>> {
    let mut functions = Vec::new();
    for spec in specs.entries() {
        match &spec.binding {
            Binding::Type(tystr) => functions.push(tystr.function),
            Binding::Structure(inner) => {
                let view = inner.view.as_ref()?;
                let images = types.images(view.realisation);
                for &name in view.origin.type_names.as_ref()? {
                    functions.push(images.of(name)?);
                }
            }
            _ => {}
        }
    }
    let mut names = functions.into_iter().map(|function| types.name_of(function)).collect::<Option<Vec<_>>>()?;
    names.sort_unstable();
    names.dedup();
    Some(names)
}

/// A structure that a signature gives its types, with the names in those replaced.
pub fn structure(types: &mut Types, realiser: &mut Realiser, old: &Rc<Structure>) -> Rc<Structure> {
    let Some(view) = &old.view else { return old.clone() };
    match realiser.after(types, view.realisation) {
        same if same == view.realisation => old.clone(),
        realisation => Structure::new(old.written.clone(), Some(View { realisation, ..view.clone() })),
    }
}

fn members(types: &mut Types, realiser: &mut Realiser, written: &Env) -> Rc<Env> {
    written.map(|entry| match &entry.binding {
        Binding::Value(value) => Binding::Value(Value { scheme: realiser.scheme(types, value.scheme), ..*value }),
        Binding::Type(TyStr { function, constructors }) => Binding::Type(TyStr {
            function: realiser.function(types, *function),
            constructors: constructors.as_ref().map(|written| members(types, realiser, written)),
        }),
        Binding::Structure(inner) => Binding::Structure(structure(types, realiser, inner)),
        other => other.clone(),
    })
}

/// A template with the accesses of `seen`, which has the same members in the same order.
pub fn with_accesses(template: &Env, seen: &Env) -> Rc<Env> {
    let mut seen = seen.entries().iter();
    template.map_entries(|spec| match seen.next() {
        Some(seen) => seen.with(with_access(&spec.binding, &seen.binding)),
        None => spec.clone(),
    })
}

fn with_access(spec: &Binding, seen: &Binding) -> Binding {
    match (spec, seen) {
        (Binding::Value(wanted), Binding::Value(value)) => Binding::Value(Value { scheme: wanted.scheme, ..*value }),
        (Binding::Type(wanted), Binding::Type(tystr)) => {
            let both = wanted.constructors.as_ref().zip(tystr.constructors.as_ref());
            let constructors = both.map(|(template, seen)| with_accesses(template, seen));
            Binding::Type(TyStr { function: wanted.function, constructors })
        }
        (Binding::Structure(wanted), Binding::Structure(inner)) => {
            Binding::Structure(Structure::new(inner.written.clone(), wanted.view.clone()))
        }
        (other, _) => other.clone(),
    }
}
