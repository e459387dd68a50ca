//! Which declarations use each top-level variable, and which values can grow after their last use.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_core::{Expr, ExprKind, Prim, TopDec, Type, TypeKind, Types, Unit, Var};

#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// The index of the last declaration that mentions it.
    pub last: usize,
    /// Whether a function or a thunk does, which may run later than its declaration.
    pub in_function: bool,
}

pub struct Lifetimes {
    pub uses: FxHashMap<Var, Uses>,
    /// The top-level variables that each declaration mentions.
    pub mentioned: Vec<Vec<Var>>,
}

impl Lifetimes {
    /// The declarations from `together` on count as one, and the report of an uncaught exception as another.
    pub fn of(unit: &Unit, together: usize) -> Lifetimes {
        let variables = unit.decs.iter().flat_map(|top| top.dec.bindings());
        let mut lifetimes = Lifetimes {
            uses: variables.map(|(var, _)| (var, Uses { last: usize::MAX, in_function: false })).collect(),
            mentioned: vec![Vec::new(); together + 2],
        };
        for (index, top) in unit.decs.iter().enumerate() {
            top.dec.bindings().for_each(|(_, value)| lifetimes.walk(value, index.min(together), false));
        }
        unit.on_uncaught.iter().for_each(|report| lifetimes.walk(report, together + 1, false));
        lifetimes.uses.retain(|_, uses| uses.last != usize::MAX);
        for (index, top) in unit.decs[..together].iter().enumerate().rev() {
            lifetimes.pass_on_to_parts(top, index);
        }
        lifetimes
    }

    fn walk(&mut self, expr: &Expr, index: usize, in_function: bool) {
        if let ExprKind::Var(var, _) = expr.kind
            && let Some(uses) = self.uses.get_mut(&var)
        {
            uses.in_function |= in_function;
            if std::mem::replace(&mut uses.last, index) != index {
                self.mentioned[index].push(var);
            }
        }
        let delays = matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::Delay(_) | ExprKind::Handler(_));
        expr.for_each_child(|child| self.walk(child, index, in_function || delays));
    }

    /// A function that uses a variable also uses those that it is merely put together from.
    fn pass_on_to_parts(&mut self, top: &TopDec, index: usize) {
        let in_function = |var| self.uses.get(&var).is_some_and(|uses| uses.in_function);
        if top.dec.bindings().all(|(var, value)| in_function(var) && only_assembles(value)) {
            for part in &self.mentioned[index] {
                self.uses.entry(*part).and_modify(|uses| uses.in_function = true);
            }
        }
    }
}

/// Whether the value holds nothing that can change, apart from what its variables hold.
pub fn only_assembles(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Var(..) | ExprKind::Int(_) | ExprKind::Real(_) | ExprKind::Bytes(_) | ExprKind::Lambda(..) => true,
        ExprKind::Construct(_, payload) => payload.as_deref().is_none_or(only_assembles),
        ExprKind::Select(tuple, _) => only_assembles(tuple),
        ExprKind::Tuple(parts) => parts.iter().all(only_assembles),
        ExprKind::Prim(Prim::NewTag | Prim::BuiltinTag(_) | Prim::MakeExn | Prim::VectorOf, parts, _) => {
            parts.iter().all(only_assembles)
        }
        _ => false,
    }
}

/// Finds the types of which one dead value can come to hold more than the program ever had alive. That takes a thunk,
/// any number of cells that hold pointers, or something that can hide these.
#[derive(Default)]
pub struct Growth {
    /// Each type that is known not to grow, with whether there may be any number of its values.
    steady: FxHashSet<(Type, bool)>,
}

impl Growth {
    pub fn can_grow(&mut self, types: &Types, ty: Type) -> bool {
        let (mut pending, mut seen) = (vec![(ty, false)], FxHashSet::default());
        while let Some(next @ (ty, many)) = pending.pop() {
            if self.steady.contains(&next) || !seen.insert(next) {
                continue;
            }
            let parts_are_many = match types[ty] {
                TypeKind::Lazy(_) | TypeKind::Function(..) | TypeKind::Cont(_) | TypeKind::Exn | TypeKind::Packet => {
                    return true;
                }
                TypeKind::Ref(held) | TypeKind::Array(held) if many && !is_scalar(types, held) => return true,
                TypeKind::Array(_) | TypeKind::Vector(_) => true,
                TypeKind::Data(..) => many || may_recur(types, ty),
                _ => many,
            };
            let payloads = types.constructors(ty).iter().filter_map(|constructor| constructor.payload);
            pending.extend(types[ty].children().chain(payloads).map(|part| (part, parts_are_many)));
        }
        self.steady.extend(seen);
        false
    }
}

/// Errs towards yes. A way round through a datatype of several constructors is found at that datatype.
fn may_recur(types: &Types, ty: Type) -> bool {
    let [only] = types.constructors(ty) else { return true };
    let (mut pending, mut seen) = (Vec::from_iter(only.payload), FxHashSet::default());
    while let Some(part) = pending.pop() {
        if types.constructors(part).len() == 1 {
            return true;
        }
        pending.extend(types[part].children().filter(|&inner| seen.insert(inner)));
    }
    false
}

fn is_scalar(types: &Types, ty: Type) -> bool {
    match types[ty] {
        TypeKind::Int(_) | TypeKind::Real | TypeKind::Real32 => true,
        TypeKind::Data(..) => types.constructors(ty).iter().all(|constructor| constructor.payload.is_none()),
        _ => ty == Type::UNIT,
    }
}
