//! Making, composing and comparing realisations (section 5.2). Equal ones are usually the same one.

use super::handle::{Realisation, Ty};
use super::names::{Images, Meaning, TyFun};
use super::scheme::Scheme;
use super::{Head, Types};
use crate::symbol::Symbols;
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Types {
    /// The realisation that leaves as they are the specified names in some types.
    pub fn identity_for(&mut self, types: impl IntoIterator<Item = Ty>) -> Realisation {
        let mut names = Vec::new();
        self.walk(types, 0, &mut |types, ty| {
            if let Head::Con(name) = types.shallow(ty).0
                && let Meaning::Specified { .. } = types.names[name].meaning
            {
                names.push(name);
            }
        });
        names.sort_unstable();
        names.dedup();
        let functions = names.iter().map(|&name| self.function_of(name)).collect();
        self.realisation(Images { names: names.into(), functions })
    }

    fn realisation(&mut self, images: Images) -> Realisation {
        let known = self.realisation_index.entry(Rc::new(images));
        *known.or_insert_with_key(|images| self.realisations.push(images.clone()))
    }

    pub fn images(&self, realisation: Realisation) -> Rc<Images> {
        self.realisations[realisation].clone()
    }

    /// The types from which those of a scheme take their specified names.
    pub fn sources_of(&self, scheme: Scheme, sources: &mut Vec<Ty>) {
        match scheme.realisation {
            Some(realisation) => sources.extend(self.realisations[realisation].bodies()),
            None => sources.push(scheme.written),
        }
    }
}

/// Replaces type names, and remembers what it has done.
#[derive(Default)]
pub struct Realiser {
    /// What it applies. By default that is the images that the names have, which must then stay the same.
    applied: Option<Realisation>,
    bodies: FxHashMap<Ty, Ty>,
    results: FxHashMap<Realisation, Realisation>,
    agreements: FxHashMap<[Realisation; 2], bool>,
}

impl Realiser {
    pub fn of(realisation: Realisation) -> Realiser {
        Realiser { applied: Some(realisation), ..Realiser::default() }
    }

    pub fn function(&mut self, types: &mut Types, function: TyFun) -> TyFun {
        let body = self.bodies.entry(function.body).or_insert_with(|| match self.applied {
            Some(realisation) => types.substitute(function.body, realisation),
            None => types.realise(function.body),
        });
        TyFun { body: *body, ..function }
    }

    /// The same up to the names of its parameters. Most functions are type names, and those need no copy.
    fn image(&mut self, types: &mut Types, function: TyFun) -> TyFun {
        match (types.name_of(function), self.applied) {
            (Some(name), Some(realisation)) => types.realisations[realisation].of(name).unwrap_or(function),
            (Some(name), None) => types.names[name].image.map_or(function, |image| self.image(types, image)),
            (None, _) => self.function(types, function),
        }
    }

    /// The realisation that is `first` and then this.
    pub fn after(&mut self, types: &mut Types, first: Realisation) -> Realisation {
        if let Some(&known) = self.results.get(&first) {
            return known;
        }
        let images = types.images(first);
        let functions = images.functions.iter().map(|&function| self.image(types, function)).collect();
        let result = types.realisation(Images { names: images.names.clone(), functions });
        self.results.insert(first, result);
        result
    }

    /// Only for the scheme of a specification.
    pub fn scheme(&mut self, types: &mut Types, scheme: Scheme) -> Scheme {
        let realisation = scheme.realisation.map(|first| self.after(types, first)).or(self.applied);
        Scheme { realisation, ..scheme }
    }

    /// Whether two schemes are equal for coming from the same specification.
    pub fn are_alike(&mut self, types: &mut Types, [one, other]: [Scheme; 2], symbols: &Symbols) -> bool {
        let (Some(left), Some(right)) = (one.realisation, other.realisation) else { return false };
        (one.written, one.floor) == (other.written, other.floor) && self.agree(types, [left, right], symbols)
    }

    /// Whether two realisations give the same names equal images.
    pub fn agree(&mut self, types: &mut Types, pair: [Realisation; 2], symbols: &Symbols) -> bool {
        let [left, right] = pair.map(|realisation| types.images(realisation));
        let are_equal = |(one, &other): (&TyFun, &TyFun)| {
            let other = types.apply(other, one.params);
            types.unify(one.body, other, symbols).is_ok()
        };
        let compare = || left.names == right.names && left.functions.iter().zip(&right.functions).all(are_equal);
        pair[0] == pair[1] || *self.agreements.entry(pair).or_insert_with(compare)
    }
}
