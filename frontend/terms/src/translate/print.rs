//! Code that prints a typed result: a function for each type of pair or data that the result can contain.

use super::builder::{Builder, operation};
use crate::syntax::Operator;
use crate::types::DataId;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use tertium_core::{Arm, Datatype, Dec, Expr, IntOp, Prim, Type, TypeKind, Var};

/// A non-regular datatype has ever larger instances. Those reached by more steps of growth than this print as `…`.
const MOST_GROWTH: u32 = 24;
/// Instances that multiply as they grow get fewer steps, once there are this many printers.
const MANY_PRINTERS: usize = 500;
const MOST_GROWTH_OF_MANY: u32 = 6;

/// Prints the result as a line. A lazy calculus has a depth, and its result is a thunk.
pub fn line(core: &mut Builder, result: Expr, depth: Option<u64>) -> Expr {
    let var = core.cx.fresh_var("result", result.ty);
    let declared = core.datatypes.iter().map(|(&id, &datatype)| (datatype, id)).collect();
    let (printers, pending) = Default::default();
    let mut printer = Printer { core, declared, printers, pending, path: Path { tallest: 0, growth: 0 } };
    let depth = Expr::int(depth.map_or(0, |depth| depth.try_into().unwrap_or(i64::MAX)));
    let shown = printer.field(printer.core.cx.use_var(var), false, depth);
    let mut bindings = Vec::new();
    while let Some((ty, path)) = printer.pending.pop_front() {
        printer.path = path;
        bindings.push((printer.printers[&ty], printer.definition(ty)));
    }
    let finished = core.call("finish_line", vec![shown]);
    let printers = (!bindings.is_empty()).then(|| Dec::Rec { type_params: Vec::new(), bindings });
    Expr::let_in([Dec::val(var, result)].into_iter().chain(printers).collect(), finished)
}

/// How the types have grown on the way from the result to a part of it.
#[derive(Clone, Copy)]
struct Path {
    tallest: u32,
    growth: u32,
}

struct Printer<'a, 'b> {
    core: &'a mut Builder<'b>,
    declared: FxHashMap<Datatype, DataId>,
    /// Each takes a value, whether it is a constructor's field, and the depth that is left.
    printers: FxHashMap<Type, Var>,
    pending: VecDeque<(Type, Path)>,
    path: Path,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: &str) -> Expr {
        self.core.call("put", vec![Expr::bytes(text.as_bytes())])
    }

    fn in_order(&mut self, steps: Vec<Expr>) -> Expr {
        let decs = steps.into_iter().map(|step| Dec::val(self.core.cx.fresh_var("_", Type::UNIT), step));
        Expr::let_in(decs.collect(), Expr::unit())
    }

    fn field(&mut self, field: Expr, nested: bool, depth: Expr) -> Expr {
        if !self.core.lazy {
            return self.value(field, nested, depth);
        }
        let exhausted = operation(Operator::Equal, depth.clone(), Expr::int(0), None);
        Expr::if_then_else(exhausted, self.text("…"), self.value(self.core.cx.force(field, None), nested, depth))
    }

    fn value(&mut self, value: Expr, nested: bool, depth: Expr) -> Expr {
        let constant = match self.core.cx.types[value.ty].clone() {
            TypeKind::Int(_) => return self.core.call("put_number", vec![value, Expr::bool(nested)]),
            TypeKind::Data(Datatype::BOOL, _) => {
                return Expr::if_then_else(value, self.text("true"), self.text("false"));
            }
            TypeKind::Tuple(parts) if parts.is_empty() => "*",
            TypeKind::Lazy(_) => "<lazy>",
            TypeKind::Packet => "<exn>",
            // A lazy function takes a thunk, and a computation a continuation.
            TypeKind::Function(from, _) => match self.core.cx.types[from] {
                TypeKind::Function(..) if self.core.lazy => "<computation>",
                _ => "<fun>",
            },
            TypeKind::Data(datatype, _) if !self.declared.contains_key(&datatype) => {
                if datatype == self.core.support.datatypes["Location"] { "<ref>" } else { "<cont>" }
            }
            _ => match self.printer(value.ty) {
                Some(printer) => {
                    return self.core.call_variable(printer, &[], vec![value, Expr::bool(nested), depth], Type::UNIT);
                }
                None => "…",
            },
        };
        let text = self.text(constant);
        self.core.cx.sequence(value, text)
    }

    fn printer(&mut self, ty: Type) -> Option<Var> {
        if let Some(&known) = self.printers.get(&ty) {
            return Some(known);
        }
        let (height, Path { tallest, growth }) = (self.core.cx.types.depth(ty), self.path);
        let path = Path { tallest: tallest.max(height), growth: growth + u32::from(height > tallest) };
        if path.growth > if self.printers.len() < MANY_PRINTERS { MOST_GROWTH } else { MOST_GROWTH_OF_MANY } {
            return None;
        }
        let types = &mut self.core.cx.types;
        let function = [ty, Type::BOOL, Type::INT].into_iter().rfold(Type::UNIT, |to, from| types.function(from, to));
        let var = self.core.cx.fresh_var("print", function);
        self.printers.insert(ty, var);
        self.pending.push_back((ty, path));
        Some(var)
    }

    fn definition(&mut self, ty: Type) -> Expr {
        let cx = &mut *self.core.cx;
        let params =
            [("value", ty), ("nested", Type::BOOL), ("depth", Type::INT)].map(|(name, ty)| cx.fresh_var(name, ty));
        let [value, nested, depth] = params.map(|param| cx.use_var(param));
        let below = Expr::prim(Prim::Int(IntOp::Sub), vec![depth, Expr::int(1)], Type::INT);
        let body = match cx.types[ty] {
            TypeKind::Data(datatype, _) => {
                let constructors = &self.core.tables.datatypes.all[self.declared[&datatype]].constructors;
                let arms =
                    (0..).zip(constructors).map(|(index, it)| self.arm(ty, index, it.fields.len(), &nested, &below));
                Expr::case(value, arms.collect(), None, Type::UNIT)
            }
            _ => {
                let [first, second] =
                    [0, 1].map(|at| self.field(self.core.cx.select(value.clone(), at), false, below.clone()));
                let steps = vec![self.text("("), first, self.text(", "), second, self.text(")")];
                self.in_order(steps)
            }
        };
        self.core.lambdas(&params, body)
    }

    fn arm(&mut self, ty: Type, constructor: u32, arity: usize, nested: &Expr, depth: &Expr) -> Arm {
        let name = self.core.cx.types.constructors(ty)[constructor as usize].name.clone();
        let Some(payload) = self.core.cx.types.payload(ty, constructor) else {
            return Arm { constructor, payload: None, body: self.text(&name) };
        };
        let payload = self.core.cx.fresh_var("fields", payload);
        let parenthesis =
            |this: &mut Self, text: &[u8]| this.core.call("put_if", vec![nested.clone(), Expr::bytes(text)]);
        let mut steps = vec![parenthesis(self, b"("), self.text(&name)];
        for index in 0..arity as u32 {
            let fields = self.core.cx.use_var(payload);
            let field = if arity == 1 { fields } else { self.core.cx.select(fields, index) };
            steps.extend([self.text(" "), self.field(field, true, depth.clone())]);
        }
        steps.push(parenthesis(self, b")"));
        Arm { constructor, payload: Some(payload), body: self.in_order(steps) }
    }
}
