//! The top level. Its code is split into functions of moderate size, and its variables pass between them in static
//! records, in one of two ways:
//!
//! - A *global* stays there. Functions load it when they need it, and so need not capture it.
//! - A *parked* variable is a local of each declaration that mentions it, and the last of them empties the record.
//!   Functions capture it like any local, so it is safe for space.
//!
//! A variable that holds a pointer is parked, unless a function uses it and it is small, or is widely used and cannot grow.

use super::growth::{Growth, is_small};
use super::lifetime::{Lifetimes, only_assembles};
use super::state::{Binding, Conversion};
use crate::ir::{Atom, Atoms, Builder, Callee, Cont, Contents, Func, Function, Layout, Op, Role, Ty, World};
use rustc_hash::{FxHashMap, FxHashSet};
use tertium_core::{self as core, Builtin, Dec, Expr, ExprKind, Prim, TopDec, Types, Unit};

/// A part of the top level ends with the declaration that takes it past this many variables.
const PART_SIZE: usize = 400;

struct TopLevel<'u> {
    /// The declarations that run once.
    decs: &'u [TopDec],
    lifetimes: Lifetimes,
    growth: Growth,
    /// The record that holds the locals of each parked variable's binding.
    parked: FxHashMap<core::Var, (Layout, Atom)>,
}

impl TopLevel<'_> {
    /// For a variable of the declaration at the index, with its value.
    fn may_stay(&mut self, types: &Types, index: usize, var: core::Var, value: &Expr) -> bool {
        let holds_parked = || self.lifetimes.mentioned[index].iter().any(|part| self.parked.contains_key(part));
        let keeps_little = is_small(types, value.ty) || only_assembles(value) && !holds_parked();
        self.lifetimes.is_used_in_function(var)
            && (keeps_little || self.lifetimes.is_widely_used(self.decs, var) && !self.growth.can_grow(types, value.ty))
    }
}

