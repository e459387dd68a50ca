//! The code that runs and forces thunks, after Nakata's rule Variable.

use super::*;

pub struct Thunks {
    black_hole: Layout,
    failed: Layout,
    failure: Layout,
    /// Forces a thunk that is running or has failed.
    stuck: Option<Func>,
    may_finish_twice: bool,
}

impl Thunks {
    pub fn new(program: &mut Program) -> Thunks {
        let mut state = |name, kind, ty| {
            program.layouts.push(LayoutDef { kind, mutable: true, ..LayoutDef::record(name, smallvec![ty]) })
        };
        let black_hole = state("black_hole", ObjectKind::BlackHole, Ty::Ptr);
        let failed = state("failed", ObjectKind::Failed, Ty::Ptr);
        let failure = program.layouts.push(LayoutDef::record("failure", smallvec![Ty::Ptr, Ty::Ptr]));
        Thunks { black_hole, failed, failure, stuck: None, may_finish_twice: program.may_reenter() }
    }
}

/// Goes on in a new block if the object is of the kind, and gives the block for when it is not.
fn when_kind(code: &mut Builder, object: Atom, kind: ObjectKind) -> Block {
    let test = code.op(Op::HasKind(kind), &[object], Ty::Int);
    let (then, otherwise) = code.branch(test);
    code.enter(then);
    otherwise
}

fn leave_if_immediate(code: &mut Builder, object: Atom, jump: Jump) {
    let test = code.op(Op::IsImmediate, &[object], Ty::Int);
    code.leave_if(test, jump, false);
}

pub fn is_ready(code: &mut Builder, thunk: Atom, immediates: Atom) -> Atom {
    let done = code.block(&[Ty::Int]);
    let answer = |value| Jump::new(Cont::Block(done), [value]);
    if immediates != Atom::Int(0) {
        leave_if_immediate(code, thunk, answer(Atom::Int(1)));
    }
    let is_thunk = code.op(Op::IsThunk, &[thunk], Ty::Int);
    let (then, _) = code.branch(is_thunk);
    code.exit(Exit::Jump(answer(Atom::Int(1))));
    code.enter(then);
    let evaluated = code.op(Op::HasKind(ObjectKind::Evaluated), &[thunk], Ty::Int);
    code.exit(Exit::Jump(answer(evaluated)));
    code.enter(done)[0]
}

impl Closer<'_> {
    pub(super) fn ready(&mut self, code: &mut Builder, value: Atom) -> Atom {
        let ty = code.function.type_of(value);
        if ty == Ty::Ptr {
            return value;
        }
        let op = Op::Alloc(self.program.evaluated_layout(ty));
        self.program.construct_statically(op, &[value]).unwrap_or_else(|| code.op(op, &[value], Ty::Ptr))
    }

    pub(super) fn force(&mut self, code: &mut Builder, call: Call) {
        let (thunk, immediates, site) = (call.args[0], call.args[1], call.args[2]);
        let returns = call.returns.unwrap_or_else(|| Cont::Block(code.block(&[Ty::Ptr])));
        let ty = code.function.takes(returns)[0];
        let evaluated = self.program.evaluated_layout(ty);
        let return_field = |code: &mut Builder| {
            let value = code.op(Op::Load(evaluated, 0), &[thunk], ty);
            code.jump(returns, &[value]);
        };
        if immediates != Atom::Int(0) && ty == Ty::Ptr {
            leave_if_immediate(code, thunk, Jump::new(returns, [thunk]));
        }
        let is_thunk = code.op(Op::IsThunk, &[thunk], Ty::Int);
        let (then, _) = code.branch(is_thunk);
        if ty == Ty::Ptr {
            code.jump(returns, &[thunk])
        } else {
            return_field(code)
        }
        code.enter(then);
        let not_waiting = when_kind(code, thunk, ObjectKind::Thunk);
        code.call(Callee::Closure, smallvec![thunk], Some(returns), call.raises);
        code.enter(not_waiting);
        if ty == Ty::Ptr {
            let not_evaluated = when_kind(code, thunk, ObjectKind::Evaluated);
            return_field(code);
            code.enter(not_evaluated);
        }
        code.call(Callee::Direct(self.stuck()), smallvec![thunk, site], None, call.raises);
    }

    fn stuck(&mut self) -> Func {
        if let Some(known) = self.thunks.stuck {
            return known;
        }
        let mut code = Builder::new("force_stuck", &[Ty::Ptr, Ty::Ptr], Tys::new());
        let params = code.params();
        let running = when_kind(&mut code, params[0], ObjectKind::Failed);
        let failure = code.op(Op::Load(self.thunks.failed, 0), &params[..1], Ty::Ptr);
        let raised = code.load_fields(failure, self.thunks.failure, &[Ty::Ptr, Ty::Ptr]);
        code.jump(Cont::Raise, &raised);
        code.enter(running);
        let site = code.call_for(Callee::BlackHoleSite, params, &[Ty::Ptr], Cont::Raise)[0];
        code.jump(Cont::Raise, &[self.program.black_hole.expect("conversion provides the exception"), site]);
        *self.thunks.stuck.insert(self.program.functions.push(code.function))
    }

    /// The thunk is a black hole, and holds nothing, while its function runs. Then it remembers the outcome.
    pub(super) fn run_thunk(&mut self, code: &mut Builder, thunk: Atom, origin: Atom, function: Func, args: Atoms) {
        let results = code.function.results.clone();
        let failed = code.block(&[Ty::Ptr, Ty::Ptr]);
        code.effect(Op::Become(self.thunks.black_hole), &[thunk, origin]);
        let value = code.call_for(Callee::Direct(function), args, &results, Cont::Block(failed))[0];

        // If the body finishes twice, the first outcome stands for both.
        let again = self.thunks.may_finish_twice.then(|| code.block(&[]));
        let unless_finished = |code: &mut Builder| {
            let Some(again) = again else { return };
            leave_if_immediate(code, thunk, Jump::new(Cont::Block(again), []));
            let finished = when_kind(code, thunk, ObjectKind::BlackHole);
            code.function.blocks[finished].exit = Exit::Jump(Jump::new(Cont::Block(again), []));
        };
        unless_finished(code);
        code.effect(Op::Become(self.program.evaluated_layout(results[0])), &[thunk, value]);
        code.jump(Cont::Return, &[value]);

        let raised = code.enter(failed);
        if again.is_some() {
            // A jump is no outcome of the body.
            let is_jump = code.op(Op::Tag, &raised[..1], Ty::Int);
            code.leave_if(is_jump, Jump::new(Cont::Raise, raised.clone()), false);
        }
        unless_finished(code);
        let args = smallvec![thunk, raised[0], raised[1], origin];
        let site = code.call_for(Callee::ThunkFailed, args, &[Ty::Ptr], Cont::Raise)[0];
        code.jump(Cont::Raise, &[raised[0], site]);

        if let Some(again) = again {
            code.enter(again);
            let args = smallvec![thunk, Atom::Int(1), Atom::Immediate(0)];
            self.force(code, Call { callee: Callee::Force, args, returns: Some(Cont::Return), raises: Cont::Raise });
        }
    }
}
