//! Expressions and matches (rules 1 to 14).

use super::env::Status;
use super::mismatch::Reason;
use super::typed::{Access, Clause, Dec, Exp, ExpKind, Match, Operation, Use};
use super::{Elaborator, initial};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, External, Id};
use crate::syntax::{Integer, Literal};
use crate::types::{Class, Head, List, Shape, Ty, TyCon};
use tertium_core::Span;

fn monomorphic_use(access: Access, ty: Ty, span: Span) -> Exp {
    Exp { kind: ExpKind::Use(Use { access, arguments: List::default(), constructs: false, span }), ty }
}

/// The type that several alternatives must have, once something has fixed it.
type Outcome<'a> = Option<(Ty, Reason<'a>)>;

impl Elaborator {
    pub(super) fn expression(&mut self, exp: &ast::Exp) -> Exp {
        use ast::ExpKind as Syntax;
        let span = exp.span;
        match &exp.kind {
            Syntax::Constant(literal) => {
                Exp { ty: self.constant(literal, span), kind: ExpKind::Constant(literal.clone()) }
            }
            Syntax::Id(id) => self.identifier(id),
            Syntax::Record(fields) => self.record(fields),
            Syntax::Tuple(parts) => self.tuple(parts),
            Syntax::List(items) => self.elements(items, ExpKind::List, TyCon::LIST),
            Syntax::Vector(items) => self.elements(items, ExpKind::Vector, TyCon::VECTOR),
            Syntax::Selector(label) => self.selector(label.name, span),
            Syntax::Sequence(steps) => self.sequence(steps),
            Syntax::Let(decs, body) => self.let_expression(decs, body),
            Syntax::Apply(parts) => self.application(&parts[0], &parts[1], span),
            Syntax::Typed(typed) => self.annotated(&typed.0, &typed.1),
            Syntax::Andalso(operands) => self.connective(operands, "andalso", false),
            Syntax::Orelse(operands) => self.connective(operands, "orelse", true),
            Syntax::Handle(body, rules) => self.handle(body, rules, span),
            Syntax::Raise(exception) => self.raise(exception, span),
            Syntax::If(parts) => self.conditional(parts),
            Syntax::While(parts) => self.while_loop(parts),
            Syntax::Case(subject, rules) => self.case(subject, rules, span),
            Syntax::Fn(rules) => self.function(rules, span),
            Syntax::C(form, name, ty) => Exp { kind: ExpKind::C(*form, *name, span), ty: self.ty(ty) },
            Syntax::External(external, name, ty) => self.external(*external, *name, ty),
        }
    }

    /// An expression that must have the type `expected`.
    pub(super) fn checked(&mut self, exp: &ast::Exp, expected: Ty, reason: Reason) -> Exp {
        let typed = self.expression(exp);
        self.require(expected, typed.ty, exp, reason);
        Exp { ty: expected, ..typed }
    }

    /// Rule 1.
    pub(super) fn constant(&mut self, literal: &Literal, span: Span) -> Ty {
        let ty = match literal {
            Literal::Int(_) => self.types.overloaded(Class::INT),
            Literal::Word(_) => self.types.overloaded(Class::WORD),
            Literal::Real(_) => self.types.overloaded(Class::REAL),
            Literal::Char(_) | Literal::String(_) | Literal::WideString(_) => return self.text_constant(literal, span),
        };
        if !matches!(literal, Literal::Int(Integer::Small(0)) | Literal::Word(Integer::Small(0 | 1))) {
            self.place.constants.push((literal.clone(), ty, span));
        }
        ty
    }

    /// Rule 2.
    fn identifier(&mut self, id: &ast::LongId) -> Exp {
        let Some(value) = self.lookup_value(id) else { return Exp::ERROR };
        let (ty, arguments) = self.types.instantiate(value.scheme, value.arguments);
        self.record_instance(id.span, ty);
        self.check_size(id.span);
        let constructs = value.status != Status::Variable;
        Exp { kind: ExpKind::Use(Use { access: value.access, arguments, constructs, span: id.span }), ty }
    }

