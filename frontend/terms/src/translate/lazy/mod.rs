//! `need`, and the terms of `monadic`: Nakata's natural semantics, with Core's thunks for her heap.
//!
//! The translation writes blocks of declarations, so that a variable once forced is known by its value from there on.

mod demand;
mod function;
mod goal;
mod monadic;
mod needs;
mod speculate;
mod trial;

use super::builder::{Builder, operation};
use super::options::Options;
use super::print;
use crate::syntax::Calculus;
use crate::tree::{Definition, Form, Kind, Local, Node, Pattern};
use crate::types::{Head, Ty};
use cranelift_entity::SecondaryMap;
use demand::Strictness;
use goal::{Goal, leading_component};
use needs::Trials;
use tertium_core::{Builtin, Dec, Expr, ExprKind, Name, Span, Type, Var};

/// How a variable is held until it is forced.
#[derive(Clone, Copy, Default)]
enum Delayed {
    /// It has had a value from the start.
    #[default]
    Never,
    Thunk(Var),
    /// An integer that may have been computed ahead: see `speculate`.
    Tentative(Var),
}

struct Lazy<'a> {
    core: Builder<'a>,
    optimise: bool,
    has_threads: bool,
    strictness: Strictness,
    trials: Trials,
    delayed: SecondaryMap<Local, Delayed>,
    values: SecondaryMap<Local, Option<Var>>,
    /// The variables that have been given a value by forcing, in the blocks that are open.
    forced: Vec<Local>,
    block: Vec<Dec>,
}

pub fn program(core: Builder, root: &Node, options: &Options) -> Expr {
    let is_monadic = core.tables.calculus == Calculus::Monadic;
    let (optimise, has_threads) = (options.optimise, is_monadic && root.contains(&Form::Spawn));
    let strictness = match (optimise, is_monadic) {
        (false, _) => Strictness::default(),
        (true, false) => demand::analyse(root, Goal::Value, core.tables, false, has_threads),
        (true, true) => {
            let expand = !demand::prints_computations(core.tables, root.ty);
            demand::analyse(root, Goal::Run(()), core.tables, expand, has_threads)
        }
    };
    let (trials, delayed, values, forced, block) = Default::default();
    let mut lazy = Lazy { core, optimise, has_threads, strictness, trials, delayed, values, forced, block };
    if is_monadic {
        return lazy.main_computation(root, options.depth);
    }
    let result = lazy.scoped(|this| this.value(root));
    let result = lazy.core.ready(result);
    print::line(&mut lazy.core, result, Some(options.depth))
}

