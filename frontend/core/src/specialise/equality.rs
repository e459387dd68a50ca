//! Structural equality, as one function for each type that needs one.
//!
//! A non-regular datatype has endlessly many instances, of which a program constructs only a few. So the equality of
//! an instance that nothing has constructed is called through a reference, which the first unit to construct one sets.

use crate::{Arm, Comparison, Context, Dec, Expr, ExprKind, IntOp, Prim, Type, TypeKind, Var};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Equalities {
    functions: FxHashMap<Type, Var>,
    undefined: Vec<Type>,
    constructed: FxHashSet<Type>,
    /// The references that are not set yet.
    postponed: Vec<(Type, Var)>,
}

fn compare_ints(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    Expr::prim(Prim::Compare(comparison), vec![left, right], Type::BOOL)
}

fn and_also(first: Expr, second: Expr) -> Expr {
    Expr::if_then_else(first, second, Expr::bool(false))
}

fn function_type(cx: &mut Context, ty: Type) -> Type {
    let partial = cx.types.function(ty, Type::BOOL);
    cx.types.function(ty, partial)
}

impl Equalities {
    pub fn note_constructed(&mut self, ty: Type) {
        self.constructed.insert(ty);
    }

    pub fn is_constructed(&self, ty: Type) -> bool {
        self.constructed.contains(&ty)
    }

    /// Beyond the equality types, for `MLton.equal`, it asks whether the values are held as the same words.
    pub fn compare(&mut self, cx: &mut Context, left: Expr, right: Expr) -> Expr {
        let ty = left.ty;
        match (&left.kind, &right.kind) {
            (_, &ExprKind::Construct(constructor, None)) => return has_constructor(left, constructor),
            (&ExprKind::Construct(constructor, None), _) => return has_constructor(right, constructor),
            _ => {}
        }
        let constructors = cx.types.constructors(ty);
        let is_enumeration = constructors.len() > 1 && constructors.iter().all(|it| it.payload.is_none());
        let prim = match cx.types[ty] {
            TypeKind::Int(_) => Prim::Compare(Comparison::Equal),
            TypeKind::Real | TypeKind::Real32 => {
                return compare_ints(Comparison::Equal, cx.real_bits(left), cx.real_bits(right));
            }
            TypeKind::Function(..) | TypeKind::Exn | TypeKind::Lazy(_) | TypeKind::Cont(_) => {
                let pair = Expr::prim(Prim::VectorOf, vec![left, right], cx.types.intern(TypeKind::Vector(ty)));
                let call = ExprKind::Foreign { name: "values_are_same".into(), pure: false, arguments: vec![pair] };
                return Expr::new(call, Type::BOOL);
            }
            TypeKind::Tuple(_) | TypeKind::Vector(_) | TypeKind::Data(..) if !is_enumeration => {
                let function = self.function(cx, ty);
                return cx.apply(cx.apply(cx.use_var(function), left), right);
            }
            _ => Prim::Same,
        };
        Expr::prim(prim, vec![left, right], Type::BOOL)
    }

    fn function(&mut self, cx: &mut Context, ty: Type) -> Var {
        *self.functions.entry(ty).or_insert_with(|| {
            self.undefined.push(ty);
            let function = function_type(cx, ty);
            cx.fresh_var("equal", function)
        })
    }

    /// The declarations of the functions that `compare` has used since the last call.
    pub fn define(&mut self, cx: &mut Context) -> Vec<Dec> {
        let due: Vec<_> = self.postponed.extract_if(.., |(ty, _)| self.constructed.contains(ty)).collect();
        let assignments: Vec<Dec> = (due.into_iter())
            .map(|(ty, reference)| {
                let function = curried(cx, ty, |cx, left, right| self.structural(cx, left, right));
                let assignment = Expr::prim(Prim::Set, vec![cx.use_var(reference), function], Type::UNIT);
                Dec::val(cx.fresh_var("_", Type::UNIT), assignment)
            })
            .collect();
        let (mut decs, mut bindings) = (Vec::new(), Vec::new());
        while let Some(ty) = self.undefined.pop() {
            let is_instance = matches!(&cx.types[ty], TypeKind::Data(_, arguments) if !arguments.is_empty());
            let function = curried(cx, ty, |cx, left, right| match is_instance && !self.constructed.contains(&ty) {
                true => self.postpone(cx, left, right, &mut decs),
                false => self.structural(cx, left, right),
            });
            bindings.push((self.functions[&ty], function));
        }
        if !bindings.is_empty() {
            decs.push(Dec::Rec { type_params: Vec::new(), bindings });
        }
        decs.extend(assignments);
        decs
    }

    fn postpone(&mut self, cx: &mut Context, left: Var, right: Var, decs: &mut Vec<Dec>) -> Expr {
        let ty = cx.vars[left].ty;
        let unset = curried(cx, ty, |_, _, _| Expr::bool(false));
        let (function_type, reference_type) = (unset.ty, cx.types.intern(TypeKind::Ref(unset.ty)));
        let reference = cx.fresh_var("equal", reference_type);
        decs.push(Dec::val(reference, Expr::prim(Prim::NewRef, vec![unset], reference_type)));
        self.postponed.push((ty, reference));
        let function = Expr::prim(Prim::Get, vec![cx.use_var(reference)], function_type);
        cx.apply(cx.apply(function, cx.use_var(left)), cx.use_var(right))
    }

