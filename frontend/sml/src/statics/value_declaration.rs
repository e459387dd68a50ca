//! `val` and `fun` (rules 15, 25 and 26), and `val rec lazy`.

use super::env::{Binding, Entry, Status, Value};
use super::mismatch::Reason;
use super::pattern::Bound;
use super::typed::{Access, Clause, Dec, Exp, ExpKind, Match, PatKind, RecBinding, Variable};
use super::{Elaborator, counted};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Id, Recursive, ValDec};
use crate::types::{Head, List, Rank, Scheme, Ty};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// A binding of a recursive group, before its body is elaborated.
struct Member {
    names: Vec<Id>,
    variable: Variable,
    ty: Ty,
    lazy: Option<Span>,
}

impl Member {
    fn values(&self, floor: Rank, arguments: List) -> impl Iterator<Item = (Id, Value)> {
        let access = if self.lazy.is_some() { Access::Lazy(self.variable) } else { Access::Variable(self.variable) };
        let value = Value { scheme: Scheme::new(self.ty, floor), status: Status::Variable, access, arguments };
        self.names.iter().map(move |&name| (name, value))
    }
}

fn is_function(exp: &ast::Exp) -> bool {
    match &exp.kind {
        ast::ExpKind::Fn(_) => true,
        ast::ExpKind::Typed(typed) => is_function(&typed.0),
        _ => false,
    }
}

/// Where a pattern's type comes from: its annotation if it has one.
fn reason_for(pattern: &ast::Pat) -> Reason<'static> {
    match &pattern.kind {
        ast::PatKind::Typed(typed) => Reason::Annotation(typed.1.span),
        _ => Reason::Binding(pattern.span),
    }
}

impl Elaborator {
    /// Rule 15. The bindings that cannot see each other each get type variables of their own.
    pub(super) fn value_declaration(&mut self, dec: &ValDec, out: &mut Vec<Dec>) {
        self.check_distinct(dec.explicit.iter().copied(), "listed");
        for variable in &dec.explicit {
            if self.type_variable(variable.name).is_some() {
                let name = &self.symbols[variable.name];
                self.error(variable.span, format!("`{name}` is already in scope, from an enclosing declaration"));
            }
        }
        let (outer, mut values) = (self.place.type_variables.len(), Vec::new());
        for binding in &dec.plain {
            let floor = self.open_type_variables(dec);
            out.extend(self.plain_binding(binding, floor, &mut values));
            self.place.type_variables.truncate(outer);
        }
        if !dec.recursive.is_empty() {
            let floor = self.open_type_variables(dec);
            out.push(self.recursive_bindings(&dec.recursive, floor, &mut values));
            self.place.type_variables.truncate(outer);
        }
        self.check_distinct(values.iter().map(|value| value.0), "bound");
        values.into_iter().for_each(|(id, value)| self.scope.bind(Entry::new(id, Binding::Value(value))));
    }

    /// Brings into scope the type variables that are scoped at this declaration (section 4.6).
    fn open_type_variables(&mut self, dec: &ValDec) -> Rank {
        let floor = self.types.tick();
        for variable in dec.explicit.iter().chain(&dec.unguarded) {
            if self.type_variable(variable.name).is_none() {
                self.bind_type_variable(variable.name);
            }
        }
        floor
    }

    /// Rule 25. A second name for an identifier needs no code.
    fn plain_binding(&mut self, binding: &ast::Rule, floor: Rank, values: &mut Vec<(Id, Value)>) -> Option<Dec> {
        let (ty, mut bound) = (self.types.unknown(), Vec::new());
        let pattern = self.pattern(&binding.pattern, ty, Reason::Pattern(binding.pattern.span), &mut bound);
        self.limit_alternatives(std::slice::from_ref(&pattern));
        let value = self.checked(&binding.body, ty, reason_for(&binding.pattern));
        let expansive = value.is_expansive();
        let (floor, params) =
            self.close(bound.iter().map(|bound| bound.ty), floor, expansive.then_some(binding.body.span));
        let entry = |bound: &Bound, access, arguments| {
            (bound.id, Value { scheme: Scheme::new(bound.ty, floor), status: Status::Variable, access, arguments })
        };
        if let (PatKind::Variable(_), ExpKind::Use(used), false) = (&pattern.kind, &value.kind, expansive) {
            values.push(entry(&bound[0], used.access, used.arguments));
            return None;
        }
        values.extend(bound.iter().map(|bound| entry(bound, Access::Variable(bound.variable), params)));
        Some(Dec::Val { params, pattern, variables: bound.iter().map(|bound| bound.variable).collect(), value })
    }

