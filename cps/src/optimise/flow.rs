//! Control-flow analysis (Shivers's 0CFA): a call through a closure becomes direct if only one function can reach it.
//!
//! All objects of one layout are treated as one. A place that too many functions reach is given up: those functions
//! escape, which means that anything may call them.
//!
//! The calls that this makes depend on what closures hold, so no later pass may change that.

use super::*;

const MOST_TARGETS: usize = 8;

type Place = usize;
/// A function, and how many arguments its closure holds.
type Code = (Func, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Closure(Code),
    /// That of a `Capture`, as an index of `Analysis::calls`.
    Continuation(usize),
}

/// What reaches this place escapes.
const SINK: Place = 0;

#[derive(Clone, Default)]
struct Node {
    targets: SmallVec<[Target; 2]>,
    given_up: bool,
    flows_to: Vec<Place>,
    /// The calls of what this place holds, as indices of `Analysis::calls`.
    called_at: Vec<usize>,
}

/// A place for each value that might be a closure.
type Places = SmallVec<[Option<Place>; 4]>;

struct Analysis<'a> {
    program: &'a Program,
    nodes: Vec<Node>,
    /// Where the places of a function's variables start. Those of its results follow.
    first_var: SecondaryMap<Func, Place>,
    fields: FxHashMap<(Layout, u32), Place>,
    statics: FxHashMap<Static, Place>,
    /// The arguments and results of each call through a closure. To resume a continuation is to call it with the
    /// results of the closure that runs there.
    calls: Vec<(Places, Places)>,
    most_results: usize,
    escaped: FxHashSet<Target>,
    /// A target has reached a place or, if there is none, the place is given up.
    pending: Vec<(Place, Option<Target>)>,
}

pub fn make_calls_direct(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let calls_closure = |&id: &Func| optimiser.program.functions[id].calls().any(|call| call.callee == Callee::Closure);
    if optimiser.program.world == World::Open || !census.order.iter().any(calls_closure) {
        return;
    }
    let analysis = Analysis::of(optimiser.program, &census);
    let sites: Vec<(Func, Vec<(Block, Code)>)> =
        census.order.iter().map(|&id| (id, analysis.single_targets(id))).collect();
    for (id, sites) in sites.into_iter().filter(|(_, sites)| !sites.is_empty()) {
        let mut code = Builder { function: optimiser.take(id), current: Block::ENTRY };
        for (site, (function, count)) in sites {
            let Exit::Call(call) = std::mem::take(&mut code.function.blocks[site].exit) else { continue };
            code.enter(site);
            let held = (0..count as u32).zip(optimiser.program.functions[function].param_types());
            let load =
                |(index, ty)| code.op(Op::Captured { function, count: count as u32, index }, &call.args[..1], ty);
            let args = held.map(load).chain(call.args[1..].iter().copied()).collect();
            code.call(Callee::Direct(function), args, call.returns, call.raises);
        }
        optimiser.put(id, code.function);
    }
}

impl<'a> Analysis<'a> {
    fn of(program: &'a Program, census: &Census) -> Self {
        let (mut first_var, mut places) = (SecondaryMap::new(), SINK + 1);
        for &id in &census.order {
            first_var[id] = places;
            places += program.functions[id].vars.len() + program.functions[id].results.len();
        }
        let mut this = Analysis {
            program,
            nodes: vec![Node::default(); places],
            first_var,
            fields: FxHashMap::default(),
            statics: FxHashMap::default(),
            calls: Vec::new(),
            most_results: census.order.iter().map(|&id| program.functions[id].results.len()).max().unwrap_or(0),
            escaped: FxHashSet::default(),
            pending: vec![(SINK, None)],
        };
        census.statics.iter().for_each(|&id| this.constrain_static(id));
        census.order.iter().for_each(|&id| this.constrain_function(id));
        while let Some((place, target)) = this.pending.pop() {
            this.propagate(place, target);
        }
        this
    }

