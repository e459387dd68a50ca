//! Patterns (rules 32 to 43). Types flow inwards, so an error points at the smallest pattern that does not fit.

use super::Elaborator;
use super::env::{Binding, Entry, Namespace, Status, Value};
use super::mismatch::Reason;
use super::typed::{Access, Pat, PatKind, Variable};
use crate::limits;
use crate::syntax::Literal;
use crate::syntax::ast::{self, Id, LongId};
use crate::types::{Head, Scheme, Shape, Ty, TyCon};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// A variable that a pattern binds.
#[derive(Clone, Copy)]
pub struct Bound {
    pub id: Id,
    pub variable: Variable,
    pub ty: Ty,
}

/// The elaboration of one whole pattern.
struct Patterns<'a> {
    elaborator: &'a mut Elaborator,
    bound: &'a mut Vec<Bound>,
    reason: Reason<'a>,
}

impl Elaborator {
    /// A pattern for values of type `ty`, which `reason` accounts for. Its variables are added to `bound`.
    pub(super) fn pattern(&mut self, pattern: &ast::Pat, ty: Ty, reason: Reason, bound: &mut Vec<Bound>) -> Pat {
        Patterns { elaborator: self, bound, reason }.pattern(pattern, ty)
    }

    /// The patterns of one rule or clause. Their variables come into scope.
    pub(super) fn bind_patterns<'a>(
        &mut self,
        patterns: impl IntoIterator<Item = (&'a ast::Pat, Ty, Reason<'a>)>,
    ) -> Vec<Pat> {
        let mut bound = Vec::new();
        let patterns: Vec<_> =
            patterns.into_iter().map(|(pattern, ty, reason)| self.pattern(pattern, ty, reason, &mut bound)).collect();
        self.check_distinct(bound.iter().map(|bound| bound.id), "bound");
        self.limit_alternatives(&patterns);
        let mark = self.scope.mark();
        for Bound { id, variable, ty } in bound {
            let value = Value::new(Scheme::monomorphic(ty), Status::Variable, Access::Variable(variable));
            self.scope.bind(Entry::new(id, Binding::Value(value)));
        }
        patterns.iter().for_each(|pattern| self.note_declared(mark, pattern.span));
        patterns
    }

    pub(super) fn limit_alternatives(&mut self, patterns: &[Pat]) {
        if patterns.iter().map(Pat::alternatives).fold(1, usize::saturating_mul) > limits::ALTERNATIVES {
            let message = format!("the limit on the alternatives of one rule, {}, is exceeded", limits::ALTERNATIVES);
            self.error(patterns[0].span, message);
        }
    }
}

fn rename(pattern: &mut Pat, old: Variable, new: Variable) {
    if let PatKind::Variable(variable) | PatKind::Layered(variable, _) = &mut pattern.kind
        && *variable == old
    {
        *variable = new;
    }
    match &mut pattern.kind {
        PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Vector(parts) | PatKind::Or(parts) => {
            parts.iter_mut().for_each(|part| rename(part, old, new))
        }
        PatKind::Fields(fields) => fields.iter_mut().for_each(|(_, field)| rename(field, old, new)),
        PatKind::Layered(_, part) | PatKind::Construct(_, Some(part)) => rename(part, old, new),
        PatKind::Wildcard | PatKind::Variable(_) | PatKind::Constant(_) | PatKind::Construct(_, None) => {}
    }
}

