//! The types of the static semantics (section 4.2 of the Definition), as a graph in one arena.
//!
//! Scope is tracked by a clock that ticks at each declaration, instance and new type name. Unknowns, type
//! variables and type names are ranked by when they arose, and any other node ranks at least as high as its parts.
//! An unknown may only stand for a type of its own rank or less. So a declaration generalises what ranks at or above
//! its start, nothing escapes its scope, and every traversal skips the parts that are too old to matter.

mod copy;
mod functions;
mod handle;
mod names;
mod realisation;
mod resize;
mod scheme;
mod unify;

pub use handle::{List, Rank, Realisation, Ty};
pub use names::{Class, DatatypeInfo, Equality, Meaning, TyCon, TyConInfo, TyFun, Width};
pub use realisation::Realiser;
pub use resize::{Direction, Resizing};
pub use scheme::Scheme;
pub use unify::{Clash, Mismatch, Step};

use crate::symbol::{Symbol, Symbols};
use cranelift_entity::{PrimaryMap, entity_impl};
use names::Images;
use rustc_hash::FxHashMap;
use std::ops::Index;
use std::rc::Rc;
use tertium_core::Span;

/// A sorted set of labels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape(u32);
entity_impl!(Shape, "shape");

/// The full set of labels of a flexible record, which all its instances share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row(u32);
entity_impl!(Row, "row");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Link(Ty),
    Unknown {
        equality: bool,
        class: Class,
    },
    /// A type variable. It is `bound` once some declaration abstracts over it.
    Param {
        name: Symbol,
        equality: bool,
        class: Class,
        bound: bool,
    },
    /// A record of which these fields are known. If it is `bound`, a declaration abstracts over the others.
    Flexible {
        shape: Shape,
        row: Row,
        equality: bool,
        bound: bool,
    },
    Con(TyCon),
    /// An abbreviation, kept for messages. Its parts are its arguments and then its expansion.
    Alias(TyCon),
    Record(Shape),
    Arrow,
    /// The type of what has already been reported. It agrees with every type.
    Error,
}

struct Node {
    head: Head,
    parts: List,
    rank: Rank,
    /// The traversal that came by last, and what it made of this node.
    stamp: u32,
    image: Ty,
}

#[derive(Clone, Copy)]
enum RowState {
    Open(Span),
    Closed(Shape, Span),
    Same(Row),
    /// An error may have kept it from being closed.
    Faulty(Span),
}

/// What the surrounding text has yet to determine (section 4.11 and Appendix E).
#[derive(Default)]
pub struct Undetermined {
    pub overloaded: Vec<Ty>,
    pub flexible: Vec<Ty>,
}

pub struct Types {
    nodes: PrimaryMap<Ty, Node>,
    pool: Vec<Ty>,
    pub names: PrimaryMap<TyCon, TyConInfo>,
    shapes: PrimaryMap<Shape, (Rc<[Symbol]>, bool)>,
    shape_index: FxHashMap<Rc<[Symbol]>, Shape>,
    tuple_shapes: FxHashMap<usize, Shape>,
    rows: PrimaryMap<Row, RowState>,
    realisations: PrimaryMap<Realisation, Rc<Images>>,
    realisation_index: FxHashMap<Rc<Images>, Realisation>,
    /// The types of the specified values that have been used.
    realised: FxHashMap<(Ty, Realisation), Ty>,
    clock: Rank,
    stamp: u32,
    scratch: Vec<Ty>,
    pub undetermined: Undetermined,
    /// Those of the library's `int`, `word` and `real` by which the program means another type, each with that type.
    pub resized: Vec<(TyCon, TyCon)>,
    /// The number of nodes past which copies fail.
    pub capacity: usize,
    /// Set when a copy fails, for being too large or past `capacity`.
    pub exhausted: bool,
}

impl Index<List> for Types {
    type Output = [Ty];

    fn index(&self, list: List) -> &[Ty] {
        &self.pool[list.start as usize..][..list.len()]
    }
}

