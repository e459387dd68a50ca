//! The types of jumps and calls.

use super::fault::{Checked, ensure};
use super::typing::Typing;
use crate::ir::{Atom, Call, Callee, Exit, Failure, ObjectKind, Signature, Stage, Ty, Tys};
use crate::text;
use rustc_hash::FxHashSet;
use smallvec::smallvec;

impl Typing<'_> {
    pub fn exit(&self, exit: &Exit) -> Checked {
        self.transfer(exit).map_err(|fault| format!("`{}`: {fault}", text::exit(self.program, exit)))
    }

    fn transfer(&self, exit: &Exit) -> Checked {
        for jump in exit.jumps() {
            self.expect_all(&jump.args, &self.function.takes(jump.to))?;
        }
        match exit {
            Exit::Branch { on, .. } => self.expect(*on, Ty::Int),
            Exit::Switch { on, keys, jumps } => {
                ensure(jumps.len() == keys.len() + 1, "no default, or several")?;
                ensure(keys.iter().collect::<FxHashSet<_>>().len() == keys.len(), "a repeated key")?;
                self.expect(*on, Ty::Int)
            }
            Exit::Call(call) => self.call(call),
            Exit::Jump(_) | Exit::Unreachable => Ok(()),
        }
    }

    fn call(&self, call: &Call) -> Checked {
        self.expect_subtypes(&Ty::RAISED, &self.function.takes(call.raises))?;
        let results = self.callee(&call.callee)?;
        let Some(returns) = call.returns else { return Ok(()) };
        self.expect_subtypes(&results.ok_or("a continuation, and never returns")?, &self.function.takes(returns))
    }

    /// Gives the results, unless it can have none.
    fn callee(&self, callee: &Callee) -> Checked<Option<Tys>> {
        let types = &self.program.types;
        let gives = |ty: Ty| Ok(Some(smallvec![ty]));
        match *callee {
            Callee::Direct { function, ref args } => {
                let function = &self.program.functions[function];
                self.expect_all(args, &function.param_types()).and(Ok(Some(function.results.clone())))
            }
            Callee::Closure { signature, closure, ref args } => {
                self.expect(closure, Ty::Closure(signature))?;
                let signature = &types.signatures[signature];
                self.expect_all(args, &signature.params).and(Ok(Some(signature.results.clone())))
            }
            Callee::Capture { signature, body } => self.capture(signature, body).map(Some),
            Callee::Resume { signature, continuation, body } => {
                ensure(types.signatures[signature].params.is_empty(), "a closure that takes arguments")?;
                let wanted = [Ty::Continuation(signature), Ty::Closure(signature)];
                self.expect_all(&[continuation, body], &wanted).and(Ok(None))
            }
            Callee::NewArray { layout, length } => {
                self.layout(layout, true)?;
                self.expect(length, Ty::Int).and(gives(Ty::Object(layout)))
            }
            Callee::Substitute { layout, value, old, new } => {
                self.expect(value, Ty::Object(layout))?;
                self.reference(old)?;
                self.reference(new).and(gives(Ty::Object(layout)))
            }
            Callee::Force { lazy, thunk, site } => {
                self.during(..Stage::Expanded)?;
                self.expect_all(&[thunk, site], &[Ty::Lazy(lazy), Ty::Site]).and(gives(self.value_of(lazy)?))
            }
            Callee::Finish { lazy, thunk, value } => {
                self.during(Stage::Closed..Stage::Expanded)?;
                let ty = self.value_of(lazy)?;
                self.expect_all(&[thunk, value], &[Ty::Lazy(lazy), ty]).and(gives(ty))
            }
            Callee::Fail { lazy, failure } => {
                self.during(Stage::Closed..Stage::Expanded)?;
                self.failure(failure, Ty::Lazy(lazy)).and(gives(self.value_of(lazy)?))
            }
            Callee::Enter { thunk } => {
                self.during(Stage::Expanded..)?;
                gives(self.value_of(self.lazy_of(thunk)?)?)
            }
            Callee::RecordFailure(failure) => {
                self.during(Stage::Expanded..)?;
                self.failure(failure, Ty::AnyLazy).and(gives(Ty::Site))
            }
            Callee::BlackHoleSite { thunk, site } => {
                self.during(Stage::Expanded..)?;
                self.expect_all(&[thunk, site], &[Ty::AnyLazy, Ty::Site]).and(gives(Ty::Site))
            }
        }
    }

    fn capture(&self, signature: Signature, body: Atom) -> Checked<Tys> {
        self.expect(body, Ty::Closure(signature))?;
        let signatures = &self.program.types.signatures;
        let [Ty::Continuation(resumed)] = signatures[signature].params[..] else {
            return Err("a closure that does not take a continuation".into());
        };
        let results = &signatures[signature].results;
        self.expect_subtypes(&signatures[resumed].results, results).and(Ok(results.clone()))
    }

    fn reference(&self, atom: Atom) -> Checked {
        match self.type_of(atom) {
            Some(Ty::Object(layout)) if self.program.types.layouts[layout].kind == ObjectKind::Cell => Ok(()),
            _ if atom == Atom::Blank => Ok(()),
            _ => Err(self.misplaced(atom, "a reference")),
        }
    }

    fn failure(&self, failure: Failure, lazy: Ty) -> Checked {
        let Failure { thunk, exception, site, origin } = failure;
        self.expect_all(&[thunk, exception, site, origin], &[lazy, Ty::EXN, Ty::Site, Ty::BYTES])
    }
}
