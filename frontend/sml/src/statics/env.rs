//! Environments (sections 4.2 and 5.1 of the Definition).

use super::typed::Access;
use crate::symbol::Symbol;
use crate::syntax::ast::{Fixity, FunctorBinding, Id};
use crate::types::{List, Realisation, Scheme, Ty, TyCon, TyFun};
use cranelift_entity::entity_impl;
use cranelift_entity::packed_option::PackedOption;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;
use tertium_core::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Structure,
    Signature,
    Functor,
    Fixity,
    /// The bases that an ML Basis file names.
    Basis,
}

impl Namespace {
    pub const COUNT: usize = Namespace::Basis as usize + 1;
    /// Those in which a program looks up the names that it mentions.
    pub const OF_NAMES: [Namespace; 5] = [Self::Value, Self::Type, Self::Structure, Self::Signature, Self::Functor];

    pub fn noun(self) -> &'static str {
        ["value", "type", "structure", "signature", "functor", "fixity", "basis"][self as usize]
    }
}

pub type Key = (Namespace, Symbol);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Variable,
    Constructor,
    Exception,
}

#[derive(Clone, Copy)]
pub struct Value {
    pub scheme: Scheme,
    pub status: Status,
    pub access: Access,
    /// The type arguments that `access` needs, in terms of the scheme's variables.
    pub arguments: List,
}

impl Value {
    pub fn new(scheme: Scheme, status: Status, access: Access) -> Value {
        Value { scheme, status, access, arguments: List::default() }
    }

    pub fn erroneous(status: Status) -> Value {
        Value::new(Scheme::monomorphic(Ty::ERROR), status, Access::Absent)
    }
}

/// A type structure.
#[derive(Clone)]
pub struct TyStr {
    pub function: TyFun,
    pub constructors: Option<Rc<Env>>,
}

/// The members of a structure, or those that a signature specifies. `realise` says how they share their types.
pub struct Structure {
    pub(super) written: Rc<Env>,
    /// Absent unless a signature gives the types.
    pub(super) view: Option<View>,
    /// What the view makes of `written`, once that has been asked for.
    pub(super) realised: OnceCell<Rc<Env>>,
}

/// The `sig ... end` that gives a structure its types, and what the type names in that stand for.
#[derive(Clone)]
pub struct View {
    pub origin: Rc<Origin>,
    pub realisation: Realisation,
}

pub struct Origin {
    /// The name of every type that it specifies, at any depth, unless one of them is more than a specified name.
    pub type_names: Option<Vec<TyCon>>,
}

impl Structure {
    pub fn of(members: Rc<Env>) -> Rc<Structure> {
        Structure::new(members, None)
    }

    pub(super) fn new(written: Rc<Env>, view: Option<View>) -> Rc<Structure> {
        Rc::new(Structure { written, view, realised: OnceCell::new() })
    }

    pub fn erroneous() -> Rc<Structure> {
        Structure::of(Env::erroneous())
    }

    /// The members, with types that are not the real ones.
    pub fn outline(&self) -> &Env {
        &self.written
    }

    /// The views of two structures, if they have one origin.
    pub(super) fn common_views<'a>(&'a self, other: &'a Structure) -> Option<[&'a View; 2]> {
        let (left, right) = self.view.as_ref().zip(other.view.as_ref())?;
        Rc::ptr_eq(&left.origin, &right.origin).then_some([left, right])
    }
}

pub struct Signature {
    /// In ascending order.
    pub bound: Vec<TyCon>,
    pub body: Rc<Structure>,
}

pub struct Functor {
    pub syntax: Rc<FunctorBinding>,
    /// What its text mentions of the basis in which it was declared.
    pub closure: Env,
    pub parameter: Signature,
    pub in_library: bool,
    /// Whether it has the Basis Library's default types.
    pub wide: bool,
    /// Its body has errors, which its applications must not repeat.
    pub faulty: bool,
}

#[derive(Clone)]
pub enum Binding {
    Value(Value),
    Type(TyStr),
    Structure(Rc<Structure>),
    Signature(Rc<Signature>),
    Functor(Rc<Functor>),
    Fixity(Fixity),
    Basis(Rc<Env>),
}

impl Binding {
    /// A type without constructors.
    pub fn of_type(function: TyFun) -> Binding {
        Binding::Type(TyStr { function, constructors: None })
    }
}

/// The place of a structure's binding that a signature's specification stands for, as an editor's `Record` has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Implementation(u32);
entity_impl!(Implementation);

#[derive(Clone)]
pub struct Entry {
    pub name: Symbol,
    /// Absent for what is built in.
    pub span: Option<Span>,
    pub implementation: PackedOption<Implementation>,
    pub binding: Binding,
}

impl Entry {
    pub fn new(id: Id, binding: Binding) -> Entry {
        Entry { span: Some(id.span), ..Entry::built_in(id.name, binding) }
    }

    pub fn built_in(name: Symbol, binding: Binding) -> Entry {
        Entry { name, span: None, implementation: None.into(), binding }
    }

    pub fn with(&self, binding: Binding) -> Entry {
        Entry { binding, ..*self }
    }

    pub fn key(&self) -> Key {
        let namespace = match self.binding {
            Binding::Value(_) => Namespace::Value,
            Binding::Type(_) => Namespace::Type,
            Binding::Structure(_) => Namespace::Structure,
            Binding::Signature(_) => Namespace::Signature,
            Binding::Functor(_) => Namespace::Functor,
            Binding::Fixity(_) => Namespace::Fixity,
            Binding::Basis(_) => Namespace::Basis,
        };
        (namespace, self.name)
    }
}

/// Bindings with distinct keys, in the order of their declaration.
#[derive(Default)]
pub struct Env {
    entries: Vec<Entry>,
    /// Absent if there are so few entries that a search is quicker.
    index: Option<Rc<FxHashMap<Key, u32>>>,
    /// An error has left it incomplete, so a name that it lacks is not reported.
    pub erroneous: bool,
}

const FEW: usize = 8;

impl FromIterator<Entry> for Env {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Env {
        let entries: Vec<_> = entries.into_iter().collect();
        let index = (entries.len() > FEW).then(|| Rc::new(entries.iter().map(Entry::key).zip(0..).collect()));
        Env { entries, index, erroneous: false }
    }
}

impl Env {
    pub fn erroneous() -> Rc<Env> {
        Rc::new(Env { erroneous: true, ..Env::default() })
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn get(&self, key: Key) -> Option<&Entry> {
        let Some(index) = &self.index else {
            return self.entries.iter().find(|entry| entry.name == key.1 && entry.key() == key);
        };
        index.get(&key).map(|&index| &self.entries[index as usize])
    }

    pub fn map(&self, mut change: impl FnMut(&Entry) -> Binding) -> Rc<Env> {
        self.map_entries(|entry| entry.with(change(entry)))
    }

    /// Each entry must keep its key.
    pub fn map_entries(&self, change: impl FnMut(&Entry) -> Entry) -> Rc<Env> {
        let entries = self.entries.iter().map(change).collect();
        Rc::new(Env { entries, index: self.index.clone(), erroneous: self.erroneous })
    }
}
