//! Substitutions: instantiation, the application of type functions, and realisation. All preserve sharing.

use super::{Head, List, Rank, Realisation, Scheme, Ty, TyFun, Types};
use crate::limits;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Type variables become unknowns.
    Instantiate,
    /// Type variables become new type variables.
    Rename,
    /// The type variables already have their images.
    Apply,
    /// Type names become their images.
    Realise,
    /// Type names become what a realisation gives them, all at once.
    Substitute(Realisation),
}

struct Copy {
    mode: Mode,
    floor: Rank,
    stamp: u32,
    /// The size of the arena at which this copy is given up.
    limit: usize,
    /// The size of the arena from which this copy makes equal parts one.
    merges_from: usize,
    made: FxHashMap<(Head, Vec<Ty>), Ty>,
}

/// A type that is built of two instances of another would double with each such step, if equal parts stayed apart. They
/// are only looked for after this many, which spares ordinary types a table.
const SMALL: usize = 64;

/// The variables of a scheme, and the ones that have taken their places.
#[derive(Clone, Copy, Default)]
pub struct Renaming {
    old: List,
    new: List,
}

impl Types {
    fn start_copy(&mut self, mode: Mode, floor: Rank) -> Copy {
        let limit = self.capacity.min(self.nodes.len() + limits::TYPE_SIZE);
        let merges_from = self.nodes.len() + SMALL;
        Copy { mode, floor, stamp: self.next_stamp(), limit, merges_from, made: FxHashMap::default() }
    }

    fn copy_whole(&mut self, ty: Ty, copy: &mut Copy) -> Ty {
        let before = self.nodes.len();
        let result = self.copy(ty, copy);
        if self.nodes.len() > before && self.nodes.len() > copy.limit {
            self.exhausted = true;
            return Ty::ERROR;
        }
        result
    }

    /// The type of a scheme, with its bound variables in it.
    pub fn type_of(&mut self, scheme: Scheme) -> Ty {
        let Some(realisation) = scheme.realisation else { return scheme.written };
        if let Some(&ty) = self.realised.get(&(scheme.written, realisation)) {
            return ty;
        }
        let ty = self.substitute(scheme.written, realisation);
        if !self.exhausted {
            self.realised.insert((scheme.written, realisation), ty);
        }
        ty
    }

    pub(super) fn substitute(&mut self, ty: Ty, realisation: Realisation) -> Ty {
        let copy = &mut self.start_copy(Mode::Substitute(realisation), 0);
        self.copy_whole(ty, copy)
    }

    /// An instance of a scheme, and the same instance of `others`.
    pub fn instantiate(&mut self, scheme: Scheme, others: List) -> (Ty, List) {
        let ty = self.type_of(scheme);
        if scheme.floor == Rank::MAX {
            return (ty, others);
        }
        self.tick();
        let copy = &mut self.start_copy(Mode::Instantiate, scheme.floor);
        (self.copy_whole(ty, copy), self.copy_list(others, copy).unwrap_or(others))
    }

    /// The type of a scheme with variables that are newer than every unknown, which so cannot stand for them.
    pub fn renamed(&mut self, scheme: Scheme) -> (Ty, Renaming) {
        let ty = self.type_of(scheme);
        if scheme.floor == Rank::MAX {
            return (ty, Renaming::default());
        }
        let mut variables = Vec::new();
        self.walk([ty], scheme.floor, &mut |types, part| {
            variables.extend(matches!(types.nodes[part].head, Head::Param { .. }).then_some(part));
        });
        self.tick();
        let (old, copy) = (self.list(&variables), &mut self.start_copy(Mode::Rename, scheme.floor));
        let new = self.copy_list(old, copy).unwrap_or(old);
        (self.copy_whole(ty, copy), Renaming { old, new })
    }

    /// Puts the variables that were renamed back into some types.
    pub fn renamed_back(&mut self, types: List, Renaming { old, new }: Renaming) -> List {
        let copy = &mut self.start_applying(new, old);
        self.copy_list(types, copy).unwrap_or(types)
    }

