//! An exception from a partial function of the Basis Library is reported at the call, where the fault is.

use super::Translator;
use tertium_core::{Expr, ExprKind, Prim, Span, Type, Var};

/// None of these calls a function of the program's, so whatever it raises is its own.
const PARTIAL: [&str; 16] = [
    "array",
    "chr",
    "drop",
    "extract",
    "hd",
    "last",
    "nth",
    "openAppend",
    "openIn",
    "openOut",
    "sub",
    "substring",
    "take",
    "tl",
    "update",
    "valOf",
];

impl Translator<'_> {
    pub(super) fn note_if_partial(&mut self, var: Var) {
        if self.in_library && PARTIAL.contains(&&*self.cx.vars[var].name) {
            self.tables.partial.insert(var);
        }
    }

    /// Once the function is inlined, the handler is a jump and costs nothing.
    pub(super) fn apply_with_blame(&mut self, function: Expr, argument: Expr, span: Option<Span>) -> Expr {
        let is_partial = matches!(function.kind, ExprKind::Var(var, _) if self.tables.partial.contains(&var));
        if !is_partial || self.in_library || span.is_none() {
            return self.cx.apply(function, argument);
        }
        let mut decs = Vec::new();
        let argument = self.named(argument, &mut decs);
        let call = self.cx.apply(function, argument).called_at(span);
        let (exception, site) = (self.cx.fresh_var("exception", Type::EXN), self.cx.fresh_var("_", Type::SITE));
        let raise = Expr::new(ExprKind::Prim(Prim::Raise, vec![self.cx.use_var(exception)], span), call.ty);
        Expr::let_in(decs, Expr::try_catch(call, exception, site, raise))
    }
}
