//! `exn`, whose constructs Core has itself. Support code is translated here too.

use super::builder::{Builder, operation};
use super::support::Flag;
use super::{primitives, print};
use crate::tree::{Definition, Form, Kind, Local, Node};
use cranelift_entity::SecondaryMap;
use tertium_core::{Builtin, Dec, Expr, ExprKind, Handler, Prim, Span, Type, Var};

pub fn program(core: Builder, root: &Node) -> Expr {
    let mut strict = Strict::new(core, None);
    let result = strict.expr(root);
    print::line(&mut strict.core, result, None)
}

pub struct Strict<'a> {
    pub core: Builder<'a>,
    vars: SecondaryMap<Local, Option<Var>>,
    /// Present for support code, which has no places in any source file.
    flags: Option<&'a dyn Fn(Flag) -> bool>,
}

impl<'a> Strict<'a> {
    pub fn new(core: Builder<'a>, flags: Option<&'a dyn Fn(Flag) -> bool>) -> Self {
        Strict { core, vars: SecondaryMap::new(), flags }
    }

    fn place(&self, span: Span) -> Option<Span> {
        self.flags.is_none().then_some(span)
    }

    fn var(&mut self, local: Local) -> Var {
        *self.vars[local].get_or_insert_with(|| self.core.value_variable(local))
    }

    fn expr(&mut self, node: &Node) -> Expr {
        match &node.kind {
            Kind::Int(value) => Expr::int(*value),
            Kind::Var(local, arguments) => {
                let (var, ty) = (self.var(*local), self.core.ty(node.ty));
                self.core.instance(var, arguments, ty)
            }
            Kind::Lambda(..) => {
                let (param, body) = self.scope(node);
                self.core.cx.lambda(param, body)
            }
            Kind::Apply(function, arguments) => arguments.iter().fold(self.expr(function), |function, argument| {
                let argument = self.expr(argument);
                self.core.cx.apply(function, argument).called_at(self.place(node.span))
            }),
            Kind::Let(definitions, body) => {
                Expr::let_in(definitions.iter().map(|definition| self.define(definition)).collect(), self.expr(body))
            }
            Kind::Match(scrutinee, arms) => self.case(scrutinee, arms, node.span),
            Kind::Form(Form::Handler, operands) => self.handler(&operands[0], &operands[1]),
            Kind::Form(form, operands) => {
                let mut values = Vec::new();
                for operand in operands {
                    values.push(self.expr(operand));
                }
                self.form(form, values, node)
            }
            Kind::Annotated(..) => unreachable!("inference has removed annotations"),
        }
    }

    fn scope(&mut self, node: &Node) -> (Var, Expr) {
        let (local, body) = node.scope();
        (self.var(local), self.expr(body))
    }

    pub fn define(&mut self, definition: &Definition) -> Dec {
        let bindings = definition.bindings.iter().map(|(local, value)| (self.var(*local), self.named(*local, value)));
        let bindings = bindings.collect();
        self.core.declaration(definition, bindings)
    }

    /// A thunk is reported by the name and place of its binder.
    fn named(&mut self, local: Local, value: &Node) -> Expr {
        let (mut value, info) = (self.expr(value), &self.core.tables.locals[local]);
        if let ExprKind::Delay(delay) = &mut value.kind {
            (delay.name, delay.span) = (Some(info.name.clone()), self.place(info.span));
        }
        value
    }

    fn case(&mut self, scrutinee: &Node, arms: &[(crate::tree::Pattern, Node)], span: Span) -> Expr {
        let scrutinee = self.expr(scrutinee);
        let mut rows = Vec::new();
        for (pattern, body) in arms {
            let mut variables = Vec::new();
            let pattern = self.core.pattern(pattern, &mut variables);
            variables.into_iter().for_each(|(local, var, _)| self.vars[local] = Some(var));
            rows.push((pattern, self.expr(body)));
        }
        self.core.matched(scrutinee, rows, self.place(span))
    }

    fn handler(&mut self, body: &Node, handler: &Node) -> Expr {
        let ((y, body), (x, handler)) = (self.scope(body), self.scope(handler));
        let ty = body.ty;
        Expr::new(ExprKind::Handler(Box::new(Handler { y, body, x, handler })), ty)
    }

    fn form(&mut self, form: &Form, mut operands: Vec<Expr>, node: &Node) -> Expr {
        let (ty, span) = (self.core.ty(node.ty), self.place(node.span));
        let mut next = || operands.remove(0);
        match form {
            Form::Bool(value) => Expr::bool(*value),
            Form::Unit => Expr::unit(),
            Form::Text(text) => Expr::bytes(text.as_bytes()),
            Form::Pair | Form::Construct(_) => self.core.data(form, operands, node.ty),
            Form::Select(index) => self.core.cx.select(next(), *index),
            Form::Binary(operator) => operation(*operator, next(), next(), span),
            Form::If => match (next(), next(), next()) {
                // A flag of the support code: what only the other branch uses is then never compiled.
                (Expr { kind: ExprKind::Construct(set, _), .. }, then, otherwise) => {
                    if set == 1 {
                        then
                    } else {
                        otherwise
                    }
                }
                (condition, then, otherwise) => Expr::if_then_else(condition, then, otherwise),
            },
            Form::BlackHole => Expr::raise_builtin(Builtin::BlackHole, span, ty),
            Form::Raise => Expr::prim(Prim::RaisePacket, operands, ty),
            Form::Lazy => self.core.cx.delay(next(), None, span),
            Form::Force => self.core.cx.force(next(), span),
            Form::Try(builtin) => self.catching(*builtin, next(), next()),
            Form::Primitive(index) => {
                let flags = self.flags.expect("only support code has primitives");
                primitives::apply(&mut self.core, *index, operands, ty, flags)
            }
            _ => unreachable!("the parser admits no other form in this calculus"),
        }
    }

    fn catching(&mut self, builtin: Builtin, body: Expr, handler: Expr) -> Expr {
        let cx = &mut *self.core.cx;
        let (exception, site) = (cx.fresh_var("exception", Type::EXN), cx.fresh_var("site", Type::SITE));
        let pass_on = Expr::prim(Prim::Reraise, vec![cx.use_var(exception), cx.use_var(site)], body.ty);
        let wanted = Expr::has_tag(cx.use_var(exception), Expr::builtin_tag(builtin));
        Expr::try_catch(body, exception, site, Expr::if_then_else(wanted, handler, pass_on))
    }
}
