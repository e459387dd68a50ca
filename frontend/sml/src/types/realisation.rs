//! Realising and comparing the schemes of specified values, without a look at their types.

use super::handle::Realisation;
use super::names::{Images, Meaning};
use super::scheme::Scheme;
use super::{Head, Types};
use crate::symbol::Symbols;
use rustc_hash::FxHashMap;

impl Types {
    /// The realisation that leaves as they are the specified names in those of the schemes that have none yet.
    pub fn identity_for(&mut self, schemes: impl Iterator<Item = Scheme>) -> Realisation {
        let mut names = Vec::new();
        let written = schemes.filter(|scheme| scheme.realisation.is_none()).map(|scheme| scheme.written);
        self.walk(written, 0, &mut |types, ty| {
            if let Head::Con(name) = types.shallow(ty).0
                && let Meaning::Specified { .. } = types.names[name].meaning
            {
                names.push(name);
            }
        });
        names.sort_unstable();
        names.dedup();
        let functions = names.iter().map(|&name| self.function_of(name)).collect();
        self.realisations.push(Images { names: names.into(), functions })
    }
}

/// Applies the images that type names have, for as long as those stay the same.
#[derive(Default)]
pub struct Realiser {
    results: FxHashMap<Realisation, Realisation>,
    agreements: FxHashMap<[Realisation; 2], bool>,
}

impl Realiser {
    /// Only for the scheme of a specification.
    pub fn scheme(&mut self, types: &mut Types, scheme: Scheme) -> Scheme {
        let realise = |old| *self.results.entry(old).or_insert_with(|| realised(types, old));
        Scheme { realisation: scheme.realisation.map(realise), ..scheme }
    }

    /// Whether two schemes are equal for coming from the same specification.
    pub fn are_alike(&mut self, types: &mut Types, [one, other]: [Scheme; 2], symbols: &Symbols) -> bool {
        let (Some(left), Some(right)) = (one.realisation, other.realisation) else { return false };
        (one.written, one.floor) == (other.written, other.floor)
            && *self.agreements.entry([left, right]).or_insert_with(|| agree(types, [left, right], symbols))
    }
}

fn realised(types: &mut Types, old: Realisation) -> Realisation {
    let mut functions = types.realisations[old].functions.clone();
    let mut changed = false;
    for function in &mut functions {
        let body = types.realise(function.body);
        changed |= std::mem::replace(&mut function.body, body) != body;
    }
    if !changed {
        return old;
    }
    types.realisations.push(Images { names: types.realisations[old].names.clone(), functions })
}

fn agree(types: &mut Types, [left, right]: [Realisation; 2], symbols: &Symbols) -> bool {
    types.realisations[left].names == types.realisations[right].names
        && (0..types.realisations[left].names.len()).all(|index| {
            let [one, other] = [left, right].map(|side| types.realisations[side].functions[index]);
            let other = types.apply(other, one.params);
            types.unify(one.body, other, symbols).is_ok()
        })
}
