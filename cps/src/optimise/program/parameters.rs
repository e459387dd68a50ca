//! Removes the parameters that a function does not use, and those that always get the same constant (Appel,
//! "Compiling with Continuations", section 6.1). What a closure or a thunk holds is its function's first parameters, so
//! they shrink too.
//!
//! ```text
//! function f:  k0(x: int, step: int, unused: int)    =>    function f:  k0(x: int)      ; `step` is 1 inside
//! call f(a, 1, b)    call f(c, 1, d)                       call f(a)    call f(c)
//! ```

use super::applications::{
    Parameter, Passing, fix_parameter, for_each_application, position_of, rewrite_applications, rewrite_static_closures,
};
use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Contents, Func};
use crate::optimise::rewrite::Rewrite;
use rustc_hash::FxHashMap;

struct Removal {
    position: usize,
    /// What stands for the parameter.
    value: Atom,
    rewrite: Rewrite,
}

pub fn trim(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let removals = removable(optimiser, &census);
    if removals.is_empty() {
        return;
    }
    let without_removed = |callee: Func, args: &[Atom]| {
        let removed = removals.get(&callee)?;
        let kept = args.iter().enumerate().filter(|(at, _)| removed.iter().all(|removal| removal.position != *at));
        Some((callee, kept.map(|(_, &arg)| arg).collect()))
    };
    rewrite_static_closures(optimiser, &census, |_, function, held| without_removed(function, held));
    // Every function gets its new parameters before any is simplified, since that looks at others.
    let is_affected = optimiser.survey(&census.order, |id, function| {
        let mut found = removals.contains_key(&id);
        for_each_application(function, |callee, _| found |= removals.contains_key(&callee));
        found.then_some(id)
    });
    let changed: Vec<Func> = is_affected.into_iter().flatten().collect();
    for &id in &changed {
        for removal in removals.get(&id).into_iter().flatten().rev() {
            fix_parameter(&mut optimiser.program.functions[id], removal.position, removal.value);
            optimiser.fired(removal.rewrite, 1);
        }
        rewrite_applications(&mut optimiser.program.functions[id], without_removed);
    }
    let taken = optimiser.take_all(changed);
    optimiser.put_all(taken);
}

/// What each parameter is always given, or `None` if that is no one constant.
#[derive(Default)]
struct Constants(FxHashMap<Parameter, Option<Atom>>);

impl Constants {
    fn give(&mut self, parameter: Parameter, arg: Atom) {
        self.0.entry(parameter).or_insert(arg.is_constant().then_some(arg)).take_if(|seen| *seen != arg);
    }
}

/// For each function, the parameters that can go, by rising position.
fn removable(optimiser: &Optimiser, census: &Census) -> FxHashMap<Func, Vec<Removal>> {
    let program = &*optimiser.program;
    // Those that a closure does not hold are fixed by its signature.
    let changeable =
        |(id, at): Parameter| !program.functions[id].is_imported() && census.uses[id].held.is_none_or(|held| at < held);
    let (mut passing, mut constants, mut used) = (Passing::default(), Constants::default(), Vec::new());
    for &id in &census.statics {
        if let Contents::Closure(_, function, held) = &program.statics[id].contents {
            held.iter().enumerate().for_each(|(at, &arg)| constants.give((*function, at), arg));
        }
    }
    let found = optimiser.survey(&census.order, |id, function| {
        let (mut other_uses, mut given) = (function.use_counts(), Vec::new());
        for_each_application(function, |callee, args| {
            for (at, &arg) in args.iter().enumerate().filter(|&(at, _)| changeable((callee, at))) {
                let own = position_of(function, arg);
                own.inspect(|&own| other_uses[own] -= 1);
                given.push(((callee, at), arg, own));
            }
        });
        (id, given, Vec::from_iter((0..function.params().len()).filter(|&at| other_uses[at] > 0)))
    });
    for (id, given, used_here) in found {
        for (parameter, arg, own) in given {
            own.inspect(|&own| passing.add((id, own), parameter));
            if own.map(|own| (id, own)) != Some(parameter) {
                constants.give(parameter, arg);
            }
        }
        used.extend(used_here.into_iter().map(|at| (id, at)));
    }
    let needed = passing.sources_of(used);
    let mut removals: FxHashMap<Func, Vec<Removal>> = FxHashMap::default();
    for &id in &census.order {
        let params = program.functions[id].param_types().into_iter().enumerate();
        for (position, ty) in params.filter(|&(at, _)| changeable((id, at))) {
            let (value, rewrite) = match constants.0.get(&(id, position)) {
                _ if !needed.contains(&(id, position)) => (Atom::blank(ty), Rewrite::DeadParameter),
                Some(&Some(constant)) => (constant, Rewrite::ConstantParameter),
                _ => continue,
            };
            removals.entry(id).or_default().push(Removal { position, value, rewrite });
        }
    }
    removals
}
