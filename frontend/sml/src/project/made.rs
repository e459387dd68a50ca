//! The members of CM's groups that a session has compiled, so that making a group again redoes only what has changed.

use crate::statics::env::{Binding, Entry, Env};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub struct Compiled {
    pub text: Arc<str>,
    /// The modules that it takes from other files.
    pub imports: Env,
    pub env: Rc<Env>,
}

#[derive(Default)]
pub struct Made {
    /// Each by its canonical path, with the count before it was added.
    sources: FxHashMap<PathBuf, (usize, Compiled)>,
    count: usize,
}

fn is_same(one: &Entry, other: &Entry) -> bool {
    match (&one.binding, &other.binding) {
        (Binding::Structure(one), Binding::Structure(other)) => Rc::ptr_eq(one, other),
        (Binding::Signature(one), Binding::Signature(other)) => Rc::ptr_eq(one, other),
        (Binding::Functor(one), Binding::Functor(other)) => Rc::ptr_eq(one, other),
        _ => false,
    }
}

impl Made {
    pub fn count(&self) -> usize {
        self.count
    }

    /// What a file declared when it last had the text and the imports that it has now.
    pub fn find(&self, path: &Path, now: &Compiled) -> Option<Rc<Env>> {
        let (_, then) = self.sources.get(path)?;
        let (old, new) = (then.imports.entries(), now.imports.entries());
        let has_same_imports = old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_same(old, new));
        (then.text == now.text && has_same_imports).then(|| then.env.clone())
    }

    pub fn add(&mut self, path: &Path, compiled: Compiled) {
        self.sources.insert(path.into(), (self.count, compiled));
        self.count += 1;
    }

    /// Forgets those added since there were `count`, whose code has not run.
    pub fn truncate(&mut self, count: usize) {
        self.sources.retain(|_, (number, _)| *number < count);
    }
}
