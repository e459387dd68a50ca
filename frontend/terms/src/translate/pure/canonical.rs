//! Canonical forms under normal-order and eager evaluation.
//!
//! The rules substitute, so a result shows its unevaluated arguments. Code therefore runs as usual, but every function
//! and argument also carries its *source*: its syntax, and the sources of its free variables. The rest is in
//! `support/canonical.lam`.

use crate::syntax::{Calculus, Strategy};
use crate::translate::Builder;
use crate::tree::{Definition, Kind, Local, Node};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeSet;
use tertium_core::{Dec, Expr, Type, TypeKind, Var};

pub fn value(core: &mut Builder, root: &Node) -> Expr {
    let [value, source] = ["Value", "Source"].map(|name| core.support_type(name));
    let thunk = core.cx.types.intern(TypeKind::Lazy(value));
    let argument = core.cx.types.tuple(vec![thunk, source]);
    let mut canonical = Canonical { core, argument, vars: SecondaryMap::new(), constants: Vec::new() };
    let value = canonical.term(root).0;
    Expr::let_in(canonical.constants, value)
}

/// A term's syntax as data, with its free variables.
struct Syntax {
    constant: Var,
    free: BTreeSet<Local>,
}

struct Canonical<'a, 'b> {
    core: &'a mut Builder<'b>,
    /// The type of variables: a thunk and a source.
    argument: Type,
    vars: SecondaryMap<Local, Option<Var>>,
    constants: Vec<Dec>,
}

fn number(local: Local) -> Expr {
    Expr::int(local.as_u32().into())
}

impl Canonical<'_, '_> {
    fn var(&mut self, local: Local) -> Var {
        *self.vars[local].get_or_insert_with(|| self.core.variable(local, self.argument))
    }

    fn part(&mut self, local: Local, index: u32) -> Expr {
        let var = self.var(local);
        self.core.cx.select(self.core.cx.use_var(var), index)
    }

    fn syntax(&mut self, constructor: &str, fields: Vec<Expr>, free: BTreeSet<Local>) -> Syntax {
        let value = self.core.construct(constructor, fields);
        let constant = self.core.cx.fresh_var("syntax", value.ty);
        self.constants.push(Dec::val(constant, value));
        Syntax { constant, free }
    }

    fn abstraction(&mut self, param: Local, mut body: Syntax) -> Syntax {
        body.free.remove(&param);
        self.syntax("Abstraction", vec![number(param), self.core.cx.use_var(body.constant)], body.free)
    }

    fn application(&mut self, function: Syntax, argument: Syntax) -> Syntax {
        let fields = [&function, &argument].map(|part| self.core.cx.use_var(part.constant)).into();
        let mut sets = [function.free, argument.free];
        sets.sort_by_key(BTreeSet::len);
        let [smaller, mut free] = sets;
        free.extend(smaller);
        self.syntax("Application", fields, free)
    }

    fn source(&mut self, syntax: &Syntax) -> Expr {
        let empty = self.core.construct("Empty", Vec::new());
        let environment = syntax.free.iter().fold(empty, |rest, &local| {
            let fields = vec![number(local), self.part(local, 1), rest];
            self.core.construct("With", fields)
        });
        self.core.construct("Closure", vec![self.core.cx.use_var(syntax.constant), environment])
    }

    fn term(&mut self, node: &Node) -> (Expr, Syntax) {
        match &node.kind {
            &Kind::Var(local, _) => {
                let thunk = self.part(local, 0);
                (self.core.cx.force(thunk, None), self.syntax("Name", vec![number(local)], [local].into()))
            }
            &Kind::Int(count) => {
                let syntax = self.syntax("Numeral", vec![Expr::int(count)], BTreeSet::new());
                (self.core.call("numeral", vec![Expr::int(count)]), syntax)
            }
            Kind::Lambda(param, body) => {
                let (var, (body, syntax)) = (self.var(*param), self.term(body));
                let syntax = self.abstraction(*param, syntax);
                let fields = vec![self.core.cx.lambda(var, body), self.source(&syntax)];
                (self.core.construct("Function", fields), syntax)
            }
            Kind::Apply(function, arguments) => {
                arguments.iter().fold(self.term(function), |(function, head), argument| {
                    let (argument, syntax) = self.argument(argument);
                    (self.core.call("apply", vec![function, argument]), self.application(head, syntax))
                })
            }
            Kind::Let(definitions, body) => self.redexes(definitions, body),
            _ => unreachable!("the parser admits no other term in this calculus"),
        }
    }

    fn redexes(&mut self, definitions: &[Definition], body: &Node) -> (Expr, Syntax) {
        let (mut decs, mut arguments) = (Vec::new(), Vec::new());
        for (local, value) in definitions.iter().flat_map(|definition| &definition.bindings) {
            let (argument, syntax) = self.argument(value);
            decs.push(Dec::val(self.var(*local), argument));
            arguments.push((*local, syntax));
        }
        let (body, syntax) = self.term(body);
        let syntax = arguments.into_iter().rfold(syntax, |body, (local, argument)| {
            let function = self.abstraction(local, body);
            self.application(function, argument)
        });
        (Expr::let_in(decs, body), syntax)
    }

    /// By name an argument is still evaluated only once: its source, which results show, stays as it was.
    fn argument(&mut self, node: &Node) -> (Expr, Syntax) {
        let (value, syntax) = self.term(node);
        let argument = match node.kind {
            Kind::Var(local, _) => {
                let var = self.var(local);
                self.core.cx.use_var(var)
            }
            Kind::Apply(..) | Kind::Let(..) if self.core.tables.calculus == Calculus::Pure(Strategy::Name) => {
                let parts = vec![self.core.cx.delay(value, None, None), self.source(&syntax)];
                self.core.cx.tuple(parts)
            }
            _ => self.core.call("evaluated", vec![value]),
        };
        (argument, syntax)
    }
}
