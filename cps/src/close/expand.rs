//! Writes forcing as tests of the thunk's state. The collector may change that state at any allocation, so this comes
//! after every pass that moves or shares code, and the verifier checks that nothing stands between a test and its use.
//!
//! ```text
//! force lazy_int(t, site) to k or raise    =>    is a thunk?  no: the record in its place holds the number
//!                                                is waiting?  yes: enter its code
//!                                                otherwise raise what it failed with, or BlackHole
//! ```

use crate::ir::{
    Atom, Binary, Block, Builder, Call, Callee, Comparison, Cont, Exit, Failure, Func, Function, JUMP_TAG, Jump,
    Layout, Lazy, Op, Program, Stage, Step, Stmt, ThunkTest, Ty, Unary, Var,
};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

struct Expander<'a> {
    program: &'a mut Program,
    /// Forces a thunk that is running or has failed.
    stuck: Option<Func>,
    may_finish_twice: bool,
}

pub(crate) fn expand_thunks(program: &mut Program) {
    let live = program.reachable();
    let mut expander = Expander { may_finish_twice: program.may_reenter(), program, stuck: None };
    for id in expander.program.functions.keys().filter(|&id| live.functions.contains(id)) {
        if has_work(&expander.program.functions[id]) {
            let function = std::mem::replace(&mut expander.program.functions[id], Function::new("", &[], &[]));
            expander.program.functions[id] = expander.function(function);
        }
    }
    program.black_hole = None;
    program.stage = Stage::Expanded;
}

fn has_work(function: &Function) -> bool {
    let is_abstract = |op: &Op| matches!(op, Op::Copy { .. } | Op::Ready { .. } | Op::IsReady { .. });
    let forces =
        |call: &Call| matches!(call.callee, Callee::Force { .. } | Callee::Finish { .. } | Callee::Fail { .. });
    function.stmts().any(|stmt| is_abstract(&stmt.op)) || function.calls().any(forces)
}

/// A pointer that is ready needs no thunk around it.
fn remove_copies(function: &mut Function) {
    let source = |stmt: &Stmt| match stmt.op {
        Op::Copy { value } => Some((stmt.result?, value)),
        Op::Ready { value, .. } if function.is_pointer(value) => Some((stmt.result?, value)),
        _ => None,
    };
    let copies: FxHashMap<Var, Atom> = function.stmts().filter_map(source).collect();
    if copies.is_empty() {
        return;
    }
    for block in function.blocks.values_mut() {
        block.body.retain(|stmt| stmt.result.is_none_or(|result| !copies.contains_key(&result)));
        block.for_each_atom_mut(|atom| {
            while let Some(&value) = atom.as_var().and_then(|var| copies.get(&var)) {
                *atom = value;
            }
        });
    }
}

fn test(code: &mut Builder, test: ThunkTest, thunk: Atom) -> Atom {
    code.op(Op::Inspect { step: Step::Is(test), thunk }, Ty::Int)
}

/// Goes on in a new block if the test holds, and gives the block for when it does not.
fn when(code: &mut Builder, state: ThunkTest, thunk: Atom) -> Block {
    let holds = test(code, state, thunk);
    let (then, otherwise) = code.branch(holds);
    code.enter(then);
    otherwise
}

fn branch(code: &mut Builder, on: Atom, then: Jump, otherwise: Jump) {
    code.exit(Exit::Branch { on, jumps: Box::new([then, otherwise]), check: false });
}

