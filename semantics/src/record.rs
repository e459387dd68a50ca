//! What an evaluation leaves behind for a trace.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_terms::layout::Layout;

/// How a paper writes one of its semantics.
pub struct Notation {
    /// What stands between one state and the next, or between the two sides of a judgement.
    pub arrow: &'static str,
    /// The rules that are the paper's own.
    pub rules: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A state, to which the rule applies.
    Step,
    /// A state that has no next one.
    End,
    /// A step of another relation, on the way to the next state.
    Aside,
    /// The rule concludes it from the entries that follow one level deeper.
    Judgement,
}

pub struct Entry {
    pub kind: Kind,
    pub level: usize,
    pub rule: &'static str,
    pub notation: &'static Notation,
    /// Only those that are shown have one.
    pub layout: Option<Layout>,
}

#[derive(Default)]
pub struct Record {
    pub entries: Vec<Entry>,
    pub level: usize,
    /// The positions of the entries that are shown, in order.
    pub shown: Vec<usize>,
    /// A shared term can be exponentially large when written out, so only so many of its nodes are.
    pub nodes_in_a_term: usize,
    pub glossary: Glossary,
}

/// A term that is shown by a name.
#[derive(Clone)]
pub struct Abbreviation {
    /// The name that the source gives it.
    pub stem: String,
    /// Terms with one key have one name.
    pub key: u64,
}

/// The names that a trace has given to functions and fresh variables.
#[derive(Default)]
pub struct Glossary {
    /// By the fingerprints of their terms.
    pub abbreviations: FxHashMap<u64, Abbreviation>,
    pub definitions: Vec<Layout>,
    names: FxHashMap<u64, String>,
    taken: FxHashSet<String>,
    /// For a stem and its fewest primes, how many to try next.
    primes: FxHashMap<(String, usize), usize>,
}

/// From the fourth on, primes are written as their number.
pub fn primed(stem: &str, primes: usize) -> String {
    if primes <= 3 { format!("{stem}{}", "'".repeat(primes)) } else { format!("{stem}'{primes}") }
}

impl Glossary {
    pub fn knows(&self, key: u64) -> bool {
        self.names.contains_key(&key)
    }

    /// The name for a key, which is a new one the first time.
    pub fn name(&mut self, key: u64, stem: &str, fewest_primes: usize) -> String {
        let fresh = || {
            let primes = self.primes.entry((stem.into(), fewest_primes)).or_insert(fewest_primes);
            while !self.taken.insert(primed(stem, *primes)) {
                *primes += 1;
            }
            primed(stem, *primes)
        };
        self.names.entry(key).or_insert_with(fresh).clone()
    }
}

impl Record {
    /// Adds an entry, and gives its position if it is shown.
    pub fn push(&mut self, kind: Kind, notation: &'static Notation, rule: &'static str) -> Option<usize> {
        let position = self.entries.len();
        self.entries.push(Entry { kind, level: self.level, rule, notation, layout: None });
        self.shown.binary_search(&position).ok().map(|_| position)
    }
}

impl Entry {
    pub fn is_from_the_paper(&self) -> bool {
        self.kind == Kind::End || self.notation.rules.contains(&self.rule)
    }
}
