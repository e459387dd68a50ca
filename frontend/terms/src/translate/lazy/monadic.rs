//! The computations of `monadic`. Each is a function of its continuation, and every call between them is a tail call,
//! so a context is plain data in the heap. The machine that they drive is `support/machine.lam`.

use super::goal::{Goal, is_step};
use super::{Delayed, Lazy};
use crate::translate::primitives::new_exception;
use crate::translate::print;
use crate::tree::{Form, Kind, Local, Node};
use tertium_core::{Expr, ExprKind, Prim, Span, Type, Var};

impl Lazy<'_> {
    pub(super) fn main_computation(&mut self, root: &Node, depth: u64) -> Expr {
        let ty = self.core.held(self.core.tables.types.arguments(root.ty)[0]);
        let result = self.core.cx.fresh_var("result", ty);
        let thunk = self.core.cx.use_var(result);
        let printing = print::line(&mut self.core, thunk, Some(depth));
        let arguments = vec![self.suspended(root), self.core.cx.lambda(result, printing)];
        self.core.call("start", arguments)
    }

    fn abstracted(&mut self, node: &Node, write: impl FnOnce(&mut Self, Var) -> Expr) -> Expr {
        let ty = self.core.consumer(self.core.tables.types.arguments(node.ty)[0]);
        let k = self.core.cx.fresh_var("k", ty);
        let body = self.scoped(|this| write(this, k));
        self.core.cx.lambda(k, body)
    }

    /// A function that evaluates the term and runs it.
    pub(super) fn suspended(&mut self, node: &Node) -> Expr {
        self.abstracted(node, |this, k| this.reach(node, Goal::Run(k)))
    }

    /// The value of a computation's form. Every run of `ret M` shares one thunk of `M`.
    pub(super) fn computation(&mut self, node: &Node) -> Expr {
        let Kind::Form(Form::Ret, result) = &node.kind else { return self.suspended(node) };
        let result = self.thunks(result).remove(0);
        self.abstracted(node, |this, k| this.core.cx.apply(this.core.cx.use_var(k), result))
    }

    pub(super) fn run(&mut self, node: &Node, k: Var) -> Expr {
        match &node.kind {
            Kind::Form(form, operands) if self.has_threads && is_step(form) => {
                let step = self.abstracted(node, |this, k| this.perform(node, form, operands, k));
                self.core.call("preempt", vec![step, self.core.cx.use_var(k)])
            }
            Kind::Form(form, operands) if form.is_computation() => self.perform(node, form, operands, k),
            _ => self.application(node, Some(k)),
        }
    }

    fn perform(&mut self, node: &Node, form: &Form, operands: &[Node], k: Var) -> Expr {
        let continuation = self.core.cx.use_var(k);
        let (operation, mut arguments) = match form {
            Form::Do => return self.statement(&operands[0], operands[1].scope(), k),
            Form::Ret | Form::New | Form::Get | Form::Set => {
                let result = self.result(form, operands);
                return self.core.cx.apply(continuation, result);
            }
            Form::CallCc => return self.callcc(operands[0].scope(), k),
            Form::Fail => {
                let uncaught = self.raising("Fail", "no `handle` encloses this `fail`", node.span);
                return self.core.call("fail", vec![uncaught]);
            }
            Form::Throw => {
                let arguments = vec![self.evaluated(&operands[0]), self.suspended(&operands[1])];
                return self.core.call("throw", arguments);
            }
            Form::Mfix => ("mfix", self.recursion(operands[0].scope())),
            _ => {
                let operation = match form {
                    Form::Handle => "handle_failure",
                    Form::Or => "choose",
                    _ => "spawn",
                };
                (operation, operands.iter().map(|operand| self.suspended(operand)).collect())
            }
        };
        arguments.push(continuation);
        self.core.call(operation, arguments)
    }

    /// Does a step that needs no continuation, and gives the thunk that it returns.
    fn result(&mut self, form: &Form, operands: &[Node]) -> Expr {
        match form {
            Form::Ret => self.thunk(&operands[0], None),
            Form::Get => {
                let location = self.evaluated(&operands[0]);
                self.core.call("read", vec![location])
            }
            _ => {
                let location = self.location(form, operands);
                self.core.ready(location)
            }
        }
    }

    /// Does a `new` or a `set`.
    fn location(&mut self, form: &Form, operands: &[Node]) -> Expr {
        let (operation, arguments) = match form {
            Form::New => ("allocate", self.thunks(operands)),
            _ => ("write", vec![self.evaluated(&operands[0]), self.thunk(&operands[1], None)]),
        };
        self.core.call(operation, arguments)
    }

    fn statement(&mut self, first: &Node, (x, rest): (Local, &Node), k: Var) -> Expr {
        match &first.kind {
            Kind::Form(Form::Ret, operands) => self.bind(x, &operands[0], false),
            Kind::Form(Form::Get, operands) => {
                let thunk = self.result(&Form::Get, operands);
                self.delayed[x] = Delayed::Thunk(self.declare_local(x, thunk));
            }
            Kind::Form(form @ (Form::New | Form::Set), operands) => {
                let location = self.location(form, operands);
                self.values[x] = Some(self.declare_local(x, location));
            }
            _ => {
                let frame = self.lambda(x, rest, Goal::Run(k));
                let frame = self.declare("k".into(), frame);
                return self.reach(first, Goal::Run(frame));
            }
        }
        self.reach(rest, Goal::Run(k))
    }

    fn callcc(&mut self, (x, body): (Local, &Node), k: Var) -> Expr {
        let captured = self.core.call("capture", vec![self.core.cx.use_var(k)]);
        self.values[x] = Some(self.declare_local(x, captured));
        self.reach(body, Goal::Run(k))
    }

    /// The body of an `Mfix` as a function of its variable, and what to do if that is run too soon.
    fn recursion(&mut self, (x, body): (Local, &Node)) -> Vec<Expr> {
        let var = *self.values[x].insert(self.core.value_variable(x));
        let (body, info) = (self.suspended(body), &self.core.tables.locals[x]);
        let explanation = format!("`{}` is run before its `Mfix` has returned", info.name);
        vec![self.core.cx.lambda(var, body), self.raising("Unresolved", &explanation, info.span)]
    }

    /// A function that raises an exception which nothing can catch.
    fn raising(&mut self, name: &str, explanation: &str, span: Span) -> Expr {
        let exception = new_exception(self.core.cx, Expr::bytes(name.as_bytes()), Expr::bytes(explanation.as_bytes()));
        self.core.suspended(Expr::new(ExprKind::Prim(Prim::Raise, vec![exception], Some(span)), Type::UNIT))
    }
}