    /// The shape of these fields, and their indices in its order. A repeated label is reported and gives `None`.
    pub(super) fn sort_fields<T>(&mut self, fields: &[(Id, T)]) -> Option<(Shape, Vec<usize>)> {
        self.check_distinct(fields.iter().map(|field| field.0), "given as a field").then_some(())?;
        let mut order: Vec<_> = (0..fields.len()).collect();
        order.sort_by(|&left, &right| self.symbols.compare_labels(fields[left].0.name, fields[right].0.name));
        let labels: Vec<_> = order.iter().map(|&index| fields[index].0.name).collect();
        Some((self.types.shape(&labels, &self.symbols), order))
    }

    /// Rules 3 and 6.
    fn record(&mut self, fields: &[(Id, ast::Exp)]) -> Exp {
        let mut typed: Vec<_> = fields.iter().map(|(_, field)| (0, self.expression(field))).collect();
        let Some((shape, order)) = self.sort_fields(fields) else { return Exp::ERROR };
        let ty = self.types.record(shape, &order.iter().map(|&index| typed[index].1.ty).collect::<Vec<_>>());
        if order.is_sorted() {
            return Exp { kind: ExpKind::Tuple(typed.into_iter().map(|(_, field)| field).collect()), ty };
        }
        order.into_iter().enumerate().for_each(|(place, index)| typed[index].0 = place);
        Exp { kind: ExpKind::Record(typed), ty }
    }

    fn tuple(&mut self, parts: &[ast::Exp]) -> Exp {
        let parts: Vec<_> = parts.iter().map(|part| self.expression(part)).collect();
        let ty = match &parts[..] {
            [] => Ty::UNIT,
            [left, right] => self.types.tuple(&[left.ty, right.ty], &mut self.symbols),
            _ => self.types.tuple(&parts.iter().map(|part| part.ty).collect::<Vec<_>>(), &mut self.symbols),
        };
        Exp { kind: ExpKind::Tuple(parts), ty }
    }

    fn elements(&mut self, items: &[ast::Exp], kind: fn(Vec<Exp>) -> ExpKind, name: TyCon) -> Exp {
        let mut outcome = None;
        let items = items.iter().map(|item| self.alternative(item, &mut outcome, Reason::Element)).collect();
        let element = outcome.map_or_else(|| self.types.unknown(), |(ty, _)| ty);
        Exp { kind: kind(items), ty: self.types.con(name, &[element]) }
    }