impl Patterns<'_> {
    fn pattern(&mut self, pattern: &ast::Pat, ty: Ty) -> Pat {
        use ast::PatKind as Syntax;
        let span = pattern.span;
        let kind = match &pattern.kind {
            Syntax::Wildcard => PatKind::Wildcard,
            Syntax::Constant(literal) => self.constant(literal, ty, span),
            Syntax::Id(id) => self.identifier(id, ty),
            Syntax::Record { fields, flexible } => self.record(fields, *flexible, ty, span),
            Syntax::Tuple(parts) => self.tuple(parts, ty, span),
            Syntax::List(items) => PatKind::List(self.elements(items, TyCon::LIST, ty, span)),
            Syntax::Vector(items) => PatKind::Vector(self.elements(items, TyCon::VECTOR, ty, span)),
            Syntax::Or(sides) => self.sides(sides, ty),
            Syntax::Apply(constructor, argument) => self.construction(constructor, argument, ty, span),
            Syntax::Typed(typed) => return self.annotated(&typed.0, &typed.1, ty, span),
            Syntax::Layered(id, inner) => self.layered(*id, inner, ty),
        };
        Pat { kind, ty, span }
    }

    /// A part of a pattern, whose type has another reason than the whole's.
    fn part(&mut self, pattern: &ast::Pat, ty: Ty, reason: Reason) -> Pat {
        self.elaborator.pattern(pattern, ty, reason, self.bound)
    }

    fn require(&mut self, expected: Ty, found: Ty, span: Span) {
        self.elaborator.require_of_pattern(expected, found, span, self.reason);
    }

    fn variable(&mut self, id: Id, ty: Ty) -> Variable {
        let variable = self.elaborator.variables.push(id.name);
        self.bound.push(Bound { id, variable, ty });
        variable
    }

    /// Rule 33.
    fn constant(&mut self, literal: &Literal, ty: Ty, span: Span) -> PatKind {
        if let Literal::Real(_) = literal {
            let error = Diagnostic::error("a real constant cannot be a pattern").label(span, "");
            self.elaborator.report(|_| error.hint("bind a variable, and compare it with `Real.==`"));
        }
        let found = self.elaborator.constant(literal, span);
        self.require(ty, found, span);
        PatKind::Constant(literal.clone())
    }

    /// Rules 34 and 35.
    fn identifier(&mut self, id: &LongId, ty: Ty) -> PatKind {
        let constructor = match id.short() {
            Some(short) => {
                let constructor = self.elaborator.find_constructor(short.name);
                self.elaborator.record_use(Namespace::Value, short, constructor.map(Binding::Value).as_ref());
                if constructor.is_none() {
                    return PatKind::Variable(self.variable(short, ty));
                }
                constructor
            }
            None => self.constructor(id),
        };
        let Some(constructor) = constructor else { return PatKind::Wildcard };
        let (mut found, _) = self.elaborator.types.instantiate(constructor.scheme, constructor.arguments);
        if let Some((_, result)) = self.elaborator.types.as_arrow(found) {
            let name = self.elaborator.long_name(id);
            let error = Diagnostic::error(format!("the constructor `{name}` needs an argument")).label(id.span, "");
            self.elaborator.report(|_| error.hint(format!("to ignore the argument, write `({name} _)`")));
            found = result;
        }
        self.require(ty, found, id.span);
        PatKind::Construct(constructor.access, None)
    }

    fn constructor(&mut self, id: &LongId) -> Option<Value> {
        let value = self.elaborator.lookup_value(id)?;
        if value.status == Status::Variable {
            self.elaborator.error(id.span, format!("`{}` is not a constructor", self.elaborator.long_name(id)));
            return None;
        }
        Some(value)
    }

    /// Rule 41.
    fn construction(&mut self, id: &LongId, argument: &ast::Pat, ty: Ty, span: Span) -> PatKind {
        let constructor = self.constructor(id).unwrap_or(Value::erroneous(Status::Constructor));
        let (whole, _) = self.elaborator.types.instantiate(constructor.scheme, constructor.arguments);
        let (from, to) = self.elaborator.types.as_arrow(whole).unwrap_or_else(|| {
            if whole != Ty::ERROR {
                let name = self.elaborator.long_name(id);
                self.elaborator.error(argument.span, format!("the constructor `{name}` takes no argument"));
            }
            (Ty::ERROR, whole)
        });
        self.require(ty, to, span);
        let argument = self.part(argument, from, Reason::Payload(id, whole));
        PatKind::Construct(constructor.access, Some(Box::new(argument)))
    }

    /// The types of the fields of `ty`, which must be a record of this shape or, if `flexible`, a larger one.
    fn fields(&mut self, shape: Shape, flexible: bool, ty: Ty, span: Span) -> Vec<Ty> {
        let types = &mut self.elaborator.types;
        let (head, known) = types.view(ty);
        if head == Head::Record(shape) {
            return types[known].to_vec();
        }
        let fields: Vec<_> = (0..types.labels(shape).len()).map(|_| types.unknown()).collect();
        let record = if flexible { types.flexible(shape, &fields, span) } else { types.record(shape, &fields) };
        self.require(ty, record, span);
        fields
    }

    fn tuple(&mut self, parts: &[ast::Pat], ty: Ty, span: Span) -> PatKind {
        let shape = self.elaborator.types.tuple_shape(parts.len(), &mut self.elaborator.symbols);
        let fields = self.fields(shape, false, ty, span);
        PatKind::Tuple(parts.iter().zip(fields).map(|(part, ty)| self.pattern(part, ty)).collect())
    }

    /// Rules 36, 38 and 39.
    fn record(&mut self, fields: &[(Id, ast::Pat)], flexible: bool, ty: Ty, span: Span) -> PatKind {
        let Some((shape, order)) = self.elaborator.sort_fields(fields) else {
            fields.iter().for_each(|(_, field)| drop(self.pattern(field, Ty::ERROR)));
            return PatKind::Wildcard;
        };
        let types = self.fields(shape, flexible, ty, span);
        let sorted = order.into_iter().zip(types);
        let typed = sorted.map(|(index, ty)| (fields[index].0.name, self.pattern(&fields[index].1, ty)));
        if flexible {
            PatKind::Fields(typed.collect())
        } else {
            PatKind::Tuple(typed.map(|(_, field)| field).collect())
        }
    }

    fn elements(&mut self, items: &[ast::Pat], name: TyCon, ty: Ty, span: Span) -> Vec<Pat> {
        let element = self.elaborator.types.unknown();
        let whole = self.elaborator.types.con(name, &[element]);
        self.require(ty, whole, span);
        items.iter().map(|item| self.pattern(item, element)).collect()
    }

    /// An or-pattern, whose later sides bind the variables of the first.
    fn sides(&mut self, sides: &[ast::Pat], ty: Ty) -> PatKind {
        let start = self.bound.len();
        let mut typed = vec![self.pattern(&sides[0], ty)];
        for side in &sides[1..] {
            let mut own = Vec::new();
            let mut pattern = self.elaborator.pattern(side, ty, self.reason, &mut own);
            self.elaborator.check_distinct(own.iter().map(|bound| bound.id), "bound");
            let first = self.bound[start..].to_vec();
            for missing in first.iter().filter(|bound| own.iter().all(|other| other.id.name != bound.id.name)) {
                self.report_lopsided(missing.id, side.span);
            }
            for bound in own {
                let Some(twin) = first.iter().find(|twin| twin.id.name == bound.id.name) else {
                    self.report_lopsided(bound.id, sides[0].span);
                    self.bound.push(bound);
                    continue;
                };
                self.elaborator.require_of_pattern(twin.ty, bound.ty, bound.id.span, Reason::Pattern(twin.id.span));
                rename(&mut pattern, bound.variable, twin.variable);
                self.elaborator.record_twin(bound.id, twin.id, twin.ty);
            }
            typed.push(pattern);
        }
        PatKind::Or(typed)
    }

    fn report_lopsided(&mut self, id: Id, lacking: Span) {
        self.elaborator.report(|this| {
            Diagnostic::error(format!("`{}` is not bound by every side of this or-pattern", &this.symbols[id.name]))
                .label(lacking, "not bound here")
                .label(id.span, "bound here")
        });
    }

    /// Rule 42.
    fn annotated(&mut self, inner: &ast::Pat, annotation: &ast::Ty, ty: Ty, span: Span) -> Pat {
        let stated = self.elaborator.ty(annotation);
        self.require(ty, stated, span);
        self.part(inner, stated, Reason::Annotation(annotation.span))
    }

    /// Rule 43.
    fn layered(&mut self, id: Id, inner: &ast::Pat, ty: Ty) -> PatKind {
        if self.elaborator.find_constructor(id.name).is_some() {
            let name = &self.elaborator.symbols[id.name];
            self.elaborator
                .error(id.span, format!("`{name}` is a constructor, and only a variable can stand before `as`"));
        }
        PatKind::Layered(self.variable(id, ty), Box::new(self.pattern(inner, ty)))
    }
}
