//! Core's types. They are interned, so equal types have equal indices.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::ops::Index;
use std::sync::Arc;

pub type Name = Arc<str>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);
entity_impl!(Type, "type");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeVar(u32);
entity_impl!(TypeVar, "'t");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Datatype(u32);
entity_impl!(Datatype, "data");

/// The range of an integer type. Every integer is computed with in 64 bits, extended by its sign or by zeros;
/// the width decides how objects store it. A 64-bit word is an `I64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
}

impl Width {
    pub fn bits(self) -> u32 {
        match self {
            Width::I8 | Width::U8 => 8,
            Width::I16 | Width::U16 => 16,
            Width::I32 | Width::U32 => 32,
            Width::I64 => 64,
        }
    }

    /// The least and the greatest value.
    pub fn bounds(self) -> (i64, i64) {
        let unused = 64 - self.bits();
        match self {
            Width::U8 | Width::U16 | Width::U32 => (0, (u64::MAX >> unused) as i64),
            Width::I8 | Width::I16 | Width::I32 | Width::I64 => (i64::MIN >> unused, i64::MAX >> unused),
        }
    }

    pub fn includes(self, other: Width) -> bool {
        self.bounds().0 <= other.bounds().0 && other.bounds().1 <= self.bounds().1
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Var(TypeVar),
    Int(Width),
    Real,
    Real32,
    Tuple(Vec<Type>),
    Function(Type, Type),
    Data(Datatype, Vec<Type>),
    Ref(Type),
    Array(Type),
    Vector(Type),
    Lazy(Type),
    /// A first-class continuation.
    Cont(Type),
    /// A dynamically handled exception, as in ML.
    Exn,
    /// The identity of an exception constructor.
    ExnTag,
    /// Where an exception was raised, and for a black hole the thunks that it has left.
    Site,
    /// Pilière's `exn`: a handler together with its argument.
    Packet,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub payload: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct DatatypeDef {
    pub name: Name,
    /// Every type variable that a payload mentions.
    pub params: Vec<TypeVar>,
    pub constructors: Vec<Constructor>,
}

impl Datatype {
    /// `false` is constructor 0 and `true` constructor 1.
    pub const BOOL: Datatype = Datatype(0);
}

impl Type {
    pub const UNIT: Type = Type(0);
    pub const BOOL: Type = Type(1);
    pub const INT: Type = Type(2);
    pub const BYTE: Type = Type(3);
    /// A vector of bytes: a string.
    pub const BYTES: Type = Type(4);
    pub const REAL: Type = Type(5);
    pub const REAL32: Type = Type(6);
    pub const EXN: Type = Type(7);
    pub const EXN_TAG: Type = Type(8);
    pub const SITE: Type = Type(9);
    pub const PACKET: Type = Type(10);
}

pub struct Types {
    kinds: PrimaryMap<Type, TypeKind>,
    /// Whether each type mentions a variable.
    open: PrimaryMap<Type, bool>,
    depths: PrimaryMap<Type, u32>,
    interned: FxHashMap<TypeKind, Type>,
    variables: PrimaryMap<TypeVar, ()>,
    pub datatypes: PrimaryMap<Datatype, DatatypeDef>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types {
            kinds: PrimaryMap::new(),
            open: PrimaryMap::new(),
            depths: PrimaryMap::new(),
            interned: FxHashMap::default(),
            variables: PrimaryMap::new(),
            datatypes: PrimaryMap::new(),
        };
        let constructors = ["false", "true"].map(|name| Constructor { name: name.into(), payload: None }).into();
        types.datatypes.push(DatatypeDef { name: "bool".into(), params: Vec::new(), constructors });
        // In the order of the constants of `Type`.
        for kind in [
            TypeKind::Tuple(Vec::new()),
            TypeKind::Data(Datatype::BOOL, Vec::new()),
            TypeKind::Int(Width::I64),
            TypeKind::Int(Width::U8),
            TypeKind::Vector(Type::BYTE),
            TypeKind::Real,
            TypeKind::Real32,
            TypeKind::Exn,
            TypeKind::ExnTag,
            TypeKind::Site,
            TypeKind::Packet,
        ] {
            types.intern(kind);
        }
        types
    }
}

impl Index<Type> for Types {
    type Output = TypeKind;

