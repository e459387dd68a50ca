//! Specialises higher-order functions (after Peyton Jones, "Call-pattern Specialisation for Haskell Programs").
//!
//! Where a function that will call its argument is given a known closure, a copy takes what the closure holds in its
//! place, and so calls the code directly. A closure or thunk that holds a known closure is treated likewise.

use super::parameters::*;
use super::*;

const MOST_COPIED: usize = 400;
const MOST_GENERATIONS: u8 = 5;
const MOST_HELD: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Argument {
    Static(Atom),
    Closure(Shape),
}

/// A function, with what is known at some positions.
type Pattern = (Func, Vec<(usize, Argument)>);

struct Specialiser {
    called: FxHashSet<Parameter>,
    copies: FxHashMap<Pattern, Func>,
    originals: FxHashMap<Func, Func>,
    pending: Vec<Func>,
}

pub fn specialise(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let called = called_parameters(optimiser.program, &census);
    let mut this = Specialiser {
        called,
        copies: FxHashMap::default(),
        originals: FxHashMap::default(),
        pending: census.order.clone(),
    };
    let empty = Function::new("".into(), &[], Tys::new());
    optimiser.rewrite_static_closures(&census, |optimiser, callee, held| {
        let definitions = Definitions::none(&empty);
        let pattern = this.pattern(optimiser.program, &empty, &definitions, callee, held);
        this.application(optimiser, None, &definitions, pattern, held)
    });
    let mut next = 0;
    while let Some(&id) = this.pending.get(next) {
        next += 1;
        this.function(optimiser, id);
    }
}

/// The parameters that are called, perhaps after a `Force`, or passed to one that is.
fn called_parameters(program: &Program, census: &Census) -> FxHashSet<Parameter> {
    let mut passed_to: FxHashMap<Parameter, Vec<Parameter>> = FxHashMap::default();
    let mut called = Vec::new();
    for &id in &census.order {
        let function = &program.functions[id];
        let forces = function.calls().filter(|call| call.callee == Callee::Force);
        let value_of =
            |call: &Call| Some((Atom::Var(function.blocks[call.returns?.as_block()?].params[0]), call.args[0]));
        let readied = function
            .stmts()
            .filter(|stmt| stmt.op == Op::Ready)
            .filter_map(|stmt| Some((Atom::Var(stmt.result?), stmt.args[0])));
        let sources: FxHashMap<Atom, Atom> = forces.filter_map(value_of).chain(readied).collect();
        let parameter = |mut atom: Atom| {
            while let Some(&source) = sources.get(&atom) {
                atom = source;
            }
            position_of(function, atom).map(|at| (id, at))
        };
        called.extend(
            function.calls().filter(|call| call.callee == Callee::Closure).filter_map(|call| parameter(call.args[0])),
        );
        for_each_application(function, |callee, args| {
            for (at, &arg) in args.iter().enumerate() {
                parameter(arg).inspect(|&own| passed_to.entry((callee, at)).or_default().push(own));
            }
        });
    }
    flow_backwards(called, &passed_to)
}

impl Specialiser {
    fn function(&mut self, optimiser: &mut Optimiser, id: Func) {
        let host = &optimiser.program.functions[id];
        let mut promising = false;
        for_each_application(host, |callee, args| {
            promising |= (0..args.len()).any(|at| self.called.contains(&(callee, at)))
        });
        if !promising {
            return;
        }
        let definitions = Definitions::of(host);
        let mut patterns = Vec::new();
        for_each_application(host, |callee, args| {
            patterns.push(self.pattern(optimiser.program, host, &definitions, callee, args))
        });
        if patterns.iter().all(|(_, known)| known.is_empty()) {
            return;
        }
        let (mut host, mut patterns) = (host.clone(), patterns.into_iter());
        if rewrite_applications(&mut host, |_, args| {
            self.application(optimiser, Some(id), &definitions, patterns.next()?, args)
        }) {
            optimiser.take(id);
            optimiser.put(id, host);
        }
    }

    fn pattern(
        &self,
        program: &Program,
        host: &Function,
        definitions: &Definitions,
        callee: Func,
        args: &[Atom],
    ) -> Pattern {
        let known = |(at, &arg): (usize, &Atom)| {
            let shape = self.called.contains(&(callee, at)).then(|| definitions.shape(program, host, arg))??;
            let argument = match shape.op {
                Op::Closure(_) if arg.is_constant() => Argument::Static(arg),
                Op::Closure(_) if shape.fields.len() <= MOST_HELD => Argument::Closure(shape),
                _ => return None,
            };
            Some((at, argument))
        };
        (callee, args.iter().enumerate().filter_map(known).collect())
    }

    /// The copy for the pattern, and the arguments for it.
    fn application(
        &mut self,
        optimiser: &mut Optimiser,
        host: Option<Func>,
        definitions: &Definitions,
        pattern: Pattern,
        args: &[Atom],
    ) -> Option<(Func, Atoms)> {
        if pattern.1.is_empty() {
            return None;
        }
        let mut args = Atoms::from_slice(args);
        for (at, argument) in pattern.1.iter().rev() {
            let closure = args.remove(*at);
            if let Argument::Closure(_) = argument {
                args.insert_from_slice(*at, definitions.get(closure)?.1);
            }
        }
        let copy = self.copies.get(&pattern).copied().or_else(|| self.copy(optimiser, host, pattern))?;
        Some((copy, args))
    }

    fn copy(&mut self, optimiser: &mut Optimiser, host: Option<Func>, pattern: Pattern) -> Option<Func> {
        let (original, known) = (pattern.0, &pattern.1);
        let size = optimiser.summaries[original].size;
        let generation = host.into_iter().chain([original]).map(|id| optimiser.generations[id]).max()? + 1;
        // A function that passes itself ever new closures would only be unrolled.
        let recurs = host.is_some_and(|host| host == original || self.originals.get(&host) == Some(&original));
        if recurs || size > MOST_COPIED || generation > MOST_GENERATIONS || !optimiser.is_movable(original) {
            return None;
        }
        optimiser.budget = optimiser.budget.checked_sub(size + 1)?;
        let mut function = optimiser.program.functions[original].clone();
        for (at, argument) in known.iter().rev() {
            match argument {
                Argument::Closure(shape) => shape.spread_parameter(&mut function, Block::ENTRY, *at),
                Argument::Static(closure) => function.fix_parameter(*at, *closure),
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