impl Lazy<'_> {
    /// Writes a block of its own. What it forces is forgotten after it.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let (outer, forced) = (std::mem::take(&mut self.block), self.forced.len());
        let result = write(self);
        self.forced.drain(forced..).for_each(|local| self.values[local] = None);
        Expr::let_in(std::mem::replace(&mut self.block, outer), result)
    }

    fn declare(&mut self, name: Name, value: Expr) -> Var {
        let var = self.core.cx.fresh_var(name, value.ty);
        self.block.push(Dec::val(var, value));
        var
    }

    fn declare_local(&mut self, local: Local, value: Expr) -> Var {
        self.declare(self.core.tables.locals[local].name.clone(), value)
    }

    /// Evaluates an expression now, ahead of whatever is written next.
    fn now(&mut self, value: Expr) -> Expr {
        if matches!(value.kind, ExprKind::Var(..) | ExprKind::Int(_) | ExprKind::Construct(_, None)) {
            return value;
        }
        let var = self.declare("t".into(), value);
        self.core.cx.use_var(var)
    }

    fn evaluated(&mut self, node: &Node) -> Expr {
        let value = self.value(node);
        self.now(value)
    }

    fn value(&mut self, node: &Node) -> Expr {
        self.reach(node, Goal::Value)
    }

    fn reach(&mut self, node: &Node, goal: Goal) -> Expr {
        match (&node.kind, goal) {
            (Kind::Let(definitions, body), _) => {
                definitions.iter().for_each(|definition| self.define(definition, body));
                self.reach(body, goal)
            }
            (Kind::Match(scrutinee, arms), _) => self.case(scrutinee, arms, node.span, goal),
            (Kind::Form(Form::If, parts), _) => {
                self.conditional(parts, |this, part| this.reach(part, goal), Self::value)
            }
            (_, Goal::Run(k)) => self.run(node, k),
            (Kind::Int(value), _) => Expr::int(*value),
            (Kind::Var(..) | Kind::Apply(..), _) => self.application(node, None),
            (Kind::Lambda(param, body), _) => self.lambda(*param, body, Goal::Value),
            (Kind::Form(form, operands), _) => self.form(node, form, operands),
            (Kind::Annotated(..), _) => unreachable!("inference has removed annotations"),
        }
    }

    fn conditional(
        &mut self,
        parts: &[Node],
        mut branch: impl FnMut(&mut Self, &Node) -> Expr,
        condition: impl FnOnce(&mut Self, &Node) -> Expr,
    ) -> Expr {
        let condition = condition(self, &parts[0]);
        let then = self.scoped(|this| branch(this, &parts[1]));
        Expr::if_then_else(condition, then, self.scoped(|this| branch(this, &parts[2])))
    }

    fn lambda(&mut self, param: Local, body: &Node, goal: Goal) -> Expr {
        let var = self.core.held_variable(param);
        self.delayed[param] = Delayed::Thunk(var);
        let body = self.scoped(|this| this.reach(body, goal));
        self.core.cx.lambda(var, body)
    }

    fn form(&mut self, node: &Node, form: &Form, operands: &[Node]) -> Expr {
        let span = Some(node.span);
        match form {
            Form::Bool(value) => Expr::bool(*value),
            Form::Unit => Expr::unit(),
            Form::Pair | Form::Construct(_) => {
                let fields = self.thunks(operands);
                self.core.data(form, fields, node.ty)
            }
            Form::Select(index) => {
                let pair = self.evaluated(&operands[0]);
                self.core.cx.force(self.core.cx.select(pair, *index), span)
            }
            Form::Binary(operator) => {
                operation(*operator, self.evaluated(&operands[0]), self.evaluated(&operands[1]), span)
            }
            Form::BlackHole => Expr::raise_builtin(Builtin::BlackHole, span, self.core.ty(node.ty)),
            _ => self.computation(node),
        }
    }

    fn case(&mut self, scrutinee: &Node, arms: &[(Pattern, Node)], span: Span, goal: Goal) -> Expr {
        let scrutinee = match leading_component(scrutinee, arms).filter(|_| self.optimise) {
            Some([first, second]) => {
                let first = self.evaluated(first);
                let parts = vec![self.core.ready(first), self.thunk(second, None)];
                self.core.cx.tuple(parts)
            }
            None => self.value(scrutinee),
        };
        let mut rows = Vec::new();
        for (pattern, body) in arms {
            let mut variables = Vec::new();
            let pattern = self.core.pattern(pattern, &mut variables);
            for (local, var, is_thunk) in variables {
                if is_thunk { self.delayed[local] = Delayed::Thunk(var) } else { self.values[local] = Some(var) }
            }
            rows.push((pattern, self.scoped(|this| this.reach(body, goal))));
        }
        self.core.matched(scrutinee, rows, Some(span))
    }

    /// Rule Variable.
    fn force(&mut self, local: Local, arguments: &[Ty], ty: Ty, span: Option<Span>) -> Expr {
        let value = match (self.values[local], self.delayed[local]) {
            (Some(var), _) => {
                let ty = self.core.ty(ty);
                return self.core.instance(var, arguments, ty);
            }
            (None, Delayed::Thunk(var)) => {
                let ty = self.core.held(ty);
                let thunk = self.core.instance(var, arguments, ty);
                self.core.cx.force(thunk, span)
            }
            (None, Delayed::Tentative(var)) => self.settled(var, |this, thunk| this.core.cx.force(thunk, span)),
            (None, Delayed::Never) => unreachable!("a variable has a thunk or a value"),
        };
        let var = self.declare_local(local, value);
        if arguments.is_empty() {
            self.values[local] = Some(var);
            self.forced.push(local);
        }
        self.core.cx.use_var(var)
    }

    fn force_ahead(&mut self, local: Local) {
        let info = &self.core.tables.locals[local];
        self.force(local, &[], info.ty, Some(info.span));
    }

    fn thunks(&mut self, nodes: &[Node]) -> Vec<Expr> {
        let mut thunks = Vec::new();
        for node in nodes {
            let thunk = self.thunk(node, None);
            thunks.push(self.now(thunk));
        }
        thunks
    }

    /// The term as an argument or a field, or as the value of `binder`. The expression has no effect.
    fn thunk(&mut self, node: &Node, binder: Option<Local>) -> Expr {
        if self.strictness.is_value(node) {
            let value = self.value(node);
            return self.core.ready(value);
        }
        match &node.kind {
            Kind::Var(local, arguments) => self.thunk_of_variable(*local, arguments, node.ty),
            Kind::Form(Form::Select(index), pair) if self.optimise && self.is_known(&pair[0]) => {
                let pair = self.value(&pair[0]);
                self.core.cx.select(pair, *index)
            }
            _ => self.speculated_thunk(node, binder),
        }
    }

    fn is_known(&self, node: &Node) -> bool {
        matches!(node.kind, Kind::Var(local, _) if self.values[local].is_some())
    }

    fn thunk_of_variable(&mut self, local: Local, arguments: &[Ty], ty: Ty) -> Expr {
        match (self.values[local], self.delayed[local]) {
            (value, Delayed::Thunk(var)) if value.is_none() || !self.is_its_own_thunk(ty) => {
                let ty = self.core.held(ty);
                self.core.instance(var, arguments, ty)
            }
            (None, Delayed::Tentative(var)) => self.thunk_of_tentative(var),
            _ => {
                let value = self.force(local, arguments, ty, None);
                self.ready(value)
            }
        }
    }

    /// Whether `Ready` of such a value is sure to allocate nothing.
    fn is_its_own_thunk(&self, ty: Ty) -> bool {
        match self.core.tables.types.head(ty) {
            Some(Head::Data(id)) => {
                let constructors = &self.core.tables.datatypes.all[id].constructors;
                constructors.len() > 1 && constructors.iter().take(4).any(|it| !it.fields.is_empty())
            }
            head => matches!(head, Some(Head::Function | Head::Computation)),
        }
    }

    /// As `Builder::ready`, but a boolean gets one of two constants.
    fn ready(&mut self, value: Expr) -> Expr {
        if value.ty != Type::BOOL {
            return self.core.ready(value);
        }
        Expr::if_then_else(value, self.core.ready(Expr::bool(true)), self.core.ready(Expr::bool(false)))
    }

    fn delay(&mut self, node: &Node, binder: Option<Local>) -> Expr {
        let body = self.scoped(|this| this.value(node));
        let binder = binder.map(|local| &self.core.tables.locals[local]);
        self.core.cx.delay(body, binder.map(|info| info.name.clone()), Some(binder.map_or(node.span, |info| info.span)))
    }

    /// `scope` is the body of the `let`.
    fn define(&mut self, definition: &Definition, scope: &Node) {
        let (local, value) = &definition.bindings[0];
        if !definition.recursive && definition.type_params.is_empty() && !matches!(value.kind, Kind::Lambda(..)) {
            return self.bind(*local, value, self.trials.needs(scope, *local));
        }
        self.prepare_trial(definition);
        let vars: Vec<Var> =
            definition.bindings.iter().map(|(local, value)| self.announce(definition, *local, value)).collect();
        let values = definition.bindings.iter().map(|&(local, ref value)| match self.delayed[local] {
            Delayed::Never => self.scoped(|this| this.defined_value(local, value)),
            _ if definition.recursive => self.delay(value, Some(local)),
            _ => self.scoped(|this| this.thunk(value, Some(local))),
        });
        let bindings = vars.into_iter().zip(values).collect();
        let dec = self.core.declaration(definition, bindings);
        self.block.push(dec);
    }

    /// Makes the variable of a binding, before any use of it is translated.
    fn announce(&mut self, definition: &Definition, local: Local, value: &Node) -> Var {
        if matches!(value.kind, Kind::Lambda(..)) || (!definition.recursive && self.strictness.is_value(value)) {
            let ty = self.defined_type(local, value);
            return *self.values[local].insert(self.core.variable(local, ty));
        }
        let var = self.core.held_variable(local);
        self.delayed[local] = Delayed::Thunk(var);
        var
    }

    /// Binds a variable that is neither polymorphic nor recursive.
    fn bind(&mut self, local: Local, node: &Node, is_needed: bool) {
        let before = self.strictness.eager.get(&local).cloned();
        if before.is_some() || self.strictness.is_value(node) {
            before.into_iter().flatten().for_each(|earlier| self.force_ahead(earlier));
            let value = self.value(node);
            self.values[local] = Some(self.declare_local(local, value));
        } else if self.is_cheap(node, is_needed) && self.core.ty(node.ty) == Type::INT {
            let tentative = self.tentative(node, Some(local), is_needed);
            self.delayed[local] = Delayed::Tentative(self.declare_local(local, tentative));
        } else {
            let thunk = self.thunk(node, Some(local));
            self.delayed[local] = Delayed::Thunk(self.declare_local(local, thunk));
        }
    }
}
