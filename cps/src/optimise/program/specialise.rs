//! Specialises higher-order functions (after Peyton Jones, "Call-pattern Specialisation for Haskell Programs").
//!
//! Where a function that will call its argument is given a known closure, a copy takes what the closure holds in its
//! place, and so calls the code directly. A closure or thunk that holds a known closure is treated likewise.
//!
//! ```text
//! c: unary = closure unary add(n)    =>    call map.2(n, xs)    ; in which `apply unary(f, x)` is `call add(n, x)`
//! call map(c, xs)
//! ```

use super::applications::{
    Parameter, Passing, fix_parameter, for_each_application, position_of, rewrite_applications, rewrite_static_closures,
};
use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Atoms, Block, Callee, Func, Function, Op, Partial};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::{Definitions, Shape};
use crate::optimise::view::View;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_COPIED: usize = 400;
const MOST_GENERATIONS: u8 = 5;
const MOST_HELD: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    Static(Atom),
    Closure(Partial),
}

/// A function, with what is known at some positions, in rising order.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pattern {
    function: Func,
    known: Vec<(usize, Argument)>,
}

/// A pattern that an application has, and the arguments that the copy for it takes.
type Match = (Pattern, Atoms);

#[derive(Default)]
struct Specialiser {
    called: FxHashSet<Parameter>,
    copies: FxHashMap<Pattern, Func>,
    originals: FxHashMap<Func, Func>,
    pending: Vec<Func>,
}

pub fn specialise(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let mut this = Specialiser { called: called_parameters(optimiser, &census), ..Specialiser::default() };
    let promising = optimiser.survey(&census.order, |id, host| this.matches(&optimiser.view(), host).map(|_| id));
    this.pending.extend(promising.into_iter().flatten());
    let no_definitions = Definitions::none(&Function::new("", &[], &[]));
    rewrite_static_closures(optimiser, &census, |optimiser, callee, held| {
        let found = this.pattern_of(&optimiser.view(), &no_definitions, callee, held)?;
        this.application(optimiser, None, found)
    });
    let mut next = 0;
    while let Some(&id) = this.pending.get(next) {
        next += 1;
        this.function(optimiser, id);
    }
}

/// The parameters that are called, perhaps after a `Force`, or passed to one that is.
fn called_parameters(optimiser: &Optimiser, census: &Census) -> FxHashSet<Parameter> {
    let found = optimiser.survey(&census.order, |id, function| {
        let (mut passed, mut called) = (Vec::new(), Vec::new());
        let sources = lazy_sources(function);
        let parameter = |atom: Atom| {
            let first = std::iter::successors(Some(atom), |atom| sources.get(atom).copied()).last()?;
            Some((id, position_of(function, first)?))
        };
        for call in function.calls() {
            if let Callee::Closure { closure, .. } = call.callee {
                called.extend(parameter(closure));
            }
        }
        for_each_application(function, |callee, args| {
            for (at, &arg) in args.iter().enumerate() {
                let may_be_closure = arg.as_var().is_some_and(|var| function.vars[var].may_be_called());
                passed.extend(parameter(arg).filter(|_| may_be_closure).map(|own| (own, (callee, at))));
            }
        });
        (passed, called)
    });
    let mut passing = Passing::default();
    found.iter().flat_map(|(passed, _)| passed).for_each(|&(from, to)| passing.add(from, to));
    passing.sources_of(found.into_iter().flat_map(|(_, called)| called).collect())
}

/// The thunk that each forced value comes from, and the value of each ready thunk.
fn lazy_sources(function: &Function) -> FxHashMap<Atom, Atom> {
    let mut sources = FxHashMap::default();
    for call in function.calls() {
        if let (&Callee::Force { thunk, .. }, Some(next)) = (&call.callee, call.returns.and_then(|it| it.as_block())) {
            sources.insert(Atom::Var(function.blocks[next].params[0]), thunk);
        }
    }
    for stmt in function.stmts() {
        if let (&Op::Ready { value, .. }, Some(result)) = (&stmt.op, stmt.result) {
            sources.insert(Atom::Var(result), value);
        }
    }
    sources
}

