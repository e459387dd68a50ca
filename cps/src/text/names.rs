//! Distinct names for the parts of a program, given as they are first mentioned. The second `map` is `map.2`.

use crate::ir::{Datatype, Foreign, Func, Layout, Lazy, Program, Signature, Static, Ty, Width};
use rustc_hash::{FxHashMap, FxHashSet};

/// The types that need no declaration.
pub const BUILT_IN: [(&str, Ty); 17] = [
    ("int", Ty::Int),
    ("i8", Ty::Narrow(Width::I8)),
    ("u8", Ty::Narrow(Width::U8)),
    ("i16", Ty::Narrow(Width::I16)),
    ("u16", Ty::Narrow(Width::U16)),
    ("i32", Ty::Narrow(Width::I32)),
    ("u32", Ty::Narrow(Width::U32)),
    ("real", Ty::Real),
    ("real32", Ty::Real32),
    ("site", Ty::Site),
    ("any_lazy", Ty::AnyLazy),
    ("exn", Ty::EXN),
    ("bytes", Ty::BYTES),
    ("ready_int", Ty::Object(Layout::READY_INT)),
    ("ready_real", Ty::Object(Layout::READY_REAL)),
    ("ready_real32", Ty::Object(Layout::READY_REAL32)),
    ("failure", Ty::Object(Layout::FAILURE)),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    Layout(Layout),
    Datatype(Datatype),
    Signature(Signature),
    Lazy(Lazy),
    Foreign(Foreign),
    Static(Static),
    Function(Func),
}

impl Entity {
    /// What declares the type, if anything does.
    pub fn of_type(ty: Ty) -> Option<Entity> {
        match ty {
            Ty::Object(layout) => Some(Entity::Layout(layout)),
            Ty::Data(datatype) => Some(Entity::Datatype(datatype)),
            Ty::Closure(signature) => Some(Entity::Signature(signature)),
            Ty::Lazy(lazy) => Some(Entity::Lazy(lazy)),
            _ => None,
        }
    }

    /// Types share their names. Foreign functions, static objects and functions each have their own.
    pub fn namespace(self) -> Namespace {
        match self {
            Entity::Layout(_) | Entity::Datatype(_) | Entity::Signature(_) | Entity::Lazy(_) => Namespace::Type,
            Entity::Foreign(_) => Namespace::Foreign,
            Entity::Static(_) => Namespace::Static,
            Entity::Function(_) => Namespace::Function,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Foreign,
    Static,
    Function,
}

pub struct Names<'a> {
    program: &'a Program,
    given: FxHashMap<Entity, String>,
    taken: FxHashSet<(Namespace, String)>,
    /// How many suffixes of each name have been tried.
    tried: FxHashMap<(Namespace, &'a str), usize>,
    /// In the order of their first mention, apart from the built-in types.
    pub mentioned: Vec<Entity>,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Self {
        let declared = BUILT_IN.iter().filter_map(|&(name, ty)| Some((Entity::of_type(ty)?, name.to_string())));
        let reserved = BUILT_IN.iter().map(|&(name, _)| name).chain(["code", "cont"]);
        Names {
            program,
            given: declared.collect(),
            taken: reserved.map(|name| (Namespace::Type, name.to_string())).collect(),
            tried: FxHashMap::default(),
            mentioned: Vec::new(),
        }
    }

    pub fn of(&mut self, entity: Entity) -> String {
        if let Some(name) = self.given.get(&entity) {
            return name.clone();
        }
        let (namespace, base) = (entity.namespace(), self.base(entity));
        let tried = self.tried.entry((namespace, base)).or_default();
        let name = loop {
            *tried += 1;
            let candidate = match *tried {
                number if namespace == Namespace::Static => format!("${number}"),
                1 => base.to_string(),
                number => format!("{base}.{number}"),
            };
            if self.taken.insert((namespace, candidate.clone())) {
                break if namespace == Namespace::Static { candidate } else { quoted_if_odd(candidate) };
            }
        };
        self.mentioned.push(entity);
        self.given.insert(entity, name.clone());
        name
    }

    fn base(&self, entity: Entity) -> &'a str {
        let program = self.program;
        match entity {
            Entity::Layout(layout) => &program.types.layouts[layout].name,
            Entity::Datatype(datatype) => &program.types.datatypes[datatype].name,
            Entity::Signature(signature) => &program.types.signatures[signature].name,
            Entity::Lazy(lazy) => &program.types.lazies[lazy].name,
            Entity::Foreign(foreign) => &program.foreigns[foreign].name,
            Entity::Function(function) => &program.functions[function].name,
            Entity::Static(_) => "",
        }
    }
}

fn quoted_if_odd(name: String) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.'".contains(letter));
    if is_plain { name } else { quoted(name.as_bytes()) }
}

pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

/// The name without the suffix that told it from others.
pub fn without_suffix(name: &str) -> &str {
    let suffixed = name.rsplit_once('.').filter(|(_, suffix)| suffix.parse::<u32>().is_ok());
    suffixed.map_or(name, |(base, _)| base)
}
