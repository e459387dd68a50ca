//! Default types other than those of 64 bits.
//!
//! The Basis Library is always elaborated *wide*, with 64 bits for `int`, `word` and `real`. A program with other
//! defaults sees its environments with those types replaced, but for where the library wrote `int64`, `word64` or
//! `real64`. Each value whose type changes gets `Access::Resized`, and is converted wherever it is used.

use super::env::{Binding, Entry, Key, Namespace};
use super::typed::Access;
use crate::options::DefaultTypes;
use crate::symbol::{Symbol, Symbols};
use crate::types::{Ty, TyCon, Types};
use rustc_hash::FxHashMap;

/// Each default type that is not the library's: its name, what it replaces, itself, and its structure.
const CHOICES: &[(&str, TyCon, TyCon, &str)] = &[
    ("int8", TyCon::INT, TyCon::INT8, "Int8"),
    ("int16", TyCon::INT, TyCon::INT16, "Int16"),
    ("int32", TyCon::INT, TyCon::INT32, "Int32"),
    ("intinf", TyCon::INT, TyCon::INT_INF, "IntInf"),
    ("word8", TyCon::WORD, TyCon::WORD8, "Word8"),
    ("word16", TyCon::WORD, TyCon::WORD16, "Word16"),
    ("word32", TyCon::WORD, TyCon::WORD32, "Word32"),
    ("real32", TyCon::REAL, TyCon::REAL32, "Real32"),
];

/// The structures that are named after a default type, which stands for the `*`.
const FAMILY: [&str; 8] =
    ["*", "*Vector", "*VectorSlice", "*Array", "*ArraySlice", "*Array2", "Pack*Big", "Pack*Little"];

/// What stands for the names whose integers must not pass through 64 bits, where `int` is unbounded.
const UNBOUNDED: [(Namespace, &str, &str); 14] = [
    (Namespace::Structure, "Int", "UnboundedInt"),
    (Namespace::Structure, "IntInf", "UnboundedInt"),
    (Namespace::Structure, "LargeInt", "UnboundedInt"),
    (Namespace::Structure, "Real32", "UnboundedReal32"),
    (Namespace::Structure, "Real64", "UnboundedReal64"),
    (Namespace::Structure, "LargeReal", "UnboundedReal64"),
    (Namespace::Value, "real", "unboundedReal"),
    (Namespace::Value, "floor", "unboundedFloor"),
    (Namespace::Value, "ceil", "unboundedCeil"),
    (Namespace::Value, "trunc", "unboundedTrunc"),
    (Namespace::Value, "round", "unboundedRound"),
    // These are members of the structures of reals and words.
    (Namespace::Value, "fromInt", "fromLargeInt"),
    (Namespace::Value, "toInt", "toLargeInt"),
    (Namespace::Value, "toIntX", "toLargeIntX"),
];

#[derive(Default)]
pub struct Sizes {
    /// The program's own `int`, `word` and `real`, and what it has seen of the Basis Library.
    pub seen: FxHashMap<Key, Entry>,
    /// For `Int`, `IntArray` and the like, the library's name for what the program means.
    meanings: FxHashMap<Key, Symbol>,
    /// For each `Access::Resized`, the access and the type that it stands for.
    pub origins: Vec<(Access, Ty)>,
}

impl Sizes {
    pub fn new(DefaultTypes { int, word, real }: DefaultTypes, types: &mut Types, symbols: &mut Symbols) -> Sizes {
        let mut sizes = Sizes::default();
        for &(_, wide, own, structure) in CHOICES.iter().filter(|choice| [int, word, real].contains(&choice.0)) {
            let (name, stem) = (types.names[wide].name, structure.trim_end_matches("Inf"));
            let stem = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
            types.resized.push((wide, own));
            types.names[wide].path = symbols.intern(&format!("{stem}64."));
            let binding = Binding::of_type(types.function_of(own));
            sizes.seen.insert((Namespace::Type, name), Entry::built_in(name, binding));
            for member in FAMILY.iter().filter(|member| wide == TyCon::REAL || !member.starts_with("Pack")) {
                let [usual, meant] = [stem, structure].map(|name| symbols.intern(&member.replace('*', name)));
                sizes.meanings.insert((Namespace::Structure, usual), meant);
            }
        }
        if int == "intinf" {
            let reals = if real == "real32" { "UnboundedReal32" } else { "UnboundedReal64" };
            for (namespace, usual, meant) in UNBOUNDED.into_iter().chain([(Namespace::Structure, "Real", reals)]) {
                sizes.meanings.insert((namespace, symbols.intern(usual)), symbols.intern(meant));
            }
        }
        sizes
    }

    pub fn meant(&self, (namespace, name): Key) -> Option<Key> {
        self.meanings.get(&(namespace, name)).map(|&meant| (namespace, meant))
    }
}
