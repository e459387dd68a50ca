//! Expressions.

use super::pattern::{CONS, NIL};
use super::{Translator, unreachable};
use crate::statics::typed::{self, Access, Exp, ExpKind, Tag, Use, Variable};
use crate::symbol::Symbol;
use crate::syntax::{Integer, Literal};
use crate::types::{List, Ty};
use tertium_core::{Dec, Expr, ExprKind, Prim, Span, Type, TypeKind};

impl Translator<'_> {
    pub(super) fn expression(&mut self, exp: Exp) -> Expr {
        let ty = self.ty(exp.ty);
        match exp.kind {
            ExpKind::Constant(literal) => self.constant(&literal, ty),
            ExpKind::Use(Use { access, arguments, span, .. }) => self.value(access, arguments, Some(span), ty),
            ExpKind::Tuple(parts) => {
                Expr::new(ExprKind::Tuple(parts.into_iter().map(|it| self.expression(it)).collect()), ty)
            }
            ExpKind::Record(fields) => self.record(fields, ty),
            ExpKind::List(items) => self.list(items, ty),
            ExpKind::Vector(items) => {
                Expr::prim(Prim::VectorOf, items.into_iter().map(|item| self.expression(item)).collect(), ty)
            }
            ExpKind::Selector(label) => self.selector(label, exp.ty),
            ExpKind::Select(label, record) => self.selection(label, *record),
            ExpKind::Apply(parts, span) => self.application_of(*parts, ty).called_at(Some(span)),
            ExpKind::Function(rules) => self.function(rules),
            ExpKind::Case(subject, rules) => self.after(*subject, |this, subject| this.case(subject, rules)),
            ExpKind::Handle(body, rules) => self.after(*body, |this, body| this.handle(body, rules)),
            ExpKind::Raise(exception, span) => {
                self.after(*exception, |this, exception| this.raise(exception, span, ty))
            }
            ExpKind::If(parts) => self.conditional(*parts),
            ExpKind::While(parts) => self.while_loop(*parts),
            ExpKind::Let(decs, body) => self.let_expression(decs, *body),
            ExpKind::C(form, name, span) => self.c_expression(form, name, exp.ty, span),
            ExpKind::Error => unreachable(ty),
        }
    }

    fn after(&mut self, first: Exp, rest: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let first = self.expression(first);
        rest(self, first)
    }

    pub(super) fn constant(&mut self, literal: &Literal, ty: Type) -> Expr {
        let kind = match literal {
            Literal::Int(value) if matches!(self.cx.types[ty], TypeKind::Tuple(_)) => {
                return self.big_integer(value, ty);
            }
            Literal::Int(value) | Literal::Word(value) => ExprKind::Int(value.narrow().unwrap_or_default() as i64),
            Literal::Real(text) if ty == Type::REAL32 => ExprKind::Real(text.parse::<f32>().unwrap_or_default().into()),
            Literal::Real(text) => ExprKind::Real(text.parse().unwrap_or_default()),
            Literal::Char(code) => ExprKind::Int((*code).into()),
            Literal::String(bytes) if ty == Type::BYTES => ExprKind::Bytes(bytes.clone()),
            Literal::String(bytes) => return self.wide_string(bytes, ty),
            Literal::WideString(codes) => return self.wide_string(codes, ty),
        };
        Expr::new(kind, ty)
    }

    fn wide_string(&mut self, codes: &[impl Copy + Into<i64>], ty: Type) -> Expr {
        let character = self.cx.types[ty].children().next().expect("a string is a vector");
        let characters = codes.iter().map(|&code| Expr::new(ExprKind::Int(code.into()), character));
        Expr::prim(Prim::VectorOf, characters.collect(), ty)
    }

    /// An `IntInf.int` is its value and no limbs if it fits 64 bits, and otherwise its sign and its limbs.
    fn big_integer(&mut self, value: &Integer, ty: Type) -> Expr {
        let (small, limbs) = match value {
            Integer::Small(value) => (*value, Vec::new()),
            Integer::Large { negative, magnitude } => {
                (if *negative { -1 } else { 1 }, magnitude.iter().map(|&limb| Expr::int(limb as i64)).collect())
            }
        };
        Expr::new(
            ExprKind::Tuple(vec![Expr::int(small), Expr::prim(Prim::VectorOf, limbs, self.cx.part_type(ty, 1))]),
            ty,
        )
    }

    fn variable(&mut self, variable: Variable, arguments: List, ty: Type) -> Expr {
        let (var, params) = self.resolve(variable);
        Expr::new(ExprKind::Var(var, self.type_arguments(params, arguments)), ty)
    }

    pub(super) fn tag(&mut self, tag: Tag) -> Expr {
        match tag {
            Tag::Declared(variable) => self.variable(variable, List::default(), Type::EXN_TAG),
            Tag::Builtin(builtin) => Expr::builtin_tag(builtin),
        }
    }

    /// An identifier that is not applied. A constructor or an operation becomes a function.
    pub(super) fn value(&mut self, access: Access, arguments: List, span: Option<Span>, ty: Type) -> Expr {
        match (access, &self.cx.types[ty]) {
            (Access::Variable(variable), _) => self.variable(variable, arguments, ty),
            (Access::Lazy(variable), _) => {
                let (thunk, _) = self.resolve(variable);
                self.cx.force(self.cx.use_var(thunk), span)
            }
            (Access::Absent, _) => unreachable(ty),
            (_, &TypeKind::Function(from, to)) => {
                let argument = self.cx.fresh_var("argument", from);
                let body = self.call(access, arguments, span, self.cx.use_var(argument), to);
                self.cx.lambda(argument, body)
            }
            (Access::Resized(index), _) => self.resized_value(index, arguments, span, ty),
            (Access::Constructor(index), _) => Expr::construct(index, None, ty),
            (Access::Exception(tag), _) => Expr::prim(Prim::MakeExn, vec![self.tag(tag)], ty),
            (Access::Operation(..), _) => unreachable(ty),
        }
    }

    /// An identifier applied to an argument, with a result of type `ty`.
    pub(super) fn call(
        &mut self,
        access: Access,
        arguments: List,
        span: Option<Span>,
        argument: Expr,
        ty: Type,
    ) -> Expr {
        match access {
            Access::Constructor(index) => Expr::construct(index, Some(argument), ty),
            Access::Exception(tag) => Expr::prim(Prim::MakeExn, vec![self.tag(tag), argument], ty),
            Access::Operation(operation, operands) => {
                self.operation(operation, operands, arguments, span, argument, ty)
            }
            Access::Resized(index) => self.resized_call(index, arguments, span, argument, ty),
            Access::Variable(_) | Access::Lazy(_) | Access::Absent => {
                let function_type = self.cx.types.function(argument.ty, ty);
                let function = self.value(access, arguments, span, function_type);
                self.apply_with_blame(function, argument, span)
            }
        }
    }

    fn application_of(&mut self, [function, argument]: [Exp; 2], ty: Type) -> Expr {
        if let ExpKind::Use(used) = function.kind {
            let argument = self.expression(argument);
            return self.call_use(used, argument, ty);
        }
        let (function, argument) = (self.expression(function), self.expression(argument));
        self.cx.apply(function, argument)
    }

    /// The fields are evaluated as they are written, and stored in their sorted order.
    fn record(&mut self, fields: Vec<(usize, Exp)>, ty: Type) -> Expr {
        let (mut decs, mut sorted) = (Vec::new(), vec![Expr::unit(); fields.len()]);
        for (place, field) in fields {
            let value = self.expression(field);
            sorted[place] = self.named(value, &mut decs);
        }
        Expr::let_in(decs, Expr::new(ExprKind::Tuple(sorted), ty))
    }

    /// An expression that can be copied or moved, for a value that `decs` computes if it needs computing.
    pub(super) fn named(&mut self, value: Expr, decs: &mut Vec<Dec>) -> Expr {
        if let ExprKind::Var(..) | ExprKind::Int(_) | ExprKind::Real(_) | ExprKind::Bytes(_) = value.kind {
            return value;
        }
        let var = self.cx.fresh_var("value", value.ty);
        decs.push(Dec::val(var, value));
        self.cx.use_var(var)
    }

    /// Items are computed from the first on, and cells built from the last. So that few values are live at once, a
    /// long list of computed items is built backwards and then reversed.
    fn list(&mut self, items: Vec<Exp>, ty: Type) -> Expr {
        const LONG: usize = 32;
        let reversed = items.iter().filter(|item| item.is_expansive()).nth(LONG).map(|item| item.ty);
        let items: Vec<_> = items.into_iter().map(|item| self.expression(item)).collect();
        let cell = self.cx.types.tuple(vec![self.cx.part_type(ty, 0), ty]);
        let cons = |rest, item| Expr::construct(CONS, Some(Expr::new(ExprKind::Tuple(vec![item, rest]), cell)), ty);
        let (nil, mut decs) = (Expr::construct(NIL, None, ty), Vec::new());
        let Some(element) = reversed else { return items.into_iter().rfold(nil, cons) };
        let backwards = items.into_iter().fold(nil, |earlier, item| self.named(cons(earlier, item), &mut decs));
        Expr::let_in(decs, self.call_generic("List", "rev", element, backwards, ty))
    }

    fn selector(&mut self, label: Symbol, function: Ty) -> Expr {
        let (record, _) = self.elaborator.types.as_arrow(function).expect("a selector is a function");
        let (index, ty) = (self.field_index(record, label), self.ty(record));
        let argument = self.cx.fresh_var("record", ty);
        self.cx.lambda(argument, self.cx.select(self.cx.use_var(argument), index))
    }

    fn selection(&mut self, label: Symbol, record: Exp) -> Expr {
        let index = self.field_index(record.ty, label);
        self.after(record, |this, record| this.cx.select(record, index))
    }

    fn conditional(&mut self, [condition, then, otherwise]: [Exp; 3]) -> Expr {
        Expr::if_then_else(self.expression(condition), self.expression(then), self.expression(otherwise))
    }

    fn while_loop(&mut self, parts: [Exp; 2]) -> Expr {
        let [condition, body] = parts.map(|part| self.expression(part));
        let ty = self.cx.types.function(Type::UNIT, Type::UNIT);
        let (repeat, nothing) = (self.cx.fresh_var("while", ty), self.cx.fresh_var("_", Type::UNIT));
        let again = self.cx.apply(self.cx.use_var(repeat), Expr::unit());
        let round = Expr::if_then_else(condition, self.cx.sequence(body, again.clone()), Expr::unit());
        let bindings = vec![(repeat, self.cx.lambda(nothing, round))];
        Expr::let_in(vec![Dec::Rec { type_params: Vec::new(), bindings }], again)
    }

    fn let_expression(&mut self, decs: Vec<typed::Dec>, body: Exp) -> Expr {
        let mut translated = Vec::with_capacity(decs.len());
        decs.into_iter().for_each(|dec| self.declaration(dec, false, &mut translated));
        Expr::let_in(translated, self.expression(body))
    }
}
