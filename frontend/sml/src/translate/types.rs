//! Core's types for ML's. Opaque types are revealed, records become tuples, and what is still unknown is `unit`.

use super::Translator;
use crate::symbol::Symbol;
use crate::types::{DatatypeInfo, Head, List, Meaning, Shape, Ty, TyCon, TyFun};
use tertium_core::{Constructor, Datatype, DatatypeDef, Type, TypeKind, TypeVar, Width};

impl Translator<'_> {
    pub(super) fn ty(&mut self, ty: Ty) -> Type {
        let ty = self.elaborator.types.resolve(ty);
        if let Some(known) = self.tables.types[ty].expand() {
            return known;
        }
        let (head, parts) = self.elaborator.types.shallow(ty);
        let result = match head {
            Head::Param { bound: true, .. } => self.fresh_type_variable(),
            Head::Unknown { .. } => {
                // A later entry must not find it to be anything else.
                self.elaborator.types.link(ty, Ty::UNIT);
                Type::UNIT
            }
            Head::Flexible { bound, .. } => self.flexible(ty, bound),
            Head::Con(name) => {
                let arguments = self.types(parts);
                self.application(name, arguments)
            }
            Head::Record(_) => {
                let fields = self.types(parts);
                self.cx.types.tuple(fields)
            }
            Head::Arrow => {
                let [from, to] = [0, 1].map(|index| self.ty(self.elaborator.types[parts][index]));
                self.cx.types.function(from, to)
            }
            Head::Param { .. } | Head::Link(_) | Head::Alias(_) | Head::Error => Type::UNIT,
        };
        self.tables.types[ty] = result.into();
        result
    }

    fn types(&mut self, list: List) -> Vec<Type> {
        (0..list.len()).map(|index| self.ty(self.elaborator.types[list][index])).collect()
    }

    fn fresh_type_variable(&mut self) -> Type {
        let variable = self.cx.types.fresh_variable();
        self.cx.types.intern(TypeKind::Var(variable))
    }

    /// All the labels of a record type.
    pub(super) fn shape(&mut self, record: Ty) -> Shape {
        let shape = match self.elaborator.types.view(record).0 {
            Head::Record(shape) => Some(shape),
            Head::Flexible { row, .. } => self.elaborator.types.row(row).0,
            _ => None,
        };
        shape.expect("elaboration has determined every record")
    }

    pub(super) fn field_index(&mut self, record: Ty, label: Symbol) -> u32 {
        let shape = self.shape(record);
        self.elaborator.types.position(shape, label).expect("elaboration has checked the field") as u32
    }

    /// The fields of a flexible record that nothing mentions are type variables if a declaration abstracts over them.
    fn flexible(&mut self, record: Ty, bound: bool) -> Type {
        let shape = self.shape(record);
        let types = &mut self.elaborator.types;
        let fields: Vec<_> = types.labels(shape).clone().iter().map(|&label| types.field(record, label)).collect();
        if !bound {
            let complete =
                types.record(shape, &fields.iter().map(|field| field.unwrap_or(Ty::UNIT)).collect::<Vec<_>>());
            types.link(record, complete);
            return self.ty(complete);
        }
        let field = |field: Option<Ty>| if let Some(ty) = field { self.ty(ty) } else { self.fresh_type_variable() };
        let fields = fields.into_iter().map(field).collect();
        self.cx.types.tuple(fields)
    }

    /// What `arguments` gives to the Core parameters of a declaration that abstracts over `params`.
    pub(super) fn type_arguments(&mut self, params: List, arguments: List) -> Vec<Type> {
        let mut result = Vec::with_capacity(arguments.len());
        for index in 0..arguments.len() {
            let (param, argument) =
                (self.elaborator.types[params][index], self.ty(self.elaborator.types[arguments][index]));
            let Head::Flexible { shape: known, .. } = self.elaborator.types.shallow(param).0 else {
                result.push(argument);
                continue;
            };
            let (shape, types) = (self.shape(param), &self.elaborator.types);
            let fields = types.labels(shape).iter().zip(self.cx.types[argument].children());
            result.extend(fields.filter(|&(&label, _)| types.position(known, label).is_none()).map(|(_, field)| field));
        }
        result
    }

    pub(super) fn type_params(&mut self, params: List) -> Vec<TypeVar> {
        let variables = self.type_arguments(params, params);
        self.variables_among(&variables)
    }

    fn variables_among(&self, types: &[Type]) -> Vec<TypeVar> {
        types
            .iter()
            .filter_map(|&ty| if let TypeKind::Var(variable) = self.cx.types[ty] { Some(variable) } else { None })
            .collect()
    }

    fn application(&mut self, name: TyCon, mut arguments: Vec<Type>) -> Type {
        let kind = match self.elaborator.types.names[name].meaning.clone() {
            Meaning::Datatype(_) if name == TyCon::BOOL => return Type::BOOL,
            Meaning::Datatype(info) => {
                arguments.extend(self.outer_variables(&info));
                TypeKind::Data(self.datatype(name, &info), arguments)
            }
            Meaning::Opaque { hidden, .. } => return self.reveal(hidden, &arguments),
            _ => match name {
                TyCon::INT | TyCon::WORD => return Type::INT,
                TyCon::CHAR | TyCon::WORD8 => return Type::BYTE,
                TyCon::INT8 => TypeKind::Int(Width::I8),
                TyCon::INT16 => TypeKind::Int(Width::I16),
                TyCon::INT32 => TypeKind::Int(Width::I32),
                TyCon::WORD16 => TypeKind::Int(Width::U16),
                TyCon::WORD32 | TyCon::WIDE_CHAR => TypeKind::Int(Width::U32),
                TyCon::INT_INF => TypeKind::Tuple(vec![Type::INT, self.cx.types.intern(TypeKind::Vector(Type::INT))]),
                TyCon::REAL => TypeKind::Real,
                TyCon::REAL32 => TypeKind::Real32,
                TyCon::EXN => TypeKind::Exn,
                TyCon::SITE => TypeKind::Site,
                TyCon::VECTOR => TypeKind::Vector(arguments[0]),
                TyCon::REF => TypeKind::Ref(arguments[0]),
                TyCon::ARRAY => TypeKind::Array(arguments[0]),
                TyCon::SUSP => TypeKind::Lazy(arguments[0]),
                TyCon::CONT => TypeKind::Cont(arguments[0]),
                _ => unreachable!("a specified type occurs only in code that is dropped"),
            },
        };
        self.cx.types.intern(kind)
    }

    fn reveal(&mut self, TyFun { params, body }: TyFun, arguments: &[Type]) -> Type {
        for index in 0..params.len() {
            let param = self.elaborator.types[params][index];
            if self.tables.types[param].is_none() {
                self.tables.types[param] = self.fresh_type_variable().into();
            }
        }
        let (params, body) = (self.type_params(params), self.ty(body));
        self.cx.types.substitute(body, &|variable| params.iter().position(|&it| it == variable).map(|at| arguments[at]))
    }

    /// The type variables from outside that a datatype takes as extra parameters.
    fn outer_variables(&mut self, info: &DatatypeInfo) -> Vec<Type> {
        info.outer.iter().map(|&variable| self.ty(variable)).filter(|&ty| ty != Type::UNIT).collect()
    }

    fn datatype(&mut self, name: TyCon, info: &DatatypeInfo) -> Datatype {
        if let Some(&datatype) = self.tables.datatypes.get(&name) {
            return datatype;
        }
        let variables = [self.types(info.params), self.outer_variables(info)].concat();
        let datatype = self.cx.types.datatypes.push(DatatypeDef {
            name: self.elaborator.symbols.name(self.elaborator.types.names[name].name),
            params: self.variables_among(&variables),
            constructors: Vec::new(),
        });
        self.tables.datatypes.insert(name, datatype);
        let constructor = |&(name, payload): &(Symbol, Option<Ty>)| Constructor {
            name: self.elaborator.symbols.name(name),
            payload: payload.map(|payload| self.ty(payload)),
        };
        let constructors = info.constructors.iter().map(constructor).collect();
        self.cx.types.datatypes[datatype].constructors = constructors;
        datatype
    }

    /// A type, seen through the opaque signatures that show its constructors.
    pub(super) fn through_signatures(&mut self, ty: Ty) -> Ty {
        let types = &mut self.elaborator.types;
        if let (Head::Con(name), arguments) = types.view(ty)
            && let Meaning::Opaque { hidden, datatype: true } = types.names[name].meaning
        {
            let actual = types.apply(hidden, arguments);
            return self.through_signatures(actual);
        }
        ty
    }

    /// What a constructor carries at an instance of its datatype.
    pub(super) fn payload(&mut self, datatype: Ty, constructor: usize) -> Option<Ty> {
        let datatype = self.through_signatures(datatype);
        let types = &mut self.elaborator.types;
        let (Head::Con(name), arguments) = types.view(datatype) else { return None };
        let Meaning::Datatype(info) = &types.names[name].meaning else { return None };
        let function = TyFun { params: info.params, body: info.constructors[constructor].1? };
        Some(types.apply(function, arguments))
    }
}