impl Conversion<'_> {
    pub fn unit(&mut self, unit: &Unit) {
        let closed = self.program.world == World::Closed;
        let (once, reentered) = unit.decs.split_at(if closed { run_once(unit) } else { unit.decs.len() });
        let lifetimes = Lifetimes::of(unit, once.len());
        let top_level =
            &mut TopLevel { decs: once, lifetimes, growth: Growth::default(), parked: FxHashMap::default() };
        let mut parts = Vec::new();
        for (index, top) in once.iter().enumerate() {
            self.forget_place();
            self.unpark(top_level, index);
            self.declare_at_top(top_level, index, top);
            if self.code.function.vars.len() + self.code.function.blocks[self.code.current].body.len() > PART_SIZE {
                parts.push(self.finish_part(Role::TopLevel));
            }
        }
        parts.push(self.finish_part(Role::TopLevel));
        if !reentered.is_empty() {
            self.unpark(top_level, once.len());
            reentered.iter().for_each(|top| self.declare(&top.dec));
            parts.push(self.finish_part(Role::Ordinary));
        }

        let uncaught = self.code.block(&Ty::RAISED);
        for function in parts {
            self.code.call_for(Callee::Direct { function, args: Atoms::new() }, &[], Cont::Block(uncaught));
        }
        self.code.jump(Cont::Return, &[]);
        let caught = self.code.enter(uncaught);
        if let Some(report) = &unit.on_uncaught {
            self.unpark(top_level, once.len() + 1);
            // Whatever the report raises in its turn must not leave the program.
            let ignore = self.code.block(&Ty::RAISED);
            self.handler = Cont::Block(ignore);
            let closure = self.value(report)[0];
            let callee = self.call_closure(report.ty, closure, caught);
            self.code.call(callee, Some(Cont::Return), self.handler);
            self.code.enter(ignore);
        }
        let main = self.finish_part(Role::TopLevel);
        self.program.functions[main].name = "main".into();
        self.program.main = Some(main);
        self.program.black_hole = Some(self.builtin_exception(Builtin::BlackHole));
    }

    fn finish_part(&mut self, role: Role) -> Func {
        self.code.jump(Cont::Return, &[]);
        let part = std::mem::replace(&mut self.code, Builder::new("top_level", &[], &[])).function;
        self.program.functions.push(Function { role, ..part })
    }

    fn static_record(&mut self, (layout, blank): (Layout, Vec<Atom>)) -> (Layout, Atom) {
        (layout, Atom::Static(self.program.new_static(Contents::Record(layout, blank))))
    }

    fn global(&mut self, var: core::Var) -> (Layout, Atom) {
        let layout = self.variable_layout(var);
        self.static_record(layout)
    }

    fn declare_at_top(&mut self, top_level: &mut TopLevel, index: usize, top: &TopDec) {
        let open = self.program.world == World::Open;
        // Later entries may use any variable, and the library's own state is small.
        let lasts = open || top.on_demand;
        match &top.dec {
            Dec::Val { .. } => self.declare(&top.dec),
            Dec::Rec { bindings, .. } => self.recursive(bindings, if lasts { Self::global } else { Self::knot }),
        }
        for (var, value) in top.dec.bindings() {
            let binding = self.binding(var);
            let needs_place = open || top_level.lifetimes.last_use(var) > Some(index) && !binding.is_constant();
            match &binding {
                _ if !needs_place => {}
                Binding::Value(atoms)
                    if lasts || !self.holds_pointer(atoms) || top_level.may_stay(&self.cx.types, index, var, value) =>
                {
                    let (layout, record) = self.global(var);
                    self.store_fields(layout, record, atoms);
                    self.bindings.insert(var, Binding::Assigned(layout, record));
                }
                _ if binding.is_constant() => {}
                _ => _ = top_level.parked.insert(var, self.park(var, &binding)),
            }
            if open {
                self.export(var);
            }
        }
    }

    fn holds_pointer(&self, atoms: &[Atom]) -> bool {
        atoms.iter().any(|&atom| !atom.is_constant() && self.code.function.is_pointer(atom))
    }

    fn park(&mut self, var: core::Var, binding: &Binding) -> (Layout, Atom) {
        let locals: Atoms = binding.atoms().iter().copied().filter(|atom| !atom.is_constant()).collect();
        let layout = self.assigned_layout(self.cx.vars[var].name.clone(), &self.types_of(&locals));
        let (layout, record) = self.static_record(layout);
        self.store_fields(layout, record, &locals);
        (layout, record)
    }

    /// Gives the declaration at the index the parked variables that it mentions.
    fn unpark(&mut self, top_level: &TopLevel, index: usize) {
        for var in &top_level.lifetimes.mentioned[index] {
            let Some(&(layout, object)) = top_level.parked.get(var) else { continue };
            let loaded = self.load_fields(layout, object);
            let binding = self.bindings.get_mut(var).expect("a parked variable is bound");
            binding.locals_mut().zip(&loaded).for_each(|(local, &value)| *local = value);
            let is_last = top_level.lifetimes.last_use(*var) == Some(index);
            for (field, &value) in (0..).zip(&loaded) {
                if is_last && self.code.function.is_pointer(value) {
                    self.code.effect(Op::Release { field: layout.field(field), object });
                }
            }
        }
    }
}

/// How many declarations come before the first that might capture a continuation. From that one on, a declaration can
/// run again while closures from its first run are alive, so its variables cannot have one static place.
fn run_once(unit: &Unit) -> usize {
    let mut capturing = FxHashSet::default();
    let first = unit.decs.iter().position(|top| {
        if !top.dec.bindings().any(|(_, value)| mentions_capture(value, &capturing)) {
            return false;
        }
        capturing.extend(top.dec.bindings().map(|(var, _)| var));
        let inert = |value: &Expr| matches!(value.kind, ExprKind::Lambda(..) | ExprKind::Delay(_) | ExprKind::Var(..));
        !top.on_demand && !top.dec.bindings().all(|(_, value)| inert(value))
    });
    first.unwrap_or(unit.decs.len())
}

fn mentions_capture(expr: &Expr, capturing: &FxHashSet<core::Var>) -> bool {
    let mut found = match &expr.kind {
        ExprKind::Var(var, _) => capturing.contains(var),
        ExprKind::Prim(Prim::CallCc, ..) | ExprKind::Handler(_) => true,
        _ => false,
    };
    expr.for_each_child(|child| found = found || mentions_capture(child, capturing));
    found
}
