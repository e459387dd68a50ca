//! What code may assume of a thunk.
//!
//! A lazy variable is in one of several states, and each step of forcing is right in only some of them. A test narrows
//! the states on the edges of its branch. An allocation widens them, since the collector may put an evaluated thunk's
//! value in its place; a call or a join forgets them. So this is refused:
//!
//! ```text
//! k0(t: lazy_list):                   k1():
//!   e: int = inspect is.evaluated(t)    p: pair = alloc pair(e, e)
//!   if e then k1() else k2()            v: list = inspect value(t)    ; t may now be the list itself
//! ```

use super::fault::Checked;
use crate::ir::{
    Atom, Block, Callee, Cont, Exit, Function, Graph, ObjectKind, Op, Program, Role, Stage, Step, Stmt, ThunkTest, Ty,
    Var,
};
use crate::text;
use cranelift_entity::SecondaryMap;

/// A set of the states below.
type States = u8;

const IMMEDIATE: States = 1;
/// An object that is no thunk.
const IN_PLACE: States = 2;
const WAITING: States = 4;
const RUNNING: States = 8;
const EVALUATED: States = 16;
const FAILED: States = 32;
const THUNK: States = WAITING | RUNNING | EVALUATED | FAILED;
const STATE_NAMES: [&str; 6] = ["an immediate", "the value itself", "waiting", "running", "evaluated", "failed"];

/// What is known at a point, beyond what the types say.
#[derive(Clone, Default)]
struct Facts {
    states: Vec<(Var, States)>,
    /// The results of the tests that were made since anything could last have changed.
    tests: Vec<(Var, Var, ThunkTest)>,
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    /// The thunk whose entry code this is, if nothing else can finish it.
    own: Option<Var>,
}

pub fn check(program: &Program, function: &Function, graph: &Graph, may_reenter: bool) -> Checked {
    if program.stage == Stage::Converted || !function.vars.values().any(|ty| ty.is_lazy()) {
        return Ok(());
    }
    let entered = match function.role {
        Role::Entry(layout) if program.types.layouts[layout].kind == ObjectKind::Thunk => Some(function.params()[0]),
        _ => None,
    };
    let checker = Checker { program, function, own: entered.filter(|_| !may_reenter) };
    let stuck = function.params().iter().filter(|&&param| function.vars[param] == Ty::AnyLazy);
    let given = stuck.map(|&param| (param, RUNNING | FAILED)).chain(entered.map(|thunk| (thunk, WAITING)));
    let mut on_entry: SecondaryMap<Block, Facts> = SecondaryMap::new();
    on_entry[Block::ENTRY].states.extend(given);
    for &id in &graph.order {
        let (block, mut facts) = (&function.blocks[id], std::mem::take(&mut on_entry[id]));
        for stmt in &block.body {
            checker
                .stmt(stmt, &mut facts)
                .map_err(|fault| format!("{id}: `{}` {fault}", text::op(program, &stmt.op)))?;
        }
        if let Exit::Call(call) = &block.exit {
            let shown = || text::exit(program, &block.exit);
            checker.call(&call.callee, &facts).map_err(|fault| format!("{id}: `{}` {fault}", shown()))?;
        }
        for (at, jump) in block.exit.jumps().iter().enumerate() {
            if let Cont::Block(next) = jump.to
                && graph.predecessors(next).len() == 1
            {
                on_entry[next] = checker.along_edge(&facts, &block.exit, at);
            }
        }
    }
    Ok(())
}

/// The states in which the test holds.
fn passing(test: ThunkTest) -> States {
    match test {
        ThunkTest::Immediate => IMMEDIATE,
        ThunkTest::Thunk => THUNK,
        ThunkTest::Waiting => WAITING,
        ThunkTest::Running => RUNNING,
        ThunkTest::Evaluated => EVALUATED,
        ThunkTest::Failed => FAILED,
    }
}

impl Facts {
    fn set(&mut self, thunk: Var, states: States) {
        self.states.retain(|&(other, _)| other != thunk);
        self.states.push((thunk, states));
    }
}

