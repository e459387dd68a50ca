//! Top-level variables: the references that they hold become static objects, the constants that they hold reach the
//! functions that load them, and those that nothing loads are not assigned.

use super::*;

/// The field of a top-level variable that the statement loads or stores.
fn global_field(program: &Program, stmt: &Stmt) -> Option<(Static, u32)> {
    let (Op::Load(layout, field) | Op::Store(layout, field), Some(&Atom::Static(record))) =
        (stmt.op, stmt.args.first())
    else {
        return None;
    };
    (program.layouts[layout].mutable && program.layouts[layout].kind == ObjectKind::Record).then_some((record, field))
}

impl Optimiser<'_> {
    /// The constant that the statement loads from a top-level variable.
    pub(super) fn settled_value(&self, stmt: &Stmt) -> Option<Atom> {
        let (record, field) = global_field(self.program, stmt).filter(|field| self.settled.contains(field))?;
        Some(self.program.statics[record].contents.atoms()[field as usize])
    }
}

pub fn settle(optimiser: &mut Optimiser) {
    let order = Census::take(optimiser.program).order;
    let (parts, functions): (Vec<Func>, Vec<Func>) =
        order.iter().partition(|&&id| optimiser.program.functions[id].top_level);
    for &id in parts.iter().chain(&functions) {
        let moved = optimiser.program.world == World::Closed && allocate_statically(optimiser.program, id);
        if moved || optimiser.program.functions[id].stmts().any(|stmt| optimiser.settled_value(stmt).is_some()) {
            optimiser.resimplify(id);
        }
    }
    let program = &*optimiser.program;
    let loads = order.iter().flat_map(|&id| program.functions[id].stmts()).filter(|stmt| stmt.result.is_some());
    let loaded: FxHashSet<(Static, u32)> = loads.filter_map(|stmt| global_field(program, stmt)).collect();
    let is_dead = |program: &Program, stmt: &Stmt| {
        global_field(program, stmt)
            .is_some_and(|field| !loaded.contains(&field) && program.statics[field.0].linkage == Linkage::Local)
    };
    for id in parts {
        if optimiser.program.functions[id].stmts().any(|stmt| is_dead(optimiser.program, stmt)) {
            let mut function = optimiser.take(id);
            function.blocks.values_mut().for_each(|block| block.body.retain(|stmt| !is_dead(optimiser.program, stmt)));
            optimiser.put(id, function);
        }
    }
}

/// A cell that is made once, and that a top-level variable keeps for good anyway, can be a static object.
fn allocate_statically(program: &mut Program, id: Func) -> bool {
    let function = &program.functions[id];
    if !function.top_level {
        return false;
    }
    let (definitions, in_loop) = (Definitions::of(function), blocks_in_loops(function));
    let stores = function.stmts().filter(|stmt| stmt.result.is_none() && global_field(program, stmt).is_some());
    let mut pending: Vec<Atom> = stores.map(|stmt| stmt.args[1]).collect();
    let mut kept = FxHashSet::default();
    while let Some(atom) = pending.pop() {
        if !atom.is_constant() && kept.insert(atom) {
            pending.extend(definitions.parts(program, atom).into_iter().flat_map(|(_, fields)| fields));
        }
    }
    let mut changed = false;
    for block in function.blocks.keys().filter(|block| !in_loop[block.index()]) {
        let mut body = Vec::new();
        for stmt in std::mem::take(&mut program.functions[id].blocks[block].body) {
            match (stmt.op, stmt.result) {
                (Op::Alloc(layout), Some(cell))
                    if kept.contains(&Atom::Var(cell)) && can_be_static(&program.layouts[layout], &stmt.args) =>
                {
                    let types = program.layouts[layout].fields.iter();
                    let initial = stmt
                        .args
                        .iter()
                        .zip(types)
                        .map(|(&arg, &ty)| if arg.is_constant() { arg } else { Atom::zero(ty) });
                    let object = Atom::Static(program.new_static(Contents::Record(layout, initial.collect())));
                    let computed = (0..).zip(&stmt.args).filter(|(_, arg)| !arg.is_constant());
                    body.extend(computed.map(|(field, &arg)| Stmt {
                        result: None,
                        op: Op::Store(layout, field),
                        args: smallvec![object, arg],
                    }));
                    body.push(Stmt { result: Some(cell), op: Op::Copy, args: smallvec![object] });
                    changed = true;
                }
                _ => body.push(stmt),
            }
        }
        program.functions[id].blocks[block].body = body;
    }
    changed
}

fn can_be_static(layout: &LayoutDef, fields: &[Atom]) -> bool {
    layout.kind == ObjectKind::Cell && (layout.mutable || fields.iter().all(|field| field.is_constant()))
}
