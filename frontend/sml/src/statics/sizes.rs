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

#[derive(Default)]
pub struct Sizes {
    /// The program's own `int`, `word` and `real`, and what it has seen of the Basis Library.
    pub seen: FxHashMap<Key, Entry>,
    /// For `Int`, `IntArray` and the like, the library's structure that the program means.
    structures: FxHashMap<Symbol, Symbol>,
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
                sizes.structures.insert(usual, meant);
            }
        }
        if int == "intinf" {
            let unbounded = symbols.intern("UnboundedInt");
            sizes.structures.extend(["Int", "IntInf", "LargeInt"].map(|name| (symbols.intern(name), unbounded)));
        }
        sizes
    }

    pub fn meant(&self, (namespace, name): Key) -> Option<Key> {
        let meant = self.structures.get(&name).filter(|_| namespace == Namespace::Structure)?;
        Some((namespace, *meant))
    }
}
