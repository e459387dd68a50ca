//! Top-level variables, and the references that they hold, which become static objects. The constants in either reach
//! the functions that load them, and those that nothing loads are not assigned.

use super::*;

type Field = (Static, u32);

/// The field of a static object that the statement loads or stores.
fn static_field(stmt: &Stmt) -> Option<Field> {
    match (stmt.op, stmt.args.first()) {
        (Op::Load(_, field) | Op::Store(_, field), Some(&Atom::Static(object))) => Some((object, field)),
        _ => None,
    }
}

impl Optimiser<'_> {
    /// The constant that the statement loads from a mutable static object.
    pub(super) fn settled_value(&self, stmt: &Stmt) -> Option<Atom> {
        let (object, field) = static_field(stmt).filter(|field| self.settled.contains(field))?;
        Some(self.program.statics[object].contents.atoms()[field as usize])
    }
}

/// How the program uses its static objects.
#[derive(Default)]
struct Accesses {
    loaded: FxHashSet<Field>,
    stored: FxHashSet<Field>,
    /// Those that may also be reached in other ways.
    shared: EntitySet<Static>,
}

impl Accesses {
    fn of(program: &Program, census: &Census) -> Accesses {
        let mut accesses = Accesses::default();
        let mut share = |atom: Atom| {
            if let Atom::Static(object) = atom {
                accesses.shared.insert(object);
            }
        };
        for &id in &census.statics {
            program.statics[id].contents.atoms().iter().copied().for_each(&mut share);
            if program.statics[id].linkage != Linkage::Local {
                share(Atom::Static(id));
            }
        }
        for block in census.order.iter().flat_map(|&id| program.functions[id].blocks.values()) {
            for stmt in &block.body {
                let field = static_field(stmt);
                if stmt.result.is_some() {
                    accesses.loaded.extend(field)
                } else {
                    accesses.stored.extend(field)
                }
                stmt.args[usize::from(field.is_some())..].iter().copied().for_each(&mut share);
            }
            block.exit.for_each_atom(&mut share);
        }
        accesses
    }
}

pub fn settle(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let Accesses { loaded, stored, shared } = Accesses::of(optimiser.program, &census);
    let never_stored = loaded.difference(&stored).filter(|&&(object, _)| !shared.contains(object));
    let is_cell = |&&(object, _): &&Field| match optimiser.program.statics[object].contents {
        Contents::Record(layout, _) => optimiser.program.layouts[layout].kind == ObjectKind::Cell,
        _ => false,
    };
    optimiser.settled.extend(never_stored.filter(is_cell));
    // What this pass makes static has not been counted.
    let counted = optimiser.program.statics.next_key();
    let is_dead = |stmt: &Stmt| {
        static_field(stmt)
            .is_some_and(|field| field.0 < counted && !loaded.contains(&field) && !shared.contains(field.0))
    };

    let (parts, functions): (Vec<Func>, Vec<Func>) =
        census.order.iter().partition(|&&id| optimiser.program.functions[id].top_level);
    for id in parts.into_iter().chain(functions) {
        let moved = optimiser.program.world == World::Closed && allocate_statically(optimiser.program, id);
        let changes = |stmt: &Stmt| is_dead(stmt) || optimiser.settled_value(stmt).is_some();
        if moved || optimiser.program.functions[id].stmts().any(changes) {
            let mut function = optimiser.take(id);
            function.blocks.values_mut().for_each(|block| block.body.retain(|stmt| !is_dead(stmt)));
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
    let assigns =
        |stmt: &&Stmt| matches!(stmt.op, Op::Store(layout, _) if program.layouts[layout].kind == ObjectKind::Record);
    let stores = function.stmts().filter(assigns).filter(|stmt| stmt.args[0].is_constant());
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
