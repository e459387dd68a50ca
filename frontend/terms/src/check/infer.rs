//! Hindley–Milner inference. The expected type flows inwards, so an error is found at the smallest term at fault.

use super::errors::Errors;
use super::mismatch::{Mismatch, Reason};
use super::tables::{Primitive, Tables};
use crate::syntax::{Calculus, Name, Span, TypeExpr};
use crate::tree::{Definition, Form, Kind, Local, LocalInfo, Node, Pattern, PatternKind};
use crate::types::{Failure, Head, Ty, Types};
use rustc_hash::FxHashMap;

pub(super) fn infer(root: &mut Node, tables: &mut Tables, primitives: &[Primitive], errors: &mut Errors) {
    let (mut expected, mut reason) = (tables.types.unknown(), Reason::None);
    if tables.calculus == Calculus::Monadic {
        (expected, reason) = (tables.types.apply(Head::Computation, &[expected]), Reason::Program);
    }
    let (type_params, written_variables) = Default::default();
    let mut inference =
        Inference { tables, primitives, errors, type_params, written_variables, restricted: None, gave_up: false };
    inference.check(root, expected, &reason);
    let size = inference.tables.types.check_size(expected);
    inference.within_limit(size, root.span);
}

pub(super) struct Inference<'a> {
    pub tables: &'a mut Tables,
    pub primitives: &'a [Primitive],
    errors: &'a mut Errors,
    /// Of the polymorphic variables, and of those that only the value restriction keeps from being so.
    type_params: FxHashMap<Local, Option<Vec<Ty>>>,
    /// The type variables of annotations. Each lasts to the end of the definition in which it first appears.
    pub written_variables: Vec<(Name, Ty)>,
    /// A restricted variable that the application in hand mentions.
    restricted: Option<Local>,
    /// Set by a type past the limit, after which further errors would only be its echoes.
    gave_up: bool,
}

