//! The initial basis (Appendices C and E), and the primitives that the Basis Library can name.

use super::env::{Binding, Entry, Env, Status, TyStr, Value};
use super::typed::{Access, Operation, Operator, Tag};
use crate::symbol::{Symbol, Symbols};
use crate::syntax::ast::Fixity;
use crate::types::{Class, DatatypeInfo, List, Meaning, Scheme, Ty, TyCon, TyFun, Types};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::LazyLock;
use tertium_core::{Arithmetic, Builtin, Comparison, Division, IntOp, Prim, RealBinary, RealUnary};

const FIXITIES: &[(Fixity, &[&str])] = &[
    (Fixity::Left(7), &["*", "/", "div", "mod"]),
    (Fixity::Left(6), &["+", "-", "^"]),
    (Fixity::Right(5), &["::", "@"]),
    (Fixity::Left(4), &["=", "<>", ">", ">=", "<", "<="]),
    (Fixity::Left(3), &[":=", "o"]),
    (Fixity::Left(0), &["before"]),
];

const OPERATORS: &[(&str, Operator, Class)] = &[
    ("+", Operator::Add, Class::NUM),
    ("-", Operator::Subtract, Class::NUM),
    ("*", Operator::Multiply, Class::NUM),
    ("/", Operator::Divide, Class::REAL),
    ("div", Operator::Div, Class::WORD_INT),
    ("mod", Operator::Mod, Class::WORD_INT),
    ("~", Operator::Negate, Class::NUM),
    ("abs", Operator::Abs, Class::REAL_INT),
    ("<", Operator::Compare(Comparison::Less), Class::NUM_TEXT),
    ("<=", Operator::Compare(Comparison::LessOrEqual), Class::NUM_TEXT),
    (">", Operator::Compare(Comparison::Greater), Class::NUM_TEXT),
    (">=", Operator::Compare(Comparison::GreaterOrEqual), Class::NUM_TEXT),
];

const PUBLIC_TYPES: &[(&str, TyCon)] = &[
    ("int", TyCon::INT),
    ("word", TyCon::WORD),
    ("real", TyCon::REAL),
    ("char", TyCon::CHAR),
    ("exn", TyCon::EXN),
    ("array", TyCon::ARRAY),
    ("vector", TyCon::VECTOR),
];

const LIBRARY_TYPES: &[(&str, TyCon)] = &[
    ("int8", TyCon::INT8),
    ("int16", TyCon::INT16),
    ("int32", TyCon::INT32),
    ("intinf", TyCon::INT_INF),
    ("word8", TyCon::WORD8),
    ("word16", TyCon::WORD16),
    ("word32", TyCon::WORD32),
    ("real32", TyCon::REAL32),
    ("widechar", TyCon::WIDE_CHAR),
    ("susp", TyCon::SUSP),
    ("cont", TyCon::CONT),
    ("site", TyCon::SITE),
];

/// What every program sees, and what only the Basis Library sees besides.
pub fn environments(types: &mut Types, symbols: &mut Symbols) -> [Env; 2] {
    use Builtin::*;
    let mut basis = Builder { types, symbols, entries: Vec::new() };
    for &(fixity, names) in FIXITIES {
        names.iter().for_each(|name| basis.bind(name, Binding::Fixity(fixity)));
    }
    basis.type_names(PUBLIC_TYPES);
    for (name, body) in [("unit", Ty::UNIT), ("string", Ty::STRING)] {
        basis.bind(name, Binding::of_type(TyFun { params: List::default(), body }));
    }
    basis.datatypes();
    basis.references();
    basis.operators();
    basis.exceptions(&[Bind, Div, Match, Overflow, Size, Subscript]);
    let public = basis.entries.drain(..).collect();
    basis.type_names(LIBRARY_TYPES);
    for (name, tycon) in [("int64", TyCon::INT), ("word64", TyCon::WORD), ("real64", TyCon::REAL)] {
        let body = basis.types.keeping_size(tycon);
        basis.bind(name, Binding::of_type(TyFun { params: List::default(), body }));
    }
    basis.exceptions(&[BlackHole]);
    [public, basis.entries.into_iter().collect()]
}

struct Builder<'a> {
    types: &'a mut Types,
    symbols: &'a mut Symbols,
    entries: Vec<Entry>,
}

