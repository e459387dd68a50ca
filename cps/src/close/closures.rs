//! Closure conversion: closures and thunks become flat records that start with their code (Shao and Appel, "Efficient
//! and Safe-for-Space Closure Conversion").
//!
//! Every function is already closed, so what is left is to lay out what a closure holds, and to write the entry code
//! that loads it. A closure holds only what its function uses, and the entry code reads all of it at once, which
//! makes both safe for space.
//!
//! ```text
//! c: unary = closure unary add(n)    =>    c: unary = alloc add(&add.2, n)
//!                                          function add.2 entry add -> (int)
//!                                            k0(c: unary, x: int):
//!                                              n: int = load add[1](c)
//!                                              call add(n, x) to return or raise
//! ```

use crate::ir::{
    Atom, Atoms, Builder, Callee, Cont, Contents, Failure, Func, Function, Layout, LayoutDef, Lazy, ObjectKind, Op,
    Program, Role, Signature, Stage, Static, Ty,
};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Closure(Signature),
    /// With its origin.
    Thunk(Lazy, Static),
}

struct Closer<'a> {
    program: &'a mut Program,
    /// The layout and the entry code for each function with so many of its arguments.
    entries: FxHashMap<(Sort, Func, usize), (Layout, Func)>,
}

pub(crate) fn convert_closures(program: &mut Program) {
    let live = program.reachable();
    let mut closer = Closer { program, entries: FxHashMap::default() };
    for id in closer.program.functions.keys().filter(|&id| live.functions.contains(id)) {
        for block in closer.program.functions[id].blocks.keys() {
            let mut body = std::mem::take(&mut closer.program.functions[id].blocks[block].body);
            body.iter_mut().for_each(|stmt| closer.close(&mut stmt.op));
            closer.program.functions[id].blocks[block].body = body;
        }
    }
    for id in closer.program.statics.keys().filter(|&id| live.statics.contains(id)) {
        if let Contents::Closure(signature, function, ref held) = closer.program.statics[id].contents {
            let (layout, fields) = closer.object(Sort::Closure(signature), function, held[..].into());
            closer.program.statics[id].contents = Contents::Record(layout, fields.into_vec());
        }
    }
    program.stage = Stage::Closed;
    program.forget_constants();
}

impl Closer<'_> {
    fn close(&mut self, op: &mut Op) {
        let (layout, fields) = match *op {
            Op::Closure { signature, function, ref mut held } => {
                self.object(Sort::Closure(signature), function, std::mem::take(held))
            }
            Op::Thunk { lazy, function, origin, ref mut held } => {
                self.object(Sort::Thunk(lazy, origin), function, std::mem::take(held))
            }
            Op::Captured { partial, index, closure } => {
                let (layout, _) = self.entry(Sort::Closure(partial.signature), partial.function, partial.held as usize);
                *op = Op::Load { field: layout.field(index + 1), object: closure };
                return;
            }
            _ => return,
        };
        *op = Op::Alloc { layout, fields };
    }

    fn object(&mut self, sort: Sort, function: Func, mut held: Atoms) -> (Layout, Atoms) {
        let (layout, entry) = self.entry(sort, function, held.len());
        held.insert(0, Atom::Code(entry));
        (layout, held)
    }

    fn entry(&mut self, sort: Sort, function: Func, held: usize) -> (Layout, Func) {
        if let Some(&known) = self.entries.get(&(sort, function, held)) {
            return known;
        }
        let Program { types, functions, .. } = &mut *self.program;
        let (name, params) = (functions[function].name.clone(), functions[function].param_types());
        let (own, kind) = match sort {
            Sort::Closure(signature) => (Ty::Closure(signature), ObjectKind::Record),
            Sort::Thunk(lazy, _) => (Ty::Lazy(lazy), ObjectKind::Thunk),
        };
        let fields = [&[Ty::Code(types.layouts.next_key())], &params[..held]].concat();
        let definition = LayoutDef::new(name.clone(), kind, &fields);
        let layout =
            types.layouts.push(LayoutDef { member_of: Some(own), mutable: kind == ObjectKind::Thunk, ..definition });

        let mut code = Builder::new(name, &[&[own], &params[held..]].concat(), &functions[function].results);
        let given = code.params();
        let mut args: Atoms = (1..=held as u32).map(|index| code.load(types, layout, index, given[0])).collect();
        args.extend_from_slice(&given[1..]);
        let body = Callee::Direct { function, args };
        match sort {
            Sort::Closure(_) => code.tail_call(body),
            Sort::Thunk(lazy, origin) => run_thunk(&mut code, lazy, Atom::Static(origin), body),
        }
        let entry = (layout, functions.push(Function { role: Role::Entry(layout), ..code.function }));
        self.entries.insert((sort, function, held), entry);
        entry
    }
}

/// Nakata's rule Variable: the thunk is a black hole, and holds nothing, while its body runs. Then it keeps the outcome.
fn run_thunk(code: &mut Builder, lazy: Lazy, origin: Atom, body: Callee) {
    let (thunk, results) = (code.params()[0], code.function.results.clone());
    let failed = code.block(&Ty::RAISED);
    code.effect(Op::Start { thunk, origin });
    let value = code.call_for(body, &results, Cont::Block(failed))[0];
    code.tail_call(Callee::Finish { lazy, thunk, value });
    let raised = code.enter(failed);
    code.tail_call(Callee::Fail { lazy, failure: Failure { thunk, exception: raised[0], site: raised[1], origin } });
}
