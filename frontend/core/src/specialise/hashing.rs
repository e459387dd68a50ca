//! A structural hash, as one function for each type. It replaces the foreign function `value_hash`, which exists only
//! for this pass. What is equal by its identity adds nothing, since the collector moves it.

use super::equality::Equalities;
use crate::{Arm, Comparison, Context, Dec, Expr, ExprKind, IntOp, Prim, TopDec, Type, TypeKind, Unit, Var};
use rustc_hash::FxHashMap;

const HASH: &str = "value_hash";
/// 2^64 divided by the golden ratio.
const MULTIPLIER: i64 = 0x9e37_79b9_7f4a_7c15_u64 as i64;

struct Hashes<'a> {
    cx: &'a mut Context,
    equalities: &'a Equalities,
    /// Each takes the hash so far and a value.
    functions: FxHashMap<Type, Var>,
    undefined: Vec<Type>,
}

pub(super) fn define(cx: &mut Context, equalities: &Equalities, unit: &mut Unit) {
    let mut hashes = Hashes { cx, equalities, functions: FxHashMap::default(), undefined: Vec::new() };
    unit.decs.iter_mut().for_each(|top| top.dec.for_each_value_mut(|value| hashes.replace(value)));
    let mut bindings = Vec::new();
    while let Some(ty) = hashes.undefined.pop() {
        bindings.push((hashes.functions[&ty], hashes.definition(ty)));
    }
    if !bindings.is_empty() {
        unit.decs.insert(0, TopDec { dec: Dec::Rec { type_params: Vec::new(), bindings }, on_demand: true });
    }
}

fn int(operation: IntOp, left: Expr, right: Expr) -> Expr {
    Expr::prim(Prim::Int(operation), vec![left, right], Type::INT)
}

fn mix(hash: Expr, number: Expr) -> Expr {
    int(IntOp::Mul, int(IntOp::Add, hash, number), Expr::int(MULTIPLIER))
}

impl Hashes<'_> {
    fn replace(&mut self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.replace(child));
        if expr.calls_foreign(HASH)
            && let ExprKind::Foreign { arguments, .. } = &mut expr.kind
        {
            *expr = self.add(Expr::int(0), arguments.remove(0));
        }
    }

    fn add(&mut self, hash: Expr, value: Expr) -> Expr {
        let ty = value.ty;
        match &self.cx.types[ty] {
            TypeKind::Int(_) => mix(hash, value),
            TypeKind::Real | TypeKind::Real32 => mix(hash, self.cx.real_bits(value)),
            // A non-regular datatype has endlessly many instances, of which only a few have values.
            TypeKind::Data(_, arguments) if !arguments.is_empty() && !self.equalities.is_constructed(ty) => hash,
            TypeKind::Tuple(_) | TypeKind::Vector(_) | TypeKind::Data(..) => {
                let function = self.function(ty);
                self.cx.apply(self.cx.apply(self.cx.use_var(function), hash), value)
            }
            _ => hash,
        }
    }

    fn function(&mut self, ty: Type) -> Var {
        *self.functions.entry(ty).or_insert_with(|| {
            self.undefined.push(ty);
            let partial = self.cx.types.function(ty, Type::INT);
            let whole = self.cx.types.function(Type::INT, partial);
            self.cx.fresh_var("hash", whole)
        })
    }

    fn definition(&mut self, ty: Type) -> Expr {
        let (hash, value) = (self.cx.fresh_var("hash", Type::INT), self.cx.fresh_var("value", ty));
        let body = match self.cx.types[ty] {
            TypeKind::Tuple(ref fields) => (0..fields.len() as u32).fold(self.cx.use_var(hash), |so_far, index| {
                self.add(so_far, self.cx.select(self.cx.use_var(value), index))
            }),
            TypeKind::Vector(element) => self.vector(hash, value, element),
            _ => self.data(hash, value),
        };
        let inner = self.cx.lambda(value, body);
        self.cx.lambda(hash, inner)
    }

    fn data(&mut self, hash: Var, value: Var) -> Expr {
        let ty = self.cx.vars[value].ty;
        let count = self.cx.types.constructors(ty).len() as u32;
        let arm = |constructor: u32| {
            let tagged = mix(self.cx.use_var(hash), Expr::int(i64::from(constructor) + 1));
            let payload = self.cx.types.payload(ty, constructor).map(|payload| self.cx.fresh_var("payload", payload));
            let body = match payload {
                Some(payload) => self.add(tagged, self.cx.use_var(payload)),
                None => tagged,
            };
            Arm { constructor, payload, body }
        };
        let arms = (0..count).map(arm).collect();
        Expr::case(self.cx.use_var(value), arms, (count == 0).then(|| self.cx.use_var(hash)), Type::INT)
    }

    fn vector(&mut self, hash: Var, vector: Var, element: Type) -> Expr {
        let [index, so_far] = ["index", "so_far"].map(|name| self.cx.fresh_var(name, Type::INT));
        let item = Expr::prim(Prim::IndexUnchecked, vec![self.cx.use_var(vector), self.cx.use_var(index)], element);
        let with_item = self.add(self.cx.use_var(so_far), item);

        let cx = &mut *self.cx;
        let partial = cx.types.function(Type::INT, Type::INT);
        let whole = cx.types.function(Type::INT, partial);
        let from = cx.fresh_var("hash_from", whole);
        let go_on = |cx: &Context, at, hash| cx.apply(cx.apply(cx.use_var(from), at), hash);
        let length = |cx: &Context| Expr::prim(Prim::Length, vec![cx.use_var(vector)], Type::INT);
        let has_more = Expr::prim(Prim::Compare(Comparison::Less), vec![cx.use_var(index), length(cx)], Type::BOOL);
        let next = go_on(cx, int(IntOp::Add, cx.use_var(index), Expr::int(1)), with_item);
        let step = cx.lambda(so_far, Expr::if_then_else(has_more, next, cx.use_var(so_far)));
        let bindings = vec![(from, cx.lambda(index, step))];
        let start = go_on(cx, Expr::int(0), mix(cx.use_var(hash), length(cx)));
        Expr::let_in(vec![Dec::Rec { type_params: Vec::new(), bindings }], start)
    }
}
