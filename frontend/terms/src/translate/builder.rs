//! What all the translations share: types, patterns, operators and calls of support code.
//!
//! In a lazy calculus a type stands for its values in weak head normal form. Arguments and fields are thunks of those.

use super::support::{NO_SUPPORT, Support};
use crate::check::Tables;
use crate::syntax::{Calculus, Operator};
use crate::tree::{Definition, Form, Local, Pattern, PatternKind};
use crate::types::{Constructor, DataId, Head, Shape, Ty};
use rustc_hash::FxHashMap;
use tertium_core::{
    self as core, Arithmetic, Builtin, Comparison, Context, Datatype, DatatypeDef, Dec, Division, Expr, ExprKind, Prim,
    Span, Type, TypeKind, TypeVar, Var, matching,
};

pub struct Builder<'a> {
    pub cx: &'a mut Context,
    pub tables: &'a Tables,
    pub support: &'a Support,
    pub lazy: bool,
    pub datatypes: FxHashMap<DataId, Datatype>,
    types: FxHashMap<Ty, Type>,
}

/// A variable of a pattern, and whether it holds a thunk rather than a value.
pub type PatternVariable = (Local, Var, bool);

impl<'a> Builder<'a> {
    pub(super) fn new(cx: &'a mut Context, tables: &'a Tables, support: &'a Support) -> Self {
        Self::with(cx, tables, support, tables.calculus != Calculus::Exn)
    }

    /// For code that calls no support code and has no thunks but explicit ones.
    pub fn strict(cx: &'a mut Context, tables: &'a Tables) -> Self {
        Self::with(cx, tables, &NO_SUPPORT, false)
    }

    fn with(cx: &'a mut Context, tables: &'a Tables, support: &'a Support, lazy: bool) -> Self {
        let (datatypes, types) = Default::default();
        let mut this = Builder { cx, tables, support, lazy, datatypes, types };
        for (id, datatype) in &tables.datatypes.all {
            let params = this.type_variables(&datatype.params);
            let definition = DatatypeDef { name: datatype.name.name.clone(), params, constructors: Vec::new() };
            this.datatypes.insert(id, this.cx.types.datatypes.push(definition));
        }
        for (id, datatype) in &tables.datatypes.all {
            for constructor in &datatype.constructors {
                let fields: Vec<Type> = constructor.fields.iter().map(|&field| this.held(field)).collect();
                let payload = payload(fields, |fields| this.cx.types.tuple(fields));
                let constructors = &mut this.cx.types.datatypes[this.datatypes[&id]].constructors;
                constructors.push(core::Constructor { name: constructor.name.name.clone(), payload });
            }
        }
        this
    }

    pub fn ty(&mut self, ty: Ty) -> Type {
        let ty = self.tables.types.find(ty);
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let lowered = match self.tables.types.shape(ty) {
            // No value has a type that nothing constrains.
            Shape::Unknown => Type::UNIT,
            Shape::Generic => {
                let variable = self.cx.types.fresh_variable();
                self.cx.types.intern(TypeKind::Var(variable))
            }
            Shape::Applied(head, arguments) => self.applied_type(*head, arguments),
        };
        self.types.insert(ty, lowered);
        lowered
    }

    fn applied_type(&mut self, head: Head, arguments: &[Ty]) -> Type {
        let kind = match head {
            Head::Unit => return Type::UNIT,
            Head::Int => return Type::INT,
            Head::Bool => return Type::BOOL,
            Head::Packet => return Type::PACKET,
            Head::Bytes => return Type::BYTES,
            Head::Exn => return Type::EXN,
            Head::Site => return Type::SITE,
            Head::Function => TypeKind::Function(self.held(arguments[0]), self.ty(arguments[1])),
            Head::Pair => TypeKind::Tuple(arguments.iter().map(|&part| self.held(part)).collect()),
            Head::Data(id) => TypeKind::Data(self.datatypes[&id], self.types_of(arguments)),
            Head::Lazy => TypeKind::Lazy(self.ty(arguments[0])),
            Head::Ref => TypeKind::Ref(self.ty(arguments[0])),
            Head::Computation => TypeKind::Function(self.consumer(arguments[0]), Type::UNIT),
            Head::Location | Head::Continuation => {
                let name = if head == Head::Location { "Location" } else { "Continuation" };
                // Where types are wanted only to examine matches, there is no support code, and nothing looks inside.
                let Some(&datatype) = self.support.datatypes.get(name) else { return Type::SITE };
                TypeKind::Data(datatype, vec![self.held(arguments[0])])
            }
        };
        self.cx.types.intern(kind)
    }