impl Types {
    pub fn new(symbols: &mut Symbols) -> Types {
        let mut types = Types {
            nodes: PrimaryMap::with_capacity(1 << 14),
            pool: Vec::with_capacity(1 << 14),
            names: names::built_in(symbols),
            shapes: PrimaryMap::new(),
            shape_index: FxHashMap::default(),
            tuple_shapes: FxHashMap::default(),
            rows: PrimaryMap::new(),
            realisations: PrimaryMap::new(),
            realisation_index: FxHashMap::default(),
            realised: FxHashMap::default(),
            clock: 1,
            stamp: 0,
            scratch: Vec::new(),
            undetermined: Undetermined::default(),
            resized: Vec::new(),
            capacity: usize::MAX,
            exhausted: false,
        };
        // In the order of the constants of `Ty`.
        types.make(Head::Error, &[]);
        types.tuple(&[], symbols);
        for name in types.names.keys().take(TyCon::NULLARY as usize) {
            types.con(name, &[]);
        }
        types.con(TyCon::VECTOR, &[Ty::CHAR]);
        types
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Starts a scope: all that arises from now on ranks at the result or above.
    pub fn tick(&mut self) -> Rank {
        self.clock += 1;
        self.clock
    }

    /// Names a new traversal.
    pub fn next_stamp(&mut self) -> u32 {
        self.stamp += 1;
        self.stamp
    }

    /// Whether the traversal `stamp` comes to `ty` for the first time.
    fn first_visit(&mut self, ty: Ty, stamp: u32) -> bool {
        std::mem::replace(&mut self.nodes[ty].stamp, stamp) != stamp
    }

    pub fn list(&mut self, items: &[Ty]) -> List {
        self.pool.extend_from_slice(items);
        List { start: (self.pool.len() - items.len()) as u32, len: items.len() as u32 }
    }

    fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let parts = self.list(parts);
        self.node(head, parts)
    }

    fn node(&mut self, head: Head, parts: List) -> Ty {
        let own = match head {
            Head::Unknown { .. } | Head::Param { .. } | Head::Flexible { .. } => self.clock,
            Head::Con(name) => self.names[name].rank,
            _ => 0,
        };
        let rank = self[parts].iter().fold(own, |rank, &part| rank.max(self.nodes[part].rank));
        let ty = self.nodes.push(Node { head, parts, rank, stamp: 0, image: Ty::ERROR });
        match head {
            Head::Unknown { class, .. } if class != Class::ANY => self.undetermined.overloaded.push(ty),
            Head::Flexible { .. } => self.undetermined.flexible.push(ty),
            _ => {}
        }
        ty
    }

    pub fn unknown(&mut self) -> Ty {
        self.overloaded(Class::ANY)
    }

    pub fn overloaded(&mut self, class: Class) -> Ty {
        self.node(Head::Unknown { equality: false, class }, List::default())
    }

    pub fn param(&mut self, name: Symbol, equality: bool, class: Class) -> Ty {
        self.node(Head::Param { name, equality, class, bound: false }, List::default())
    }

    pub fn con(&mut self, name: TyCon, arguments: &[Ty]) -> Ty {
        self.make(Head::Con(name), arguments)
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.make(Head::Arrow, &[from, to])
    }

    pub fn record(&mut self, shape: Shape, fields: &[Ty]) -> Ty {
        self.make(Head::Record(shape), fields)
    }

    pub fn tuple(&mut self, parts: &[Ty], symbols: &mut Symbols) -> Ty {
        let shape = self.tuple_shape(parts.len(), symbols);
        self.record(shape, parts)
    }

    pub fn flexible(&mut self, shape: Shape, fields: &[Ty], span: Span) -> Ty {
        let row = self.rows.push(RowState::Open(span));
        self.make(Head::Flexible { shape, row, equality: false, bound: false }, fields)
    }

    pub fn tuple_shape(&mut self, length: usize, symbols: &mut Symbols) -> Shape {
        if let Some(&shape) = self.tuple_shapes.get(&length) {
            return shape;
        }
        let labels: Vec<_> = (1..=length).map(|number| symbols.intern(&number.to_string())).collect();
        let shape = self.shape(&labels, symbols);
        self.tuple_shapes.insert(length, shape);
        shape
    }

    /// The shape of these labels, which are sorted.
    pub fn shape(&mut self, labels: &[Symbol], symbols: &Symbols) -> Shape {
        if let Some(&shape) = self.shape_index.get(labels) {
            return shape;
        }
        let is_tuple =
            labels.len() != 1 && labels.iter().zip(1usize..).all(|(&label, n)| symbols[label].parse() == Ok(n));
        let labels = Rc::<[Symbol]>::from(labels);
        let shape = self.shapes.push((labels.clone(), is_tuple));
        self.shape_index.insert(labels, shape);
        shape
    }

    pub fn labels(&self, shape: Shape) -> &Rc<[Symbol]> {
        &self.shapes[shape].0
    }

    pub fn is_tuple(&self, shape: Shape) -> bool {
        self.shapes[shape].1
    }

    pub fn position(&self, shape: Shape, label: Symbol) -> Option<usize> {
        self.labels(shape).iter().position(|&other| other == label)
    }

