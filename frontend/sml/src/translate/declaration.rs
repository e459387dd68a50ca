//! Declarations.

use super::alternatives::{Alternative, alternatives};
use super::pattern::is_selection;
use super::{Translator, unreachable};
use crate::annotations::MatchKind;
use crate::statics::typed::{self, Exp, Pat, PatKind, RecBinding, Variable};
use crate::types::{List, Ty};
use tertium_core::diagnostic::Severity;
use tertium_core::{Builtin, Dec, Expr, ExprKind, Prim, Span, Type, TypeKind, Var, matching};

impl Translator<'_> {
    pub(super) fn declaration(&mut self, dec: typed::Dec, top_level: bool, out: &mut Vec<Dec>) {
        match dec {
            typed::Dec::Val { params, pattern, variables, value } => {
                let value = self.expression(value);
                if is_selection(&pattern) {
                    self.select_parts(&pattern, value, params, out)
                } else {
                    self.refutable(&pattern, value, params, &variables, top_level, out)
                }
            }
            typed::Dec::Rec { params, bindings } => out.push(self.recursive(params, bindings)),
            typed::Dec::Exception { tag, payload } => out.push(self.exception(tag, payload)),
            typed::Dec::Effect(effect) => {
                let effect = self.expression(effect);
                out.push(self.effect(effect));
            }
        }
    }

    /// Binds a value, under a name if it has one, and gives a use of it at the declaration's own parameters.
    fn bind(&mut self, variable: Option<Variable>, value: Expr, params: List, out: &mut Vec<Dec>) -> Expr {
        let ty = value.ty;
        let var = match variable {
            Some(variable) => self.define(variable, ty, params),
            None => self.cx.fresh_var("_", ty),
        };
        out.push(Dec::Val { var, type_params: self.type_params(params), value });
        Expr::new(ExprKind::Var(var, self.type_arguments(params, params)), ty)
    }

    /// Binds the variables of a pattern that tests nothing.
    pub(super) fn select_parts(&mut self, pattern: &Pat, value: Expr, params: List, out: &mut Vec<Dec>) {
        let parts: Vec<(u32, &Pat)> = match &pattern.kind {
            PatKind::Layered(variable, inner) => {
                let whole = self.bind(Some(*variable), value, params, out);
                return self.select_parts(inner, whole, params, out);
            }
            PatKind::Variable(variable) => return drop(self.bind(Some(*variable), value, params, out)),
            PatKind::Tuple(parts) => (0..).zip(parts).collect(),
            PatKind::Fields(fields) => {
                fields.iter().map(|(label, part)| (self.field_index(pattern.ty, *label), part)).collect()
            }
            _ => Vec::new(),
        };
        let whole = if matches!(value.kind, ExprKind::Var(..)) { value } else { self.bind(None, value, params, out) };
        for (index, part) in parts.into_iter().filter(|(_, part)| !matches!(part.kind, PatKind::Wildcard)) {
            self.select_parts(part, self.cx.select(whole.clone(), index), params, out);
        }
    }

    /// Matches once, to a tuple of the variables, and then selects each.
    fn refutable(
        &mut self,
        pattern: &Pat,
        mut value: Expr,
        params: List,
        variables: &[Variable],
        top_level: bool,
        out: &mut Vec<Dec>,
    ) {
        let mut failure = Expr::raise_builtin(Builtin::Bind, Some(pattern.span), Type::UNIT);
        if params.len() > 0 {
            value = self.bind(None, value, params, out);
            self.check_polymorphic(pattern, value.clone(), params, failure, out);
            failure = unreachable(Type::UNIT);
        }
        let (mut arms, mut origins) = (Vec::new(), Vec::new());
        for Alternative { patterns, chosen } in alternatives([pattern]) {
            origins.push([vec![pattern.span], chosen].concat());
            arms.push(self.arm(&patterns, |this| {
                let inner = variables.iter().map(|&variable| this.use_of(variable)).collect();
                this.cx.tuple(inner)
            }));
        }
        failure.ty = arms[0].1.ty;
        let compiled = matching::compile(self.cx, value, arms, failure);
        // Section 4.11 asks for no warning at top level.
        let reports = self.elaborator.annotations(pattern.span.file).of_matches(MatchKind::Bind);
        if !top_level || reports.nonexhaustive == Some(Severity::Error) {
            self.warn_of_missing(&compiled, MatchKind::Bind, &[pattern.ty], pattern.span);
        }
        self.warn_of_unreached(&compiled.redundant, &origins, MatchKind::Bind, None);
        let tuple = self.bind(None, compiled.expr, params, out);
        for (index, &variable) in (0..).zip(variables) {
            self.bind(Some(variable), self.cx.select(tuple.clone(), index), params, out);
        }
    }

    /// A polymorphic value is only computed for its instances, but `Bind` is due even if there are none.
    fn check_polymorphic(&mut self, pattern: &Pat, value: Expr, params: List, failure: Expr, out: &mut Vec<Dec>) {
        let arms = alternatives([pattern]).iter().map(|it| self.arm(&it.patterns, |_| Expr::bool(true))).collect();
        let fits = matching::compile(self.cx, value, arms, Expr::bool(false)).expr;
        let mut fits = self.bind(None, fits, params, out);
        if let ExprKind::Var(_, arguments) = &mut fits.kind {
            arguments.fill(Type::UNIT);
        }
        out.push(self.effect(Expr::if_then_else(fits, Expr::unit(), failure)));
    }

    fn recursive(&mut self, params: List, bindings: Vec<RecBinding>) -> Dec {
        let define = |binding: &RecBinding| {
            let ty = self.ty(binding.value.ty);
            let ty = if binding.lazy.is_some() { self.cx.types.intern(TypeKind::Lazy(ty)) } else { ty };
            self.define(binding.variable, ty, params)
        };
        let vars: Vec<_> = bindings.iter().map(define).collect();
        let translate =
            |(var, RecBinding { value, lazy, .. }): (_, RecBinding)| (var, self.recursive_value(var, value, lazy));
        let bindings = vars.into_iter().zip(bindings).map(translate).collect();
        Dec::Rec { type_params: self.type_params(params), bindings }
    }

    fn recursive_value(&mut self, var: Var, value: Exp, lazy: Option<Span>) -> Expr {
        let value = self.expression(value);
        if lazy.is_some() { self.cx.delay(value, Some(self.cx.vars[var].name.clone()), lazy) } else { value }
    }

    fn exception(&mut self, tag: Variable, payload: Option<Ty>) -> Dec {
        let name = Expr::bytes(self.elaborator.symbols[self.elaborator.variables[tag]].as_bytes());
        let operands = [name].into_iter().chain(payload.map(|payload| self.describer(payload))).collect();
        Dec::val(self.define(tag, Type::EXN_TAG, List::default()), Expr::prim(Prim::NewTag, operands, Type::EXN_TAG))
    }
}
