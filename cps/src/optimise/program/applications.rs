//! The places where a known function is given arguments: direct calls, closures and thunks. Since a closure holds its
//! function's first arguments, a pass that changes parameters treats all three alike.

use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Atoms, Block, Call, Callee, Contents, Exit, Func, Function, Op, Stmt};
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

/// A parameter, as its function and position.
pub type Parameter = (Func, usize);

pub fn for_each_application<'a>(function: &'a Function, mut visit: impl FnMut(Func, &'a [Atom])) {
    for block in function.blocks.values() {
        let partial = block.body.iter().filter_map(|stmt| stmt.op.partial_call());
        partial.chain(block.exit.as_call().and_then(Call::as_direct)).for_each(|(callee, args)| visit(callee, args));
    }
}

/// Lets `change` replace the function and the arguments of each application, in the same order. Says whether it did.
pub fn rewrite_applications(
    function: &mut Function,
    mut change: impl FnMut(Func, &[Atom]) -> Option<(Func, Atoms)>,
) -> bool {
    let mut changed = false;
    let mut rewrite = |callee: &mut Func, args: &mut Atoms| {
        if let Some(new) = change(*callee, args) {
            (*callee, *args) = new;
            changed = true;
        }
    };
    for block in function.blocks.values_mut() {
        for stmt in &mut block.body {
            if let Op::Closure { function, held, .. } | Op::Thunk { function, held, .. } = &mut stmt.op {
                rewrite(function, held);
            }
        }
        if let Exit::Call(Call { callee: Callee::Direct { function, args }, .. }) = &mut block.exit {
            rewrite(function, args);
        }
    }
    changed
}

/// Likewise for the static closures.
pub fn rewrite_static_closures(
    optimiser: &mut Optimiser,
    census: &Census,
    mut change: impl FnMut(&mut Optimiser, Func, &[Atom]) -> Option<(Func, Atoms)>,
) {
    for &id in &census.statics {
        let Contents::Closure(signature, function, ref held) = optimiser.program.statics[id].contents else { continue };
        if let Some((function, held)) = change(optimiser, function, &held.clone()) {
            optimiser.program.rewrite_static(id, Contents::Closure(signature, function, held.into_vec()));
        }
    }
}

/// Removes a parameter, whose value is now this constant.
pub fn fix_parameter(function: &mut Function, position: usize, value: Atom) {
    let entry = &mut function.blocks[Block::ENTRY];
    entry.body.insert(0, Stmt::defining(entry.params.remove(position), Op::Copy { value }));
}

/// The position of the atom among the function's parameters. In a tidy function those are the first variables.
pub fn position_of(function: &Function, atom: Atom) -> Option<usize> {
    let position = atom.as_var()?.index();
    let param = *function.params().get(position)?;
    assert_eq!(Atom::Var(param), atom, "the function is tidy");
    Some(position)
}

/// For each parameter, those that are passed to it unchanged.
#[derive(Default)]
pub struct Passing(FxHashMap<Parameter, Vec<Parameter>>);

impl Passing {
    pub fn add(&mut self, from: Parameter, to: Parameter) {
        self.0.entry(to).or_default().push(from);
    }

    /// The parameters from which one of these can be reached.
    pub fn sources_of(&self, mut pending: Vec<Parameter>) -> FxHashSet<Parameter> {
        let mut reached = FxHashSet::default();
        while let Some(parameter) = pending.pop() {
            if reached.insert(parameter) {
                pending.extend(self.0.get(&parameter).into_iter().flatten());
            }
        }
        reached
    }
}
