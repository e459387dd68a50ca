//! Normalisation by evaluation. Arguments are passed by need, so the normal form is found whenever there is one.
//! The values, and the way back from them to terms, are in `support/normal.lam`.

use crate::translate::Builder;
use crate::tree::{Kind, Local, Node};
use cranelift_entity::SecondaryMap;
use tertium_core::{Dec, Expr, Type, TypeKind, Var};

/// The constructor of a function of each arity, and the operation that applies a value to so many arguments.
const ARITIES: [(&str, &str); 3] = [("Unary", "apply"), ("Binary", "apply2"), ("Ternary", "apply3")];

pub fn value(core: &mut Builder, root: &Node) -> Expr {
    let value = core.support_type("Value");
    let thunk = core.cx.types.intern(TypeKind::Lazy(value));
    let mut normal = Normal { core, thunk, held: SecondaryMap::new() };
    let free = normal.core.tables.free.iter().map(|&local| normal.free(local)).collect();
    Expr::let_in(free, normal.value(root))
}

#[derive(Clone, Copy)]
struct Held {
    thunk: Var,
    /// The code of the `λ` that it is bound to, and how many arguments that takes.
    code: Option<(Var, usize)>,
}

struct Normal<'a, 'b> {
    core: &'a mut Builder<'b>,
    thunk: Type,
    held: SecondaryMap<Local, Option<Held>>,
}

impl Normal<'_, '_> {
    fn bind(&mut self, local: Local, code: Option<(Var, usize)>) -> Var {
        self.held[local].insert(Held { thunk: self.core.variable(local, self.thunk), code }).thunk
    }

    fn free(&mut self, local: Local) -> Dec {
        let value = self.core.call("free", vec![Expr::bytes(self.core.tables.locals[local].name.as_bytes())]);
        Dec::val(self.bind(local, None), self.core.ready(value))
    }

    fn value(&mut self, node: &Node) -> Expr {
        match &node.kind {
            Kind::Int(number) => self.core.call("numeral", vec![Expr::int(*number)]),
            Kind::Lambda(..) => {
                let (code, arity) = self.code(node);
                self.core.construct(ARITIES[arity - 1].0, vec![code])
            }
            Kind::Apply(function, arguments) => self.application(function, arguments),
            Kind::Let(definitions, body) => {
                let mut decs = Vec::new();
                for (local, value) in definitions.iter().flat_map(|definition| &definition.bindings) {
                    self.define(*local, value, &mut decs);
                }
                Expr::let_in(decs, self.value(body))
            }
            _ => {
                let thunk = self.thunk(node);
                self.core.cx.force(thunk, None)
            }
        }
    }

    fn thunk(&mut self, node: &Node) -> Expr {
        if let Kind::Var(local, _) = node.kind {
            return self.core.cx.use_var(self.held[local].expect("a variable is bound before it is used").thunk);
        }
        let value = self.value(node);
        match node.kind {
            Kind::Int(_) | Kind::Lambda(..) => self.core.ready(value),
            _ => self.core.cx.delay(value, None, None),
        }
    }

    fn define(&mut self, local: Local, node: &Node, decs: &mut Vec<Dec>) {
        if !matches!(node.kind, Kind::Lambda(..)) {
            let thunk = self.thunk(node);
            return decs.push(Dec::val(self.bind(local, None), thunk));
        }
        let (code, arity) = self.code(node);
        let var = self.core.variable(local, code.ty);
        let value = self.core.construct(ARITIES[arity - 1].0, vec![self.core.cx.use_var(var)]);
        decs.extend([Dec::val(var, code), Dec::val(self.bind(local, Some((var, arity))), self.core.ready(value))]);
    }

    /// A function of nested pairs of thunks, one for each of the first few `λ`s.
    fn code(&mut self, lambda: &Node) -> (Expr, usize) {
        let (params, body) = lambda.lambdas(ARITIES.len());
        let mut vars: Vec<Var> = params.iter().map(|&param| self.bind(param, None)).collect();
        let last = (vars.pop().expect("a `λ` has a parameter"), self.value(body));
        let cx = &mut *self.core.cx;
        let (all, body) = vars.into_iter().rfold(last, |(rest, body), first| {
            let ty = cx.types.tuple(vec![self.thunk, cx.vars[rest].ty]);
            let both = cx.fresh_var("arguments", ty);
            let parts = [(first, 0), (rest, 1)].map(|(var, index)| Dec::val(var, cx.select(cx.use_var(both), index)));
            (both, Expr::let_in(parts.into(), body))
        });
        (cx.lambda(all, body), params.len())
    }

    fn thunks(&mut self, nodes: &[Node]) -> Vec<Expr> {
        nodes.iter().map(|node| self.thunk(node)).collect()
    }

    fn application(&mut self, function: &Node, arguments: &[Node]) -> Expr {
        let code =
            if let Kind::Var(local, _) = function.kind { self.held[local].and_then(|held| held.code) } else { None };
        let (mut value, rest) = match code.filter(|&(_, arity)| arity <= arguments.len()) {
            Some((code, arity)) => {
                let own = self.thunks(&arguments[..arity]).into_iter().rev();
                let argument = own.reduce(|rest, first| self.core.cx.tuple(vec![first, rest])).expect("it takes some");
                (self.core.cx.apply(self.core.cx.use_var(code), argument), &arguments[arity..])
            }
            None => (self.value(function), arguments),
        };
        for some in rest.chunks(ARITIES.len()) {
            let operands = [value].into_iter().chain(self.thunks(some)).collect();
            value = self.core.call(ARITIES[some.len() - 1].1, operands);
        }
        value
    }
}
