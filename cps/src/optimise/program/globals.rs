//! Top-level variables, and the references that they hold, which become static objects (the globalisation of Cejtin,
//! Jagannathan and Weeks, "Flow-directed Closure Conversion for Typed Languages"). The constants in either reach the
//! functions that load them, and those that nothing loads are not assigned.
//!
//! ```text
//! r: ref = alloc ref(0)           =>    static $2 = alloc ref(0)
//! store counter[0]($1, r)               ; and `load counter[0]($1)` is $2 everywhere
//! ```

use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Contents, Function, Layout, Linkage, ObjectKind, Op, Program, Static, Stmt, Var, World};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::Definitions;
use crate::optimise::summary::blocks_in_loops;
use crate::optimise::view::{StaticField, View};
use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::{FxHashMap, FxHashSet};

/// The field of a static object that the operation loads, stores or releases.
fn static_field(op: &Op) -> Option<StaticField> {
    let (Op::Load { field, object } | Op::Store { field, object, .. } | Op::Release { field, object }) = *op else {
        return None;
    };
    if let Atom::Static(object) = object { Some((object, field.index)) } else { None }
}

/// How the program uses its static objects.
#[derive(Default)]
struct Accesses {
    loaded: FxHashSet<StaticField>,
    stored: FxHashSet<StaticField>,
    released: FxHashSet<StaticField>,
    /// Those that may also be reached in other ways.
    shared: EntitySet<Static>,
}

#[derive(Clone, Copy)]
enum Access {
    Load(StaticField),
    Store(StaticField),
    Release(StaticField),
    Share(Static),
}

fn accesses_in(function: &Function) -> Vec<Access> {
    let mut found = Vec::new();
    let shared = |atom: Atom| if let Atom::Static(object) = atom { Some(Access::Share(object)) } else { None };
    for block in function.blocks.values() {
        for Stmt { op, .. } in &block.body {
            match (op, static_field(op)) {
                (Op::Load { .. }, Some(field)) => found.push(Access::Load(field)),
                (Op::Release { .. }, Some(field)) => found.push(Access::Release(field)),
                (&Op::Store { value, .. }, Some(field)) => {
                    found.extend([Access::Store(field)].into_iter().chain(shared(value)))
                }
                _ => op.for_each_operand(|&atom| found.extend(shared(atom))),
            }
        }
        block.exit.for_each_atom(|atom| found.extend(shared(atom)));
    }
    found
}

impl Accesses {
    fn of(program: &Program, census: &Census, in_functions: &[Vec<Access>]) -> Accesses {
        let mut accesses = Accesses::default();
        for &id in &census.statics {
            program.statics[id].contents.atoms().iter().for_each(|&atom| accesses.share(atom));
            if program.statics[id].linkage != Linkage::Local {
                accesses.shared.insert(id);
            }
        }
        for &access in in_functions.iter().flatten() {
            match access {
                Access::Load(field) => accesses.loaded.insert(field),
                Access::Store(field) => accesses.stored.insert(field),
                Access::Release(field) => accesses.released.insert(field),
                Access::Share(object) => accesses.shared.insert(object),
            };
        }
        accesses
    }

    fn share(&mut self, atom: Atom) {
        if let Atom::Static(object) = atom {
            self.shared.insert(object);
        }
    }
}

pub fn settle(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let in_functions = optimiser.survey(&census.order, |_, function| accesses_in(function));
    let accesses = Accesses::of(optimiser.program, &census, &in_functions);
    settle_unwritten_cells(optimiser, &accesses);
    // What this pass makes static has not been counted.
    let counted = optimiser.program.statics.next_key();
    let is_unread = |field: StaticField| {
        field.0 < counted && !accesses.loaded.contains(&field) && !accesses.shared.contains(field.0)
    };
    let is_dead = |stmt: &Stmt| static_field(&stmt.op).is_some_and(is_unread);

    let (parts, functions): (Vec<_>, Vec<_>) =
        census.order.iter().zip(&in_functions).partition(|&(&id, _)| optimiser.program.functions[id].is_top_level());
    let mut readers = Vec::new();
    for (&id, own) in parts.into_iter().chain(functions) {
        let function = &optimiser.program.functions[id];
        let cells = static_cells(&optimiser.view(), function, &accesses);
        let changes = |&access: &Access| match access {
            Access::Load(field) | Access::Store(field) | Access::Release(field) => {
                is_unread(field) || optimiser.knowledge.settled.contains_key(&field)
            }
            Access::Share(_) => false,
        };
        if cells.is_empty() && !own.iter().any(changes) {
            continue;
        }
        let mut function = optimiser.take(id);
        optimiser.fired(Rewrite::DeadGlobal, function.stmts().filter(|stmt| is_dead(stmt)).count());
        optimiser.fired(Rewrite::StaticCell, cells.len());
        function.blocks.values_mut().for_each(|block| block.body.retain(|stmt| !is_dead(stmt)));
        make_static(optimiser.program, &mut function, &cells);
        // A part may settle what the next one reads.
        if function.is_top_level() { optimiser.put(id, function) } else { readers.push((id, function)) }
    }
    optimiser.put_all(readers);
}