impl Expander<'_> {
    fn function(&mut self, mut function: Function) -> Function {
        remove_copies(&mut function);
        let uses = function.use_counts();
        let mut code = Builder::resume(function);
        for block in code.function.blocks.keys() {
            let body = std::mem::take(&mut code.function.blocks[block].body);
            let exit = std::mem::take(&mut code.function.blocks[block].exit);
            code.enter(block);
            // A test that only the branch reads can go straight to its arms.
            let mut fused = None;
            for stmt in body {
                code.position = stmt.position;
                match (&stmt.op, stmt.result, &exit) {
                    (&Op::IsReady { lazy, thunk }, Some(result), Exit::Branch { on, jumps, .. })
                        if *on == Atom::Var(result) && uses[result.index()] == 1 =>
                    {
                        fused = Some((lazy, thunk, (**jumps).clone()));
                    }
                    _ => self.stmt(&mut code, stmt),
                }
            }
            match (fused, exit) {
                (Some((lazy, thunk, jumps)), _) => self.branch_on_ready(&mut code, lazy, thunk, jumps),
                (None, Exit::Call(call)) => self.call(&mut code, call),
                (None, exit) => code.exit(exit),
            }
        }
        code.function
    }

    fn stmt(&mut self, code: &mut Builder, mut stmt: Stmt) {
        match stmt.op {
            Op::Ready { lazy, value } => {
                let layout = self.value_type(lazy).ready_layout().expect("a ready pointer is a copy");
                stmt.op = Op::Alloc { layout, fields: smallvec![value] };
            }
            Op::IsReady { lazy, thunk } => {
                let done = code.block(&[]);
                code.function.blocks[done].params.extend(stmt.result);
                let answers = [true, false].map(|answer| Jump::new(Cont::Block(done), [Atom::truth(answer)]));
                self.branch_on_ready(code, lazy, thunk, answers);
                code.enter(done);
                return;
            }
            _ => {}
        }
        code.push(stmt);
    }

    fn call(&mut self, code: &mut Builder, call: Call) {
        code.position = call.position;
        let (Callee::Force { lazy, .. } | Callee::Finish { lazy, .. } | Callee::Fail { lazy, .. }) = call.callee else {
            return code.exit(Exit::Call(call));
        };
        let returns = call.returns.unwrap_or_else(|| Cont::Block(code.block(&[self.value_type(lazy)])));
        let outcome = Outcome { lazy, returns, raises: call.raises };
        match call.callee {
            Callee::Force { thunk, site, .. } => self.force(code, thunk, site, outcome),
            Callee::Finish { thunk, value, .. } => {
                self.unless_finished(code, thunk, outcome);
                code.effect(Op::Complete { thunk, value });
                code.jump(returns, &[value]);
            }
            Callee::Fail { failure, .. } => self.fail(code, failure, outcome),
            _ => unreachable!("no other call has a lazy type"),
        }
    }

    fn value_type(&self, lazy: Lazy) -> Ty {
        self.program.types.lazies[lazy].value
    }

    fn may_be_immediate(&self, lazy: Lazy) -> bool {
        !self.program.types.immediates(Ty::Lazy(lazy)).is_empty()
    }

    fn branch_on_ready(&self, code: &mut Builder, lazy: Lazy, thunk: Atom, [ready, not_ready]: [Jump; 2]) {
        if !code.function.is_lazy(thunk) {
            return code.exit(Exit::Jump(ready));
        }
        if self.may_be_immediate(lazy) {
            let is_immediate = test(code, ThunkTest::Immediate, thunk);
            code.leave_if(is_immediate, ready.clone(), false);
        }
        let is_thunk = test(code, ThunkTest::Thunk, thunk);
        if !self.value_type(lazy).is_pointer() {
            return branch(code, is_thunk, not_ready, ready);
        }
        let thunk_still = code.block(&[]);
        branch(code, is_thunk, Jump::to_block(thunk_still), ready.clone());
        code.enter(thunk_still);
        let is_evaluated = test(code, ThunkTest::Evaluated, thunk);
        branch(code, is_evaluated, ready, not_ready);
    }

    fn force(&mut self, code: &mut Builder, thunk: Atom, site: Atom, outcome: Outcome) {
        let Outcome { lazy, returns, raises } = outcome;
        let ty = self.value_type(lazy);
        if !code.function.is_lazy(thunk) {
            let value = ty.ready_layout().map_or(thunk, |layout| code.load(&self.program.types, layout, 0, thunk));
            return code.jump(returns, &[value]);
        }
        let give = |code: &mut Builder, step: Step| {
            let value = code.op(Op::Inspect { step, thunk }, ty);
            code.jump(returns, &[value]);
        };
        if self.may_be_immediate(lazy) {
            let is_object = when(code, ThunkTest::Immediate, thunk);
            give(code, Step::InPlace);
            code.enter(is_object);
        }
        let is_thunk = test(code, ThunkTest::Thunk, thunk);
        let (thunk_still, _) = code.branch(is_thunk);
        give(code, if ty.is_pointer() { Step::InPlace } else { Step::Value });
        code.enter(thunk_still);
        let not_waiting = when(code, ThunkTest::Waiting, thunk);
        code.call(Callee::Enter { thunk }, Some(returns), raises);
        code.enter(not_waiting);
        if ty.is_pointer() {
            let not_evaluated = when(code, ThunkTest::Evaluated, thunk);
            give(code, Step::Value);
            code.enter(not_evaluated);
        }
        code.call(Callee::Direct { function: self.stuck(), args: smallvec![thunk, site] }, None, raises);
    }

    /// Goes on if the thunk is still running. If its body finishes twice, the first outcome stands for both.
    fn unless_finished(&mut self, code: &mut Builder, thunk: Atom, outcome: Outcome) {
        if !self.may_finish_twice {
            return;
        }
        let (finished, running) = (code.block(&[]), code.block(&[]));
        if self.may_be_immediate(outcome.lazy) {
            let is_immediate = test(code, ThunkTest::Immediate, thunk);
            code.leave_if(is_immediate, Jump::to_block(finished), false);
        }
        let is_running = test(code, ThunkTest::Running, thunk);
        branch(code, is_running, Jump::to_block(running), Jump::to_block(finished));
        code.enter(finished);
        self.force(code, thunk, Atom::Immediate(0), outcome);
        code.enter(running);
    }

    fn fail(&mut self, code: &mut Builder, failure: Failure, outcome: Outcome) {
        if self.may_finish_twice {
            // A jump is no outcome of the body.
            let tag = code.unary(Unary::Tag, failure.exception);
            let is_jump = code.binary(Binary::Compare(Comparison::Equal), tag, Atom::Int(JUMP_TAG.into()));
            code.leave_if(is_jump, Jump::new(outcome.raises, [failure.exception, failure.site]), false);
        }
        self.unless_finished(code, failure.thunk, outcome);
        let site = code.call_for(Callee::RecordFailure(failure), &[Ty::Site], Cont::Raise)[0];
        code.jump(outcome.raises, &[failure.exception, site]);
    }

    fn stuck(&mut self) -> Func {
        if let Some(known) = self.stuck {
            return known;
        }
        let mut code = Builder::new("force_stuck", &[Ty::AnyLazy, Ty::Site], &[]);
        let [thunk, site] = code.params()[..] else { unreachable!("it has two parameters") };
        let running = when(&mut code, ThunkTest::Failed, thunk);
        let failure = code.op(Op::Inspect { step: Step::Failure, thunk }, Ty::Object(Layout::FAILURE));
        let raised = code.load_fields(&self.program.types, Layout::FAILURE, failure);
        code.jump(Cont::Raise, &raised);
        code.enter(running);
        let site = code.call_for(Callee::BlackHoleSite { thunk, site }, &[Ty::Site], Cont::Raise)[0];
        code.jump(Cont::Raise, &[self.program.black_hole.expect("conversion provides the exception"), site]);
        *self.stuck.insert(self.program.functions.push(code.function))
    }
}

/// Where the value of a thunk of this type goes, and where its exception does.
#[derive(Clone, Copy)]
struct Outcome {
    lazy: Lazy,
    returns: Cont,
    raises: Cont,
}
