//! What description files say: the sources of each group, and where each module that they can name comes from.

use crate::statics::env::{Env, Key};
use crate::syntax::ast::Dec;
use rustc_hash::FxHashMap;
use std::path::PathBuf;
use std::rc::Rc;
use tertium_core::FileId;

#[derive(Clone)]
pub enum Origin {
    /// An index into `Graph::sources`.
    Source(usize),
    /// What an ML Basis file exports. The built-in libraries are such files.
    Library(Rc<Env>),
}

pub type Names = FxHashMap<Key, Origin>;

pub struct Source {
    pub identity: PathBuf,
    pub file: FileId,
    pub decs: Vec<Dec>,
    /// An index into `Graph::groups`.
    pub group: usize,
}

#[derive(Default)]
pub struct Group {
    /// What its own sources declare.
    pub own: Names,
    pub imports: Names,
}

/// A group or a library, as those that list it see it.
pub struct Interface {
    pub is_library: bool,
    pub exports: Names,
}

pub struct Graph {
    pub sources: Vec<Source>,
    pub groups: Vec<Group>,
    /// By the canonical path of each description.
    pub interfaces: FxHashMap<PathBuf, Rc<Interface>>,
    /// What SML/NJ adds to the Basis Library.
    pub additions: Rc<Env>,
}

impl Graph {
    /// What a source means by a module that it has not declared itself, unless that is in the plain Basis Library.
    /// Its own declaration of the name does not hide an imported one from it.
    pub fn origin(&self, source: usize, key: Key) -> Option<Origin> {
        let group = &self.groups[self.sources[source].group];
        let sibling = group.own.get(&key).filter(|origin| !matches!(origin, Origin::Source(own) if *own == source));
        let addition = || self.additions.get(key).map(|_| Origin::Library(self.additions.clone()));
        sibling.or(group.imports.get(&key)).cloned().or_else(addition)
    }
}
