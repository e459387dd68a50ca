//! Functions and calls. A function that `let` defines takes values for the parameters that it starts by forcing.

use super::demand::Signature;
use super::{Delayed, Lazy};
use crate::tree::{Kind, Local, Node};
use crate::types::{Head, Ty};
use tertium_core::{Expr, Type, Var};

#[derive(Clone, Copy, PartialEq)]
enum Passing {
    Value,
    Tentative,
    Thunk,
}

/// An argument of a call.
#[derive(Clone)]
enum Argument<'n> {
    Term(&'n Node),
    Thunk(Expr),
}

impl Lazy<'_> {
    fn passing(&self, signature: &Signature, param: Local) -> Passing {
        let tables = self.core.tables;
        match tables.types.head(tables.locals[param].ty) {
            _ if signature.demand.forces.contains(&param) => Passing::Value,
            Some(Head::Int) => Passing::Tentative,
            _ => Passing::Thunk,
        }
    }

    fn param_type(&mut self, signature: &Signature, param: Local) -> Type {
        let ty = self.core.tables.locals[param].ty;
        match self.passing(signature, param) {
            Passing::Value => self.core.ty(ty),
            Passing::Tentative => self.tentative_type(),
            Passing::Thunk => self.core.held(ty),
        }
    }

    /// The type of `defined_value`.
    pub(super) fn defined_type(&mut self, local: Local, value: &Node) -> Type {
        let Some(signature) = self.strictness.functions.get(&local).cloned() else { return self.core.ty(value.ty) };
        let result = self.core.ty(value.lambdas(signature.params.len()).1.ty);
        signature.params.iter().rfold(result, |to, &param| {
            let from = self.param_type(&signature, param);
            self.core.cx.types.function(from, to)
        })
    }

    pub(super) fn defined_value(&mut self, local: Local, value: &Node) -> Expr {
        let Some(signature) = self.strictness.functions.get(&local).cloned() else { return self.value(value) };
        let mut vars = Vec::new();
        for &param in &signature.params {
            let ty = self.param_type(&signature, param);
            let var = self.core.variable(param, ty);
            match self.passing(&signature, param) {
                Passing::Value => self.values[param] = Some(var),
                Passing::Tentative => self.delayed[param] = Delayed::Tentative(var),
                Passing::Thunk => self.delayed[param] = Delayed::Thunk(var),
            }
            vars.push(var);
        }
        let body = value.lambdas(vars.len()).1;
        let body = if signature.runs { self.suspended(body) } else { self.scoped(|this| this.value(body)) };
        self.core.lambdas(&vars, body)
    }

    /// A variable or an application. With a continuation, it is a computation and is run.
    pub(super) fn application(&mut self, node: &Node, continuation: Option<Var>) -> Expr {
        let (function, rest) = match (self.strictness.call(node), &node.kind) {
            (Some((head, signature, arguments)), _) if signature.is_called(arguments.len(), continuation.is_some()) => {
                let (own, rest) = arguments.split_at(signature.params.len());
                let result = self.result_type(head.ty, own.len());
                let call = self.call(head, &signature, own.iter().map(Argument::Term).collect(), result);
                (if rest.is_empty() { call } else { self.now(call) }, rest)
            }
            (Some((head, signature, arguments)), _) => (self.partial(head, &signature, arguments), &[][..]),
            (None, Kind::Apply(function, arguments)) => (self.evaluated(function), &arguments[..]),
            (None, Kind::Var(local, arguments)) => (self.force(*local, arguments, node.ty, Some(node.span)), &[][..]),
            (None, _) => (self.evaluated(node), &[][..]),
        };
        let arguments = self.thunks(rest).into_iter().chain(continuation.map(|k| self.core.cx.use_var(k)));
        arguments.fold(function, |function, argument| self.core.cx.apply(function, argument)).called_at(Some(node.span))
    }

    fn result_type(&mut self, function: Ty, arguments: usize) -> Type {
        let function = self.core.ty(function);
        (0..arguments).fold(function, |ty, _| self.core.cx.part_type(ty, 1))
    }

    /// Evaluates what the function would start by forcing, in the function's order.
    fn call(&mut self, head: &Node, signature: &Signature, arguments: Vec<Argument>, result: Type) -> Expr {
        let position = |local: &Local| signature.params.iter().position(|param| param == local);
        let forces = &signature.demand.forces;
        let mut passed: Vec<Option<Expr>> = vec![None; arguments.len()];
        for forced in &forces[..forces.iter().rposition(|forced| position(forced).is_some()).map_or(0, |last| last + 1)]
        {
            match position(forced) {
                Some(at) => passed[at] = Some(self.pass(&arguments[at], Passing::Value, true)),
                None => self.force_ahead(*forced),
            }
        }
        let Kind::Var(function, type_arguments) = &head.kind else { unreachable!("a known function is a variable") };
        let passed = passed.into_iter().enumerate().map(|(at, value)| {
            let (passing, is_needed) =
                (self.passing(signature, signature.params[at]), self.trials.needs_parameter(*function, at));
            value.unwrap_or_else(|| self.pass(&arguments[at], passing, is_needed))
        });
        let passed = passed.collect();
        let function = self.values[*function].expect("a function has no thunk");
        self.core.call_variable(function, type_arguments, passed, result).called_at(Some(head.span))
    }

    fn pass(&mut self, argument: &Argument, passing: Passing, is_needed: bool) -> Expr {
        let passed = match (argument.clone(), passing) {
            (Argument::Term(node), Passing::Value) => self.value(node),
            (Argument::Term(node), Passing::Tentative) => self.tentative(node, None, is_needed),
            (Argument::Term(node), Passing::Thunk) => self.thunk(node, None),
            (Argument::Thunk(thunk), Passing::Value) => self.core.cx.force(thunk, None),
            (Argument::Thunk(thunk), Passing::Tentative) => self.tentative_of_thunk(thunk),
            (Argument::Thunk(thunk), Passing::Thunk) => thunk,
        };
        self.now(passed)
    }

    /// A function that takes thunks for the parameters that are left, as unknown callers expect.
    fn partial(&mut self, head: &Node, signature: &Signature, given: &[Node]) -> Expr {
        let mut arguments: Vec<Argument> = self.thunks(given).into_iter().map(Argument::Thunk).collect();
        let (mut rest, mut params) = (self.result_type(head.ty, given.len()), Vec::new());
        for _ in given.len()..signature.params.len() + usize::from(signature.runs) {
            params.push(self.core.cx.fresh_var("argument", self.core.cx.part_type(rest, 0)));
            rest = self.core.cx.part_type(rest, 1);
        }
        arguments.extend(params.iter().map(|&param| Argument::Thunk(self.core.cx.use_var(param))));
        let continuation = arguments.split_off(signature.params.len()).pop();
        let body = self.scoped(|this| {
            let result = this.result_type(head.ty, arguments.len());
            let call = this.call(head, signature, arguments, result);
            if let Some(Argument::Thunk(k)) = continuation { this.core.cx.apply(call, k) } else { call }
        });
        self.core.lambdas(&params, body)
    }
}