    fn index(&self, ty: Type) -> &TypeKind {
        &self.kinds[ty]
    }
}

impl TypeKind {
    pub fn children(&self) -> impl Iterator<Item = Type> + '_ {
        use TypeKind::*;
        let (first, rest): (Option<Type>, &[Type]) = match self {
            Tuple(parts) | Data(_, parts) => (None, parts),
            Function(from, to) => (Some(*from), std::slice::from_ref(to)),
            Ref(part) | Array(part) | Vector(part) | Lazy(part) | Cont(part) => (Some(*part), &[]),
            Var(_) | Int(_) | Real | Real32 | Exn | ExnTag | Site | Packet => (None, &[]),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    pub fn map_children(mut self, mut change: impl FnMut(Type) -> Type) -> TypeKind {
        use TypeKind::*;
        match &mut self {
            Tuple(parts) | Data(_, parts) => parts.iter_mut().for_each(|part| *part = change(*part)),
            Function(from, to) => (*from, *to) = (change(*from), change(*to)),
            Ref(part) | Array(part) | Vector(part) | Lazy(part) | Cont(part) => *part = change(*part),
            Var(_) | Int(_) | Real | Real32 | Exn | ExnTag | Site | Packet => {}
        }
        self
    }
}

impl Types {
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        if let Some(&ty) = self.interned.get(&kind) {
            return ty;
        }
        let open = matches!(kind, TypeKind::Var(_)) || kind.children().any(|part| self.open[part]);
        self.open.push(open);
        self.depths.push(1 + kind.children().map(|part| self.depths[part]).max().unwrap_or(0));
        let ty = self.kinds.push(kind.clone());
        self.interned.insert(kind, ty);
        ty
    }

    pub fn fresh_variable(&mut self) -> TypeVar {
        self.variables.push(())
    }

    pub fn function(&mut self, from: Type, to: Type) -> Type {
        self.intern(TypeKind::Function(from, to))
    }

    pub fn tuple(&mut self, parts: Vec<Type>) -> Type {
        self.intern(TypeKind::Tuple(parts))
    }

    pub fn has_variables(&self, ty: Type) -> bool {
        self.open[ty]
    }

    /// The levels of a type, written out.
    pub fn depth(&self, ty: Type) -> u32 {
        self.depths[ty]
    }

    /// Replaces the variables for which `image` has a type.
    pub fn substitute(&mut self, ty: Type, image: &impl Fn(TypeVar) -> Option<Type>) -> Type {
        self.substitute_shared(ty, image, &mut FxHashMap::default())
    }

    fn substitute_shared(
        &mut self,
        ty: Type,
        image: &impl Fn(TypeVar) -> Option<Type>,
        done: &mut FxHashMap<Type, Type>,
    ) -> Type {
        if !self.open[ty] {
            return ty;
        }
        if let TypeKind::Var(variable) = self[ty] {
            return image(variable).unwrap_or(ty);
        }
        if let Some(&result) = done.get(&ty) {
            return result;
        }
        let kind = self[ty].clone().map_children(|part| self.substitute_shared(part, image, done));
        let result = self.intern(kind);
        done.insert(ty, result);
        result
    }

    /// The constructors of a type, as declared. A type that is no datatype has none.
    pub fn constructors(&self, ty: Type) -> &[Constructor] {
        match &self[ty] {
            TypeKind::Data(datatype, _) => &self.datatypes[*datatype].constructors,
            _ => &[],
        }
    }

    /// What a constructor carries at this instance of its datatype.
    pub fn payload(&mut self, ty: Type, constructor: u32) -> Option<Type> {
        let TypeKind::Data(datatype, arguments) = self[ty].clone() else { return None };
        let definition = &self.datatypes[datatype];
        let (payload, params) = (definition.constructors[constructor as usize].payload?, definition.params.clone());
        Some(self.substitute(payload, &|variable| params.iter().position(|&p| p == variable).map(|i| arguments[i])))
    }
}