    pub fn apply(&mut self, function: TyFun, arguments: List) -> Ty {
        let copy = &mut self.start_applying(function.params, arguments);
        self.copy_whole(function.body, copy)
    }

    fn start_applying(&mut self, params: List, arguments: List) -> Copy {
        let copy = self.start_copy(Mode::Apply, self.floor_of(params));
        for index in 0..params.len().min(arguments.len()) {
            let (param, argument) = (self[params][index], self[arguments][index]);
            (self.nodes[param].stamp, self.nodes[param].image) = (copy.stamp, argument);
        }
        copy
    }

    /// Replaces each type name that has an image (section 5.2).
    pub fn realise(&mut self, ty: Ty) -> Ty {
        let copy = &mut self.start_copy(Mode::Realise, 0);
        self.copy_whole(ty, copy)
    }

    pub fn realise_function(&mut self, function: TyFun) -> TyFun {
        TyFun { body: self.realise(function.body), ..function }
    }

    fn copy(&mut self, ty: Ty, copy: &mut Copy) -> Ty {
        let found = self.find(ty);
        let node = &self.nodes[found];
        if node.rank < copy.floor {
            return ty;
        }
        if node.stamp == copy.stamp {
            return if node.image == found { ty } else { node.image };
        }
        if self.nodes.len() > copy.limit {
            self.exhausted = true;
            return Ty::ERROR;
        }
        let image = self.copy_node(found, copy);
        (self.nodes[found].stamp, self.nodes[found].image) = (copy.stamp, image.unwrap_or(found));
        image.unwrap_or(ty)
    }

    /// The copy of a node, if it differs.
    fn copy_node(&mut self, ty: Ty, copy: &mut Copy) -> Option<Ty> {
        let (head, parts) = self.shallow(ty);
        match (head, copy.mode) {
            (Head::Param { equality, class, .. }, Mode::Instantiate) => {
                Some(self.node(Head::Unknown { equality, class }, parts))
            }
            (Head::Param { .. }, Mode::Rename) => Some(self.node(head, parts)),
            (Head::Flexible { shape, row, equality, bound: true }, Mode::Instantiate) => {
                let parts = self.copy_list(parts, copy).unwrap_or(parts);
                Some(self.node(Head::Flexible { shape, row, equality, bound: false }, parts))
            }
            (Head::Flexible { .. }, _) => None,
            (Head::Con(name), Mode::Realise) if let Some(image) = self.names[name].image => {
                let applied = self.apply(image, parts);
                Some(self.copy(applied, copy))
            }
            (Head::Con(name), Mode::Substitute(realisation))
                if let Some(image) = self.realisations[realisation].of(name) =>
            {
                let arguments = self.copy_list(parts, copy).unwrap_or(parts);
                Some(self.apply(image, arguments))
            }
            _ => self.copy_list(parts, copy).map(|parts| self.merged(head, parts, copy)),
        }
    }

    fn merged(&mut self, head: Head, parts: List, copy: &mut Copy) -> Ty {
        if self.nodes.len() < copy.merges_from {
            return self.node(head, parts);
        }
        let found = (0..parts.len()).map(|index| self.find(self[parts][index])).collect();
        *copy.made.entry((head, found)).or_insert_with(|| self.node(head, parts))
    }

    /// The copy of a list, if it differs.
    fn copy_list(&mut self, list: List, copy: &mut Copy) -> Option<List> {
        let base = self.scratch.len();
        for index in 0..list.len() {
            let image = self.copy(self[list][index], copy);
            self.scratch.push(image);
        }
        let changed = self.scratch[base..] != self[list];
        let result = List { start: self.pool.len() as u32, ..list };
        if changed {
            self.pool.extend_from_slice(&self.scratch[base..]);
        }
        self.scratch.truncate(base);
        changed.then_some(result)
    }
}
