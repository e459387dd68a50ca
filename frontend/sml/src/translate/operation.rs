//! Primitives, foreign functions and the overloaded operators.

use super::Translator;
use crate::statics::typed::{Operation, Operator};
use crate::types::{Head, List, TyCon};
use tertium_core::{
    Arithmetic, Comparison, Dec, Division, Expr, ExprKind, IntOp, Prim, RealBinary, RealUnary, Span, Type,
};

/// The primitive that an operator is at a type. `Negate` subtracts from zero, and so does `Abs` at `int`.
fn primitive(operator: Operator, operand: TyCon) -> Option<Prim> {
    use Operator::*;
    let operand = match operand {
        TyCon::INT8 | TyCon::INT16 | TyCon::INT32 => TyCon::INT,
        TyCon::WORD8 | TyCon::WORD16 | TyCon::WORD32 => TyCon::WORD,
        other => other,
    };
    Some(match (operand, operator) {
        (TyCon::INT_INF | TyCon::VECTOR, _) => return None,
        (TyCon::REAL | TyCon::REAL32, _) => match operator {
            Add => Prim::RealBinary(RealBinary::Add),
            Subtract => Prim::RealBinary(RealBinary::Sub),
            Multiply => Prim::RealBinary(RealBinary::Mul),
            Divide | Div | Mod => Prim::RealBinary(RealBinary::Div),
            Negate => Prim::RealUnary(RealUnary::Negate),
            Abs => Prim::RealUnary(RealUnary::Abs),
            Compare(comparison) => Prim::CompareReals(comparison),
        },
        (TyCon::WORD, Compare(comparison)) => Prim::CompareUnsigned(comparison),
        (_, Compare(comparison)) => Prim::Compare(comparison),
        (TyCon::INT, Add) => Prim::Checked(Arithmetic::Add),
        (TyCon::INT, Subtract | Negate | Abs) => Prim::Checked(Arithmetic::Sub),
        (TyCon::INT, Multiply) => Prim::Checked(Arithmetic::Mul),
        (TyCon::INT, Div) => Prim::Divide(Division::Div),
        (TyCon::INT, Mod) => Prim::Divide(Division::Mod),
        (TyCon::WORD, Add) => Prim::Int(IntOp::Add),
        (TyCon::WORD, Subtract | Negate) => Prim::Int(IntOp::Sub),
        (TyCon::WORD, Multiply) => Prim::Int(IntOp::Mul),
        (TyCon::WORD, Div) => Prim::Divide(Division::UnsignedDiv),
        (TyCon::WORD, Mod) => Prim::Divide(Division::UnsignedMod),
        _ => return None,
    })
}

impl Translator<'_> {
    /// An operation on `count` operands, which `argument` holds.
    pub(super) fn operation(
        &mut self,
        operation: Operation,
        count: u8,
        type_arguments: List,
        span: Option<Span>,
        argument: Expr,
        ty: Type,
    ) -> Expr {
        let mut decs = Vec::new();
        let result = match operation {
            Operation::Cast => argument,
            Operation::MakeString => self.make_string(argument, type_arguments),
            Operation::Print => {
                let value = self.named(argument, &mut decs);
                let text = self.make_string(value.clone(), type_arguments);
                let printed = self.call_library("PolyShow", "line", text, Type::UNIT, None);
                self.cx.sequence(printed, value)
            }
            Operation::AsMlton => Expr::bool(self.elaborator.options.as_mlton),
            Operation::KeepsHistory => Expr::bool(self.elaborator.options.keep_history),
            Operation::LargestInt => Expr::int(self.elaborator.options.default_types.largest_int()),
            Operation::Delay => {
                let function = self.named(argument, &mut decs);
                self.cx.delay(self.cx.apply(function, Expr::unit()), None, span)
            }
            Operation::Prim(prim) => {
                Expr::new(ExprKind::Prim(prim, self.operands(argument, count, &mut decs), span), ty)
            }
            Operation::Foreign { name, pure } => {
                let (name, arguments) = (self.elaborator.symbols.name(name), self.operands(argument, count, &mut decs));
                Expr::new(ExprKind::Foreign { name, pure, arguments }, ty)
            }
            Operation::NotEqual => {
                let equal = Expr::prim(Prim::Equal, self.operands(argument, count, &mut decs), Type::BOOL);
                Expr::if_then_else(equal, Expr::bool(false), Expr::bool(true))
            }
            Operation::Overloaded(operator, name) => {
                let types = &mut self.elaborator.types;
                let Head::Con(operand) = types.view(types[type_arguments][0]).0 else { return super::unreachable(ty) };
                let Some(prim) = primitive(operator, operand) else {
                    let path = self.elaborator.symbols.name(types.names[operand].path);
                    let of_bytes = self.cx.types[argument.ty].children().next() == Some(Type::BYTES);
                    let structure = path.strip_suffix('.').unwrap_or(if of_bytes { "String" } else { "WideString" });
                    return self.call_library(structure, &self.elaborator.symbols.name(name), argument, ty, span);
                };
                let operands = self.operands(argument, count, &mut decs);
                self.arithmetic(operator, prim, operands, span, ty, &mut decs)
            }
        };
        Expr::let_in(decs, result)
    }

    fn operands(&mut self, argument: Expr, count: u8, decs: &mut Vec<Dec>) -> Vec<Expr> {
        match argument.kind {
            _ if count == 1 => vec![argument],
            ExprKind::Tuple(operands) => operands,
            _ => {
                let tuple = self.named(argument, decs);
                (0..count.into()).map(|index| self.cx.select(tuple.clone(), index)).collect()
            }
        }
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        prim: Prim,
        mut operands: Vec<Expr>,
        span: Option<Span>,
        ty: Type,
        decs: &mut Vec<Dec>,
    ) -> Expr {
        let apply = |operands| match prim {
            Prim::Int(_) if ty != Type::INT => {
                Expr::prim(Prim::Wrap, vec![Expr::new(ExprKind::Prim(prim, operands, span), Type::INT)], ty)
            }
            _ => Expr::new(ExprKind::Prim(prim, operands, span), ty),
        };
        if operands.len() == 2 || matches!(prim, Prim::RealUnary(_)) {
            return apply(operands);
        }
        let value = self.named(operands.swap_remove(0), decs);
        let negated = apply(vec![Expr::new(ExprKind::Int(0), ty), value.clone()]);
        if let Operator::Negate = operator {
            return negated;
        }
        let is_negative = Expr::prim(Prim::Compare(Comparison::Less), vec![value.clone(), Expr::int(0)], Type::BOOL);
        Expr::if_then_else(is_negative, negated, value)
    }
}