    fn types_of(&mut self, types: &[Ty]) -> Vec<Type> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// The type of an argument or a field.
    pub fn held(&mut self, ty: Ty) -> Type {
        let value = self.ty(ty);
        if self.lazy { self.cx.types.intern(TypeKind::Lazy(value)) } else { value }
    }

    /// The type of the continuation of a computation with this result.
    pub fn consumer(&mut self, result: Ty) -> Type {
        let result = self.held(result);
        self.cx.types.function(result, Type::UNIT)
    }

    pub fn type_variables(&mut self, params: &[Ty]) -> Vec<TypeVar> {
        let types = self.types_of(params).into_iter();
        types
            .filter_map(|ty| if let TypeKind::Var(variable) = self.cx.types[ty] { Some(variable) } else { None })
            .collect()
    }

    pub fn variable(&mut self, local: Local, ty: Type) -> Var {
        self.cx.fresh_var(self.tables.locals[local].name.clone(), ty)
    }

    pub fn value_variable(&mut self, local: Local) -> Var {
        let ty = self.ty(self.tables.locals[local].ty);
        self.variable(local, ty)
    }

    pub fn held_variable(&mut self, local: Local) -> Var {
        let ty = self.held(self.tables.locals[local].ty);
        self.variable(local, ty)
    }

    /// A use of a variable, which has type `ty` at these type arguments.
    pub fn instance(&mut self, var: Var, arguments: &[Ty], ty: Type) -> Expr {
        Expr::new(ExprKind::Var(var, self.types_of(arguments)), ty)
    }

    pub fn declaration(&mut self, definition: &Definition, mut bindings: Vec<(Var, Expr)>) -> Dec {
        let type_params = self.type_variables(&definition.type_params);
        if definition.recursive {
            return Dec::Rec { type_params, bindings };
        }
        let (var, value) = bindings.swap_remove(0);
        Dec::Val { var, type_params, value }
    }

    /// A pair, or a constructor with its fields.
    pub fn data(&mut self, form: &Form, fields: Vec<Expr>, ty: Ty) -> Expr {
        let Form::Construct(Constructor { index, .. }) = form else { return self.cx.tuple(fields) };
        Expr::construct(*index, payload(fields, |fields| self.cx.tuple(fields)), self.ty(ty))
    }

    pub fn pattern(&mut self, pattern: &Pattern, variables: &mut Vec<PatternVariable>) -> matching::Pattern {
        use matching::Pattern::{Construct, Int, Tuple, Wildcard};
        let (form, parts) = match &pattern.kind {
            PatternKind::Wildcard => return Wildcard,
            PatternKind::Int(value) => return Int(*value),
            PatternKind::Form(form, parts) => (form, parts),
            &PatternKind::Var(local) => {
                let var = self.value_variable(local);
                variables.push((local, var, false));
                return matching::Pattern::var(var);
            }
        };
        let parts = parts.iter().map(|part| self.field_pattern(part, variables)).collect();
        match form {
            Form::Bool(value) => matching::Pattern::bool(*value),
            Form::Construct(constructor) => Construct(constructor.index, payload(parts, Tuple).map(Box::new)),
            _ => Tuple(parts),
        }
    }