    /// Generalises the types of a binding's variables, unless it is expansive at some place. Returns the floor of
    /// their schemes, and the parameters.
    fn close(&mut self, types: impl Iterator<Item = Ty>, floor: Rank, expansive: Option<Span>) -> (Rank, List) {
        let Some(span) = expansive else {
            let params = self.types.generalise(types, floor);
            return (if params.len() == 0 { Rank::MAX } else { floor }, params);
        };
        let mut stuck = None;
        if !self.place.type_variables.is_empty() {
            self.types.walk(types, floor, &mut |types, ty| {
                if let Head::Param { name, .. } = types.shallow(ty).0 {
                    stuck = Some(name);
                    types.link(ty, Ty::ERROR);
                }
            });
        }
        if let Some(name) = stuck {
            self.report(|this| {
                Diagnostic::error(format!("the type variable `{}` cannot be generalised", &this.symbols[name]))
                    .label(span, "this has to be computed, and only a value can be polymorphic")
                    .hint("if it is a function, give it an argument: `fun f x = ... x`")
            });
        }
        (Rank::MAX, List::default())
    }

    /// Rule 26.
    fn recursive_bindings(&mut self, group: &[Recursive], floor: Rank, values: &mut Vec<(Id, Value)>) -> Dec {
        let mark = self.scope.mark();
        let members: Vec<_> = group.iter().map(|binding| self.member(binding)).collect();
        for (id, value) in members.iter().flat_map(|member| member.values(Rank::MAX, List::default())) {
            self.check_rebindable(id, false);
            self.check_former_constructor(id);
            self.scope.bind(Entry::new(id, Binding::Value(value)));
        }
        let elaborate = |(binding, member): (&Recursive, &Member)| {
            let value = match binding {
                Recursive::Function(clauses) => self.clauses(clauses, member.ty),
                Recursive::Value { pattern, body, .. } => self.checked(body, member.ty, reason_for(pattern)),
            };
            RecBinding { variable: member.variable, value, lazy: member.lazy }
        };
        let bindings = group.iter().zip(&members).map(elaborate).collect();
        self.scope.truncate(mark);
        let lazy = members.iter().find_map(|member| member.lazy);
        let (floor, params) = self.close(members.iter().map(|member| member.ty), floor, lazy);
        values.extend(members.iter().flat_map(|member| member.values(floor, params)));
        Dec::Rec { params, bindings }
    }

    fn check_former_constructor(&mut self, id: Id) {
        let report = self.annotations(id.span.file).valrec_constr;
        if report.is_some() && self.find_constructor(id.name).is_some() {
            let message = format!("`{}` was a constructor, and becomes a function", &self.symbols[id.name]);
            self.report_as(report, Diagnostic::error(message).label(id.span, ""));
        }
    }

    fn member(&mut self, binding: &Recursive) -> Member {
        let (mut ty, mut names, mut lazy) = (self.types.unknown(), Vec::new(), None);
        match binding {
            Recursive::Function(clauses) => {
                names.push(clauses[0].name);
                for _ in &clauses[0].arguments {
                    let from = self.types.unknown();
                    ty = self.types.arrow(from, ty);
                }
            }
            Recursive::Value { pattern, body, lazy: is_lazy } => {
                self.recursive_pattern(pattern, ty, &mut names);
                lazy = is_lazy.then(|| names.first().map_or(pattern.span, |name| name.span));
                if !is_lazy && !is_function(body) {
                    let error = Diagnostic::error("the right side of `val rec` must be a `fn`").label(body.span, "");
                    self.report(|_| error.hint("any expression can stand in `val rec lazy name = ...`"));
                }
            }
        }
        let variable = self.variables.push(names.first().map_or(Symbol::IT, |id| id.name));
        Member { names, variable, ty, lazy }
    }

