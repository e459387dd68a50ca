//! Removes the parameters that a function does not use, and those that always get the same constant. What a closure
//! or a thunk holds is its function's first parameters, so they shrink too.

use super::*;

/// A parameter, as its function and position.
pub type Parameter = (Func, usize);

/// Shows `visit` the arguments of every direct call, and those that every closure and thunk holds.
pub fn for_each_application<'a>(function: &'a Function, mut visit: impl FnMut(Func, &'a [Atom])) {
    for block in function.blocks.values() {
        for stmt in &block.body {
            stmt.partial_call().inspect(|&(callee, first)| visit(callee, &stmt.args[first..]));
        }
        if let Exit::Call(Call { callee: Callee::Direct(callee), args, .. }) = &block.exit {
            visit(*callee, args);
        }
    }
}

/// Lets `change` replace the function and the arguments of each such application, and says whether it did.
pub fn rewrite_applications(
    function: &mut Function,
    mut change: impl FnMut(Func, &[Atom]) -> Option<(Func, Atoms)>,
) -> bool {
    let mut changed = false;
    let mut rewrite = |callee: &mut Func, args: &mut Atoms, first: usize| {
        if let Some((new_callee, new_args)) = change(*callee, &args[first..]) {
            args.truncate(first);
            args.extend(new_args);
            (*callee, changed) = (new_callee, true);
        }
    };
    for block in function.blocks.values_mut() {
        for stmt in &mut block.body {
            if let (Some((_, first)), Op::Closure(callee) | Op::Thunk(callee)) = (stmt.partial_call(), &mut stmt.op) {
                rewrite(callee, &mut stmt.args, first);
            }
        }
        if let Exit::Call(Call { callee: Callee::Direct(callee), args, .. }) = &mut block.exit {
            rewrite(callee, args, 0);
        }
    }
    changed
}

impl Function {
    /// Removes a parameter, whose value is now this constant.
    pub(super) fn fix_parameter(&mut self, position: usize, value: Atom) {
        let entry = &mut self.blocks[Block::ENTRY];
        entry
            .body
            .insert(0, Stmt { result: Some(entry.params.remove(position)), op: Op::Copy, args: smallvec![value] });
    }
}

impl Optimiser<'_> {
    /// As `rewrite_applications`, for the static closures.
    pub(super) fn rewrite_static_closures(
        &mut self,
        census: &Census,
        mut change: impl FnMut(&mut Self, Func, &[Atom]) -> Option<(Func, Atoms)>,
    ) {
        for &id in &census.statics {
            if let Contents::Closure(function, held) = self.program.statics[id].contents.clone()
                && let Some((function, held)) = change(self, function, &held)
            {
                self.program.rewrite_static(id, Contents::Closure(function, held.to_vec()));
            }
        }
    }
}

/// The parameters from which one of `seeds` can be reached, where `passed_to` lists for each those passed to it.
pub fn flow_backwards(seeds: Vec<Parameter>, passed_to: &FxHashMap<Parameter, Vec<Parameter>>) -> FxHashSet<Parameter> {
    let (mut reached, mut pending) = (FxHashSet::default(), seeds);
    while let Some(parameter) = pending.pop() {
        if reached.insert(parameter) {
            pending.extend(passed_to.get(&parameter).into_iter().flatten());
        }
    }
    reached
}

/// The position of the atom among the function's parameters. In a tidy function those are the first variables.
pub fn position_of(function: &Function, atom: Atom) -> Option<usize> {
    atom.as_var().map(Var::index).filter(|&at| at < function.params().len())
}

pub fn trim(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let removals = removable(optimiser.program, &census);
    if removals.is_empty() {
        return;
    }
    let without_removed = |callee: Func, args: &[Atom]| {
        let removed = removals.get(&callee)?;
        let kept = args.iter().enumerate().filter(|(at, _)| removed.iter().all(|(gone, _)| gone != at));
        Some((callee, kept.map(|(_, &arg)| arg).collect()))
    };
    optimiser.rewrite_static_closures(&census, |_, function, held| without_removed(function, held));
    let mut changed = Vec::new();
    for &id in &census.order {
        let function = &mut optimiser.program.functions[id];
        for &(at, value) in removals.get(&id).into_iter().flatten().rev() {
            function.fix_parameter(at, value);
        }
        if rewrite_applications(function, without_removed) || removals.contains_key(&id) {
            changed.push(id);
        }
    }
    changed.into_iter().for_each(|id| optimiser.resimplify(id));
}

/// For each function, the positions of the parameters that can go, with the constants that replace them.
fn removable(program: &Program, census: &Census) -> FxHashMap<Func, Vec<(usize, Atom)>> {
    let changeable =
        |(id, at): Parameter| !program.functions[id].is_imported() && census.uses[id].held.is_none_or(|held| at < held);
    let mut passed_to: FxHashMap<Parameter, Vec<Parameter>> = FxHashMap::default();
    let mut needed = Vec::new();
    // `None` once two different values have been seen.
    let mut constants: FxHashMap<Parameter, Option<Atom>> = FxHashMap::default();
    let mut given = |parameter: Parameter, arg: Atom| {
        let constant = Some(arg).filter(|arg| arg.is_constant());
        constants.entry(parameter).or_insert(constant).take_if(|seen| *seen != arg);
    };
    for &id in &census.statics {
        if let Contents::Closure(function, held) = &program.statics[id].contents {
            held.iter().enumerate().for_each(|(at, &arg)| given((*function, at), arg));
        }
    }
    for &id in &census.order {
        let function = &program.functions[id];
        let mut other_uses = use_counts(function);
        for_each_application(function, |callee, args| {
            for (at, &arg) in args.iter().enumerate().filter(|&(at, _)| changeable((callee, at))) {
                let own = position_of(function, arg);
                if let Some(own) = own {
                    other_uses[own] -= 1;
                    passed_to.entry((callee, at)).or_default().push((id, own));
                }
                if (callee, Some(at)) != (id, own) {
                    given((callee, at), arg);
                }
            }
        });
        needed.extend((0..function.params().len()).filter(|&at| other_uses[at] > 0).map(|at| (id, at)));
    }
    let needed = flow_backwards(needed, &passed_to);
    let mut removals: FxHashMap<Func, Vec<(usize, Atom)>> = FxHashMap::default();
    for &id in &census.order {
        for (at, ty) in
            program.functions[id].param_types().into_iter().enumerate().filter(|&(at, _)| changeable((id, at)))
        {
            let value = if needed.contains(&(id, at)) {
                constants.get(&(id, at)).copied().flatten()
            } else {
                Some(Atom::zero(ty))
            };
            value.inspect(|&value| removals.entry(id).or_default().push((at, value)));
        }
    }
    removals
}