impl Specialiser {
    /// For each application in turn, unless none has a pattern.
    fn matches(&self, view: &View, host: &Function) -> Option<Vec<Option<Match>>> {
        let mut promising = false;
        for_each_application(host, |callee, args| {
            promising |= (0..args.len()).any(|at| self.called.contains(&(callee, at)))
        });
        let (definitions, mut matches) = (promising.then(|| Definitions::of(host))?, Vec::new());
        for_each_application(host, |callee, args| matches.push(self.pattern_of(view, &definitions, callee, args)));
        matches.iter().any(Option::is_some).then_some(matches)
    }

    fn function(&mut self, optimiser: &mut Optimiser, id: Func) {
        let host = &optimiser.program.functions[id];
        let Some(matches) = self.matches(&optimiser.view(), host) else { return };
        let (mut host, mut matches) = (host.clone(), matches.into_iter());
        if rewrite_applications(&mut host, |_, _| self.application(optimiser, Some(id), matches.next()??)) {
            optimiser.take(id);
            optimiser.put(id, host);
        }
    }

    fn pattern_of(&self, view: &View, definitions: &Definitions, function: Func, args: &[Atom]) -> Option<Match> {
        let (mut known, mut remaining) = (Vec::new(), Atoms::new());
        for (at, &arg) in args.iter().enumerate() {
            let made = self.called.contains(&(function, at)).then(|| definitions.made(view, arg)).flatten();
            match made.map(|made| (made.shape, made.parts)) {
                Some((Shape::Closure(_), _)) if arg.is_constant() => known.push((at, Argument::Static(arg))),
                Some((Shape::Closure(partial), held)) if held.len() <= MOST_HELD => {
                    known.push((at, Argument::Closure(partial)));
                    remaining.extend_from_slice(held);
                }
                _ => remaining.push(arg),
            }
        }
        (!known.is_empty()).then_some((Pattern { function, known }, remaining))
    }

    /// The copy for the pattern, and the arguments for it.
    fn application(
        &mut self,
        optimiser: &mut Optimiser,
        host: Option<Func>,
        (pattern, args): Match,
    ) -> Option<(Func, Atoms)> {
        let copy = self.copies.get(&pattern).copied().or_else(|| self.copy(optimiser, host, pattern))?;
        Some((copy, args))
    }

    fn copy(&mut self, optimiser: &mut Optimiser, host: Option<Func>, pattern: Pattern) -> Option<Func> {
        let original = pattern.function;
        let size = optimiser.summary(original).size;
        let generation = host.into_iter().chain([original]).map(|id| optimiser.generations[id]).max()? + 1;
        // A function that passes itself ever new closures would only be unrolled.
        let recurs = host.is_some_and(|host| host == original || self.originals.get(&host) == Some(&original));
        if recurs || size > MOST_COPIED || generation > MOST_GENERATIONS || !optimiser.is_movable(original) {
            return None;
        }
        optimiser.budget = optimiser.budget.checked_sub(size + 1)?;
        let mut function = optimiser.program.functions[original].clone();
        for &(at, argument) in pattern.known.iter().rev() {
            match argument {
                Argument::Closure(partial) => {
                    Shape::Closure(partial).spread_parameter(optimiser.program, &mut function, Block::ENTRY, at);
                    optimiser.fired(Rewrite::SpecialiseClosure, 1);
                }
                Argument::Static(closure) => {
                    fix_parameter(&mut function, at, closure);
                    optimiser.fired(Rewrite::SpecialiseStatic, 1);
                }
            }
        }
        let copy = optimiser.add(function);
        optimiser.generations[copy] = generation;
        self.originals.insert(copy, original);
        self.copies.insert(pattern, copy);
        self.pending.push(copy);
        Some(copy)
    }
}
