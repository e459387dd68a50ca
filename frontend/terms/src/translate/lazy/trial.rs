//! Loops over numbers that are run ahead of need, for a bounded time (after Ennals and Peyton Jones, "Optimistic
//! Evaluation"). A *trial* is a strict copy of such a loop, which raises when its fuel runs out. If it returns, the loop
//! by need would give the same. Otherwise `speculate` makes the thunk after all.
//!
//! A trial is only run for a value that the program goes on to need unless it fails, so little work is wasted.

use super::Lazy;
use super::needs::as_call;
use crate::syntax::Operator;
use crate::translate::builder::operation;
use crate::tree::{Definition, Form, Kind, Local, Node};
use crate::types::Head;
use rustc_hash::FxHashMap;
use tertium_core::{Builtin, Dec, Expr, Type, Var};

/// How often a trial may go round.
const FUEL: i64 = 4096;

/// The trial that is being written.
struct Loop {
    function: Local,
    arity: usize,
    trial: Var,
    fuel: Var,
    vars: FxHashMap<Local, Var>,
}

impl Lazy<'_> {
    /// Learns what a function needs, and declares its trial if it is a loop over numbers.
    pub(super) fn prepare_trial(&mut self, definition: &Definition) {
        let [(function, lambda)] = &definition.bindings[..] else { return };
        let Some(signature) = self.strictness.functions.get(function).cloned() else { return };
        let body = lambda.lambdas(signature.params.len()).1;
        self.trials.find_needs(*function, &signature.params, body);
        let tables = self.core.tables;
        let types = signature.params.iter().map(|&param| tables.locals[param].ty).chain([body.ty]);
        if !definition.recursive
            || !types.into_iter().all(|ty| matches!(tables.types.head(ty), Some(Head::Int | Head::Bool)))
        {
            return;
        }
        let fuel = self.core.cx.fresh_var("fuel", Type::INT);
        let mut params = vec![fuel];
        params.extend(signature.params.iter().map(|&param| self.copy_of(param)));
        let result = self.core.ty(body.ty);
        let cx = &mut *self.core.cx;
        let ty = params.iter().rfold(result, |to, &param| cx.types.function(cx.vars[param].ty, to));
        let trial = cx.fresh_var(tables.locals[*function].name.clone(), ty);
        let vars = signature.params.iter().copied().zip(params[1..].iter().copied()).collect();
        let mut copy = Loop { function: *function, arity: signature.params.len(), trial, fuel, vars };
        let Some(body) = self.strictly(body, &mut copy, true) else { return };
        let is_spent = operation(Operator::Equal, self.core.cx.use_var(fuel), Expr::int(0), None);
        let body = Expr::if_then_else(is_spent, Expr::raise_builtin(Builtin::Overflow, None, result), body);
        let bindings = vec![(trial, self.core.lambdas(&params, body))];
        self.block.push(Dec::Rec { type_params: Vec::new(), bindings });
        self.trials.loops.insert(*function, trial);
    }

    /// It may raise.
    pub(super) fn run_trial(&mut self, trial: Var, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.apply_trial(trial, Expr::int(FUEL), arguments)
    }

    fn apply_trial(&self, trial: Var, fuel: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let cx = &*self.core.cx;
        std::iter::once(fuel).chain(arguments).fold(cx.use_var(trial), |function, it| cx.apply(function, it))
    }

    fn copy_of(&mut self, local: Local) -> Var {
        let info = &self.core.tables.locals[local];
        let ty = self.core.ty(info.ty);
        self.core.cx.fresh_var(info.name.clone(), ty)
    }

    /// Nothing, unless the term is arithmetic on values that are at hand, with calls of the loop only in tail position.
    fn strictly(&mut self, node: &Node, copy: &mut Loop, is_tail: bool) -> Option<Expr> {
        let mut operand = |this: &mut Self, node: &Node| this.strictly(node, copy, false);
        Some(match &node.kind {
            Kind::Int(value) => Expr::int(*value),
            Kind::Form(Form::Bool(value), _) => Expr::bool(*value),
            Kind::Form(Form::Binary(operator), parts) => {
                operation(*operator, operand(self, &parts[0])?, operand(self, &parts[1])?, None)
            }
            Kind::Form(Form::If, parts) => {
                let (condition, then) = (operand(self, &parts[0])?, self.strictly(&parts[1], copy, is_tail)?);
                Expr::if_then_else(condition, then, self.strictly(&parts[2], copy, is_tail)?)
            }
            Kind::Var(local, type_arguments) if type_arguments.is_empty() && self.is_scalar(node) => {
                self.core.cx.use_var(copy.vars.get(local).copied().or(self.values[*local])?)
            }
            Kind::Let(definitions, body) => {
                let mut decs = Vec::new();
                for definition in definitions {
                    let ([(local, value)], false) = (&definition.bindings[..], definition.recursive) else {
                        return None;
                    };
                    let (value, var) = (self.strictly(value, copy, false)?, self.copy_of(*local));
                    copy.vars.insert(*local, var);
                    decs.push(Dec::val(var, value));
                }
                Expr::let_in(decs, self.strictly(body, copy, is_tail)?)
            }
            _ => {
                let (function, arguments) = as_call(node)?;
                let arguments: Vec<Expr> = arguments.iter().map(|it| operand(self, it)).collect::<Option<_>>()?;
                let is_again = is_tail && (function, arguments.len()) == (copy.function, copy.arity);
                let less = operation(Operator::Sub, self.core.cx.use_var(copy.fuel), Expr::int(1), None);
                is_again.then(|| self.apply_trial(copy.trial, less, arguments))?
            }
        })
    }
}
