//! Which closures and continuations can reach each place of a program: Shivers's 0CFA.
//!
//! All objects of one layout are treated as one. A place that too many functions reach is given up: those functions
//! escape, which means that anything may call them.

use super::census::Census;
use crate::ir::{
    Atom, Block, Call, Callee, Cont, Contents, Field, Func, Layout, Op, Partial, Program, Static, Stmt, Var,
};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::num::NonZeroU32;

const MOST_TARGETS: usize = 8;

type Place = usize;

/// What reaches this place escapes.
const SINK: Place = 0;

/// A place for each value that might be a closure or a continuation.
type Places = SmallVec<[Option<Place>; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Closure(Partial),
    /// That of a `Capture`, as an index of `Analysis::calls`.
    Continuation(usize),
}

#[derive(Clone, Default)]
struct Node {
    targets: SmallVec<[Target; 2]>,
    given_up: bool,
    flows_to: Vec<Place>,
    /// The calls of what this place holds, as indices of `Analysis::calls`.
    called_at: Vec<usize>,
}

/// A call through a closure. To resume a continuation is to call it with the results of the closure that runs there.
#[derive(Clone)]
struct UnknownCall {
    args: Places,
    results: Places,
}

pub struct Analysis<'a> {
    program: &'a Program,
    nodes: Vec<Node>,
    /// Where a function's variables start in `places`. Its results follow.
    first_var: SecondaryMap<Func, usize>,
    places: Vec<Option<NonZeroU32>>,
    fields: FxHashMap<Field, Place>,
    statics: FxHashMap<Static, Place>,
    calls: Vec<UnknownCall>,
    escaped: FxHashSet<Target>,
    /// A target has reached a place or, if there is none, the place is given up.
    pending: Vec<(Place, Option<Target>)>,
}