impl Builder<'_> {
    fn bind(&mut self, name: &str, binding: Binding) {
        self.entries.push(Entry::built_in(self.symbols.intern(name), binding));
    }

    fn value(&mut self, name: &str, ty: Ty, status: Status, access: Access) {
        self.bind(name, Binding::Value(Value::new(Scheme::closed(ty), status, access)));
    }

    fn function(&mut self, from: &[Ty], to: Ty) -> Ty {
        let from = if let [only] = from { *only } else { self.types.tuple(from, self.symbols) };
        self.types.arrow(from, to)
    }

    fn operation(&mut self, name: &str, from: &[Ty], to: Ty, status: Status, operation: Operation) {
        let ty = self.function(from, to);
        self.value(name, ty, status, Access::Operation(operation, from.len() as u8));
    }

    fn type_names(&mut self, names: &[(&str, TyCon)]) {
        for &(name, tycon) in names {
            let function = self.types.function_of(tycon);
            self.bind(name, Binding::of_type(function));
        }
    }

    /// Binds a type whose constructors are the last `count` entries.
    fn datatype(&mut self, name: &str, function: TyFun, count: usize) {
        let constructors = self.entries[self.entries.len() - count..].iter().cloned().collect();
        self.bind(name, Binding::Type(TyStr { function, constructors: Some(Rc::new(constructors)) }));
    }

    fn datatypes(&mut self) {
        let (bool, list) = (self.types.function_of(TyCon::BOOL), self.types.function_of(TyCon::LIST));
        let cell = self.types.tuple(&[self.types[list.params][0], list.body], self.symbols);
        for (name, tycon, function, constructors) in [
            ("bool", TyCon::BOOL, bool, [(Symbol::FALSE, None), (Symbol::TRUE, None)]),
            ("list", TyCon::LIST, list, [(Symbol::NIL, None), (Symbol::CONS, Some(cell))]),
        ] {
            for (index, (constructor, payload)) in (0..).zip(constructors) {
                let ty = payload.map_or(function.body, |payload| self.types.arrow(payload, function.body));
                self.value(&self.symbols.name(constructor), ty, Status::Constructor, Access::Constructor(index));
            }
            self.datatype(name, function, constructors.len());
            let info = DatatypeInfo { params: function.params, outer: Vec::new(), constructors: constructors.into() };
            self.types.names[tycon].meaning = Meaning::Datatype(Rc::new(info));
        }
    }

    fn references(&mut self) {
        let function = self.types.function_of(TyCon::REF);
        let (contents, cell) = (self.types[function.params][0], function.body);
        self.operation("ref", &[contents], cell, Status::Constructor, Operation::Prim(Prim::NewRef));
        self.datatype("ref", function, 1);
        self.operation("!", &[cell], contents, Status::Variable, Operation::Prim(Prim::Get));
        self.operation(":=", &[cell, contents], Ty::UNIT, Status::Variable, Operation::Prim(Prim::Set));
    }

    fn operators(&mut self) {
        let comparable = self.types.param(Symbol::EMPTY, true, Class::ANY);
        self.operation("=", &[comparable; 2], Ty::BOOL, Status::Variable, Operation::Prim(Prim::Equal));
        self.operation("<>", &[comparable; 2], Ty::BOOL, Status::Variable, Operation::NotEqual);
        for &(name, operator, class) in OPERATORS {
            let operand = self.types.param(Symbol::EMPTY, false, class);
            let count = if matches!(operator, Operator::Negate | Operator::Abs) { 1 } else { 2 };
            let result = if matches!(operator, Operator::Compare(_)) { Ty::BOOL } else { operand };
            let scheme = Scheme::closed(self.function(&[operand; 2][..count], result));
            let access = Access::Operation(Operation::Overloaded(operator, self.symbols.intern(name)), count as u8);
            let arguments = self.types.list(&[operand]);
            self.bind(name, Binding::Value(Value { scheme, status: Status::Variable, access, arguments }));
        }
    }

    fn exceptions(&mut self, builtins: &[Builtin]) {
        for &builtin in builtins {
            self.value(&format!("{builtin:?}"), Ty::EXN, Status::Exception, Access::Exception(Tag::Builtin(builtin)));
        }
    }
}

/// The operation that `_prim "name"` stands for.
pub fn primitive(name: &str) -> Option<Operation> {
    static BY_NAME: LazyLock<FxHashMap<String, Prim>> =
        LazyLock::new(|| nameable_primitives().into_iter().map(|prim| (format!("{prim:?}"), prim)).collect());
    match name {
        "Cast" => Some(Operation::Cast),
        "MakeString" => Some(Operation::MakeString),
        "Print" => Some(Operation::Print),
        "AsMLton" => Some(Operation::AsMlton),
        "KeepsHistory" => Some(Operation::KeepsHistory),
        "LargestInt" => Some(Operation::LargestInt),
        "Delay" => Some(Operation::Delay),
        _ => BY_NAME.get(name).map(|&prim| Operation::Prim(prim)),
    }
}

fn nameable_primitives() -> Vec<Prim> {
    use {Comparison as C, Division as D, IntOp as I, RealBinary as B, RealUnary as U};
    let comparisons = [C::Equal, C::NotEqual, C::Less, C::LessOrEqual, C::Greater, C::GreaterOrEqual];
    [
        &[I::Add, I::Sub, I::Mul, I::MulHigh, I::And, I::Or, I::Xor].map(Prim::Int)[..],
        &[I::ShiftLeft, I::ShiftRight, I::ShiftRightSigned].map(Prim::Int),
        &[Arithmetic::Add, Arithmetic::Sub, Arithmetic::Mul].map(Prim::Checked),
        &[D::Quot, D::Rem, D::Div, D::Mod, D::UnsignedDiv, D::UnsignedMod].map(Prim::Divide),
        &comparisons.map(Prim::Compare),
        &comparisons.map(Prim::CompareUnsigned),
        &comparisons.map(Prim::CompareReals),
        &[B::Add, B::Sub, B::Mul, B::Div, B::CopySign].map(Prim::RealBinary),
        &[U::Negate, U::Abs, U::Sqrt, U::Floor, U::Ceiling, U::Truncate, U::Nearest].map(Prim::RealUnary),
        &[Prim::LeadingZeros, Prim::Wrap, Prim::Fit],
        &[Prim::ToReal, Prim::RealToInt, Prim::RealToBits, Prim::RealFromBits],
        &[Prim::NewArray, Prim::VectorOf, Prim::Freeze, Prim::Length, Prim::CopyElements],
        &[Prim::Index, Prim::IndexUnchecked, Prim::Update, Prim::UpdateUnchecked, Prim::CommonBytes],
        &[
            Prim::Equal,
            Prim::Same,
            Prim::ExnName,
            Prim::DescribeExn,
            Prim::WithHistory,
            Prim::HistoryOf,
            Prim::Unreachable,
        ],
        &[Prim::Force, Prim::Ready, Prim::IsReady, Prim::CallCc, Prim::Throw, Prim::MayReturnTwice],
    ]
    .concat()
}