impl Checker<'_> {
    fn holds_number(&self, thunk: Var) -> bool {
        matches!(self.function.vars[thunk], Ty::Lazy(lazy) if !self.program.types.lazies[lazy].value.is_pointer())
    }

    /// The states that the variable's type allows.
    fn possible(&self, thunk: Var) -> States {
        let ty = self.function.vars[thunk];
        let immediate = if ty == Ty::AnyLazy || !self.program.types.immediates(ty).is_empty() { IMMEDIATE } else { 0 };
        // A thunk that returns a number turns at once into the record that stands in its place.
        let never = if self.holds_number(thunk) { EVALUATED } else { 0 };
        (immediate | IN_PLACE | THUNK) & !never
    }

    fn states(&self, facts: &Facts, thunk: Var) -> States {
        match facts.states.iter().find(|&&(other, _)| other == thunk) {
            Some(&(_, states)) => states,
            None if self.own == Some(thunk) => RUNNING,
            None => self.possible(thunk),
        }
    }

    fn require(&self, facts: &Facts, thunk: Atom, allowed: States) -> Checked<Var> {
        let thunk = thunk.as_var().ok_or("takes a constant for a thunk")?;
        match self.states(facts, thunk) & !allowed {
            0 => Ok(thunk),
            others => Err(format!("is reached where {thunk} may be {}", STATE_NAMES[others.trailing_zeros() as usize])),
        }
    }

    fn stmt(&self, stmt: &Stmt, facts: &mut Facts) -> Checked {
        match stmt.op {
            Op::Inspect { step: Step::Is(test), thunk } => {
                let allowed = if test == ThunkTest::Immediate { States::MAX } else { !IMMEDIATE };
                let thunk = self.require(facts, thunk, allowed)?;
                facts.tests.extend(stmt.result.map(|result| (result, thunk, test)));
            }
            Op::Inspect { step: Step::InPlace, thunk } => _ = self.require(facts, thunk, IMMEDIATE | IN_PLACE)?,
            Op::Inspect { step: Step::Failure, thunk } => _ = self.require(facts, thunk, FAILED)?,
            Op::Inspect { step: Step::Value, thunk } => {
                let holds_number = thunk.as_var().is_some_and(|thunk| self.holds_number(thunk));
                self.require(facts, thunk, if holds_number { IN_PLACE } else { EVALUATED })?;
            }
            Op::Load { field, object } if self.program.types.layouts[field.layout].kind == ObjectKind::Thunk => {
                if self.function.role != Role::Entry(field.layout) || object != Atom::Var(self.function.params()[0]) {
                    return Err("reads a thunk outside that thunk's own code".into());
                }
                self.require(facts, object, WAITING)?;
            }
            Op::Start { thunk, .. } => {
                let thunk = self.require(facts, thunk, WAITING)?;
                // Another variable may be the same thunk.
                *facts = Facts { states: vec![(thunk, RUNNING)], tests: Vec::new() };
            }
            Op::Complete { thunk, .. } => {
                let thunk = self.require(facts, thunk, RUNNING)?;
                *facts = Facts { states: vec![(thunk, self.possible(thunk))], tests: Vec::new() };
            }
            _ if self.program.effect(&stmt.op).may_collect() => self.collect(facts),
            _ => {}
        }
        Ok(())
    }

    fn collect(&self, facts: &mut Facts) {
        facts.tests.clear();
        for (thunk, states) in facts.states.iter_mut().filter(|(_, states)| *states & EVALUATED != 0) {
            *states |= self.possible(*thunk) & (IMMEDIATE | IN_PLACE);
        }
    }

    fn call(&self, callee: &Callee, facts: &Facts) -> Checked {
        match *callee {
            Callee::Enter { thunk } => self.require(facts, thunk, WAITING).map(drop),
            Callee::RecordFailure(failure) => self.require(facts, failure.thunk, RUNNING).map(drop),
            Callee::BlackHoleSite { thunk, .. } => self.require(facts, thunk, RUNNING).map(drop),
            Callee::Direct { function, ref args } => {
                let params = self.program.functions[function].param_types();
                let mut stuck = args.iter().zip(params).filter(|&(_, ty)| ty == Ty::AnyLazy);
                stuck.try_for_each(|(&thunk, _)| self.require(facts, thunk, RUNNING | FAILED).map(drop))
            }
            _ => Ok(()),
        }
    }

    /// What is known when the exit takes its jump at this position.
    fn along_edge(&self, facts: &Facts, exit: &Exit, at: usize) -> Facts {
        let mut facts = facts.clone();
        if let Exit::Branch { on: Atom::Var(on), .. } = *exit
            && let Some(&(_, thunk, test)) = facts.tests.iter().find(|&&(result, ..)| result == on)
        {
            let remaining = if at == 0 { passing(test) } else { !passing(test) };
            facts.set(thunk, self.states(&facts, thunk) & remaining);
        }
        facts
    }
}
