//! Types under inference: a graph with union-find, and Rémy's levels for generalisation.
//!
//! Every node bounds the levels of the variables below it, so a walk skips the parts that it cannot change.

use crate::limits::TYPE_SIZE;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ty(u32);
entity_impl!(Ty, "ty");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DataId(u32);
entity_impl!(DataId, "data");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub datatype: DataId,
    pub index: u32,
}

impl Ty {
    pub const UNIT: Ty = Ty(0);
    pub const INT: Ty = Ty(1);
    pub const BOOL: Ty = Ty(2);
    pub const PACKET: Ty = Ty(3);
    pub const BYTES: Ty = Ty(4);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Unit,
    Int,
    Bool,
    Packet,
    Function,
    Pair,
    Lazy,
    Computation,
    Location,
    Continuation,
    Data(DataId),
    // Core's own types, for support code.
    Bytes,
    Ref,
    Exn,
    Site,
}

pub type Arguments = SmallVec<[Ty; 2]>;

#[derive(Clone)]
pub enum Shape {
    Unknown,
    /// A parameter of a definition or of a datatype.
    Generic,
    Applied(Head, Arguments),
}

/// The level of a type without variables. That of the whole program is the next.
const GROUND: u32 = 0;
const GENERIC: u32 = u32::MAX;

struct Entry {
    shape: Shape,
    /// The entry itself, or one that it has been unified with.
    parent: Ty,
    level: u32,
    /// As of the last walk that came here.
    depth: u32,
    walk: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Clash,
    Infinite,
    TooLarge,
}

pub struct Types {
    entries: PrimaryMap<Ty, Entry>,
    level: u32,
    walk: u32,
    /// The nodes that the last walk has come to.
    walked: u32,
}

/// What one instantiation has made.
#[derive(Default)]
struct Copies {
    of_nodes: FxHashMap<Ty, Ty>,
    /// Equal parts that arose apart become one, so that a type does not double with each definition that uses it twice.
    of_shapes: FxHashMap<(Head, Arguments), Ty>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types { entries: PrimaryMap::new(), level: GROUND + 1, walk: 0, walked: 0 };
        // In the order of the constants of `Ty`.
        for head in [Head::Unit, Head::Int, Head::Bool, Head::Packet, Head::Bytes] {
            types.apply(head, &[]);
        }
        types
    }
}

impl Types {
    fn add(&mut self, shape: Shape, level: u32, depth: u32) -> Ty {
        self.entries.push(Entry { shape, parent: self.entries.next_key(), level, depth, walk: 0 })
    }

    pub fn unknown(&mut self) -> Ty {
        self.add(Shape::Unknown, self.level, 1)
    }

    pub fn generic(&mut self) -> Ty {
        self.add(Shape::Generic, GENERIC, 1)
    }

    pub fn apply(&mut self, head: Head, arguments: &[Ty]) -> Ty {
        let (level, depth) = self.summary(arguments);
        self.add(Shape::Applied(head, arguments.into()), level, depth)
    }

    pub fn function(&mut self, from: Ty, to: Ty) -> Ty {
        self.apply(Head::Function, &[from, to])
    }

    fn summary(&self, arguments: &[Ty]) -> (u32, u32) {
        let entries = arguments.iter().map(|&argument| &self.entries[self.find(argument)]);
        entries.fold((GROUND, 1), |(level, depth), entry| (level.max(entry.level), depth.max(entry.depth + 1)))
    }

    /// The one node that stands for all that have been unified with this one.
    pub fn find(&self, mut ty: Ty) -> Ty {
        while self.entries[ty].parent != ty {
            ty = self.entries[ty].parent;
        }
        ty
    }

