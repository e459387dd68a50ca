//! Finds a value that a match does not cover.

use super::pattern::Pattern;
use super::tree::{Decision, Head, Place, Places, Step, Tree};
use crate::{Name, Type, TypeKind, Types};
use rustc_hash::{FxHashMap, FxHashSet};

/// The shape of an unmatched value. Thunks do not show in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// Any value or, of constants and exceptions, one that no arm names.
    Any,
    Tuple(Type, Vec<Witness>),
    Construct {
        ty: Type,
        constructor: u32,
        name: Name,
        payload: Option<Box<Witness>>,
    },
    Int(Type, i64),
    /// The constant with this key.
    Constant(Name),
    Ref(Box<Witness>),
}

/// Without `any_exception`, the value has only exceptions that the match names.
pub fn find(types: &Types, decision: &Decision, any_exception: bool) -> Option<Witness> {
    let mut search = Search { types, places: &decision.places, path: FxHashMap::default(), any_exception };
    search.reaches_failure(&decision.tree).then(|| search.witness(Place::ROOT))
}

struct Search<'a> {
    types: &'a Types,
    places: &'a Places,
    path: FxHashMap<Place, Head<'a>>,
    any_exception: bool,
}

impl<'a> Search<'a> {
    fn reaches_failure(&mut self, tree: &Tree<'a>) -> bool {
        match tree {
            Tree::Fail => true,
            // After backtracking, a path to failure may be one that no value takes.
            Tree::Leaf(..) | Tree::Backtrack(..) => false,
            Tree::Force(_, _, rest) => self.reaches_failure(rest),
            Tree::Test(place, cases, default) => {
                if default.as_ref().is_some_and(|tree| self.admits_default(*place, tree) && self.reaches_failure(tree))
                {
                    let unlisted = self.unlisted(*place, cases);
                    self.path.extend(unlisted.map(|head| (*place, head)));
                    return true;
                }
                let failing = cases.iter().find(|(_, tree)| self.reaches_failure(tree));
                self.path.extend(failing.map(|(head, _)| (*place, Head::of(head))));
                failing.is_some()
            }
        }
    }

    /// Exceptions are tested one by one, so the default of the last test is for those that are not named.
    fn admits_default(&self, place: Place, default: &Tree) -> bool {
        self.any_exception
            || self.places.types[place] != Type::EXN
            || matches!(default, Tree::Test(next, ..) if *next == place)
    }

    fn unlisted(&self, place: Place, cases: &[(&'a Pattern, Tree)]) -> Option<Head<'a>> {
        let listed: FxHashSet<Head> = cases.iter().map(|(head, _)| Head::of(head)).collect();
        let is_new = |head: &Head| !listed.contains(head);
        match cases[0].0 {
            Pattern::Construct(..) => (0..).map(Head::Constructor).find(is_new),
            // A letter reads better than a control character.
            Pattern::Int(_) if self.places.types[place] == Type::BYTE => {
                (97..256).chain(0..97).map(Head::Int).find(is_new)
            }
            Pattern::Int(_) => (0..).map(Head::Int).find(is_new),
            _ => None,
        }
    }

    fn part(&self, whole: Place, step: Step) -> Witness {
        self.places.parts.get(&(whole, step)).map_or(Witness::Any, |&part| self.witness(part))
    }

    fn witness(&self, place: Place) -> Witness {
        let ty = self.places.types[place];
        match (self.path.get(&place), &self.types[ty]) {
            (Some(&Head::Constructor(constructor)), _) => {
                let declared = &self.types.constructors(ty)[constructor as usize];
                let payload = declared.payload.map(|_| Box::new(self.part(place, Step::Payload(constructor))));
                Witness::Construct { ty, constructor, name: declared.name.clone(), payload }
            }
            (Some(&Head::Int(value)), _) => Witness::Int(ty, value),
            (Some(&Head::Constant(key)), _) => Witness::Constant(key.into()),
            (_, TypeKind::Lazy(_)) => self.part(place, Step::Forced),
            (_, TypeKind::Ref(_)) => match self.part(place, Step::Contents) {
                Witness::Any => Witness::Any,
                contents => Witness::Ref(Box::new(contents)),
            },
            (_, TypeKind::Tuple(fields)) => {
                let fields: Vec<_> = (0..fields.len() as u32).map(|at| self.part(place, Step::Field(at))).collect();
                if fields.iter().all(|field| *field == Witness::Any) {
                    Witness::Any
                } else {
                    Witness::Tuple(ty, fields)
                }
            }
            _ => Witness::Any,
        }
    }
}
