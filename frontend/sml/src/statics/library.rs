//! What the files of the Basis Library declare, and which of them have been elaborated.

use super::env::{Entry, Env, Key, Namespace};
use super::typed::{Dec, Variable};
use crate::library::index::{Declared, Kind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;
use std::rc::Rc;
use tertium_core::FileId;

pub(super) struct Index {
    pub(super) files: &'static [(&'static str, &'static str)],
    pub(super) declared: &'static [Declared<'static>],
}

static EMBEDDED: Index = include!(concat!(env!("OUT_DIR"), "/basis.rs"));

impl Index {
    /// A debug build reads the folder that `TERTIUM_BASIS` names, so that the Basis can be edited without a rebuild.
    pub(super) fn get() -> &'static Index {
        #[cfg(debug_assertions)]
        {
            static EDITED: std::sync::LazyLock<Option<Index>> = std::sync::LazyLock::new(|| {
                let folder = std::env::var_os("TERTIUM_BASIS")?;
                let files = crate::library::index::read_folder(folder.as_ref())
                    .expect("TERTIUM_BASIS names a readable folder")
                    .leak();
                let files = files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>().leak();
                Some(Index {
                    declared: crate::library::index::declarations(files.iter().map(|file| file.1)).leak(),
                    files,
                })
            });
            if let Some(index) = &*EDITED {
                return index;
            }
        }
        &EMBEDDED
    }

    pub(super) fn find(&self, namespace: Namespace, name: &str) -> Option<&Declared<'static>> {
        let from = self.declared.partition_point(|declared| declared.name < name);
        self.declared[from..].iter().take_while(|it| it.name == name).find(|it| it.namespace() == namespace)
    }
}

impl Declared<'_> {
    pub(super) fn namespace(&self) -> Namespace {
        match self.kind {
            Kind::Variable | Kind::Constructor => Namespace::Value,
            Kind::Type => Namespace::Type,
            Kind::Structure => Namespace::Structure,
            Kind::Signature => Namespace::Signature,
            Kind::Functor => Namespace::Functor,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Unread,
    Loading,
    Loaded,
}

/// How a text stands to what the libraries have gained since the first release.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Additions {
    #[default]
    Seen,
    /// They are seen, and one of them has hidden another binding.
    Hiding,
    Withheld,
}

pub struct Library {
    pub(super) index: &'static Index,
    pub(super) states: Vec<State>,
    as_mlton: bool,
    pub additions: Additions,
    /// What each ML Basis file of `$(SML_LIB)` that has been read declares.
    pub bases: FxHashMap<PathBuf, Rc<Env>>,
    sources: FxHashSet<FileId>,
    /// Each with whether it is internal.
    pub(super) bindings: FxHashMap<Key, (Entry, bool)>,
    /// The declarations that have not been translated yet.
    pending: Vec<Option<Dec>>,
    /// The place in `pending` of the declaration that binds each variable.
    owners: FxHashMap<Variable, usize>,
}

impl Library {
    pub fn new(as_mlton: bool) -> Library {
        let index = Index::get();
        let (additions, bases, sources, bindings, pending, owners) = Default::default();
        let states = vec![State::Unread; index.files.len()];
        Library { index, states, as_mlton, additions, bases, sources, bindings, pending, owners }
    }

    /// Whether only the libraries see what a file of the Basis Library declares.
    pub(super) fn is_internal(&self, file: usize) -> bool {
        let name = self.index.files[file].0;
        name.starts_with("internal/") || name.starts_with(if self.as_mlton { "extensions/" } else { "mlton-only/" })
    }

    pub fn adopt(&mut self, file: FileId) {
        self.sources.insert(file);
    }

    /// Keeps declarations until their variables are used.
    pub fn defer(&mut self, decs: Vec<Dec>) {
        for dec in decs {
            dec.for_each_variable(|variable| _ = self.owners.insert(variable, self.pending.len()));
            self.pending.push(Some(dec));
        }
    }

    pub fn owns(&self, file: FileId) -> bool {
        self.sources.contains(&file)
    }

    pub fn loaded(&self, key: Key, with_internal: bool) -> Option<&Entry> {
        self.bindings.get(&key).filter(|(_, internal)| with_internal || !internal).map(|(entry, _)| entry)
    }

    pub fn public_names(&self, namespace: Namespace) -> impl Iterator<Item = &str> {
        let public = self.index.declared.iter().filter(|declared| !self.is_internal(declared.file));
        public.filter(move |declared| declared.namespace() == namespace).map(|declared| declared.name)
    }

    pub fn is_loading(&self, namespace: Namespace, name: &str) -> bool {
        self.index.find(namespace, name).is_some_and(|declared| self.states[declared.file] == State::Loading)
    }

    /// Hands over the declaration that binds a variable, the first time that it is asked for.
    pub fn take_declaration(&mut self, variable: Variable) -> Option<Dec> {
        self.pending[*self.owners.get(&variable)?].take()
    }
}
