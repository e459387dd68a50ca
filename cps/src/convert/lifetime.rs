//! Which declarations use each top-level variable.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_core::{Expr, ExprKind, Prim, TopDec, Unit, Var};

/// A variable is widely used if more declarations than this would have to capture it.
const MOST_CAPTURING: usize = 32;

#[derive(Default)]
struct Uses {
    /// The indices of the declarations that mention it, in rising order.
    by: Vec<usize>,
    /// Whether a function or a thunk does, which may run later than its declaration.
    in_function: bool,
}

pub struct Lifetimes {
    uses: FxHashMap<Var, Uses>,
    /// The top-level variables that each declaration mentions.
    pub mentioned: Vec<Vec<Var>>,
}

impl Lifetimes {
    /// The declarations from `together` on count as one, and the report of an uncaught exception as another.
    pub fn of(unit: &Unit, together: usize) -> Lifetimes {
        let variables = unit.decs.iter().flat_map(|top| top.dec.bindings());
        let mut lifetimes = Lifetimes {
            uses: variables.map(|(var, _)| (var, Uses::default())).collect(),
            mentioned: vec![Vec::new(); together + 2],
        };
        for (index, top) in unit.decs.iter().enumerate() {
            top.dec.bindings().for_each(|(_, value)| lifetimes.walk(value, index.min(together), false));
        }
        unit.on_uncaught.iter().for_each(|report| lifetimes.walk(report, together + 1, false));
        for (index, top) in unit.decs[..together].iter().enumerate().rev() {
            lifetimes.pass_on_to_parts(top, index);
        }
        lifetimes
    }

    /// The index of the last declaration that mentions the variable.
    pub fn last_use(&self, var: Var) -> Option<usize> {
        self.uses[&var].by.last().copied()
    }

    pub fn is_used_in_function(&self, var: Var) -> bool {
        self.uses[&var].in_function
    }

    /// Counts the declarations that mention the variable, or a function or a record that holds it, and so on.
    pub fn is_widely_used(&self, decs: &[TopDec], var: Var) -> bool {
        let (mut pending, mut users) = (vec![var], FxHashSet::default());
        while let Some(held) = pending.pop() {
            for &index in &self.uses[&held].by {
                if let (true, Some(top)) = (users.insert(index), decs.get(index)) {
                    pending.extend(top.dec.bindings().filter(|(_, value)| only_assembles(value)).map(|(var, _)| var));
                }
                if users.len() > MOST_CAPTURING {
                    return true;
                }
            }
        }
        false
    }

    fn walk(&mut self, expr: &Expr, index: usize, in_function: bool) {
        if let ExprKind::Var(var, _) = expr.kind
            && let Some(uses) = self.uses.get_mut(&var)
        {
            uses.in_function |= in_function;
            if uses.by.last() != Some(&index) {
                uses.by.push(index);
                self.mentioned[index].push(var);
            }
        }
        let delays = matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::Delay(_) | ExprKind::Handler(_));
        expr.for_each_child(|child| self.walk(child, index, in_function || delays));
    }

    /// A function that uses a variable also uses those that it is merely put together from.
    fn pass_on_to_parts(&mut self, top: &TopDec, index: usize) {
        if top.dec.bindings().all(|(var, value)| self.is_used_in_function(var) && only_assembles(value)) {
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