    /// The type of a field that a record, flexible or not, is known to have.
    pub fn field(&mut self, record: Ty, label: Symbol) -> Option<Ty> {
        match self.view(record) {
            (Head::Record(shape) | Head::Flexible { shape, .. }, parts) => {
                Some(self[parts][self.position(shape, label)?])
            }
            _ => None,
        }
    }

    fn find_row(&mut self, row: Row) -> Row {
        let RowState::Same(next) = self.rows[row] else { return row };
        let root = self.find_row(next);
        self.rows[row] = RowState::Same(root);
        root
    }

    /// All the labels of a flexible record, if they are known, and where it was written.
    pub fn row(&mut self, row: Row) -> (Option<Shape>, Span) {
        let root = self.find_row(row);
        match self.rows[root] {
            RowState::Open(span) | RowState::Faulty(span) => (None, span),
            RowState::Closed(shape, span) => (Some(shape), span),
            RowState::Same(next) => self.row(next),
        }
    }

    pub fn give_up_on(&mut self, row: Row) {
        let root = self.find_row(row);
        if let RowState::Open(span) = self.rows[root] {
            self.rows[root] = RowState::Faulty(span);
        }
    }

    pub fn is_faulty(&mut self, row: Row) -> bool {
        let root = self.find_row(row);
        matches!(self.rows[root], RowState::Faulty(_))
    }

    /// Follows links.
    pub fn find(&mut self, mut ty: Ty) -> Ty {
        while let Head::Link(next) = self.nodes[ty].head {
            if let skip @ Head::Link(_) = self.nodes[next].head {
                self.nodes[ty].head = skip;
            }
            ty = next;
        }
        ty
    }

    /// Follows links and expands abbreviations.
    pub fn resolve(&mut self, ty: Ty) -> Ty {
        let mut ty = self.find(ty);
        while let (Head::Alias(_), parts) = self.shallow(ty) {
            ty = self.find(self[parts][parts.len() - 1]);
        }
        ty
    }

    pub fn shallow(&self, ty: Ty) -> (Head, List) {
        (self.nodes[ty].head, self.nodes[ty].parts)
    }

    pub fn view(&mut self, ty: Ty) -> (Head, List) {
        let ty = self.resolve(ty);
        self.shallow(ty)
    }

    pub fn as_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let (head, parts) = self.view(ty);
        (head == Head::Arrow).then(|| (self[parts][0], self[parts][1]))
    }

    pub fn link(&mut self, from: Ty, to: Ty) {
        self.nodes[from].head = Head::Link(to);
    }

    /// Calls `visit` on each distinct node of `roots` that ranks at `floor` or above.
    pub fn walk(&mut self, roots: impl IntoIterator<Item = Ty>, floor: Rank, visit: &mut impl FnMut(&mut Types, Ty)) {
        let stamp = self.next_stamp();
        roots.into_iter().for_each(|root| self.walk_from(root, floor, stamp, visit));
    }

    /// One part of the walk `stamp`.
    pub fn walk_from(&mut self, ty: Ty, floor: Rank, stamp: u32, visit: &mut impl FnMut(&mut Types, Ty)) {
        let ty = self.resolve(ty);
        if self.nodes[ty].rank >= floor && self.first_visit(ty, stamp) {
            visit(self, ty);
            let parts = self.nodes[ty].parts;
            (0..parts.len()).for_each(|index| self.walk_from(self[parts][index], floor, stamp, visit));
        }
    }

    /// Binds all that ranks at `floor` or above, but for overloaded unknowns, and lists it (Clos, section 4.8).
    pub fn generalise(&mut self, roots: impl IntoIterator<Item = Ty>, floor: Rank) -> List {
        let mut params = Vec::new();
        self.walk(roots, floor, &mut |types, ty| {
            match &mut types.nodes[ty].head {
                head @ &mut Head::Unknown { equality, class: Class::ANY } => {
                    *head = Head::Param { name: Symbol::EMPTY, equality, class: Class::ANY, bound: true }
                }
                Head::Param { bound, .. } | Head::Flexible { bound, .. } => *bound = true,
                _ => return,
            }
            params.push(ty);
        });
        self.list(&params)
    }

    /// Gives the overloaded unknowns their default types (Appendix E), which are the library's if `wide`.
    pub fn default_overloaded(&mut self, wide: bool) {
        while let Some(ty) = self.undetermined.overloaded.pop() {
            let ty = self.resolve(ty);
            if let Head::Unknown { class, .. } = self.nodes[ty].head {
                self.link(ty, if wide { Ty::of(class.default_name()) } else { self.default_of(class) });
            }
        }
    }
}