    fn single_targets(&self, id: Func) -> Vec<(Block, Code)> {
        let function = &self.program.functions[id];
        let target = |call: &Call| {
            let node = &self.nodes[self.first_var[id] + call.args[0].as_var()?.index()];
            let (&[Target::Closure((callee, held))], false) = (&node.targets[..], node.given_up) else { return None };
            let callee_function = &self.program.functions[callee];
            // The types can differ in code that never runs.
            let fits = callee_function.param_types()[held..] == function.types_of(&call.args[1..])[..]
                && call.returns.is_none_or(|returns| function.takes(returns) == callee_function.results);
            fits.then_some((callee, held))
        };
        let calls = function.blocks.iter().filter_map(|(site, block)| Some((site, block.exit.as_call()?)));
        calls
            .filter(|(_, call)| call.callee == Callee::Closure)
            .filter_map(|(site, call)| Some((site, target(call)?)))
            .collect()
    }

    fn new_place(&mut self) -> Place {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn field(&mut self, layout: Layout, field: u32) -> Option<Place> {
        if self.program.layouts[layout].fields[field as usize] != Ty::Ptr {
            return None;
        }
        let place = self.fields.get(&(layout, field)).copied().unwrap_or_else(|| self.new_place());
        self.fields.insert((layout, field), place);
        Some(place)
    }

    fn constant(&mut self, atom: Atom) -> Option<Place> {
        let Atom::Static(id) = atom else { return None };
        let Contents::Closure(function, held) = &self.program.statics[id].contents else { return None };
        let place = self.statics.get(&id).copied().unwrap_or_else(|| {
            let place = self.new_place();
            self.pending.push((place, Some(Target::Closure((*function, held.len())))));
            place
        });
        self.statics.insert(id, place);
        Some(place)
    }

    fn var(&self, id: Func, var: Var) -> Option<Place> {
        (self.program.functions[id].vars[var] == Ty::Ptr).then(|| self.first_var[id] + var.index())
    }

    fn atoms(&mut self, id: Func, atoms: &[Atom]) -> Places {
        atoms
            .iter()
            .map(|&atom| if let Atom::Var(var) = atom { self.var(id, var) } else { self.constant(atom) })
            .collect()
    }

    /// The places of what a continuation takes. An exception and its site are no closures.
    fn takes(&self, id: Func, cont: Cont) -> Places {
        let function = &self.program.functions[id];
        match cont {
            Cont::Block(block) => function.blocks[block].params.iter().map(|&param| self.var(id, param)).collect(),
            Cont::Return => {
                (0..function.results.len()).map(|at| Some(self.first_var[id] + function.vars.len() + at)).collect()
            }
            Cont::Raise => Places::new(),
        }
    }

    fn params(&self, id: Func) -> Places {
        self.takes(id, Cont::Block(Block::ENTRY))
    }

    fn flow(&mut self, from: &[Option<Place>], to: &[Option<Place>]) {
        for (from, to) in from.iter().zip(to).filter_map(|(from, to)| from.zip(*to)) {
            let node = &mut self.nodes[from];
            node.flows_to.push(to);
            self.pending.extend(node.targets.iter().map(|&target| (to, Some(target))));
            self.pending.extend(node.given_up.then_some((to, None)));
        }
    }

    /// Code that the analysis cannot see takes the first values and gives the second.
    fn unknown(&mut self, taken: &[Option<Place>], given: &[Option<Place>]) {
        taken.iter().for_each(|&place| self.flow(&[place], &[Some(SINK)]));
        self.pending.extend(given.iter().flatten().map(|&place| (place, None)));
    }

    fn fill(&mut self, layout: Layout, values: &[Option<Place>]) {
        let count = self.program.layouts[layout].fields.len();
        for (at, &value) in values.iter().enumerate().filter(|(_, value)| value.is_some()) {
            let field = self.field(layout, (at % count) as u32);
            self.flow(&[value], &[field]);
        }
    }

    fn constrain_static(&mut self, id: Static) {
        let contents = &self.program.statics[id].contents;
        let values: Places = contents.atoms().iter().map(|&atom| self.constant(atom)).collect();
        match *contents {
            Contents::Record(layout, _) | Contents::Sequence(layout, _) => self.fill(layout, &values),
            Contents::Closure(function, _) => self.flow(&values, &self.params(function)),
            Contents::Bytes(_) | Contents::Imported => {}
        }
    }

    fn constrain_function(&mut self, id: Func) {
        for block in self.program.functions[id].blocks.values() {
            block.body.iter().for_each(|stmt| self.constrain_stmt(id, stmt));
            for jump in block.exit.jumps() {
                let args = self.atoms(id, &jump.args);
                self.flow(&args, &self.takes(id, jump.to));
            }
            let Some(call) = block.exit.as_call() else { continue };
            let (args, results) =
                (self.atoms(id, &call.args), call.returns.map(|cont| self.takes(id, cont)).unwrap_or_default());
            match (call.callee, &args[..]) {
                (Callee::Direct(callee), _) => self.connect(callee, 0, &args, &results),
                (Callee::Closure, &[Some(closure), ..]) => self.call(closure, args[1..].into(), results),
                (Callee::Capture, &[Some(closure)]) => {
                    let continuation = self.new_place();
                    self.pending.push((continuation, Some(Target::Continuation(self.calls.len()))));
                    self.call(closure, smallvec![Some(continuation)], results);
                }
                (Callee::Resume, &[Some(continuation), Some(closure)]) => {
                    let results: Places = (0..self.most_results).map(|_| Some(self.new_place())).collect();
                    self.call(closure, Places::new(), results.clone());
                    self.call(continuation, results, Places::new());
                }
                _ => self.unknown(&args, &results),
            }
        }
    }

    fn constrain_stmt(&mut self, id: Func, stmt: &Stmt) {
        let (args, result) = (self.atoms(id, &stmt.args), stmt.result.and_then(|result| self.var(id, result)));
        match stmt.op {
            Op::Alloc(layout) => self.fill(layout, &args),
            Op::Load(layout, field) | Op::LoadElement(layout, field) => {
                let field = self.field(layout, field);
                self.flow(&[field], &[result]);
            }
            Op::Store(layout, field) | Op::StoreElement(layout, field) => {
                let field = self.field(layout, field);
                self.flow(&args[args.len() - 1..], &[field]);
            }
            Op::Closure(function) => {
                self.flow(&args, &self.params(function));
                self.pending.extend(result.map(|place| (place, Some(Target::Closure((function, args.len()))))));
            }
            Op::Thunk(function) => {
                self.flow(&args[1..], &self.params(function));
                self.unknown(&self.takes(function, Cont::Return), &[]);
            }
            _ => self.unknown(&args, &[result]),
        }
    }

    fn call(&mut self, callee: Place, args: Places, results: Places) {
        self.nodes[callee].called_at.push(self.calls.len());
        self.calls.push((args, results));
    }

    fn connect(&mut self, callee: Func, held: usize, args: &[Option<Place>], results: &[Option<Place>]) {
        self.flow(args, &self.params(callee)[held..]);
        self.flow(&self.takes(callee, Cont::Return), results);
    }

    fn propagate(&mut self, place: Place, target: Option<Target>) {
        let node = &mut self.nodes[place];
        match target {
            Some(target) if node.given_up => return self.escape(target),
            Some(target) if node.targets.contains(&target) => return,
            Some(target) if node.targets.len() == MOST_TARGETS => {
                return self.pending.extend([(place, Some(target)), (place, None)]);
            }
            Some(target) => node.targets.push(target),
            None if node.given_up => return,
            None => {
                node.given_up = true;
                self.pending.extend(node.targets.drain(..).map(|target| (place, Some(target))));
            }
        }
        self.pending.extend(node.flows_to.iter().map(|&next| (next, target)));
        for call in node.called_at.clone() {
            let (args, results) = self.calls[call].clone();
            match target {
                Some(Target::Closure((callee, held))) => self.connect(callee, held, &args, &results),
                Some(Target::Continuation(capture)) => self.flow(&args, &self.calls[capture].1.clone()),
                None => self.unknown(&args, &results),
            }
        }
    }

    fn escape(&mut self, target: Target) {
        match target {
            _ if !self.escaped.insert(target) => {}
            Target::Closure((callee, held)) => {
                self.unknown(&self.takes(callee, Cont::Return), &self.params(callee)[held..]);
            }
            Target::Continuation(capture) => self.unknown(&[], &self.calls[capture].1.clone()),
        }
    }
}
