//! Finds the handlers that a chain of tail calls from their body might come back to.

use crate::{Dec, Expr, ExprKind, Unit, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A search that follows more calls than this assumes the worst, which keeps the analysis linear.
const MOST_SEARCHED: usize = 500;

/// An index into `Graph::tail_calls`.
type Function = usize;
/// What a call of an unknown function calls. It leads to every function that is used as a value.
const UNKNOWN: Function = 0;

pub fn in_tail_loops(unit: &Unit) -> FxHashSet<Var> {
    let mut graph = Graph { tail_calls: vec![Vec::new()], named: FxHashMap::default(), handlers: Vec::new() };
    unit.decs.iter().for_each(|top| graph.dec(&top.dec));
    graph.tail_calls[UNKNOWN].sort_unstable();
    graph.tail_calls[UNKNOWN].dedup();
    let loops = |(_, function, calls): &&(Var, Function, std::ops::Range<usize>)| {
        graph.leads_to(&graph.tail_calls[*function][calls.clone()], *function)
    };
    graph.handlers.iter().filter(loops).map(|handler| handler.0).collect()
}

struct Graph {
    tail_calls: Vec<Vec<Function>>,
    /// With the number of curried parameters.
    named: FxHashMap<Var, (Function, usize)>,
    /// Each handler in tail position, with its function and which of that function's tail calls are in its body.
    handlers: Vec<(Var, Function, std::ops::Range<usize>)>,
}

/// What is under the lambdas at the top of an expression, and their number.
fn uncurried(mut expr: &Expr) -> (&Expr, usize) {
    let mut arity = 0;
    while let ExprKind::Lambda(_, body) = &expr.kind {
        (expr, arity) = (body, arity + 1);
    }
    (expr, arity)
}

impl Graph {
    fn new_function(&mut self) -> Function {
        self.tail_calls.push(Vec::new());
        self.tail_calls.len() - 1
    }

    fn dec(&mut self, dec: &Dec) {
        for (var, value) in dec.bindings() {
            if let (_, arity @ 1..) = uncurried(value) {
                let function = self.new_function();
                self.named.insert(var, (function, arity));
            }
        }
        for (var, value) in dec.bindings() {
            self.expr(uncurried(value).0, self.named.get(&var).map(|named| named.0));
        }
    }

    /// `tail_of` is the function whose result the expression is, if it is one's.
    fn expr(&mut self, expr: &Expr, tail_of: Option<Function>) {
        match &expr.kind {
            ExprKind::Var(var, _) => self.tail_calls[UNKNOWN].extend(self.named.get(var).map(|named| named.0)),
            ExprKind::Lambda(..) => {
                let function = self.new_function();
                self.tail_calls[UNKNOWN].push(function);
                self.expr(uncurried(expr).0, Some(function));
            }
            ExprKind::Apply(..) => self.call(expr, tail_of),
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.dec(dec));
                self.expr(body, tail_of);
            }
            ExprKind::Handler(it) => {
                let calls = |graph: &Graph| tail_of.map_or(0, |function| graph.tail_calls[function].len());
                let first = calls(self);
                self.expr(&it.body, tail_of);
                self.handlers.extend(tail_of.map(|function| (it.y, function, first..calls(self))));
                self.expr(&it.handler, tail_of);
            }
            ExprKind::Case(case) => self.branches(expr, Some(&case.scrutinee), tail_of),
            ExprKind::Switch(switch) => self.branches(expr, Some(&switch.scrutinee), tail_of),
            ExprKind::Try(it) => self.branches(expr, Some(&it.body), tail_of),
            ExprKind::Join(_) => self.branches(expr, None, tail_of),
            _ => self.branches(expr, None, None),
        }
    }

    fn branches(&mut self, expr: &Expr, except: Option<&Expr>, tail_of: Option<Function>) {
        let is_branch = |child: &Expr| !except.is_some_and(|other| std::ptr::eq(other, child));
        expr.for_each_child(|child| self.expr(child, tail_of.filter(|_| is_branch(child))));
    }

    fn call(&mut self, mut head: &Expr, tail_of: Option<Function>) {
        let mut given = 0;
        while let ExprKind::Apply(function, argument, _) = &head.kind {
            self.expr(argument, None);
            (head, given) = (function, given + 1);
        }
        let named = if let ExprKind::Var(var, _) = &head.kind { self.named.get(var).copied() } else { None };
        if named.is_none_or(|(_, arity)| given < arity) {
            self.expr(head, None);
        }
        let callee = named.filter(|&(_, arity)| given == arity).map_or(UNKNOWN, |(function, _)| function);
        if let Some(caller) = tail_of {
            self.tail_calls[caller].push(callee);
        }
    }

    fn leads_to(&self, calls: &[Function], goal: Function) -> bool {
        let (mut waiting, mut seen, mut steps) = (vec![calls], FxHashSet::default(), 0);
        while let Some(calls) = waiting.pop() {
            steps += calls.len();
            if steps > MOST_SEARCHED || calls.contains(&goal) {
                return true;
            }
            waiting.extend(
                calls.iter().filter(|&&callee| seen.insert(callee)).map(|&callee| &self.tail_calls[callee][..]),
            );
        }
        false
    }
}
