//! Matches: the rules of `fn`, `case` and `handle`, and the clauses of `fun`.

use super::Translator;
use super::alternatives::{alternatives, variables};
use super::pattern::is_selection;
use crate::annotations::MatchKind;
use crate::statics::typed::{Clause, Match, Pat, PatKind};
use crate::types::List;
use rustc_hash::FxHashSet;
use tertium_core::matching::{self, Pattern};
use tertium_core::{Builtin, Expr, Label, Prim, Span, Type, Var};

/// The arms of a match, of which a rule with or-patterns has several.
#[derive(Default)]
struct Arms {
    arms: Vec<(Pattern, Expr)>,
    /// For each arm: its rule, and then the sides of or-patterns that it takes.
    origins: Vec<Vec<Span>>,
    /// The bodies that several arms jump to.
    joins: Vec<(Label, Vec<Var>, Expr)>,
}

impl Translator<'_> {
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
        if let Some(site) = self.site_of(&subject) {
            self.will_catch(&rules, site);
        }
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
        let (mut decs, caught) = (Vec::new(), self.with_history(self.cx.use_var(exception), self.cx.use_var(site)));
        let caught = self.named(caught, &mut decs);
        let pass_on = Expr::prim(Prim::Reraise, vec![caught.clone(), self.cx.use_var(site)], body.ty);
        self.will_catch(&rules, site);
        let handler = self.dispatch(caught, rules, Some(pass_on));
        Expr::try_catch(body, exception, site, Expr::let_in(decs, handler))
    }

    /// Without `otherwise`, the match should be exhaustive, and raises `Match` where it is not.
    fn dispatch(&mut self, subject: Expr, Match { clauses, span }: Match, otherwise: Option<Expr>) -> Expr {
        let subjects: Vec<_> = clauses[0].patterns.iter().map(|pattern| pattern.ty).collect();
        let suspect =
            clauses.iter().flat_map(|clause| &clause.patterns).find_map(|pattern| self.misspelt_constructor(pattern));
        let mut arms = Arms::default();
        clauses.into_iter().for_each(|clause| self.add_clause(clause, &mut arms));
        let Arms { arms, origins, joins } = arms;
        let kind = if otherwise.is_some() { MatchKind::Raise } else { MatchKind::Match };
        let failure = otherwise.unwrap_or_else(|| Expr::raise_builtin(Builtin::Match, Some(span), arms[0].1.ty));
        let compiled = matching::compile(self.cx, subject, arms, failure);
        self.warn_of_missing(&compiled, kind, &subjects, span);
        self.warn_of_unreached(&compiled.redundant, &origins, kind, suspect);
        joins.into_iter().fold(compiled.expr, |scope, (label, params, body)| Expr::join(label, params, body, scope))
    }

    fn add_clause(&mut self, Clause { patterns, body }: Clause, arms: &mut Arms) {
        let place = patterns[0].span.to(patterns[patterns.len() - 1].span);
        if patterns.iter().all(|pattern| pattern.alternatives() == 1) {
            arms.origins.push(vec![place]);
            return arms.arms.push(self.arm(&patterns, |this| this.expression(body)));
        }
        let (label, ty, alternatives) = (self.cx.fresh_label(), self.ty(body.ty), alternatives(&patterns));
        let mut bound = Vec::new();
        alternatives[0].patterns.iter().for_each(|pattern| variables(pattern, &mut bound));
        for alternative in &alternatives {
            arms.origins.push([&[place], &alternative.chosen[..]].concat());
            arms.arms.push(self.arm(&alternative.patterns, |this| {
                Expr::jump(label, bound.iter().map(|bound| this.use_of(bound.0)).collect(), ty)
            }));
        }
        let mut params = Vec::new();
        for (variable, pattern) in bound {
            let ty = self.ty(pattern.ty);
            params.push(self.define(variable, ty, List::default()));
        }
        arms.joins.push((label, params, self.expression(body)));
    }

    /// Reports the outermost rules, and sides of or-patterns, that only redundant arms come from.
    pub(super) fn warn_of_unreached(
        &mut self,
        redundant: &[usize],
        origins: &[Vec<Span>],
        kind: MatchKind,
        suspect: Option<Span>,
    ) {
        if redundant.is_empty() {
            return;
        }
        let live = origins.iter().enumerate().filter(|(arm, _)| redundant.binary_search(arm).is_err());
        let reached: FxHashSet<Span> = live.flat_map(|(_, origin)| origin).copied().collect();
        for origin in redundant.iter().map(|&arm| &origins[arm]) {
            if let Some(at) = origin.iter().position(|span| !reached.contains(span)) {
                self.warn_of_redundant(origin[at], if at == 0 { "rule" } else { "alternative" }, kind, suspect);
            }
        }
    }
}
