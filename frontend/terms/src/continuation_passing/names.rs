//! The names in a translation. Those of the source stay, and the new ones keep clear of them.

use crate::check::Tables;
use crate::syntax::{Builtin, Name, Program};
use crate::tree::Local;
use rustc_hash::{FxHashMap, FxHashSet};

/// What name resolution calls every parameter that it gives to a constructor with too few fields.
const FIELD: &str = "field";

pub struct Names {
    used: FxHashSet<Name>,
    /// The names of more than one variable of the source.
    ambiguous: FxHashSet<Name>,
    locals: FxHashMap<Local, Name>,
    fixed: FxHashMap<String, Name>,
    counters: FxHashMap<String, usize>,
}

impl Names {
    pub fn new(source: &Program, tables: &Tables) -> Names {
        let mut used: FxHashSet<Name> = ["fst".into(), "snd".into()].into_iter().collect();
        let locals: FxHashMap<_, _> = tables.locals.iter().map(|(local, info)| (local, info.name.clone())).collect();
        let variables = locals.values().filter(|name| &***name != "_");
        let ambiguous = variables.filter(|&name| !used.insert(name.clone())).cloned().collect();
        for datatype in &source.datatypes {
            let constructors = datatype.constructors.iter().map(|constructor| &constructor.name);
            let declared = constructors.chain(&datatype.params).chain([&datatype.name]);
            used.extend(declared.map(|binder| binder.name.clone()));
        }
        Names { used, ambiguous, locals, fixed: FxHashMap::default(), counters: FxHashMap::default() }
    }

    /// The same name whenever it is asked for: the word, with primes if the source has it too.
    pub fn fixed(&mut self, word: &str) -> Name {
        let primed = |primes| Name::from(format!("{word}{}", "'".repeat(primes)));
        let unused = || (0..).map(primed).find(|name| self.used.insert(name.clone())).expect("the search is endless");
        self.fixed.entry(word.into()).or_insert_with(unused).clone()
    }

    /// A name that nothing else has.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let counter = self.counters.entry(stem.into()).or_default();
        loop {
            let name = Name::from(if *counter == 0 { stem.into() } else { format!("{stem}{counter}") });
            *counter += 1;
            if self.used.insert(name.clone()) {
                return name;
            }
        }
    }

    /// The constructor that stands for a built-in exception.
    pub fn fault(&mut self, fault: Builtin) -> Name {
        self.fixed(&format!("{fault:?}"))
    }

    /// The function that remembers the outcomes of the thunks of one of the stored types.
    pub fn memo(&mut self, index: usize) -> Name {
        self.fixed(&format!("memo{}", index + 1))
    }

    /// Names a variable at its binder. If its scope is `widened` to code that lay outside it, it must capture nothing.
    pub fn bind(&mut self, local: Local, widened: bool) -> Name {
        let name = self.of(local);
        if self.ambiguous.contains(&name) && (widened || &*name == FIELD) {
            let renamed = self.fresh(&name);
            self.locals.insert(local, renamed);
        }
        self.of(local)
    }

    pub fn of(&self, local: Local) -> Name {
        self.locals[&local].clone()
    }

    /// Text in which each word has become its [fixed](Self::fixed) name.
    pub fn adapt(&mut self, text: &str) -> String {
        let mut adapted = String::new();
        let is_separator = |c: char| !c.is_ascii_alphanumeric();
        for piece in text.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            if !word.is_empty() {
                adapted += &self.fixed(word);
            }
            adapted += &piece[word.len()..];
        }
        adapted
    }
}
