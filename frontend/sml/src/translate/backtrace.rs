//! What handlers do for backtraces: an exception that is raised again keeps its site, and may be given a history.

use super::Translator;
use crate::statics::typed::{Match, PatKind, Variable};
use tertium_core::{Expr, ExprKind, Prim, Span, Type, Var};

impl Translator<'_> {
    /// The site, if the expression names an exception that has been caught.
    pub(super) fn site_of(&self, exception: &Expr) -> Option<Var> {
        if let ExprKind::Var(var, _) = exception.kind { self.caught.get(&var).copied() } else { None }
    }

    /// For rules that are about to be matched against an exception from this site.
    pub(super) fn will_catch(&mut self, rules: &Match, site: Var) {
        for clause in &rules.clauses {
            if let PatKind::Variable(whole) | PatKind::Layered(whole, _) = clause.patterns[0].kind {
                self.catching.insert(whole, site);
            }
        }
    }

    pub(super) fn note_if_caught(&mut self, variable: Variable, var: Var) {
        self.caught.extend(self.catching.get(&variable).map(|&site| (var, site)));
    }

    pub(super) fn raise(&mut self, exception: Expr, span: Span, ty: Type) -> Expr {
        match self.site_of(&exception) {
            Some(site) => Expr::prim(Prim::Reraise, vec![exception, self.cx.use_var(site)], ty),
            None => Expr::new(ExprKind::Prim(Prim::Raise, vec![exception], Some(span)), ty),
        }
    }

    /// The runtime is called by the handler itself, so that it knows which frames are that one's callers.
    pub(super) fn with_history(&mut self, exception: Expr, site: Expr) -> Expr {
        if !self.elaborator.options.keep_history || self.in_library {
            return exception;
        }
        let size = ExprKind::Foreign { name: "record_history".into(), pure: false, arguments: vec![site] };
        let argument = self.cx.tuple(vec![exception, Expr::new(size, Type::INT)]);
        self.call_library("ExnHistory", "attach", argument, Type::EXN, None)
    }
}
