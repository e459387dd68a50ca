//! Interned identifiers and labels.

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::ops::Index;
use tertium_core::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);
entity_impl!(Symbol, "symbol");

macro_rules! known_symbols {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name,)* }
        impl Symbol { $(pub const $name: Symbol = Symbol(Known::$name as u32);)* }
        const KNOWN: &[&str] = &[$($text,)*];
    };
}

known_symbols! {
    EMPTY = "",
    EQUALS = "=",
    STAR = "*",
    MINUS = "-",
    CONS = "::",
    NIL = "nil",
    TRUE = "true",
    FALSE = "false",
    REF = "ref",
    IT = "it",
    LAZY = "lazy",
    USE = "use",
}

pub struct Symbols {
    names: PrimaryMap<Symbol, Name>,
    interned: FxHashMap<Name, Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Symbols { names: PrimaryMap::new(), interned: FxHashMap::default() };
        symbols.interned.reserve(2048);
        for text in KNOWN {
            symbols.intern(text);
        }
        symbols
    }
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(&symbol) = self.interned.get(text) {
            return symbol;
        }
        let name = Name::from(text);
        self.interned.insert(name.clone(), Symbol::new(self.names.len()));
        self.names.push(name)
    }

    pub fn has(&self, text: &str) -> bool {
        self.interned.contains_key(text)
    }

    pub fn name(&self, symbol: Symbol) -> Name {
        self.names[symbol].clone()
    }

    /// The order of a record's fields: numerals by value, then names alphabetically.
    pub fn compare_labels(&self, left: Symbol, right: Symbol) -> std::cmp::Ordering {
        let key = |label: Symbol| {
            let text = &self[label];
            (if text.starts_with(|c: char| c.is_ascii_digit()) { text.len() } else { usize::MAX }, text)
        };
        key(left).cmp(&key(right))
    }
}

impl Index<Symbol> for Symbols {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.names[symbol]
    }
}
