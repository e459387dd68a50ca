//! Translates between the Basis Library's types and a program's, when `int`, `word` or `real` differs in the two.

use super::{Class, Head, Ty, TyCon, Types};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the library to the program.
    Outwards,
    /// The same, but it marks the types that it replaces, so that `Inwards` can put them back.
    OutwardsMarking,
    Inwards,
}

/// One translation, with what it has made of each part and whether that is held differently.
pub struct Resizing {
    direction: Direction,
    done: FxHashMap<Ty, (Ty, bool)>,
}

impl Resizing {
    pub fn new(direction: Direction) -> Resizing {
        Resizing { direction, done: FxHashMap::default() }
    }

    pub fn is_outwards(&self) -> bool {
        self.direction == Direction::Outwards
    }
}

impl Types {
    /// What the program means by a type that the library calls `int`, `word` or `real`.
    pub fn programs_own(&self, name: TyCon) -> TyCon {
        self.resized.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1)
    }

    /// The other way round.
    pub fn librarys_own(&self, name: TyCon) -> TyCon {
        self.resized.iter().find(|pair| pair.1 == name).map_or(name, |pair| pair.0)
    }

    /// The type that a program's overloaded constant or operator has if nothing decides.
    pub fn default_of(&self, class: Class) -> Ty {
        Ty::of(self.programs_own(class.default_name()))
    }

    /// A type of 64 bits that the program sees as it is.
    pub fn keeping_size(&mut self, name: TyCon) -> Ty {
        if self.programs_own(name) == name {
            Ty::of(name)
        } else {
            self.make(Head::Alias(TyCon::KEPT), &[Ty::of(name)])
        }
    }

    /// The translation of a type, and whether values must be converted between the two.
    pub fn resize(&mut self, ty: Ty, resizing: &mut Resizing) -> (Ty, bool) {
        let ty = self.find(ty);
        if let Some(&known) = resizing.done.get(&ty) {
            return known;
        }
        let (head, parts) = self.shallow(ty);
        let result = match (head, resizing.direction) {
            (Head::Alias(TyCon::KEPT), Direction::Inwards) => (ty, false),
            (Head::Alias(TyCon::KEPT), _) => (self[parts][0], false),
            (Head::Alias(TyCon::REPLACED), _) => match self.view(ty).0 {
                Head::Con(name) => (Ty::of(self.librarys_own(name)), true),
                _ => (ty, false),
            },
            (Head::Con(name), direction) if self.programs_own(name) != name => {
                let own = Ty::of(self.programs_own(name));
                match direction {
                    Direction::Outwards => (own, true),
                    Direction::OutwardsMarking => (self.make(Head::Alias(TyCon::REPLACED), &[own]), true),
                    Direction::Inwards => (self.keeping_size(name), false),
                }
            }
            (Head::Con(_) | Head::Alias(_) | Head::Record(_) | Head::Arrow, _) => {
                let (images, converts): (Vec<_>, Vec<_>) =
                    (0..parts.len()).map(|index| self.resize(self[parts][index], resizing)).unzip();
                (if images == self[parts] { ty } else { self.make(head, &images) }, converts.contains(&true))
            }
            _ => (ty, false),
        };
        resizing.done.insert(ty, result);
        result
    }
}
