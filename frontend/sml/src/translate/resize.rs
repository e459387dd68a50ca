//! Conversions between the Basis Library's numbers and a program's, where its default types are others.

use super::{Translator, unreachable};
use crate::statics::typed::Access;
use crate::types::List;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Arm, Comparison, Dec, Expr, ExprKind, Prim, Span, Type, TypeKind, Var, Width};

/// The largest value of a signed type of less than 64 bits.
fn narrow_maximum(kind: &TypeKind) -> Option<i64> {
    match kind {
        TypeKind::Int(Width::I8) => Some(i8::MAX.into()),
        TypeKind::Int(Width::I16) => Some(i16::MAX.into()),
        TypeKind::Int(Width::I32) => Some(i32::MAX.into()),
        _ => None,
    }
}

/// One conversion, with the functions that it is defining for recursive datatypes.
struct Conversion {
    span: Option<Span>,
    open: Vec<(Type, Var)>,
}

impl Translator<'_> {
    /// What a resized value stands for: its access, its type arguments and its type.
    fn origin(&mut self, index: u32, arguments: List) -> (Access, List, Type) {
        let arguments = self.elaborator.types[arguments].to_vec();
        let (access, _) = self.elaborator.sizes.origins[index as usize];
        (access, self.elaborator.types.list(&arguments[1..]), self.ty(arguments[0]))
    }

    /// A resized value that is no function. A bound such as `Array.maxLen` is lowered to fit.
    pub(super) fn resized_value(&mut self, index: u32, arguments: List, span: Option<Span>, ty: Type) -> Expr {
        let (access, arguments, original) = self.origin(index, arguments);
        let value = self.value(access, arguments, span, original);
        let Some(most) = narrow_maximum(&self.cx.types[ty]) else { return self.converted(value, ty, span) };
        let mut decs = Vec::new();
        let value = self.named(value, &mut decs);
        let fits = Expr::prim(Prim::Compare(Comparison::Less), vec![value.clone(), Expr::int(most)], Type::BOOL);
        let value = Expr::if_then_else(fits, self.converted(value, ty, span), Expr::new(ExprKind::Int(most), ty));
        Expr::let_in(decs, value)
    }

    pub(super) fn resized_call(
        &mut self,
        index: u32,
        arguments: List,
        span: Option<Span>,
        argument: Expr,
        ty: Type,
    ) -> Expr {
        let (access, arguments, original) = self.origin(index, arguments);
        let argument = self.converted(argument, self.cx.part_type(original, 0), span);
        let result = self.call(access, arguments, span, argument, self.cx.part_type(original, 1));
        self.converted(result, ty, span)
    }

    /// An integer that does not fit raises `Overflow`, and a word loses its high bits.
    pub(super) fn converted(&mut self, value: Expr, to: Type, span: Option<Span>) -> Expr {
        self.convert(value, to, &mut Conversion { span, open: Vec::new() })
    }

    fn convert(&mut self, value: Expr, to: Type, conversion: &mut Conversion) -> Expr {
        if value.ty == to {
            return value;
        }
        let mut decs = Vec::new();
        let result = match (self.cx.types[value.ty].clone(), self.cx.types[to].clone()) {
            (TypeKind::Int(_), kind @ TypeKind::Int(_)) if narrow_maximum(&kind).is_some() => {
                Expr::new(ExprKind::Prim(Prim::Fit, vec![value], conversion.span), to)
            }
            (TypeKind::Int(_), TypeKind::Int(_)) => Expr::prim(Prim::Wrap, vec![value], to),
            (TypeKind::Int(_), TypeKind::Tuple(_)) => self.call_library("Limbs", "fromInt", value, to, None),
            (TypeKind::Tuple(_), TypeKind::Int(_)) => self.call_library("Limbs", "toInt", value, to, None),
            (TypeKind::Real | TypeKind::Real32, _) => Expr::prim(Prim::ToReal, vec![value], to),
            (TypeKind::Tuple(_), TypeKind::Tuple(types)) => {
                let fields = match value.kind {
                    ExprKind::Tuple(fields) => fields.into_iter().map(|field| self.named(field, &mut decs)).collect(),
                    _ => self.fields_of(value, types.len(), &mut decs),
                };
                let fields = fields.into_iter().zip(types).map(|(field, ty)| self.convert(field, ty, conversion));
                Expr::new(ExprKind::Tuple(fields.collect()), to)
            }
            (TypeKind::Function(takes, _), TypeKind::Function(from, gives)) => {
                let (function, param) = (self.named(value, &mut decs), self.cx.fresh_var("argument", from));
                let argument = self.convert(self.cx.use_var(param), takes, conversion);
                let result = self.convert(self.cx.apply(function, argument), gives, conversion);
                self.cx.lambda(param, result)
            }
            (TypeKind::Data(..), TypeKind::Data(..)) => {
                let function = self.datatype_converter(value.ty, to, conversion, &mut decs);
                self.cx.apply(self.cx.use_var(function), value)
            }
            _ => {
                let error = Diagnostic::error("this part of the library needs default types of 64 bits");
                self.warnings.push(conversion.span.into_iter().fold(error, |error, span| error.label(span, "")));
                unreachable(to)
            }
        };
        Expr::let_in(decs, result)
    }

    fn fields_of(&mut self, tuple: Expr, count: usize, decs: &mut Vec<Dec>) -> Vec<Expr> {
        let tuple = self.named(tuple, decs);
        (0..count as u32).map(|index| self.cx.select(tuple.clone(), index)).collect()
    }

    fn datatype_converter(&mut self, from: Type, to: Type, conversion: &mut Conversion, decs: &mut Vec<Dec>) -> Var {
        let ty = self.cx.types.function(from, to);
        if let Some(&(_, function)) = conversion.open.iter().find(|open| open.0 == ty) {
            return function;
        }
        let (function, param) = (self.cx.fresh_var("convert", ty), self.cx.fresh_var("value", from));
        conversion.open.push((ty, function));
        let mut arms = Vec::new();
        for constructor in 0..self.cx.types.constructors(from).len() as u32 {
            let payload = self.cx.types.payload(from, constructor).map(|ty| self.cx.fresh_var("payload", ty));
            let converted = payload.zip(self.cx.types.payload(to, constructor));
            let converted = converted.map(|(payload, ty)| self.convert(self.cx.use_var(payload), ty, conversion));
            arms.push(Arm { constructor, payload, body: Expr::construct(constructor, converted, to) });
        }
        conversion.open.pop();
        let body = Expr::case(self.cx.use_var(param), arms, None, to);
        decs.push(Dec::Rec { type_params: Vec::new(), bindings: vec![(function, self.cx.lambda(param, body))] });
        function
    }
}
