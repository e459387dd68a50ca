//! Strictness analysis that keeps the order of evaluation.
//!
//! That a function needs its argument is not enough to evaluate it early: whatever else the function would have done
//! first might raise another exception, or diverge. So the demand of a term lists only the variables that it forces,
//! in order, before it does anything that can fail or loop.

use super::goal::{Goal, is_step, leading_component};
use crate::check::Tables;
use crate::syntax::Operator;
use crate::tree::{Definition, Form, Kind, Local, Node, Pattern, PatternKind};
use crate::types::{Head, Ty};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Keeps the analysis linear.
const MOST_FORCED: usize = 16;

#[derive(Clone)]
pub struct Demand {
    pub forces: Vec<Local>,
    /// Whether the term then surely finishes, and forces nothing else.
    total: bool,
}

/// A function that `let` defines.
pub struct Signature {
    pub params: Vec<Local>,
    /// Whether it takes a continuation after its parameters, and runs the computation that it stands for.
    pub runs: bool,
    /// Of a call, on parameters and free variables alike.
    pub demand: Demand,
}

#[derive(Default)]
pub struct Strictness {
    pub functions: FxHashMap<Local, Rc<Signature>>,
    /// The definitions that can be evaluated on the spot, each with the variables to force before it.
    pub eager: FxHashMap<Local, Vec<Local>>,
}

/// With `expand`, a function whose result is a computation does nothing until that is run.
pub fn analyse(root: &Node, goal: Goal<()>, tables: &Tables, expand: bool, has_threads: bool) -> Strictness {
    let (found, states) = Default::default();
    let mut analysis = Analysis { tables, expand, has_threads, found, states, forced: Vec::new() };
    // Assuming anything of a recursive call could trade divergence for an exception. The second pass has the first's facts.
    for _ in 0..2 {
        analysis.states.clear();
        analysis.scoped(|this| this.demand(root, goal));
    }
    analysis.found
}

impl Strictness {
    /// The known function that a term applies, perhaps to nothing, with the arguments.
    pub fn call<'n>(&self, node: &'n Node) -> Option<(&'n Node, Rc<Signature>, &'n [Node])> {
        let (head, arguments) = match &node.kind {
            Kind::Apply(head, arguments) => (&**head, &arguments[..]),
            _ => (node, &[][..]),
        };
        let Kind::Var(local, _) = head.kind else { return None };
        Some((head, self.functions.get(&local)?.clone(), arguments))
    }

    /// Whether evaluating the term only builds something.
    pub fn is_value(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::Int(_) | Kind::Lambda(..) => true,
            Kind::Form(Form::Bool(_) | Form::Unit | Form::Pair | Form::Construct(_), _) => true,
            Kind::Form(form, _) => form.is_computation(),
            _ => self.call(node).is_some_and(|(_, signature, arguments)| !signature.is_called(arguments.len(), false)),
        }
    }
}

impl Signature {
    pub fn is_called(&self, arguments: usize, is_run: bool) -> bool {
        arguments >= self.params.len() && (is_run || !self.runs)
    }
}

/// Whether an operator cannot fail with this right operand.
pub fn is_total(operator: Operator, right: &Node) -> bool {
    operator.is_comparison() || matches!((operator, &right.kind), (Operator::Div | Operator::Mod, Kind::Int(1..)))
}

impl Demand {
    const NONE: Demand = Demand { forces: Vec::new(), total: true };
    const UNKNOWN: Demand = Demand { forces: Vec::new(), total: false };

    fn then(mut self, next: Demand) -> Demand {
        if self.total {
            let new: Vec<Local> = next.forces.into_iter().filter(|local| !self.forces.contains(local)).collect();
            self.forces.extend(new);
            self.total = next.total && self.forces.len() <= MOST_FORCED;
            self.forces.truncate(MOST_FORCED);
        }
        self
    }

    fn or(mut self, other: Demand) -> Demand {
        self.total &= other.total && self.forces == other.forces;
        self.forces.truncate(self.forces.iter().zip(&other.forces).take_while(|(a, b)| a == b).count());
        self
    }

    /// Puts what forcing a variable does in place of the variable. Gives those before it, if it is there.
    fn replace(&mut self, local: Local, value: Demand) -> Option<Vec<Local>> {
        let at = self.forces.iter().position(|&forced| forced == local)?;
        let (before, after) = (self.forces[..at].to_vec(), self.forces[at + 1..].to_vec());
        let after = Demand { forces: after, total: self.total };
        *self = Demand { forces: before.clone(), total: true }.then(value).then(after);
        Some(before)
    }