    /// One of several expressions that must agree. The first whose type is not unknown is the reason for the others'.
    pub(super) fn alternative<'a>(
        &mut self,
        exp: &ast::Exp,
        outcome: &mut Outcome<'a>,
        reason: fn(Span) -> Reason<'a>,
    ) -> Exp {
        let mut typed = self.expression(exp);
        if let Some((ty, earlier)) = *outcome {
            let open = matches!(self.types.view(ty).0, Head::Unknown { class: Class::ANY, .. });
            self.require(ty, typed.ty, exp, earlier);
            typed.ty = ty;
            if !open {
                return typed;
            }
        }
        *outcome = Some((typed.ty, reason(exp.result().span)));
        typed
    }

    fn selector(&mut self, label: Symbol, span: Span) -> Exp {
        let (field, shape) = (self.types.unknown(), self.types.shape(&[label], &self.symbols));
        let record = self.types.flexible(shape, &[field], span);
        Exp { kind: ExpKind::Selector(label), ty: self.types.arrow(record, field) }
    }

    fn sequence(&mut self, steps: &[ast::Exp]) -> Exp {
        let Some((last, effects)) = steps.split_last() else { return Exp::ERROR };
        let is_checked = self.annotations(last.span.file).sequence_non_unit.is_some();
        let effect = |step: &ast::Exp| {
            let typed = self.expression(step);
            self.place.discarded.extend(is_checked.then_some((typed.ty, step.span)));
            Dec::Effect(typed)
        };
        let effects = effects.iter().map(effect).collect();
        let last = self.expression(last);
        Exp { ty: last.ty, kind: ExpKind::Let(effects, Box::new(last)) }
    }

    /// Rule 4.
    fn let_expression(&mut self, decs: &[ast::Dec], body: &ast::Exp) -> Exp {
        let (mark, names, floor) = (self.scope.mark(), self.types.names.len(), self.types.tick());
        let mut typed = Vec::with_capacity(decs.len());
        self.declarations(decs, &mut typed);
        let declares_types = self.types.names.len() > names;
        let result = self.expression(body);
        let mut ty = result.ty;
        if declares_types && let Err(clash) = self.types.confine(ty, floor) {
            self.report(|this| this.escape_from_let(clash, ty, body.result().span));
            ty = Ty::ERROR;
        }
        self.scope.truncate(mark);
        Exp { kind: ExpKind::Let(typed, Box::new(result)), ty }
    }

    /// Rule 8.
    fn application(&mut self, function: &ast::Exp, argument: &ast::Exp, span: Span) -> Exp {
        if let ast::ExpKind::Selector(label) = function.kind {
            return self.selection(label.name, function, argument);
        }
        // A name is instantiated after its argument, so that its unknowns are the newer and need no occurs check.
        let early = (!matches!(function.kind, ast::ExpKind::Id(_))).then(|| self.expression(function));
        let operand = self.expression(argument);
        let mut callee = early.unwrap_or_else(|| self.expression(function));
        let ty = self.call(callee.ty, function, operand.ty, argument);
        // An operation that raises is reported with its operands.
        if let ExpKind::Use(Use { access: Access::Operation(..), span: place, .. }) = &mut callee.kind {
            *place = span;
        }
        Exp { kind: ExpKind::Apply(Box::new([callee, operand]), span), ty }
    }

    fn selection(&mut self, label: Symbol, function: &ast::Exp, argument: &ast::Exp) -> Exp {
        let record = self.expression(argument);
        let ty = self.types.field(record.ty, label).unwrap_or_else(|| {
            let selector = self.selector(label, function.span);
            self.call(selector.ty, function, record.ty, argument)
        });
        Exp { kind: ExpKind::Select(label, Box::new(record)), ty }
    }

    /// The result type of a call.
    fn call(&mut self, callee: Ty, function: &ast::Exp, operand: Ty, argument: &ast::Exp) -> Ty {
        if let Some((from, to)) = self.types.as_arrow(callee) {
            let fits = self.require(from, operand, argument, Reason::Argument(function, callee));
            return if fits { to } else { self.types.salvage(from, to) };
        }
        if let Head::Unknown { class: Class::ANY, .. } = self.types.view(callee).0 {
            let result = self.types.unknown();
            let needed = self.types.arrow(operand, result);
            return if self.require(needed, callee, function, Reason::Called) { result } else { Ty::ERROR };
        }
        if self.types.resolve(callee) != Ty::ERROR {
            self.report(|this| this.not_a_function(function, callee, argument));
        }
        self.types.salvage(operand, Ty::ERROR)
    }

    /// Rule 9.
    fn annotated(&mut self, exp: &ast::Exp, annotation: &ast::Ty) -> Exp {
        let ty = self.ty(annotation);
        self.checked(exp, ty, Reason::Annotation(annotation.span))
    }

    /// `decisive` is the value of the left operand that makes the right one needless.
    fn connective(&mut self, operands: &[ast::Exp; 2], keyword: &'static str, decisive: bool) -> Exp {
        let [left, right] =
            operands.each_ref().map(|operand| self.checked(operand, Ty::BOOL, Reason::Operand(keyword)));
        let known = monomorphic_use(Access::Constructor(decisive.into()), Ty::BOOL, operands[0].span);
        Exp {
            kind: ExpKind::If(Box::new(if decisive { [left, known, right] } else { [left, right, known] })),
            ty: Ty::BOOL,
        }
    }

    /// Rule 10.
    fn handle(&mut self, body: &ast::Exp, rules: &[ast::Rule], span: Span) -> Exp {
        let typed = self.expression(body);
        let outcome = Some((typed.ty, Reason::Handler(body.result().span)));
        let (rules, ty) = self.rules(rules, Ty::EXN, Reason::Caught, outcome, span);
        Exp { kind: ExpKind::Handle(Box::new(typed), rules), ty }
    }

    /// Rule 11.
    fn raise(&mut self, exception: &ast::Exp, span: Span) -> Exp {
        let exception = self.checked(exception, Ty::EXN, Reason::Operand("raise"));
        Exp { kind: ExpKind::Raise(Box::new(exception), span), ty: self.types.unknown() }
    }

    fn conditional(&mut self, [condition, then, otherwise]: &[ast::Exp; 3]) -> Exp {
        let condition = self.checked(condition, Ty::BOOL, Reason::Condition);
        let mut outcome = None;
        let [then, otherwise] = [then, otherwise].map(|branch| self.alternative(branch, &mut outcome, Reason::Branch));
        Exp { ty: then.ty, kind: ExpKind::If(Box::new([condition, then, otherwise])) }
    }

    fn while_loop(&mut self, [condition, body]: &[ast::Exp; 2]) -> Exp {
        let condition = self.checked(condition, Ty::BOOL, Reason::Condition);
        Exp { kind: ExpKind::While(Box::new([condition, self.expression(body)])), ty: Ty::UNIT }
    }

    fn case(&mut self, subject: &ast::Exp, rules: &[ast::Rule], span: Span) -> Exp {
        let typed = self.expression(subject);
        let head = Span { end: subject.span.end, ..span };
        let (rules, ty) = self.rules(rules, typed.ty, Reason::Subject(subject.span), None, head);
        Exp { kind: ExpKind::Case(Box::new(typed), rules), ty }
    }

    /// Rule 12.
    fn function(&mut self, rules: &[ast::Rule], span: Span) -> Exp {
        let (from, first) = (self.types.unknown(), rules[0].pattern.span);
        let (rules, to) = self.rules(rules, from, Reason::Pattern(first), None, Span { end: first.end, ..span });
        Exp { kind: ExpKind::Function(rules), ty: self.types.arrow(from, to) }
    }

    /// Rules 13 and 14. Returns the match and the type of its results.
    fn rules(&mut self, rules: &[ast::Rule], from: Ty, why: Reason, mut outcome: Outcome, span: Span) -> (Match, Ty) {
        let clause = |rule: &ast::Rule| {
            let mark = self.scope.mark();
            let patterns = self.bind_patterns([(&rule.pattern, from, why)]);
            let body = self.alternative(&rule.body, &mut outcome, Reason::Rule);
            self.scope.truncate(mark);
            Clause { patterns, body }
        };
        let clauses = rules.iter().map(clause).collect();
        (Match { clauses, span }, outcome.map_or(Ty::ERROR, |(ty, _)| ty))
    }

    fn external(&mut self, external: External, name: Id, annotation: &ast::Ty) -> Exp {
        let ty = self.ty(annotation);
        let operation = match external {
            External::Primitive => initial::primitive(&self.symbols[name.name]),
            External::Foreign { pure } => Some(Operation::Foreign { name: name.name, pure }),
        };
        let (Some(operation), Some((from, _))) = (operation, self.types.as_arrow(ty)) else {
            self.error(name.span, "this is not the name of a primitive, or its type is not that of a function");
            return Exp::ERROR;
        };
        let operands = match (operation, self.types.view(from)) {
            (Operation::Prim(_) | Operation::Foreign { .. }, (Head::Record(_), fields)) => fields.len() as u8,
            _ => 1,
        };
        let arguments = match operation {
            Operation::MakeString | Operation::Print => self.types.list(&[from]),
            _ => List::default(),
        };
        let access = Access::Operation(operation, operands);
        Exp { kind: ExpKind::Use(Use { access, arguments, constructs: false, span: name.span }), ty }
    }
}