    fn field_pattern(&mut self, pattern: &Pattern, variables: &mut Vec<PatternVariable>) -> matching::Pattern {
        match pattern.kind {
            PatternKind::Var(local) if self.lazy => {
                let var = self.held_variable(local);
                variables.push((local, var, true));
                matching::Pattern::var(var)
            }
            _ if self.lazy && pattern.inspects() => {
                matching::Pattern::Force(self.pattern(pattern, variables).into(), Some(pattern.span))
            }
            _ => self.pattern(pattern, variables),
        }
    }

    pub fn matched(&mut self, scrutinee: Expr, arms: Vec<(matching::Pattern, Expr)>, span: Option<Span>) -> Expr {
        let failure = Expr::raise_builtin(Builtin::Match, span, arms[0].1.ty);
        matching::compile(self.cx, scrutinee, arms, failure).expr
    }

    pub fn ready(&mut self, value: Expr) -> Expr {
        let ty = self.cx.types.intern(TypeKind::Lazy(value.ty));
        Expr::prim(Prim::Ready, vec![value], ty)
    }

    /// `λ(). body`
    pub fn suspended(&mut self, body: Expr) -> Expr {
        let unused = self.cx.fresh_var("_", Type::UNIT);
        self.cx.lambda(unused, body)
    }

    pub fn lambdas(&mut self, params: &[Var], body: Expr) -> Expr {
        params.iter().rfold(body, |body, &param| self.cx.lambda(param, body))
    }

    /// Calls a curried variable, whose type at this use follows from the arguments and the result.
    pub fn call_variable(&mut self, var: Var, type_arguments: &[Ty], arguments: Vec<Expr>, result: Type) -> Expr {
        let ty = arguments.iter().rfold(result, |to, argument| self.cx.types.function(argument.ty, to));
        let function = self.instance(var, type_arguments, ty);
        arguments.into_iter().fold(function, |function, argument| self.cx.apply(function, argument))
    }

    /// Calls a function of the support code.
    pub fn call(&mut self, name: &str, arguments: Vec<Expr>) -> Expr {
        self.support.call(self.cx, name, arguments)
    }

    /// Applies a constructor of the support code, of a datatype without parameters.
    pub fn construct(&mut self, name: &str, fields: Vec<Expr>) -> Expr {
        let (datatype, index) = self.support.constructors[name];
        let ty = self.cx.types.intern(TypeKind::Data(datatype, Vec::new()));
        Expr::construct(index, payload(fields, |fields| self.cx.tuple(fields)), ty)
    }

    pub fn support_type(&mut self, name: &str) -> Type {
        self.cx.types.intern(TypeKind::Data(self.support.datatypes[name], Vec::new()))
    }
}

/// A constructor carries nothing, its one field, or a tuple of its fields.
fn payload<T>(mut fields: Vec<T>, tuple: impl FnOnce(Vec<T>) -> T) -> Option<T> {
    if fields.len() > 1 { Some(tuple(fields)) } else { fields.pop() }
}

pub fn operation(operator: Operator, left: Expr, right: Expr, span: Option<Span>) -> Expr {
    let prim = match operator {
        Operator::Add => Prim::Checked(Arithmetic::Add),
        Operator::Sub => Prim::Checked(Arithmetic::Sub),
        Operator::Mul => Prim::Checked(Arithmetic::Mul),
        Operator::Div => Prim::Divide(Division::Div),
        Operator::Mod => Prim::Divide(Division::Mod),
        Operator::Equal => Prim::Compare(Comparison::Equal),
        Operator::NotEqual => Prim::Compare(Comparison::NotEqual),
        Operator::Less => Prim::Compare(Comparison::Less),
        Operator::LessOrEqual => Prim::Compare(Comparison::LessOrEqual),
        Operator::Greater => Prim::Compare(Comparison::Greater),
        Operator::GreaterOrEqual => Prim::Compare(Comparison::GreaterOrEqual),
    };
    let ty = if operator.is_comparison() { Type::BOOL } else { Type::INT };
    Expr::new(ExprKind::Prim(prim, vec![left, right], span), ty)
}
