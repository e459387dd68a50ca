//! Patterns and matches.

use super::Translator;
use crate::statics::typed::{Access, Clause, Match, Pat, PatKind};
use crate::syntax::Literal;
use crate::types::List;
use tertium_core::matching::{self, Pattern};
use tertium_core::{Builtin, Expr, ExprKind, Prim, Type, Var};

/// The constructors of `list`.
pub const NIL: u32 = 0;
pub const CONS: u32 = 1;

/// Whether a pattern only names the parts of records.
pub fn is_selection(pattern: &Pat) -> bool {
    match &pattern.kind {
        PatKind::Wildcard | PatKind::Variable(_) => true,
        PatKind::Layered(_, inner) => is_selection(inner),
        PatKind::Tuple(parts) => parts.iter().all(is_selection),
        PatKind::Fields(fields) => fields.iter().all(|(_, field)| is_selection(field)),
        PatKind::Constant(_) | PatKind::List(_) | PatKind::Construct(..) => false,
    }
}

impl Translator<'_> {
    /// Defines the pattern's variables.
    pub(super) fn pattern(&mut self, pattern: &Pat) -> Pattern {
        match &pattern.kind {
            PatKind::Wildcard => Pattern::Wildcard,
            PatKind::Variable(_) => Pattern::var(self.parameter(pattern)),
            PatKind::Layered(variable, inner) => {
                let ty = self.ty(pattern.ty);
                Pattern::Bind(self.define(*variable, ty, List::default()), Box::new(self.pattern(inner)))
            }
            PatKind::Constant(literal) => self.constant_pattern(literal, pattern),
            PatKind::Tuple(parts) => Pattern::Tuple(parts.iter().map(|part| self.pattern(part)).collect()),
            PatKind::Fields(fields) => {
                let shape = self.shape(pattern.ty);
                let mut parts = vec![Pattern::Wildcard; self.elaborator.types.labels(shape).len()];
                for (label, field) in fields {
                    parts[self.field_index(pattern.ty, *label) as usize] = self.pattern(field);
                }
                Pattern::Tuple(parts)
            }
            PatKind::List(items) => items.iter().rfold(Pattern::Construct(NIL, None), |rest, item| {
                Pattern::Construct(CONS, Some(Box::new(Pattern::Tuple(vec![self.pattern(item), rest]))))
            }),
            PatKind::Construct(access, argument) => self.construction_pattern(*access, argument.as_deref()),
        }
    }

    fn constant_pattern(&mut self, literal: &Literal, pattern: &Pat) -> Pattern {
        let ty = self.ty(pattern.ty);
        let value = self.constant(literal, ty);
        let key = match (&value.kind, literal) {
            (ExprKind::Int(value), _) => return Pattern::Int(*value),
            (_, Literal::String(bytes)) => format!("\"{}\"", bytes.escape_ascii()),
            (_, Literal::WideString(codes)) => {
                format!("\"{}\"", codes.iter().map(|code| format!("\\U{code:08X}")).collect::<String>())
            }
            (_, Literal::Int(integer)) if let Some(value) = integer.narrow() => value.to_string().replace('-', "~"),
            _ => format!("{literal:?}"),
        };
        Pattern::Constant { key: key.into(), value: Box::new(value) }
    }

    fn construction_pattern(&mut self, access: Access, argument: Option<&Pat>) -> Pattern {
        let inner = argument.map(|argument| Box::new(self.pattern(argument)));
        match access {
            Access::Constructor(index) => Pattern::Construct(index, inner),
            Access::Exception(tag) => {
                let payload = argument.map(|argument| self.ty(argument.ty)).zip(inner);
                Pattern::Exception { tag: Box::new(self.tag(tag)), payload }
            }
            _ => inner.map_or(Pattern::Wildcard, Pattern::Ref),
        }
    }

    /// A variable for what a pattern matches: the pattern's own, if it is one.
    fn parameter(&mut self, pattern: &Pat) -> Var {
        let ty = self.ty(pattern.ty);
        match pattern.kind {
            PatKind::Variable(variable) => self.define(variable, ty, List::default()),
            _ => self.cx.fresh_var("argument", ty),
        }
    }

    pub(super) fn function(&mut self, rules: Match) -> Expr {
        let first = &rules.clauses[0].patterns;
        let (params, body): (Vec<_>, _) = if rules.clauses.len() == 1 && first.iter().all(is_selection) {
            let (params, mut decs): (Vec<_>, _) =
                (first.iter().map(|pattern| self.parameter(pattern)).collect(), Vec::new());
            for (pattern, &param) in
                first.iter().zip(&params).filter(|(it, _)| !matches!(it.kind, PatKind::Variable(_)))
            {
                self.select_parts(pattern, self.cx.use_var(param), List::default(), &mut decs);
            }
            (params, Expr::let_in(decs, self.only_body(rules)))
        } else {
            let types: Vec<_> = first.iter().map(|pattern| self.ty(pattern.ty)).collect();
            let params: Vec<_> = types.into_iter().map(|ty| self.cx.fresh_var("argument", ty)).collect();
            let subject = match params[..] {
                [only] => self.cx.use_var(only),
                _ => self.cx.tuple(params.iter().map(|&param| self.cx.use_var(param)).collect()),
            };
            (params, self.dispatch(subject, rules, None))
        };
        params.into_iter().rfold(body, |body, param| self.cx.lambda(param, body))
    }

    fn only_body(&mut self, mut rules: Match) -> Expr {
        self.expression(rules.clauses.swap_remove(0).body)
    }

    pub(super) fn case(&mut self, subject: Expr, rules: Match) -> Expr {
        if let [only] = &rules.clauses[..]
            && is_selection(&only.patterns[0])
        {
            let mut decs = Vec::new();
            self.select_parts(&only.patterns[0], subject, List::default(), &mut decs);
            return Expr::let_in(decs, self.only_body(rules));
        }
        self.dispatch(subject, rules, None)
    }

    pub(super) fn handle(&mut self, body: Expr, rules: Match) -> Expr {
        let (exception, site) = (self.cx.fresh_var("exception", Type::EXN), self.cx.fresh_var("site", Type::SITE));
        let pass_on = Expr::prim(Prim::Reraise, vec![self.cx.use_var(exception), self.cx.use_var(site)], body.ty);
        let handler = self.dispatch(self.cx.use_var(exception), rules, Some(pass_on));
        Expr::try_catch(body, exception, site, handler)
    }

    /// Without `otherwise`, the match should be exhaustive, and raises `Match` where it is not.
    fn dispatch(&mut self, subject: Expr, Match { clauses, span }: Match, otherwise: Option<Expr>) -> Expr {
        let subjects: Vec<_> = clauses[0].patterns.iter().map(|pattern| pattern.ty).collect();
        let places: Vec<_> =
            clauses.iter().map(|it| it.patterns[0].span.to(it.patterns[subjects.len() - 1].span)).collect();
        let suspect =
            clauses.iter().flat_map(|clause| &clause.patterns).find_map(|pattern| self.misspelt_constructor(pattern));
        let arm = |Clause { patterns, body }| {
            let pattern = match &patterns[..] {
                [only] => self.pattern(only),
                _ => Pattern::Tuple(patterns.iter().map(|pattern| self.pattern(pattern)).collect()),
            };
            (pattern, self.expression(body))
        };
        let arms: Vec<_> = clauses.into_iter().map(arm).collect();
        let exhaustive = otherwise.is_none();
        let failure = otherwise.unwrap_or_else(|| Expr::raise_builtin(Builtin::Match, Some(span), arms[0].1.ty));
        let compiled = matching::compile(self.cx, subject, arms, failure);
        if let (Some(witness), true) = (&compiled.missing, exhaustive) {
            self.warn_of_missing(witness, &subjects, span, "this match");
        }
        compiled.redundant.iter().for_each(|&arm| self.warn_of_redundant(places[arm], suspect));
        compiled.expr
    }
}
