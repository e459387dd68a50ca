//! Drops the functions and static objects that a closed program cannot reach, and renumbers the rest.

use crate::ir::{Atom, Call, Callee, Exit, Func, Program};
use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};

/// Keeps the live entries, and gives the new index of each old one.
fn retain<K: EntityRef, V>(map: &mut PrimaryMap<K, V>, live: &EntitySet<K>) -> Vec<Option<K>> {
    let old = std::mem::take(map);
    old.into_iter().map(|(key, value)| live.contains(key).then(|| map.push(value))).collect()
}

pub(crate) fn compact(program: &mut Program) {
    let live = program.reachable();
    let functions = retain(&mut program.functions, &live.functions);
    let statics = retain(&mut program.statics, &live.statics);
    let function = |id: &mut Func| *id = functions[id.index()].expect("what live code mentions is live");
    let atom = |atom: &mut Atom| match atom {
        Atom::Code(id) => function(id),
        Atom::Static(id) => *id = statics[id.index()].expect("what live code mentions is live"),
        _ => {}
    };
    for block in program.functions.values_mut().flat_map(|function| function.blocks.values_mut()) {
        block.for_each_atom_mut(atom);
        if let Exit::Call(Call { callee: Callee::Direct { function: callee, .. }, .. }) = &mut block.exit {
            function(callee);
        }
    }
    program.statics.values_mut().flat_map(|object| object.contents.atoms_mut()).for_each(atom);
    program.main.iter_mut().for_each(function);
    program.forget_constants();
}
