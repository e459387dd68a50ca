//! Branches that are decided, and calls whose targets are known.

use super::*;

impl Folder<'_, '_> {
    pub(super) fn exit(&mut self, exit: &mut Exit) {
        let decided = match exit {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => {
                let range = self.facts.range(*on);
                let nonzero = (!range.contains(0) && matches!(exit, Exit::Branch { .. })).then_some(1);
                range.single().or(nonzero).map(|value| exit.jump_for(value).clone())
            }
            Exit::Call(call) => self.call(call),
            Exit::Jump(_) | Exit::Unreachable => None,
        };
        if let Some(jump) = decided {
            *exit = Exit::Jump(jump);
            self.changed = true;
        }
    }

    /// Gives the jump that can replace the call, if one can.
    fn call(&mut self, call: &mut Call) -> Option<Jump> {
        match call.callee {
            Callee::Force => return self.forced(call),
            Callee::Closure => self.call_known_closure(call, &call.args.clone()[1..], |_| true),
            // If the continuation is not used, it need not be captured.
            Callee::Capture => self.call_known_closure(call, &[Atom::Immediate(0)], |(body, summary)| {
                summary.simplified && body.params().last().is_some_and(|last| use_counts(body)[last.index()] == 0)
            }),
            _ => {}
        }
        if let Callee::Direct(callee) = call.callee {
            let summary = self.optimiser.summaries[callee];
            let before = (call.returns, call.raises);
            call.returns.take_if(|_| summary.never_returns);
            if summary.never_raises {
                call.raises = Cont::Raise;
            }
            self.changed |= before != (call.returns, call.raises);
        }
        None
    }

    fn call_known_closure(&mut self, call: &mut Call, given: &[Atom], allowed: impl Fn((&Function, Summary)) -> bool) {
        let Some((Op::Closure(id), held)) = self.facts.definitions.maker(self.program(), call.args[0]) else { return };
        let (callee, args): (&Function, Atoms) = (&self.program().functions[id], [held, given].concat().into());
        // The types can differ in code that never runs.
        let fits = self.function.types_of(&args) == callee.param_types()
            && call.returns.is_none_or(|returns| self.function.takes(returns) == callee.results);
        if fits && allowed((callee, self.optimiser.summaries[id])) {
            (call.callee, call.args) = (Callee::Direct(id), args);
            self.changed = true;
        }
    }

    fn forced(&self, call: &Call) -> Option<Jump> {
        let (thunk, returns) = (call.args[0], call.returns?);
        let ty = self.function.takes(returns)[0];
        let value = match self.facts.definitions.maker(self.program(), thunk) {
            Some((Op::Ready, &[value])) => value,
            Some((Op::Alloc(_), &[value])) if ty != Ty::Ptr => value,
            // No static object is a thunk.
            made if made.is_some() || thunk.is_constant() => thunk,
            _ => self.facts.recall(Key::Forced(thunk))?,
        };
        (self.function.type_of(value) == ty).then(|| Jump::new(returns, [value]))
    }
}