impl<'a> Analysis<'a> {
    pub fn of(program: &'a Program, census: &Census) -> Self {
        let (mut first_var, mut places, mut last) = (SecondaryMap::new(), Vec::new(), SINK);
        for &id in &census.order {
            first_var[id] = places.len();
            for ty in program.functions[id].vars.values().chain(&program.functions[id].results) {
                last += usize::from(ty.may_be_called());
                places.push(NonZeroU32::new(last as u32).filter(|_| ty.may_be_called()));
            }
        }
        let mut this = Analysis {
            program,
            nodes: vec![Node::default(); last + 1],
            first_var,
            places,
            fields: FxHashMap::default(),
            statics: FxHashMap::default(),
            calls: Vec::new(),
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

    /// The function's calls through closures that only one kind of closure reaches.
    pub fn single_targets(&self, id: Func) -> Vec<(Block, Partial)> {
        let target = |call: &Call| {
            let Callee::Closure { closure: Atom::Var(closure), .. } = call.callee else { return None };
            match &self.nodes[self.var(id, closure)?] {
                Node { targets, given_up: false, .. } if let [Target::Closure(only)] = targets[..] => Some(only),
                _ => None,
            }
        };
        let blocks = self.program.functions[id].blocks.iter();
        blocks.filter_map(|(site, block)| Some((site, target(block.exit.as_call()?)?))).collect()
    }

    fn new_place(&mut self) -> Place {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn field(&mut self, field: Field) -> Option<Place> {
        if !self.program.field_type(field).may_be_called() {
            return None;
        }
        let place = self.fields.get(&field).copied().unwrap_or_else(|| self.new_place());
        self.fields.insert(field, place);
        Some(place)
    }

    fn constant(&mut self, atom: Atom) -> Option<Place> {
        let Atom::Static(id) = atom else { return None };
        let Contents::Closure(signature, function, ref held) = self.program.statics[id].contents else { return None };
        let place = self.statics.get(&id).copied().unwrap_or_else(|| {
            let place = self.new_place();
            self.pending.push((place, Some(Target::Closure(Partial { signature, function, held: held.len() as u32 }))));
            place
        });
        self.statics.insert(id, place);
        Some(place)
    }

    fn var(&self, id: Func, var: Var) -> Option<Place> {
        self.place(self.first_var[id] + var.index())
    }

    fn place(&self, at: usize) -> Option<Place> {
        self.places[at].map(|place| place.get() as Place)
    }

    fn atom(&mut self, id: Func, atom: Atom) -> Option<Place> {
        if let Atom::Var(var) = atom { self.var(id, var) } else { self.constant(atom) }
    }

    fn atoms(&mut self, id: Func, atoms: &[Atom]) -> Places {
        atoms.iter().map(|&atom| self.atom(id, atom)).collect()
    }

    /// The places of what a continuation takes. An exception and its site are no closures.
    fn takes(&self, id: Func, cont: Cont) -> Places {
        let function = &self.program.functions[id];
        let first_result = self.first_var[id] + function.vars.len();
        match cont {
            Cont::Block(block) => function.blocks[block].params.iter().map(|&param| self.var(id, param)).collect(),
            Cont::Return => (first_result..first_result + function.results.len()).map(|at| self.place(at)).collect(),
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

    /// The values are the fields of one record, or of each element of a sequence in turn.
    fn fill(&mut self, layout: Layout, values: &[Option<Place>]) {
        let count = self.program.types.layouts[layout].fields.len();
        for (at, &value) in values.iter().enumerate().filter(|(_, value)| value.is_some()) {
            let field = self.field(layout.field((at % count) as u32));
            self.flow(&[value], &[field]);
        }
    }

    fn constrain_static(&mut self, id: Static) {
        let contents = &self.program.statics[id].contents;
        let values: Places = contents.atoms().iter().map(|&atom| self.constant(atom)).collect();
        match *contents {
            Contents::Record(layout, _) | Contents::Sequence(layout, _) => self.fill(layout, &values),
            Contents::Closure(_, function, _) => self.flow(&values, &self.params(function)),
            Contents::Bytes(_) | Contents::Imported(_) => {}
        }
    }

    fn constrain_function(&mut self, id: Func) {
        for block in self.program.functions[id].blocks.values() {
            block.body.iter().for_each(|stmt| self.constrain_stmt(id, stmt));
            for jump in block.exit.jumps() {
                let args = self.atoms(id, &jump.args);
                self.flow(&args, &self.takes(id, jump.to));
            }
            block.exit.as_call().inspect(|call| self.constrain_call(id, call));
        }
    }

    fn constrain_stmt(&mut self, id: Func, stmt: &Stmt) {
        let result = stmt.result.and_then(|result| self.var(id, result));
        match stmt.op {
            Op::Unary { .. } | Op::Binary { .. } => {}
            Op::Alloc { layout, ref fields } => {
                let values = self.atoms(id, fields);
                self.fill(layout, &values);
            }
            Op::Load { field, .. } | Op::LoadElement { field, .. } => {
                let field = self.field(field);
                self.flow(&[field], &[result]);
            }
            Op::Store { field, value, .. } | Op::StoreElement { field, value, .. } => {
                let (value, field) = (self.atom(id, value), self.field(field));
                self.flow(&[value], &[field]);
            }
            Op::Closure { signature, function, ref held } => {
                let (partial, held) = (Partial { signature, function, held: held.len() as u32 }, self.atoms(id, held));
                self.flow(&held, &self.params(function));
                self.pending.extend(result.map(|place| (place, Some(Target::Closure(partial)))));
            }
            Op::Thunk { function, ref held, .. } => {
                let held = self.atoms(id, held);
                self.flow(&held, &self.params(function));
                self.unknown(&self.takes(function, Cont::Return), &[]);
            }
            _ => {
                let operands = self.atoms(id, &stmt.op.operands());
                self.unknown(&operands, &[result]);
            }
        }
    }

    fn constrain_call(&mut self, id: Func, call: &Call) {
        let operands = self.atoms(id, &call.callee.operands());
        let results = call.returns.map(|cont| self.takes(id, cont)).unwrap_or_default();
        match (&call.callee, &operands[..]) {
            (&Callee::Direct { function, .. }, args) => self.connect(function, 0, args, &results),
            (Callee::Closure { .. }, &[Some(closure), ref args @ ..]) => self.call(closure, args.into(), results),
            (Callee::Capture { .. }, &[Some(body)]) => {
                let continuation = self.new_place();
                self.pending.push((continuation, Some(Target::Continuation(self.calls.len()))));
                self.call(body, smallvec![Some(continuation)], results);
            }
            (&Callee::Resume { signature, .. }, &[Some(continuation), Some(body)]) => {
                let awaited = &self.program.types.signatures[signature].results;
                let awaited: Places = awaited.iter().map(|&ty| ty.may_be_called().then(|| self.new_place())).collect();
                self.call(body, Places::new(), awaited.clone());
                self.call(continuation, awaited, Places::new());
            }
            _ => self.unknown(&operands, &results),
        }
    }

    fn call(&mut self, callee: Place, args: Places, results: Places) {
        self.nodes[callee].called_at.push(self.calls.len());
        self.calls.push(UnknownCall { args, results });
    }

    fn connect(&mut self, callee: Func, held: u32, args: &[Option<Place>], results: &[Option<Place>]) {
        self.flow(args, &self.params(callee)[held as usize..]);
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
            let UnknownCall { args, results } = self.calls[call].clone();
            match target {
                Some(Target::Closure(partial)) => self.connect(partial.function, partial.held, &args, &results),
                Some(Target::Continuation(capture)) => self.flow(&args, &self.calls[capture].results.clone()),
                None => self.unknown(&args, &results),
            }
        }
    }

    fn escape(&mut self, target: Target) {
        match target {
            _ if !self.escaped.insert(target) => {}
            Target::Closure(Partial { function, held, .. }) => {
                self.unknown(&self.takes(function, Cont::Return), &self.params(function)[held as usize..]);
            }
            Target::Continuation(capture) => self.unknown(&[], &self.calls[capture].results.clone()),
        }
    }
}