fn settle_unwritten_cells(optimiser: &mut Optimiser, accesses: &Accesses) {
    for &(object, index) in accesses.loaded.difference(&accesses.stored) {
        if let Contents::Record(layout, fields) = &optimiser.program.statics[object].contents
            && optimiser.program.types.layouts[*layout].kind == ObjectKind::Cell
            && !accesses.shared.contains(object)
        {
            optimiser.knowledge.settled.insert((object, index), fields[index as usize]);
            optimiser.fired(Rewrite::ConstantCell, 1);
        }
    }
}

/// The cells that are made once and that a top-level variable keeps. A static one is never freed, so it may hold a
/// pointer only if the variable is never released either.
fn static_cells(view: &View, function: &Function, accesses: &Accesses) -> FxHashSet<Var> {
    let mut cells = FxHashSet::default();
    if !function.is_top_level() || view.program.world == World::Open {
        return cells;
    }
    let kept = kept_by_variables(view, function, accesses);
    let in_loop = blocks_in_loops(function);
    for stmt in function.blocks.iter().filter(|(id, _)| !in_loop[id.index()]).flat_map(|(_, block)| &block.body) {
        let (Op::Alloc { layout, fields }, Some(cell)) = (&stmt.op, stmt.result) else { continue };
        let (layout, Some(&for_good)) = (&view.program.types.layouts[*layout], kept.get(&cell)) else { continue };
        let is_constant = fields.iter().all(|field| field.is_constant());
        let stays_small = !layout.fields.iter().any(|ty| ty.is_pointer());
        let can_be_static = if layout.mutable { for_good || stays_small } else { is_constant };
        if layout.kind == ObjectKind::Cell && can_be_static {
            cells.insert(cell);
        }
    }
    cells
}

/// What the function assigns to top-level variables, with its parts. Each has whether it is kept for good.
fn kept_by_variables(view: &View, function: &Function, accesses: &Accesses) -> FxHashMap<Var, bool> {
    let assigned = |stmt: &Stmt| match stmt.op {
        Op::Store { field, value, .. } if view.program.types.layouts[field.layout].kind == ObjectKind::Record => {
            Some((value, !accesses.released.contains(&static_field(&stmt.op)?)))
        }
        _ => None,
    };
    let mut pending: Vec<(Atom, bool)> = function.stmts().filter_map(assigned).collect();
    let (definitions, mut kept) = (Definitions::of(function), FxHashMap::default());
    while let Some((atom, for_good)) = pending.pop() {
        let Some(var) = atom.as_var().filter(|var| kept.get(var) < Some(&for_good)) else { continue };
        kept.insert(var, for_good);
        let parts = definitions.constructed(view, atom).map_or(&[][..], |made| made.parts);
        pending.extend(parts.iter().map(|&part| (part, for_good)));
    }
    kept
}

fn make_static(program: &mut Program, function: &mut Function, cells: &FxHashSet<Var>) {
    for block in function.blocks.values_mut().filter(|_| !cells.is_empty()) {
        for stmt in std::mem::take(&mut block.body) {
            match (&stmt.op, stmt.result) {
                (Op::Alloc { layout, fields }, Some(cell)) if cells.contains(&cell) => {
                    let object = static_cell(program, *layout, fields);
                    for (index, &value) in (0..).zip(fields).filter(|(_, value)| !value.is_constant()) {
                        let op = Op::Store { field: layout.field(index), object, value };
                        block.body.push(Stmt { result: None, op, position: stmt.position });
                    }
                    block.body.push(Stmt::defining(cell, Op::Copy { value: object }));
                }
                _ => block.body.push(stmt),
            }
        }
    }
}

/// It starts with those of the fields that are constants.
fn static_cell(program: &mut Program, layout: Layout, fields: &[Atom]) -> Atom {
    let typed = fields.iter().zip(&program.types.layouts[layout].fields);
    let initial = typed.map(|(&field, &ty)| if field.is_constant() { field } else { Atom::blank(ty) }).collect();
    Atom::Static(program.new_static(Contents::Record(layout, initial)))
}
