//! Closure conversion: closures and thunks become records that start with their code.
//!
//! Every function is already closed, so what is left is to lay out what a closure holds, and to write the entry code
//! that loads it. A closure holds only what its function uses, and the entry code reads all of it at once, which
//! makes both safe for space.

mod compact;
mod thunk;

pub(crate) use compact::compact;

use crate::ir::*;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A function, how many of its arguments are held, and for a thunk its origin.
type Partial = (Func, usize, Option<Atom>);

struct Closer<'a> {
    program: &'a mut Program,
    /// The layout and entry code of each kind of closure and thunk.
    entries: FxHashMap<Partial, (Layout, Func)>,
    thunks: thunk::Thunks,
}

pub(crate) fn convert_closures(program: &mut Program) {
    let live = program.reachable();
    let mut closer = Closer { thunks: thunk::Thunks::new(program), program, entries: FxHashMap::default() };
    for id in closer.program.functions.keys().filter(|&id| live.functions.contains(id)) {
        let function = closer.program.functions[id].clone();
        closer.program.functions[id] = closer.close_function(function);
    }
    for id in closer.program.statics.keys().filter(|&id| live.statics.contains(id)) {
        if let Contents::Closure(function, mut fields) = closer.program.statics[id].contents.clone() {
            let (layout, entry) = closer.entry((function, fields.len(), None));
            fields.insert(0, Atom::Code(entry));
            closer.program.statics[id].contents = Contents::Record(layout, fields);
        }
    }
    program.black_hole = None;
    program.forget_constants();
}

impl Closer<'_> {
    fn close_function(&mut self, function: Function) -> Function {
        let mut code = Builder { function, current: Block::ENTRY };
        let mut copies = FxHashMap::default();
        for block in code.function.blocks.keys() {
            let body = std::mem::take(&mut code.function.blocks[block].body);
            let exit = std::mem::take(&mut code.function.blocks[block].exit);
            code.enter(block);
            for stmt in body {
                let result = stmt.result;
                copies.extend(
                    self.close_stmt(&mut code, stmt).zip(result).map(|(value, result)| (Atom::Var(result), value)),
                );
            }
            match exit {
                Exit::Call(call) if call.callee == Callee::Force => self.force(&mut code, call),
                exit => code.exit(exit),
            }
        }
        if !copies.is_empty() {
            let replace = |atom: &mut Atom| {
                while let Some(&value) = copies.get(atom) {
                    *atom = value;
                }
            };
            code.function.blocks.values_mut().for_each(|block| block.for_each_atom_mut(replace));
        }
        code.function
    }

    /// Writes the statement's closed form, or gives the atom that stands for its result.
    fn close_stmt(&mut self, code: &mut Builder, mut stmt: Stmt) -> Option<Atom> {
        match stmt.op {
            Op::Copy => return Some(stmt.args[0]),
            Op::Ready => return Some(self.ready(code, stmt.args[0])),
            Op::IsReady => return Some(thunk::is_ready(code, stmt.args[0], stmt.args[1])),
            Op::Closure(function) => {
                let (layout, entry) = self.entry((function, stmt.args.len(), None));
                stmt.args.insert(0, Atom::Code(entry));
                stmt.op = Op::Alloc(layout);
            }
            Op::Thunk(function) => {
                let (layout, entry) = self.entry((function, stmt.args.len() - 1, Some(stmt.args[0])));
                stmt.args[0] = Atom::Code(entry);
                stmt.op = Op::Alloc(layout);
            }
            Op::Captured { function, count, index } => {
                stmt.op = Op::Load(self.entry((function, count as usize, None)).0, index + 1);
            }
            _ => {}
        }
        code.function.blocks[code.current].body.push(stmt);
        None
    }

    fn entry(&mut self, partial @ (id, count, origin): Partial) -> (Layout, Func) {
        if let Some(&known) = self.entries.get(&partial) {
            return known;
        }
        let function = &self.program.functions[id];
        let params = function.param_types();
        let (held, given) = params.split_at(count);
        let mut layout = LayoutDef::record(function.name.clone(), [&[Ty::Int], held].concat().into());
        if origin.is_some() {
            (layout.kind, layout.mutable) = (ObjectKind::Thunk, true);
        }
        let mut code = Builder::new(function.name.clone(), &[&[Ty::Ptr], given].concat(), function.results.clone());
        let layout = self.program.layouts.push(layout);

        let mut args = code.params();
        let object = args.remove(0);
        let held: Atoms = (1..).zip(held).map(|(field, &ty)| code.op(Op::Load(layout, field), &[object], ty)).collect();
        args.insert_from_slice(0, &held);
        match origin {
            Some(origin) => self.run_thunk(&mut code, object, origin, id, args),
            None => code.tail_call(Callee::Direct(id), args),
        }
        let entry = (layout, self.program.functions.push(code.function));
        self.entries.insert(partial, entry);
        entry
    }
}
