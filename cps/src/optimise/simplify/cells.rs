//! Keeps in variables the references that never leave their function.

use super::*;

pub fn promote(program: &Program, function: &mut Function, may_reenter: bool) -> bool {
    let cells = local_cells(program, function, may_reenter);
    if cells.is_empty() {
        return false;
    }
    let mut fields: FxHashMap<Atom, Vars> = FxHashMap::default();
    for &(cell, layout) in &cells {
        fields
            .insert(Atom::Var(cell), program.layouts[layout].fields.iter().map(|&ty| function.vars.push(ty)).collect());
    }
    let copy = |to: Var, from: Atom| Stmt { result: Some(to), op: Op::Copy, args: smallvec![from] };
    for block in function.blocks.values_mut() {
        for stmt in std::mem::take(&mut block.body) {
            let cell = if let Op::Alloc(_) = stmt.op { stmt.result.map(Atom::Var) } else { stmt.args.first().copied() };
            match (stmt.op, cell.and_then(|cell| fields.get(&cell))) {
                (Op::Alloc(_), Some(vars)) => {
                    block.body.extend(vars.iter().zip(stmt.args).map(|(&var, value)| copy(var, value)))
                }
                (Op::Store(_, field), Some(vars)) => block.body.push(copy(vars[field as usize], stmt.args[1])),
                (Op::Load(_, field), Some(vars)) => {
                    block.body.extend(stmt.result.map(|to| copy(to, Atom::Var(vars[field as usize]))))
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
fn local_cells(program: &Program, function: &Function, may_reenter: bool) -> Vec<(Var, Layout)> {
    let made = |stmt: &Stmt| if let Op::Alloc(layout) = stmt.op { stmt.result.zip(Some(layout)) } else { None };
    let mut cells: Vec<(Var, Layout)> =
        function.stmts().filter_map(made).filter(|&(_, layout)| program.layouts[layout].mutable).collect();
    if cells.is_empty() {
        return cells;
    }
    let mut other_uses = use_counts(function);
    let layouts: FxHashMap<Var, Layout> = cells.iter().copied().collect();
    for stmt in function.stmts() {
        if let (Op::Load(layout, _) | Op::Store(layout, _), Some(&Atom::Var(cell))) = (stmt.op, stmt.args.first()) {
            other_uses[cell.index()] -= u32::from(layouts.get(&cell) == Some(&layout));
        }
    }
    cells.retain(|(cell, _)| other_uses[cell.index()] == 0);
    if may_reenter && !cells.is_empty() {
        // A continuation restores variables to what they were when it was captured, but not references.
        let graph = Graph::of(function);
        let vars: Vec<Var> = cells.iter().map(|&(cell, _)| cell).collect();
        let follows_call = |&block: &Block| {
            let calls = graph.predecessors(block).iter().filter_map(|&from| function.blocks[from].exit.as_call());
            calls.into_iter().any(|call| !matches!(call.callee, Callee::NewArray(_)))
        };
        let mut live = ssa::live_in(function, &graph, &vars).into_iter();
        cells.retain(|_| live.next().is_some_and(|blocks| !blocks.iter().any(follows_call)));
    }
    cells
}