    /// A pattern of `val rec`, where even the name of a constructor is a variable.
    fn recursive_pattern(&mut self, pattern: &ast::Pat, ty: Ty, names: &mut Vec<Id>) {
        match &pattern.kind {
            ast::PatKind::Wildcard => {}
            ast::PatKind::Id(id) if let Some(id) = id.short() => names.push(id),
            ast::PatKind::Layered(id, inner) => {
                names.push(*id);
                self.recursive_pattern(inner, ty, names);
            }
            ast::PatKind::Typed(typed) => {
                let stated = self.ty(&typed.1);
                self.require_of_pattern(ty, stated, pattern.span, Reason::Pattern(pattern.span));
                self.recursive_pattern(&typed.0, ty, names);
            }
            _ => self.error(pattern.span, "`val rec` binds names, not other patterns"),
        }
    }

    /// The clauses of `fun`, whose type `ty` has an arrow for each argument of the first.
    fn clauses(&mut self, clauses: &[ast::Clause], ty: Ty) -> Exp {
        let first = &clauses[0];
        let (mut arguments, mut result) = (Vec::new(), ty);
        for pattern in &first.arguments {
            let (from, to) = self.types.as_arrow(result).unwrap_or((Ty::ERROR, Ty::ERROR));
            arguments.push((from, Reason::Pattern(pattern.span)));
            result = to;
        }
        let mut outcome = Some((result, Reason::Recursion(first.name)));
        let mut typed = Vec::with_capacity(clauses.len());
        for clause in clauses {
            if !self.check_clause(first, clause) {
                continue;
            }
            if !std::ptr::eq(clause, first) {
                self.record_twin(clause.name, first.name, ty);
            }
            let mark = self.scope.mark();
            let patterns = clause.arguments.iter().zip(&arguments);
            let patterns = self.bind_patterns(patterns.map(|(pattern, &(ty, reason))| (pattern, ty, reason)));
            if let Some(annotation) = &clause.result {
                let stated = self.ty(annotation);
                self.require_of_pattern(result, stated, annotation.span, Reason::Result(first.name));
                outcome = Some((stated, Reason::Annotation(annotation.span)));
            }
            typed.push(Clause { patterns, body: self.alternative(&clause.body, &mut outcome, Reason::Clause) });
            self.scope.truncate(mark);
        }
        Exp { kind: ExpKind::Function(Match { clauses: typed, span: first.name.span }), ty }
    }

    fn check_clause(&mut self, first: &ast::Clause, clause: &ast::Clause) -> bool {
        let (name, other) = (&self.symbols[first.name.name], &self.symbols[clause.name.name]);
        let error = if first.name.name != clause.name.name {
            Diagnostic::error(format!("a clause of `{name}` is named `{other}`"))
                .label(clause.name.span, "")
                .label(first.name.span, "the first clause")
                .hint(match [name, other].contains(&"-") {
                    true => "`f -1` is a clause of `-`: negation is written `~`, as in `~1`",
                    false => "another function is joined on with `and`, not with `|`",
                })
        } else if first.arguments.len() != clause.arguments.len() {
            let takes = |clause: &ast::Clause| format!("takes {}", counted(clause.arguments.len(), "argument"));
            Diagnostic::error(format!("the clauses of `{name}` differ in their number of arguments"))
                .label(clause.name.span, takes(clause))
                .label(first.name.span, takes(first))
                .hint("a constructor and its argument need parentheses, as in `f (SOME x)`")
        } else {
            return true;
        };
        self.report(|_| error);
        false
    }

    /// Sections 2.9 and 3.5. `it` is only denied to constructors.
    pub(super) fn check_rebindable(&mut self, id: Id, as_constructor: bool) {
        let fixed = matches!(id.name, Symbol::TRUE | Symbol::FALSE | Symbol::NIL | Symbol::CONS | Symbol::REF);
        if fixed && !self.place.in_library {
            self.error(id.span, format!("`{}` cannot be given a new meaning", &self.symbols[id.name]));
        } else if as_constructor && id.name == Symbol::IT {
            self.error(id.span, "`it` cannot be a constructor");
        }
    }
}