impl Inference<'_> {
    fn check(&mut self, node: &mut Node, expected: Ty, reason: &Reason) {
        node.ty = expected;
        if self.gave_up {
            return;
        }
        let found = match &mut node.kind {
            Kind::Int(_) => Ty::INT,
            Kind::Var(local, arguments) => self.variable(*local, arguments),
            Kind::Lambda(param, body) => self.lambda(*param, body, expected, reason),
            Kind::Apply(function, arguments) => self.application(function, arguments),
            Kind::Form(form, operands) => self.form(form, operands, node.span),
            Kind::Let(definitions, body) => {
                definitions.iter_mut().for_each(|definition| self.define(definition));
                return self.check(body, expected, reason);
            }
            Kind::Match(scrutinee, arms) => self.arms(scrutinee, arms),
            Kind::Annotated(inner, written) => {
                let ty = self.meaning(written);
                self.check(inner, ty, &Reason::Annotation(node.span));
                node.kind = inner.take().kind;
                ty
            }
        };
        self.agree(found, expected, node.span, reason);
    }

    fn infer(&mut self, node: &mut Node) -> Ty {
        let ty = self.tables.types.unknown();
        self.check(node, ty, &Reason::None);
        ty
    }

    fn agree(&mut self, found: Ty, expected: Ty, span: Span, reason: &Reason) {
        if let Err(failure) = self.tables.types.unify(found, expected) {
            self.report(Mismatch { failure, found, expected, span, reason, restricted: self.restricted });
        }
    }

    fn report(&mut self, mismatch: Mismatch) {
        if !self.gave_up {
            self.gave_up = mismatch.failure == Failure::TooLarge;
            self.errors.report(|| mismatch.explain(self.tables));
        }
    }

    fn within_limit<T>(&mut self, result: Result<T, Failure>, span: Span) -> Option<T> {
        let (found, expected, reason) = (Ty::UNIT, Ty::UNIT, &Reason::None);
        result
            .map_err(|failure| self.report(Mismatch { failure, found, expected, span, reason, restricted: None }))
            .ok()
    }

    pub(super) fn meaning(&mut self, written: &TypeExpr) -> Ty {
        let (Tables { datatypes, types, .. }, known) = (&mut *self.tables, &mut self.written_variables);
        let mut variable = |name: &Name, types: &mut Types| {
            if !name.starts_with(char::is_uppercase) && known.iter().all(|(other, _)| other != name) {
                known.push((name.clone(), types.unknown()));
            }
            known.iter().find(|(other, _)| other == name).map(|&(_, ty)| ty)
        };
        datatypes.meaning(written, &mut variable, types, self.errors)
    }

    fn variable(&mut self, local: Local, arguments: &mut Vec<Ty>) -> Ty {
        let ty = self.tables.locals[local].ty;
        match self.type_params.get(&local) {
            Some(Some(params)) => {
                let instances;
                (*arguments, instances) = self.tables.types.instantiate(params, &[ty]);
                return instances[0];
            }
            Some(None) => self.restricted = Some(local),
            None => {}
        }
        ty
    }

    /// The argument and result of a type that can be a function's.
    fn function_parts(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let types = &mut self.tables.types;
        if types.head(ty).is_none() {
            let (from, to) = (types.unknown(), types.unknown());
            let function = types.function(from, to);
            types.unify(ty, function).ok()?;
        }
        (types.head(ty) == Some(Head::Function)).then(|| (types.arguments(ty)[0], types.arguments(ty)[1]))
    }

    fn lambda(&mut self, param: Local, body: &mut Node, expected: Ty, reason: &Reason) -> Ty {
        let parts = self.function_parts(expected);
        let (mut from, to) = parts.unwrap_or_else(|| (self.tables.types.unknown(), self.tables.types.unknown()));
        if let Some(written) = self.tables.locals[param].annotation.take() {
            let annotated = self.meaning(&written);
            self.agree(annotated, from, self.tables.locals[param].span, &Reason::None);
            from = annotated;
        }
        self.tables.locals[param].ty = from;
        self.check(body, to, if reason.covers_body() { reason } else { &Reason::None });
        if parts.is_some() { expected } else { self.tables.types.function(from, to) }
    }

    fn application(&mut self, function: &mut Node, arguments: &mut [Node]) -> Ty {
        self.restricted = None;
        let mut ty = self.infer(function);
        let mut applied = function.span;
        for argument in arguments {
            let Some((from, to)) = self.function_parts(ty) else {
                let (failure, reason) = (Failure::Clash, &Reason::Applied(argument.span));
                self.report(Mismatch { failure, found: ty, expected: ty, span: applied, reason, restricted: None });
                return self.tables.types.unknown();
            };
            self.check(argument, from, &Reason::Argument(applied, ty));
            (ty, applied) = (to, applied.to(argument.span));
        }
        ty
    }

    fn form(&mut self, form: &Form, operands: &mut [Node], span: Span) -> Ty {
        let (expected, result) = self.signature(form, operands.len());
        let mut previous = span;
        for (index, (operand, expected)) in operands.iter_mut().zip(expected).enumerate() {
            self.check(operand, expected, &Reason::Operand { form, index, previous });
            previous = operand.span;
        }
        result
    }

    fn arms(&mut self, scrutinee: &mut Node, arms: &mut [(Pattern, Node)]) -> Ty {
        let (matched, result) = (self.infer(scrutinee), self.tables.types.unknown());
        let first = arms.first().map_or(scrutinee.span, |(_, body)| body.span);
        for (pattern, body) in arms {
            self.pattern(pattern, matched, &Reason::Pattern(scrutinee.span, matched));
            self.check(body, result, &Reason::Arm(first));
        }
        result
    }

    fn pattern(&mut self, pattern: &Pattern, expected: Ty, reason: &Reason) {
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Var(local) => self.tables.locals[*local].ty = expected,
            PatternKind::Int(_) => self.agree(Ty::INT, expected, pattern.span, reason),
            PatternKind::Form(form, parts) => {
                let (fields, found) = self.signature(form, parts.len());
                self.agree(found, expected, pattern.span, reason);
                parts.iter().zip(fields).for_each(|(part, field)| self.pattern(part, field, reason));
            }
        }
    }

    fn define(&mut self, definition: &mut Definition) {
        let written = self.written_variables.len();
        self.tables.types.enter_definition();
        for (local, _) in &definition.bindings {
            self.tables.locals[*local].ty = self.tables.types.unknown();
        }
        for (local, value) in &mut definition.bindings {
            self.check(value, self.tables.locals[*local].ty, &Reason::None);
        }
        self.tables.types.leave_definition();
        self.written_variables.truncate(written);
        self.restricted = None;
        self.generalise(definition);
    }

    fn generalise(&mut self, Definition { type_params, bindings, .. }: &mut Definition) {
        let general = self.tables.calculus != Calculus::Exn || bindings.iter().all(|(_, value)| is_value(value));
        for &(local, _) in &*bindings {
            let LocalInfo { ty, span, .. } = self.tables.locals[local];
            let types = &mut self.tables.types;
            let restricted =
                if general { types.generalise(ty, type_params).map(|()| false) } else { types.restrict(ty) };
            if self.within_limit(restricted, span) == Some(true) {
                self.type_params.insert(local, None);
            }
        }
        if !type_params.is_empty() {
            self.type_params.extend(bindings.iter().map(|&(local, _)| (local, Some(type_params.clone()))));
        }
    }
}

/// Whether evaluation by value finishes at once, and so declares no handler that could be entered again.
fn is_value(node: &Node) -> bool {
    match &node.kind {
        Kind::Int(_) | Kind::Var(..) | Kind::Lambda(..) | Kind::Form(Form::Invalid, _) => true,
        Kind::Form(Form::Bool(_) | Form::Unit | Form::Pair | Form::Construct(_) | Form::Lazy, parts) => {
            parts.iter().all(is_value)
        }
        // These are what `μ` and a constructor with too few fields have become.
        Kind::Let(definitions, body) => {
            matches!(body.kind, Kind::Var(..) | Kind::Lambda(..))
                && definitions.iter().flat_map(|definition| &definition.bindings).all(|(_, value)| is_value(value))
        }
        _ => false,
    }
}
