//! The Basis Library, of which a file is elaborated when a name that it declares is first looked up.

#[cfg_attr(not(debug_assertions), allow(dead_code, reason = "a release build has its index from the build script"))]
mod index;
pub mod shelf;

use crate::statics::Elaborator;
use crate::statics::env::{Binding, Entry, Env, Key, Namespace, Value};
use crate::statics::typed::{Dec, Variable};
use crate::syntax::tokenise;
use crate::types::Width;
use index::{Declared, Kind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;
use std::rc::Rc;
use tertium_core::FileId;

struct Index {
    files: &'static [(&'static str, &'static str)],
    declared: &'static [Declared<'static>],
}

static EMBEDDED: Index = include!(concat!(env!("OUT_DIR"), "/basis.rs"));

impl Index {
    /// A debug build reads the folder that `TERTIUM_BASIS` names, so that the Basis can be edited without a rebuild.
    fn get() -> &'static Index {
        #[cfg(debug_assertions)]
        {
            static EDITED: std::sync::LazyLock<Option<Index>> = std::sync::LazyLock::new(|| {
                let folder = std::env::var_os("TERTIUM_BASIS")?;
                let files = index::read_folder(folder.as_ref()).expect("TERTIUM_BASIS names a readable folder").leak();
                let files = files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>().leak();
                Some(Index { declared: index::declarations(files.iter().map(|file| file.1)).leak(), files })
            });
            if let Some(index) = &*EDITED {
                return index;
            }
        }
        &EMBEDDED
    }

    fn find(&self, namespace: Namespace, name: &str) -> Option<&Declared<'static>> {
        let from = self.declared.partition_point(|declared| declared.name < name);
        self.declared[from..].iter().take_while(|it| it.name == name).find(|it| it.namespace() == namespace)
    }
}

impl Declared<'_> {
    fn namespace(&self) -> Namespace {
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
enum State {
    Unread,
    Loading,
    Loaded,
}

pub struct Library {
    index: &'static Index,
    states: Vec<State>,
    as_mlton: bool,
    /// What each ML Basis file of `$(SML_LIB)` that has been read declares.
    pub bases: FxHashMap<PathBuf, Rc<Env>>,
    sources: FxHashSet<FileId>,
    /// Each with whether it is internal.
    bindings: FxHashMap<Key, (Entry, bool)>,
    /// The declarations that have not been translated yet.
    pending: Vec<Option<Dec>>,
    /// The place in `pending` of the declaration that binds each variable.
    owners: FxHashMap<Variable, usize>,
}

impl Library {
    pub fn new(as_mlton: bool) -> Library {
        let index = Index::get();
        let (bases, sources, bindings, pending, owners) = Default::default();
        let states = vec![State::Unread; index.files.len()];
        Library { index, states, as_mlton, bases, sources, bindings, pending, owners }
    }

    /// Whether only the libraries see what a file of the Basis Library declares.
    fn is_internal(&self, file: usize) -> bool {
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

impl Elaborator {
    /// The Basis Library's binding of a name. With `only_constructor`, no file is loaded for a variable.
    pub fn library_binding(&mut self, key: Key, with_internal: bool, only_constructor: bool) -> Option<Binding> {
        if !self.library.bindings.contains_key(&key) {
            let index = self.library.index;
            let declared = index.find(key.0, &self.symbols[key.1])?;
            if (with_internal || !self.library.is_internal(declared.file))
                && (!only_constructor || declared.kind == Kind::Constructor)
            {
                self.load(declared.file);
            }
        }
        self.library.loaded(key, with_internal).map(|entry| entry.binding.clone())
    }

    /// A value that generated code needs, from a structure of the Basis Library.
    pub fn library_value(&mut self, structure: &str, name: &str) -> Option<Value> {
        let key = (Namespace::Structure, self.symbols.intern(structure));
        let Binding::Structure(holder) = self.library_binding(key, true, false)? else { return None };
        let env = holder.members(&mut self.types);
        match env.get((Namespace::Value, self.symbols.intern(name)))?.binding {
            Binding::Value(value) => Some(value),
            _ => None,
        }
    }

    /// Elaborates every file, which only a test has reason to do.
    #[cfg(test)]
    pub fn load_library(&mut self) {
        (0..self.library.states.len()).for_each(|file| self.load(file));
    }

    /// Gives constants and operators to the abstract type of a structure such as `Word5`, whose values must be
    /// represented as themselves in a wider type.
    fn overload(&mut self, entry: &Entry) -> Option<()> {
        let (Binding::Structure(holder), width) = (&entry.binding, Width::of_structure(&self.symbols[entry.name])?)
        else {
            return None;
        };
        let name = self.symbols.intern(if width.signed { "int" } else { "word" });
        let env = holder.members(&mut self.types);
        let Binding::Type(tystr) = &env.get((Namespace::Type, name))?.binding else { return None };
        let name = self.types.name_of(tystr.function)?;
        self.types.names[name].width.get_or_insert(width);
        Some(())
    }

    fn load(&mut self, file: usize) {
        if self.library.states[file] != State::Unread {
            return;
        }
        self.library.states[file] = State::Loading;
        let index = self.library.index;
        let (name, text) = index.files[file];
        let source = self.sources.add(format!("basis/{name}"), text);
        self.library.adopt(source);
        let mut tokens =
            tokenise(source, self.sources.file(source).text.clone(), Default::default(), &mut self.symbols);
        let (env, decs) = self.library_file(&mut tokens);
        env.entries().iter().for_each(|entry| _ = self.overload(entry));
        let library = &mut self.library;
        library.states[file] = State::Loaded;
        // A name that the index lacks would be visible or not according to what had been loaded before.
        let is_indexed =
            |entry: &&Entry| index.find(entry.key().0, &self.symbols[entry.name]).is_some_and(|it| it.file == file);
        for entry in
            env.entries().iter().filter(|entry| !matches!(entry.binding, Binding::Fixity(_))).filter(is_indexed)
        {
            library.bindings.insert(entry.key(), (entry.clone(), library.is_internal(file)));
        }
        library.defer(decs);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_elaborates_and_binds_what_the_index_says() {
        let mut elaborator = Elaborator::new(Default::default());
        elaborator.load_library();
        let errors =
            elaborator.errors.iter().map(|error| tertium_core::render::render(error, &elaborator.sources, false));
        assert_eq!(errors.collect::<String>(), "");
        for declared in Index::get().declared {
            let key = (declared.namespace(), elaborator.symbols.intern(declared.name));
            assert!(elaborator.library.loaded(key, true).is_some(), "`{}` is indexed but not bound", declared.name);
        }
    }

    #[test]
    fn no_two_files_declare_one_name() {
        let index = Index::get();
        for declared in index.declared {
            let first = index.find(declared.namespace(), declared.name).map(|first| first.file);
            assert_eq!(first, Some(declared.file), "`{}` is declared in two files", declared.name);
        }
    }
}
