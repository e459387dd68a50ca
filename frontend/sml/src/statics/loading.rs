//! Elaborates the files of the Basis Library, as their names are looked up.

use super::Elaborator;
use super::env::{Binding, Entry, Key, Namespace, Value};
use super::library::State;
use crate::library::index::Kind;
use crate::types::Width;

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
        let source = self.sources.add_file(format!("basis/{name}"), text.into(), true);
        self.library.adopt(source);
        let mut tokens = self.tokenise(source, Default::default());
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
    use crate::statics::library::Index;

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
