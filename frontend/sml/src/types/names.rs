//! Type names, type functions and overloading classes.

use super::handle::{List, Rank, Ty};
use crate::symbol::{Symbol, Symbols};
use cranelift_entity::{PrimaryMap, entity_impl};
use std::rc::Rc;
use tertium_core::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TyCon(u32);
entity_impl!(TyCon, "tycon");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    Never,
    /// When its arguments admit equality.
    Structural,
    Always,
}

#[derive(Clone)]
pub struct TyConInfo {
    /// The structures in which it was declared, as in `A.B.`.
    pub path: Symbol,
    pub name: Symbol,
    pub span: Option<Span>,
    pub arity: usize,
    pub equality: Equality,
    pub rank: Rank,
    pub meaning: Meaning,
    /// Set for the integers and words of a fixed size.
    pub width: Option<Width>,
    /// What the realisation in progress maps it to.
    pub image: Option<TyFun>,
}

#[derive(Clone, Copy)]
pub struct Width {
    pub signed: bool,
    pub bits: u32,
}

impl Width {
    /// The width of the type that a structure such as `Int8` or `Word31` declares.
    pub fn of_structure(name: &str) -> Option<Width> {
        let (signed, bits) = name
            .strip_prefix("Int")
            .map(|bits| (true, bits))
            .or(name.strip_prefix("Word").map(|bits| (false, bits)))?;
        Some(Width { signed, bits: bits.parse().ok()? })
    }

    /// The least value and the greatest.
    pub fn range(self) -> (i128, i128) {
        if self.signed { (-1 << (self.bits - 1), (1 << (self.bits - 1)) - 1) } else { (0, (1 << self.bits) - 1) }
    }
}

#[derive(Clone)]
pub enum Meaning {
    BuiltIn,
    Abbreviation,
    /// Bound by a signature. No code that mentions it is translated.
    Specified {
        datatype: bool,
    },
    Datatype(Rc<DatatypeInfo>),
    /// Made by an opaque signature.
    Opaque {
        hidden: TyFun,
        datatype: bool,
    },
}

