//! Branches that are decided, and calls whose targets or results are known.

use super::folder::Folder;
use crate::ir::{Atom, Atoms, Call, Callee, Cont, Exit, Func, Jump, Lazy};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::Shape;
use cranelift_entity::EntityRef;

impl Folder<'_, '_> {
    pub fn exit(&mut self, exit: &mut Exit) {
        let decided = match *exit {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => {
                let range = self.facts.range(on);
                let nonzero = (!range.contains(0) && matches!(exit, Exit::Branch { .. })).then_some(1);
                range.single().or(nonzero).map(|value| (exit.jump_for(value).clone(), Rewrite::DecideBranch))
            }
            Exit::Call(Call { callee: Callee::Force { lazy, thunk, .. }, returns: Some(returns), .. }) => {
                self.forced(lazy, thunk).map(|(value, rewrite)| (Jump::new(returns, [value]), rewrite))
            }
            Exit::Call(ref mut call) => {
                self.make_direct(call);
                return self.drop_continuations(call);
            }
            Exit::Jump(_) | Exit::Unreachable => None,
        };
        if let Some((jump, rewrite)) = decided {
            *exit = Exit::Jump(jump);
            self.fired(rewrite);
        }
    }

    fn forced(&self, lazy: Lazy, thunk: Atom) -> Option<(Atom, Rewrite)> {
        match self.facts.definitions.ready_value(self.view, self.function, lazy, thunk) {
            Some(value) => Some((value, Rewrite::ForceReady)),
            None => Some((self.facts.forced(thunk)?, Rewrite::ForceAgain)),
        }
    }

    /// The function of a known closure, and its arguments when the closure is given these.
    fn applied(&self, closure: Atom, given: &[Atom]) -> Option<(Func, Atoms)> {
        let made = self.facts.definitions.made(self.view, closure)?;
        let Shape::Closure(partial) = made.shape else { return None };
        Some((partial.function, made.parts.iter().chain(given).copied().collect()))
    }

    fn ignores_last_parameter(&self, id: Func) -> bool {
        let function = &self.view.program.functions[id];
        self.view.knowledge.summaries[id].simplified
            && function.params().last().is_some_and(|last| function.use_counts()[last.index()] == 0)
    }

    fn make_direct(&mut self, call: &mut Call) {
        let (direct, rewrite) = match &call.callee {
            Callee::Closure { closure, args, .. } => (self.applied(*closure, args), Rewrite::CallKnownClosure),
            Callee::Capture { body, .. } => {
                let direct = self.applied(*body, &[Atom::Blank]);
                (direct.filter(|&(function, _)| self.ignores_last_parameter(function)), Rewrite::SkipCapture)
            }
            _ => return,
        };
        if let Some((function, args)) = direct {
            call.callee = Callee::Direct { function, args };
            self.fired(rewrite);
        }
    }

    fn drop_continuations(&mut self, call: &mut Call) {
        let Some((callee, _)) = call.as_direct() else { return };
        let summary = self.view.knowledge.summaries[callee];
        if summary.never_returns && call.returns.take().is_some() {
            self.fired(Rewrite::NeverReturns);
        }
        if summary.never_raises && std::mem::replace(&mut call.raises, Cont::Raise) != Cont::Raise {
            self.fired(Rewrite::NeverRaises);
        }
    }
}