    fn structural(&mut self, cx: &mut Context, left: Var, right: Var) -> Expr {
        let ty = cx.vars[left].ty;
        let by_parts = match cx.types[ty] {
            TypeKind::Tuple(ref fields) => self.tuples(fields.len() as u32, cx, left, right),
            TypeKind::Vector(element) => self.vectors(cx, element, left, right),
            _ => self.data(cx, left, right),
        };
        // Strings and trees are often shared. A smaller datatype might otherwise never have to be allocated.
        let payloads = cx.types.constructors(ty).iter().filter(|it| it.payload.is_some()).count();
        if payloads < 2 && !matches!(cx.types[ty], TypeKind::Vector(_)) {
            return by_parts;
        }
        let same = Expr::prim(Prim::Same, vec![cx.use_var(left), cx.use_var(right)], Type::BOOL);
        Expr::if_then_else(same, Expr::bool(true), by_parts)
    }

    /// The last field is compared by a tail call, so a list takes no stack.
    fn tuples(&mut self, fields: u32, cx: &mut Context, left: Var, right: Var) -> Expr {
        let comparisons = (0..fields).rev().map(|index| {
            let [left, right] = [left, right].map(|tuple| cx.select(cx.use_var(tuple), index));
            self.compare(cx, left, right)
        });
        comparisons.reduce(|later, earlier| and_also(earlier, later)).unwrap_or(Expr::bool(true))
    }

    fn data(&mut self, cx: &mut Context, left: Var, right: Var) -> Expr {
        let ty = cx.vars[left].ty;
        let count = cx.types.constructors(ty).len() as u32;
        let arms = (0..count).map(|constructor| {
            let Some(payload) = cx.types.payload(ty, constructor) else {
                return Arm { constructor, payload: None, body: has_constructor(cx.use_var(right), constructor) };
            };
            let [x, y] = ["x", "y"].map(|name| cx.fresh_var(name, payload));
            // A payload's fields are compared here, so that its tuple is never built for a call.
            let body = match cx.types[payload] {
                TypeKind::Tuple(_) => self.structural(cx, x, y),
                _ => self.compare(cx, cx.use_var(x), cx.use_var(y)),
            };
            let same = vec![Arm { constructor, payload: Some(y), body }];
            let body = Expr::case(cx.use_var(right), same, Some(Expr::bool(false)), Type::BOOL);
            Arm { constructor, payload: Some(x), body }
        });
        let arms = arms.collect();
        Expr::case(cx.use_var(left), arms, (count == 0).then(|| Expr::bool(true)), Type::BOOL)
    }

    fn vectors(&mut self, cx: &mut Context, element: Type, left: Var, right: Var) -> Expr {
        let loop_type = cx.types.function(Type::INT, Type::BOOL);
        let (from, index) = (cx.fresh_var("equal_from", loop_type), cx.fresh_var("index", Type::INT));
        let go_on = |cx: &Context, step| cx.apply(cx.use_var(from), add(cx.use_var(index), Expr::int(step)));
        let is_past_end = |cx: &Context, at| compare_ints(Comparison::GreaterOrEqual, at, length(cx, left));
        let step = if cx.vars[left].ty == Type::BYTES {
            let common = cx.fresh_var("common", Type::INT);
            let places = [left, index, right, index].map(|var| cx.use_var(var));
            let done = is_past_end(cx, add(cx.use_var(index), cx.use_var(common)));
            let rest = and_also(compare_ints(Comparison::Equal, cx.use_var(common), Expr::int(8)), go_on(cx, 8));
            let body = Expr::if_then_else(done, Expr::bool(true), rest);
            Expr::let_val(common, Expr::prim(Prim::CommonBytes, places.into(), Type::INT), body)
        } else {
            let at = |vector| Expr::prim(Prim::IndexUnchecked, vec![cx.use_var(vector), cx.use_var(index)], element);
            let [x, y] = [left, right].map(at);
            let rest = and_also(self.compare(cx, x, y), go_on(cx, 1));
            Expr::if_then_else(is_past_end(cx, cx.use_var(index)), Expr::bool(true), rest)
        };
        let definition = Dec::Rec { type_params: Vec::new(), bindings: vec![(from, cx.lambda(index, step))] };
        let elements = Expr::let_in(vec![definition], cx.apply(cx.use_var(from), Expr::int(0)));
        and_also(compare_ints(Comparison::Equal, length(cx, left), length(cx, right)), elements)
    }
}

fn length(cx: &Context, vector: Var) -> Expr {
    Expr::prim(Prim::Length, vec![cx.use_var(vector)], Type::INT)
}

fn add(left: Expr, right: Expr) -> Expr {
    Expr::prim(Prim::Int(IntOp::Add), vec![left, right], Type::INT)
}

fn curried(cx: &mut Context, ty: Type, body: impl FnOnce(&mut Context, Var, Var) -> Expr) -> Expr {
    let (left, right) = (cx.fresh_var("left", ty), cx.fresh_var("right", ty));
    let body = body(cx, left, right);
    let inner = cx.lambda(right, body);
    cx.lambda(left, inner)
}

fn has_constructor(value: Expr, constructor: u32) -> Expr {
    let arms = vec![Arm { constructor, payload: None, body: Expr::bool(true) }];
    Expr::case(value, arms, Some(Expr::bool(false)), Type::BOOL)
}