    fn outside(mut self, local: Local) -> Demand {
        self.replace(local, Demand::UNKNOWN);
        self
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Thunk,
    Evaluated,
    /// A thunk for each instance, which one variable cannot stand for.
    Polymorphic,
}

struct Analysis<'a> {
    tables: &'a Tables,
    expand: bool,
    has_threads: bool,
    found: Strictness,
    states: SecondaryMap<Local, State>,
    /// The variables forced on the way to the term in hand.
    forced: Vec<Local>,
}

impl Analysis<'_> {
    /// For a term that may be evaluated later, or never.
    fn scoped(&mut self, analyse: impl FnOnce(&mut Self) -> Demand) -> Demand {
        let outer = self.forced.len();
        let demand = analyse(self);
        self.forced.drain(outer..).for_each(|local| self.states[local] = State::Thunk);
        demand
    }

    fn delayed(&mut self, node: &Node, goal: Goal<()>) -> Demand {
        self.scoped(|this| this.demand(node, goal))
    }

    fn thunks<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Demand {
        for node in nodes {
            self.delayed(node, Goal::Value);
        }
        Demand::NONE
    }

    fn force(&mut self, local: Local) -> Demand {
        match self.states[local] {
            State::Evaluated => Demand::NONE,
            State::Polymorphic => Demand::UNKNOWN,
            State::Thunk => {
                self.states[local] = State::Evaluated;
                self.forced.push(local);
                Demand { forces: vec![local], total: true }
            }
        }
    }

    fn value(&mut self, node: &Node) -> Demand {
        self.demand(node, Goal::Value)
    }

    fn demand(&mut self, node: &Node, goal: Goal<()>) -> Demand {
        let is_run = goal == Goal::Run(());
        if let Some((_, signature, arguments)) = self.found.call(node) {
            return self.call(&signature, arguments, is_run);
        }
        let evaluation = match &node.kind {
            Kind::Let(definitions, body) => return self.definitions(definitions, body, goal),
            Kind::Match(scrutinee, arms) => return self.arms(scrutinee, arms, goal),
            Kind::Form(Form::If, parts) => {
                return self.value(&parts[0]).then(self.delayed(&parts[1], goal).or(self.delayed(&parts[2], goal)));
            }
            // Another thread may run first.
            Kind::Form(form, operands) if self.has_threads && is_step(form) && is_run => {
                self.scoped(|this| this.computation(form, operands));
                Demand::UNKNOWN
            }
            Kind::Form(form, operands) if form.is_computation() && is_run => return self.computation(form, operands),
            Kind::Form(form, operands) => self.form(node, form, operands),
            Kind::Var(local, _) => self.force(*local),
            Kind::Apply(function, arguments) => self.value(function).then(self.thunks(arguments)).then(Demand::UNKNOWN),
            Kind::Lambda(_, body) => self.thunks([&**body]),
            Kind::Int(_) | Kind::Annotated(..) => Demand::NONE,
        };
        if is_run { evaluation.then(Demand::UNKNOWN) } else { evaluation }
    }

    fn form(&mut self, node: &Node, form: &Form, operands: &[Node]) -> Demand {
        match form {
            Form::Binary(operator) => {
                let operation = if is_total(*operator, &operands[1]) { Demand::NONE } else { Demand::UNKNOWN };
                self.value(&operands[0]).then(self.value(&operands[1])).then(operation)
            }
            Form::Select(_) => self.value(&operands[0]).then(Demand::UNKNOWN),
            Form::BlackHole => Demand::UNKNOWN,
            _ if form.is_computation() => {
                self.delayed(node, Goal::Run(()));
                Demand::NONE
            }
            _ => self.thunks(operands),
        }
    }

    /// An exception ends its branch, store and all, so forcing may move before an operation on the store.
    fn computation(&mut self, form: &Form, operands: &[Node]) -> Demand {
        match form {
            Form::Ret | Form::New => self.thunks(operands),
            Form::Get | Form::Set => self.value(&operands[0]).then(self.thunks(&operands[1..])),
            Form::Do => {
                let (x, rest) = operands[1].scope();
                self.demand(&operands[0], Goal::Run(())).then(self.demand(rest, Goal::Run(())).outside(x))
            }
            _ => {
                let (evaluated, run) = operands.split_at(usize::from(*form == Form::Throw));
                let demand = evaluated.first().map_or(Demand::NONE, |continuation| self.value(continuation));
                for operand in run {
                    self.delayed(operand.lambdas(1).1, Goal::Run(()));
                }
                demand.then(Demand::UNKNOWN)
            }
        }
    }

    fn call(&mut self, signature: &Signature, arguments: &[Node], is_run: bool) -> Demand {
        if !signature.is_called(arguments.len(), is_run) {
            return self.thunks(arguments);
        }
        let (mut demand, mut lazy) = (Demand::NONE, arguments.iter().map(Some).collect::<Vec<_>>());
        for &forced in &signature.demand.forces {
            let argument = signature.params.iter().position(|&param| param == forced).and_then(|at| lazy[at].take());
            demand = demand.then(match argument {
                Some(argument) => self.value(argument),
                None => self.force(forced),
            });
        }
        self.thunks(lazy.into_iter().flatten());
        let total = signature.demand.total && arguments.len() == signature.params.len() && is_run == signature.runs;
        demand.then(Demand { forces: Vec::new(), total })
    }

    fn arms(&mut self, scrutinee: &Node, arms: &[(Pattern, Node)], goal: Goal<()>) -> Demand {
        let evaluation = match leading_component(scrutinee, arms) {
            Some([first, second]) => self.value(first).then(self.thunks([second])),
            None => self.value(scrutinee),
        };
        let mut common = (!self.selects_at_once(arms)).then_some(Demand::UNKNOWN);
        for (pattern, body) in arms {
            let mut demand = self.delayed(body, goal);
            pattern.for_each_local(&mut |local| {
                demand.replace(local, if pattern.inspects() { Demand::UNKNOWN } else { Demand::NONE });
            });
            common = Some(common.map_or(demand.clone(), |common| common.or(demand)));
        }
        evaluation.then(common.unwrap_or(Demand::UNKNOWN))
    }

    /// Whether some arm matches every value, with none of its fields forced.
    fn selects_at_once(&self, arms: &[(Pattern, Node)]) -> bool {
        let (mut covered, mut needed) = (rustc_hash::FxHashSet::default(), usize::MAX);
        for (pattern, _) in arms {
            let (index, count) = match &pattern.kind {
                PatternKind::Form(_, parts) if parts.iter().any(Pattern::inspects) => return false,
                PatternKind::Form(Form::Bool(value), _) => (u32::from(*value), 2),
                PatternKind::Form(Form::Construct(constructor), _) => {
                    (constructor.index, self.tables.datatypes.all[constructor.datatype].constructors.len())
                }
                PatternKind::Int(_) => continue,
                _ => return true,
            };
            covered.insert(index);
            needed = count;
        }
        covered.len() == needed
    }

    fn definitions(&mut self, definitions: &[Definition], body: &Node, goal: Goal<()>) -> Demand {
        let values: Vec<Option<Demand>> = definitions.iter().map(|definition| self.define(definition)).collect();
        let mut demand = self.demand(body, goal);
        for (definition, value) in definitions.iter().zip(values).rev() {
            let Some(value) = value else {
                demand = definition.bindings.iter().fold(demand, |demand, &(local, _)| demand.outside(local));
                continue;
            };
            let local = definition.bindings[0].0;
            self.found.eager.extend(demand.replace(local, value).map(|before| (local, before)));
        }
        demand
    }

    /// Gives the demand of the defined term, if it is one that could be evaluated on the spot.
    fn define(&mut self, Definition { recursive, type_params, bindings }: &Definition) -> Option<Demand> {
        for (local, value) in bindings {
            let is_value = if *recursive { matches!(value.kind, Kind::Lambda(..)) } else { self.found.is_value(value) };
            let thunk = if type_params.is_empty() { State::Thunk } else { State::Polymorphic };
            self.states[*local] = if is_value { State::Evaluated } else { thunk };
        }
        let mut last = None;
        for (local, value) in bindings {
            match value.kind {
                Kind::Lambda(..) => self.function(*local, value),
                _ => last = Some(self.delayed(value, Goal::Value)),
            }
        }
        last.filter(|_| !recursive && type_params.is_empty())
    }

    fn function(&mut self, local: Local, lambda: &Node) {
        let (params, body) = lambda.lambdas(MOST_FORCED);
        let runs = self.expand && self.tables.types.head(body.ty) == Some(Head::Computation);
        let demand = self.delayed(body, if runs { Goal::Run(()) } else { Goal::Value });
        self.found.functions.insert(local, Rc::new(Signature { params, runs, demand }));
    }
}

/// Whether printing the program's result might evaluate a computation without running it. Nothing else can.
pub fn prints_computations(tables: &Tables, program: Ty) -> bool {
    let (mut pending, mut seen) = (tables.types.arguments(program).to_vec(), FxHashSet::default());
    while let Some(ty) = pending.pop() {
        match tables.types.head(ty) {
            _ if !seen.insert(tables.types.find(ty)) => continue,
            Some(Head::Computation) => return true,
            Some(Head::Data(id)) => {
                pending.extend(tables.datatypes.all[id].constructors.iter().flat_map(|it| &it.fields))
            }
            Some(Head::Pair) => {}
            _ => continue,
        }
        pending.extend(tables.types.arguments(ty));
    }
    false
}
