//! Keeps in variables the references that never leave their function, as MLton's `localRef` pass does.
//!
//! ```text
//! r: ref = alloc ref(0)
//! store ref[0](r, x)         =>    return(x)
//! y: int = load ref[0](r)
//! return(y)
//! ```

use super::ssa;
use crate::ir::{Atom, Block, Callee, Function, Graph, Layout, Op, Stmt, Var, Vars};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

pub fn promote(view: &View, function: &mut Function) -> bool {
    let cells = local_cells(view, function);
    if cells.is_empty() {
        return false;
    }
    view.fired_times(Rewrite::PromoteCell, cells.len());
    let mut fields: FxHashMap<Atom, Vars> = FxHashMap::default();
    for &(cell, layout) in &cells {
        fields.insert(Atom::Var(cell), function.new_vars(&view.program.types.layouts[layout].fields));
    }
    let copy = |to: Var, value: Atom| Stmt::defining(to, Op::Copy { value });
    for block in function.blocks.values_mut() {
        for stmt in std::mem::take(&mut block.body) {
            match (&stmt.op, stmt.result) {
                (Op::Alloc { fields: initial, .. }, Some(cell)) if let Some(vars) = fields.get(&Atom::Var(cell)) => {
                    block.body.extend(vars.iter().zip(initial).map(|(&var, &value)| copy(var, value)));
                }
                (Op::Store { field, object, value }, _) if let Some(vars) = fields.get(object) => {
                    block.body.push(copy(vars[field.index as usize], *value));
                }
                (Op::Load { field, object }, Some(result)) if let Some(vars) = fields.get(object) => {
                    block.body.push(copy(result, Atom::Var(vars[field.index as usize])));
                }
                _ => block.body.push(stmt),
            }
        }
    }
    let vars: Vec<Var> = cells.iter().flat_map(|&(cell, _)| &fields[&Atom::Var(cell)]).copied().collect();
    ssa::restore(function, &vars);
    true
}

/// The mutable records that are only loaded from and stored to.
fn local_cells(view: &View, function: &Function) -> Vec<(Var, Layout)> {
    let cell = |stmt: &Stmt| match (&stmt.op, stmt.result?) {
        (&Op::Alloc { layout, .. }, cell) if view.program.types.layouts[layout].mutable => {
            (!function.vars[cell].is_lazy()).then_some((cell, layout))
        }
        _ => None,
    };
    let mut cells: Vec<(Var, Layout)> = function.stmts().filter_map(cell).collect();
    if cells.is_empty() {
        return cells;
    }
    let mut other_uses = function.use_counts();
    for stmt in function.stmts() {
        if let Op::Load { object: Atom::Var(object), .. } | Op::Store { object: Atom::Var(object), .. } = stmt.op {
            other_uses[object.index()] -= 1;
        }
    }
    cells.retain(|(cell, _)| other_uses[cell.index()] == 0);
    if view.knowledge.may_reenter && !cells.is_empty() {
        retain_dead_at_calls(function, &mut cells);
    }
    cells
}

/// A continuation restores variables to what they were when it was captured, but not references.
fn retain_dead_at_calls(function: &Function, cells: &mut Vec<(Var, Layout)>) {
    let graph = Graph::of(function);
    let follows_call = |&block: &Block| {
        let mut calls = graph.predecessors(block).iter().filter_map(|&from| function.blocks[from].exit.as_call());
        calls.any(|call| !matches!(call.callee, Callee::NewArray { .. }))
    };
    let vars: Vec<Var> = cells.iter().map(|&(cell, _)| cell).collect();
    let mut live = ssa::live_in(function, &graph, &vars).into_iter();
    cells.retain(|_| live.next().is_some_and(|blocks| !blocks.iter().any(follows_call)));
}
