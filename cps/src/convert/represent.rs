//! How the values of each type are held. That depends on the type alone, so separately compiled code agrees.
//!
//! A small tuple is spread over several values wherever it occurs, and a datatype of one constructor is its payload.
//! `flat` only names the types of pointers; `layout`, `signature` and `lazy` fill in their definitions.

use super::state::{Bare, Conversion, DataShape, LAST_IMMEDIATE, Purpose};
use crate::ir::{
    DatatypeDef, IMMEDIATE_LIMIT, Layout, LayoutDef, LazyDef, ObjectKind, Signature, SignatureDef, Ty, Tys, Width,
};
use smallvec::{SmallVec, smallvec};
use tertium_core::{self as core, Datatype, Type, TypeKind};

/// A tuple of more values than this is one pointer to a record, which is cheaper to copy.
const MOST_UNBOXED: usize = 3;

impl Conversion<'_> {
    /// The values that hold the type.
    pub fn flat(&mut self, ty: Type) -> Tys {
        if let Some(known) = self.representations.flat.get(&ty) {
            return known.clone();
        }
        let flat = match self.cx.types[ty] {
            TypeKind::Var(_) => Tys::new(),
            TypeKind::Tuple(_) => match self.spread(ty) {
                parts if parts.len() <= MOST_UNBOXED => parts,
                _ => smallvec![Ty::Object(self.declare_layout(Purpose::Tuple, ty))],
            },
            TypeKind::Data(datatype, _) => match self.shape(ty) {
                DataShape::Enumeration if self.cx.types.constructors(ty).len() <= 256 => {
                    smallvec![Ty::Narrow(Width::U8)]
                }
                DataShape::Enumeration => smallvec![Ty::Int],
                DataShape::Transparent => self.flat_payload(ty, 0),
                DataShape::Boxed { .. } => smallvec![self.declare_datatype(datatype, ty)],
            },
            TypeKind::Int(width) => smallvec![Ty::integer(width)],
            TypeKind::Real => smallvec![Ty::Real],
            TypeKind::Real32 => smallvec![Ty::Real32],
            TypeKind::Function(..) => {
                let signature = SignatureDef { name: "fn".into(), params: Tys::new(), results: Tys::new() };
                smallvec![Ty::Closure(self.program.types.signatures.push(signature))]
            }
            TypeKind::Packet => smallvec![Ty::Closure(self.nullary_signature(Type::UNIT))],
            TypeKind::Cont(awaited) => {
                let resumed = self.cx.types.function(Type::UNIT, awaited);
                smallvec![Ty::Continuation(self.declare_signature(resumed))]
            }
            TypeKind::Ref(held) => smallvec![Ty::Object(self.declare_layout(Purpose::Ref, held))],
            TypeKind::Array(element) | TypeKind::Vector(element) => {
                smallvec![Ty::Object(self.declare_layout(Purpose::Elements, element))]
            }
            TypeKind::Lazy(_) => {
                smallvec![Ty::Lazy(self.program.types.lazies.push(LazyDef { name: "lazy".into(), value: Ty::Int }))]
            }
            TypeKind::Exn => smallvec![Ty::EXN],
            TypeKind::ExnTag => smallvec![Ty::Object(self.exceptions.tag)],
            TypeKind::Site => smallvec![Ty::Site],
        };
        self.representations.flat.insert(ty, flat.clone());
        flat
    }

    pub fn flat_of(&mut self, vars: &[core::Var]) -> Tys {
        vars.iter().flat_map(|&var| self.flat(self.cx.vars[var].ty)).collect()
    }

    fn flat_payload(&mut self, ty: Type, constructor: u32) -> Tys {
        self.cx.types.payload(ty, constructor).map(|payload| self.flat(payload)).unwrap_or_default()
    }

    pub fn parts(&self, ty: Type) -> SmallVec<[Type; 8]> {
        self.cx.types[ty].children().collect()
    }

    /// The values that hold a tuple's parts.
    fn spread(&mut self, tuple: Type) -> Tys {
        self.parts(tuple).into_iter().flat_map(|part| self.flat(part)).collect()
    }

    /// The record of a type that is a large tuple.
    pub fn tuple_layout(&mut self, ty: Type) -> Option<Layout> {
        self.flat(ty);
        self.representations.layouts.contains_key(&(Purpose::Tuple, ty)).then(|| self.layout(Purpose::Tuple, ty))
    }

    pub fn shape(&mut self, ty: Type) -> DataShape {
        let TypeKind::Data(datatype, _) = self.cx.types[ty] else { return DataShape::Transparent };
        if let Some(&known) = self.representations.shapes.get(&datatype) {
            return known;
        }
        let constructors = self.cx.types.constructors(ty);
        let immediates = self.immediates(ty).count();
        let shape = match constructors {
            [only] if !only.payload.is_some_and(|payload| self.embeds(payload, datatype, &mut Default::default())) => {
                DataShape::Transparent
            }
            _ if constructors.iter().all(|constructor| constructor.payload.is_none()) => DataShape::Enumeration,
            _ => DataShape::Boxed { immediates, objects: constructors.len() - immediates },
        };
        self.representations.shapes.insert(datatype, shape);
        shape
    }

    pub fn is_immediate(&self, ty: Type, constructor: u32) -> bool {
        constructor < IMMEDIATE_LIMIT && self.cx.types.constructors(ty)[constructor as usize].payload.is_none()
    }

    fn immediates(&self, ty: Type) -> impl Iterator<Item = u32> {
        (0..self.cx.types.constructors(ty).len() as u32).filter(move |&index| self.is_immediate(ty, index))
    }

    /// Whether a value of the type might contain one of the datatype with no pointer in between.
    fn embeds(&self, ty: Type, datatype: Datatype, seen: &mut rustc_hash::FxHashSet<Type>) -> bool {
        match &self.cx.types[ty] {
            _ if !seen.insert(ty) => false,
            TypeKind::Tuple(parts) => parts.iter().any(|&part| self.embeds(part, datatype, seen)),
            TypeKind::Data(found, _) if *found == datatype => true,
            TypeKind::Data(_, arguments) => {
                let [only] = self.cx.types.constructors(ty) else { return false };
                arguments.iter().copied().chain(only.payload).any(|part| self.embeds(part, datatype, seen))
            }
            _ => false,
        }
    }

    /// The record that a constructor's payload would be, if the constructor holds that record's fields itself. It does
    /// when it is declared with a tuple: a payload that only happens to be one is more likely to be passed on whole.
    pub fn absorbed_tuple(&mut self, ty: Type, constructor: u32) -> Option<Layout> {
        let declared = self.cx.types.constructors(ty)[constructor as usize].payload?;
        let payload = self.cx.types.payload(ty, constructor)?;
        self.tuple_layout(payload).filter(|_| matches!(self.cx.types[declared], TypeKind::Tuple(_)))
    }

    /// The type whose representation this one has, if it merely wraps one value.
    fn unwrapped(&mut self, ty: Type) -> Type {
        let inner = match self.cx.types[ty].clone() {
            TypeKind::Data(..) if self.shape(ty) == DataShape::Transparent => self.cx.types.payload(ty, 0),
            TypeKind::Tuple(_) if self.spread(ty).len() == 1 => {
                self.parts(ty).into_iter().find(|&part| !self.flat(part).is_empty())
            }
            _ => None,
        };
        inner.map_or(ty, |inner| self.unwrapped(inner))
    }

    /// The payload of a datatype's only constructor that has one, if that is one pointer.
    fn only_pointer(&mut self, ty: Type) -> Option<Type> {
        let DataShape::Boxed { immediates: 1.., objects: 1 } = self.shape(ty) else { return None };
        let constructor = self.cx.types.constructors(ty).iter().position(|it| it.payload.is_some())? as u32;
        let payload = self.cx.types.payload(ty, constructor)?;
        let is_pointer = matches!(self.flat(payload)[..], [only] if only.is_pointer());
        (is_pointer && self.absorbed_tuple(ty, constructor).is_none()).then_some(payload)
    }

    /// Whether the payload of a datatype such as `string option` stands for its constructor.
    pub fn bare(&mut self, ty: Type) -> Option<Bare> {
        if let Some(&known) = self.representations.bare.get(&ty) {
            return known;
        }
        let bare = self.only_pointer(ty).and_then(|payload| {
            let payload = self.unwrapped(payload);
            match (self.flat(payload)[0], self.shape(payload)) {
                (Ty::Object(_) | Ty::Closure(_) | Ty::Continuation(_) | Ty::EXN, _) => Some(Bare::Object),
                (Ty::Data(_), DataShape::Boxed { immediates: 0, .. }) => Some(Bare::Object),
                // A payload that might be bare itself could have taken the last immediate.
                (Ty::Data(_), _) if self.only_pointer(payload).is_none() => {
                    let [own, inner] = [ty, payload].map(|ty| self.cx.types.constructors(ty).len());
                    (own == 2 && inner <= LAST_IMMEDIATE as usize).then_some(Bare::Data)
                }
                _ => None,
            }
        });
        if let (Some(Bare::Data), [Ty::Data(datatype)]) = (bare, &self.flat(ty)[..]) {
            self.program.types.datatypes[*datatype].immediates = vec![LAST_IMMEDIATE];
        }
        self.representations.bare.insert(ty, bare);
        bare
    }

    fn declare_datatype(&mut self, datatype: Datatype, instance: Type) -> Ty {
        let name = self.cx.types.datatypes[datatype].name.clone();
        let definition = DatatypeDef { name, immediates: self.immediates(instance).collect() };
        Ty::Data(self.program.types.datatypes.push(definition))
    }

    fn declare_signature(&mut self, function: Type) -> Signature {
        let [Ty::Closure(signature)] = self.flat(function)[..] else { unreachable!("a function is held as a closure") };
        signature
    }

    pub fn signature(&mut self, function: Type) -> Signature {
        let signature = self.declare_signature(function);
        if let TypeKind::Function(from, to) = self.cx.types[function]
            && self.representations.signatures.insert(signature)
        {
            let (params, results) = (self.flat(from), self.flat(to));
            let definition = &mut self.program.types.signatures[signature];
            (definition.params, definition.results) = (params, results);
        }
        signature
    }

    /// That of a function from `unit`.
    pub fn nullary_signature(&mut self, result: Type) -> Signature {
        let function = self.cx.types.function(Type::UNIT, result);
        self.signature(function)
    }

    /// A layout that has no fields as yet.
    fn declare_layout(&mut self, purpose: Purpose, ty: Type) -> Layout {
        if let Some(&(known, _)) = self.representations.layouts.get(&(purpose, ty)) {
            return known;
        }
        let mutable = |name, kind| LayoutDef { mutable: true, ..LayoutDef::new(name, kind, &[]) };
        let definition = match purpose {
            Purpose::Tuple => LayoutDef { tuple: true, ..LayoutDef::record("tuple", &[]) },
            Purpose::Box => LayoutDef::record("box", &[]),
            Purpose::Payload => {
                LayoutDef { member_of: Some(Ty::Data(self.exceptions.payload)), ..LayoutDef::record("carried", &[]) }
            }
            Purpose::Ref => mutable("ref", ObjectKind::Cell),
            Purpose::Elements => mutable("elements", ObjectKind::Sequence),
            Purpose::Constructor(tag) => {
                let name = self.cx.types.constructors(ty)[tag as usize].name.clone();
                LayoutDef { member_of: Some(self.flat(ty)[0]), tag, ..LayoutDef::record(name, &[]) }
            }
        };
        let layout = self.program.types.layouts.push(definition);
        self.representations.layouts.insert((purpose, ty), (layout, false));
        layout
    }

    pub fn layout(&mut self, purpose: Purpose, ty: Type) -> Layout {
        if let Some(&(known, true)) = self.representations.layouts.get(&(purpose, ty)) {
            return known;
        }
        let layout = self.declare_layout(purpose, ty);
        self.program.types.layouts[layout].fields = match purpose {
            Purpose::Tuple => self.spread(ty),
            Purpose::Box | Purpose::Payload | Purpose::Ref | Purpose::Elements => self.flat(ty),
            Purpose::Constructor(tag) => match self.absorbed_tuple(ty, tag) {
                Some(tuple) => self.program.types.layouts[tuple].fields.clone(),
                None => self.flat_payload(ty, tag),
            },
        };
        self.program.types.layouts[layout].bare = matches!(purpose, Purpose::Constructor(_)) && self.bare(ty).is_some();
        self.representations.layouts.insert((purpose, ty), (layout, true));
        layout
    }
}