    /// As `find`, and shortens the path.
    fn root(&mut self, mut ty: Ty) -> Ty {
        let root = self.find(ty);
        while ty != root {
            ty = std::mem::replace(&mut self.entries[ty].parent, root);
        }
        root
    }

    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.entries[self.find(ty)].shape
    }

    pub fn head(&self, ty: Ty) -> Option<Head> {
        if let Shape::Applied(head, _) = self.shape(ty) { Some(*head) } else { None }
    }

    pub fn arguments(&self, ty: Ty) -> &[Ty] {
        if let Shape::Applied(_, arguments) = self.shape(ty) { arguments } else { &[] }
    }

    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Failure> {
        let (a, b) = (self.root(a), self.root(b));
        // The newer gives way, which keeps paths short and the constants of `Ty` as they are.
        let (old, new) = if a.0 < b.0 { (a, b) } else { (b, a) };
        match (self.entries[new].shape.clone(), self.entries[old].shape.clone()) {
            _ if a == b => Ok(()),
            (Shape::Unknown, _) => self.solve(new, old),
            (_, Shape::Unknown) => self.solve(old, new),
            (Shape::Applied(head, left), Shape::Applied(other, right)) if head == other => {
                left.into_iter().zip(right).try_for_each(|(left, right)| self.unify(left, right))?;
                let (new, old) = (self.root(new), self.root(old));
                self.entries[new].parent = old;
                Ok(())
            }
            _ => Err(Failure::Clash),
        }
    }

    fn solve(&mut self, variable: Ty, ty: Ty) -> Result<(), Failure> {
        let (level, mut occurs) = (self.entries[variable].level, false);
        self.change_variables(ty, level, &mut |found, entry| {
            occurs |= found == variable;
            entry.level = level;
        })?;
        if occurs {
            return Err(Failure::Infinite);
        }
        self.entries[variable].parent = ty;
        Ok(())
    }

    /// Visits each unknown of at least this level once.
    fn change_variables(&mut self, ty: Ty, level: u32, change: &mut impl FnMut(Ty, &mut Entry)) -> Result<(), Failure> {
        (self.walk, self.walked) = (self.walk + 1, 0);
        self.walk_from(ty, level, change);
        // Either count is at most that of the type's distinct nodes.
        if self.walked.max(self.entries[self.find(ty)].depth) > TYPE_SIZE { Err(Failure::TooLarge) } else { Ok(()) }
    }

    fn walk_from(&mut self, ty: Ty, level: u32, change: &mut impl FnMut(Ty, &mut Entry)) {
        let ty = self.root(ty);
        let entry = &mut self.entries[ty];
        if entry.level < level || std::mem::replace(&mut entry.walk, self.walk) == self.walk {
            return;
        }
        self.walked += 1;
        match entry.shape.clone() {
            Shape::Unknown => change(ty, entry),
            Shape::Generic => {}
            Shape::Applied(_, arguments) => {
                arguments.iter().for_each(|&argument| self.walk_from(argument, level, change));
                (self.entries[ty].level, self.entries[ty].depth) = self.summary(&arguments);
            }
        }
    }

    pub fn check_size(&mut self, ty: Ty) -> Result<(), Failure> {
        self.change_variables(ty, GROUND, &mut |_, _| {})
    }

    pub fn enter_definition(&mut self) {
        self.level += 1;
    }

    pub fn leave_definition(&mut self) {
        self.level -= 1;
    }

    /// Makes parameters of the unknowns that only the definition just left can see.
    pub fn generalise(&mut self, ty: Ty, params: &mut Vec<Ty>) -> Result<(), Failure> {
        self.change_variables(ty, self.level + 1, &mut |found, entry| {
            (entry.shape, entry.level) = (Shape::Generic, GENERIC);
            params.push(found);
        })
    }

    /// Keeps the unknowns of the definition just left from being generalised. Tells whether it had any.
    pub fn restrict(&mut self, ty: Ty) -> Result<bool, Failure> {
        let (level, mut any) = (self.level, false);
        self.change_variables(ty, level + 1, &mut |_, entry| (entry.level, any) = (level, true)).map(|()| any)
    }

    /// A fresh unknown for each parameter, and the types with those in place.
    pub fn instantiate(&mut self, params: &[Ty], types: &[Ty]) -> (Vec<Ty>, Vec<Ty>) {
        let arguments: Vec<Ty> = params.iter().map(|_| self.unknown()).collect();
        let mut copies = Copies::default();
        copies.of_nodes.extend(params.iter().copied().zip(arguments.iter().copied()));
        let instances = types.iter().map(|&ty| self.copy(ty, &mut copies)).collect();
        (arguments, instances)
    }

    fn copy(&mut self, ty: Ty, copies: &mut Copies) -> Ty {
        let ty = self.root(ty);
        if let Some(&copy) = copies.of_nodes.get(&ty) {
            return copy;
        }
        let (Shape::Applied(head, arguments), GENERIC) = (self.entries[ty].shape.clone(), self.entries[ty].level)
        else {
            return ty;
        };
        let arguments: Arguments = arguments.into_iter().map(|argument| self.copy(argument, copies)).collect();
        let copy = *copies.of_shapes.entry((head, arguments)).or_insert_with_key(|(_, parts)| self.apply(head, parts));
        copies.of_nodes.insert(ty, copy);
        copy
    }
}
