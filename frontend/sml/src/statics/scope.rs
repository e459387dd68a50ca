//! The bindings in scope: one stack for all of them, with constant-time lookup.

use super::env::{Binding, Entry, Env, Key, Namespace, Structure};
use crate::symbol::Symbol;
use cranelift_entity::EntityRef;

/// A height of the stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(u32);

/// Bound where the Basis Library is imported, whose names hide the bindings before that place.
pub const LIBRARY: Key = (Namespace::Basis, Symbol::EMPTY);

/// Bound where a faulty structure is opened: after it, any name might have been meant to be bound.
pub const INCOMPLETE: Key = (Namespace::Structure, Symbol::EMPTY);

#[derive(Default)]
pub struct Scope {
    /// Each entry with the place of the one that it hides. A place is the height just above an entry, or 0.
    stack: Vec<(Entry, Mark)>,
    places: Vec<Mark>,
    /// The entries below this are out of sight.
    floor: Mark,
}

fn slot((namespace, name): Key) -> usize {
    name.index() * Namespace::COUNT + namespace as usize
}

impl Scope {
    pub fn mark(&self) -> Mark {
        Mark(self.stack.len() as u32)
    }

    pub fn bind(&mut self, entry: Entry) {
        let slot = slot(entry.key());
        if slot >= self.places.len() {
            self.places.resize((slot + 1).next_power_of_two(), Mark(0));
        }
        self.stack.push((entry, self.places[slot]));
        self.places[slot] = self.mark();
    }

    pub fn open(&mut self, env: &Env) {
        env.entries().iter().for_each(|entry| self.bind(entry.clone()));
        if env.erroneous {
            self.bind(Entry::built_in(INCOMPLETE.1, Binding::Structure(Structure::erroneous())));
        }
    }

    pub fn import_library(&mut self) {
        self.bind(Entry::built_in(LIBRARY.1, Binding::Basis(Default::default())));
    }

    fn place(&self, key: Key) -> Mark {
        self.places.get(slot(key)).copied().unwrap_or_default()
    }

    pub fn get(&self, key: Key) -> Option<&Entry> {
        self.get_since(key, self.floor)
    }

    pub fn get_since(&self, key: Key, mark: Mark) -> Option<&Entry> {
        let place = self.place(key);
        (place > mark).then(|| &self.stack[place.0 as usize - 1].0)
    }

    /// The binding of a key, unless the Basis Library was imported after it.
    pub fn get_recent(&self, key: Key) -> Option<&Entry> {
        self.get_since(key, self.floor.max(self.place(LIBRARY)))
    }

    /// The entries made since `mark` that no later one hides.
    pub fn since(&self, mark: Mark) -> impl Iterator<Item = &Entry> {
        let entries = self.stack[mark.0 as usize..].iter().zip(mark.0 + 1..);
        entries.filter(|((entry, _), place)| self.place(entry.key()).0 == *place).map(|((entry, _), _)| entry)
    }

    pub fn visible(&self) -> impl Iterator<Item = &Entry> {
        self.since(self.floor)
    }

    /// The bindings of these keys, in their order of declaration.
    pub fn capture(&self, keys: impl Iterator<Item = Key>) -> Env {
        let mut places: Vec<_> = keys.map(|key| self.place(key)).filter(|&place| place > self.floor).collect();
        places.sort_unstable();
        places.into_iter().map(|place| self.stack[place.0 as usize - 1].0.clone()).collect()
    }

    pub fn truncate(&mut self, mark: Mark) {
        for (entry, hidden) in self.stack.drain(mark.0 as usize..).rev() {
            self.places[slot(entry.key())] = hidden;
        }
    }

    /// Removes the entries made since `mark`, and returns those that `keep` wants.
    pub fn take(&mut self, mark: Mark, keep: impl Fn(&Entry) -> bool) -> Env {
        let mut env: Env = self.since(mark).filter(|entry| keep(entry)).cloned().collect();
        env.erroneous = self.get_since(INCOMPLETE, mark).is_some();
        self.truncate(mark);
        env
    }

    /// Removes the entries from `start` to `end`, and keeps the later ones.
    pub fn hide(&mut self, start: Mark, end: Mark) {
        if start < end {
            let kept: Vec<_> = self.since(end).cloned().collect();
            self.truncate(start);
            kept.into_iter().for_each(|entry| self.bind(entry));
        }
    }

    /// Puts every entry out of sight until `restore` is given the result.
    pub fn isolate(&mut self) -> Mark {
        let top = self.mark();
        std::mem::replace(&mut self.floor, top)
    }

    /// Ends an isolation, and drops what was bound in it.
    pub fn restore(&mut self, floor: Mark) {
        self.truncate(self.floor);
        self.floor = floor;
    }
}