pub struct DatatypeInfo {
    pub params: List,
    /// The type variables in scope at the declaration.
    pub outer: Vec<Ty>,
    pub constructors: Vec<(Symbol, Option<Ty>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TyFun {
    pub params: List,
    pub body: Ty,
}

/// A realisation, as a type function for each of some names.
#[derive(PartialEq, Eq, Hash)]
pub struct Images {
    /// In ascending order. All the realisations that come of one signature share them.
    pub names: Rc<[TyCon]>,
    pub functions: Box<[TyFun]>,
}

impl Images {
    pub fn bodies(&self) -> impl Iterator<Item = Ty> {
        self.functions.iter().map(|function| function.body)
    }

    pub fn of(&self, name: TyCon) -> Option<TyFun> {
        self.names.binary_search(&name).ok().map(|index| self.functions[index])
    }
}

macro_rules! built_in {
    ($($constant:ident = $path:literal $name:literal $arity:literal $equality:ident,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Number { $($constant,)* }
        impl TyCon { $(pub const $constant: TyCon = TyCon(Number::$constant as u32);)* }
        const BUILT_IN: &[(&str, &str, usize, Equality)] = &[$(($path, $name, $arity, Equality::$equality),)*];
    };
}

// The members of a class come in the order of their claim to be its default.
built_in! {
    INT = "" "int" 0 Structural,
    WORD = "" "word" 0 Structural,
    REAL = "" "real" 0 Never,
    CHAR = "" "char" 0 Structural,
    INT8 = "Int8." "int" 0 Structural,
    INT16 = "Int16." "int" 0 Structural,
    INT32 = "Int32." "int" 0 Structural,
    INT_INF = "IntInf." "int" 0 Structural,
    WORD8 = "Word8." "word" 0 Structural,
    WORD16 = "Word16." "word" 0 Structural,
    WORD32 = "Word32." "word" 0 Structural,
    REAL32 = "Real32." "real" 0 Never,
    WIDE_CHAR = "WideChar." "char" 0 Structural,
    BOOL = "" "bool" 0 Structural,
    EXN = "" "exn" 0 Never,
    SITE = "" "site" 0 Never,
    VECTOR = "" "vector" 1 Structural,
    LIST = "" "list" 1 Structural,
    REF = "" "ref" 1 Always,
    ARRAY = "" "array" 1 Always,
    SUSP = "Lazy." "susp" 1 Never,
    CONT = "SMLofNJ.Cont." "cont" 1 Never,
    // Abbreviations that no program can write, which mark types for `resize`.
    KEPT = "" "" 0 Never,
    REPLACED = "" "" 0 Never,
}

impl TyCon {
    /// How many of the built-in names, from the first on, have no parameters.
    pub(super) const NULLARY: u32 = TyCon::VECTOR.0;

    pub(super) const fn number(self) -> u32 {
        self.0
    }
}

impl Ty {
    pub const ERROR: Ty = Ty(0);
    pub const UNIT: Ty = Ty(1);
    pub const STRING: Ty = Ty(2 + TyCon::NULLARY);
    pub const BOOL: Ty = Ty::of(TyCon::BOOL);
    pub const CHAR: Ty = Ty::of(TyCon::CHAR);
    pub const EXN: Ty = Ty::of(TyCon::EXN);

    /// The type that a built-in name without parameters denotes.
    pub const fn of(name: TyCon) -> Ty {
        Ty(2 + name.number())
    }
}

pub(super) fn built_in(symbols: &mut Symbols) -> PrimaryMap<TyCon, TyConInfo> {
    let info = |&(path, name, arity, equality): &(&str, &str, _, _)| {
        let width = Width::of_structure(match (path, name) {
            ("", "int") => "Int64",
            ("", "word") => "Word64",
            _ => path.trim_end_matches('.'),
        });
        let (path, name) = (symbols.intern(path), symbols.intern(name));
        TyConInfo { path, name, span: None, arity, equality, rank: 0, meaning: Meaning::BuiltIn, width, image: None }
    };
    BUILT_IN.iter().map(info).collect()
}

/// The set of types at which a constant or an operator is overloaded (Appendix E). `VECTOR` stands for strings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class(u32);

impl Class {
    pub const ANY: Class = Class(u32::MAX);
    pub const INT: Class = Class(0).with(&[TyCon::INT, TyCon::INT_INF]);
    pub const WORD: Class = Class(0).with(&[TyCon::WORD]);
    pub const REAL: Class = Class(0).with(&[TyCon::REAL, TyCon::REAL32]);
    pub const WORD_INT: Class = Class(Class::INT.0 | Class::WORD.0);
    pub const REAL_INT: Class = Class(Class::INT.0 | Class::REAL.0);
    pub const NUM: Class = Class(Class::WORD_INT.0 | Class::REAL.0);
    pub const CHAR: Class = Class(0).with(&[TyCon::CHAR, TyCon::WIDE_CHAR]);
    pub const NUM_TEXT: Class = Class(Class::NUM.0 | Class::CHAR.0).with(&[TyCon::VECTOR]);

    const fn with(self, names: &[TyCon]) -> Class {
        match names {
            [] => self,
            [first, rest @ ..] => Class(self.0 | 1 << first.0).with(rest),
        }
    }

    /// Every integer or word of a fixed size is in the classes that `int` or `word` is in.
    pub(super) fn contains(self, name: TyCon, width: Option<Width>) -> bool {
        let name = width.map_or(name, |width| if width.signed { TyCon::INT } else { TyCon::WORD });
        name.0 < u32::BITS && self.0 >> name.0 & 1 == 1
    }

    /// The types in both classes, and of those only the equality types if so asked.
    pub(super) fn meet(self, other: Class, equality: bool) -> Option<Class> {
        let both = self.0 & other.0;
        let both = if equality && both != Class::ANY.0 { both & !Class::REAL.0 } else { both };
        (both != 0).then_some(Class(both))
    }

    pub(super) fn default_name(self) -> TyCon {
        TyCon(self.0.trailing_zeros())
    }
}
