//! Puts a failed unification into words: which part of the text differs, from what, and what may have been meant.

mod advice;
mod description;

use super::Elaborator;
use super::env::{Binding, Namespace};
use super::print::Printer;
use crate::syntax::ast::{Exp, ExpKind, Id, LongId};
use crate::types::{Clash, Head, Mismatch, Step, Ty};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// Why a type is expected. A span is the place that fixed it.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// The function, and its type.
    Argument(&'a Exp, Ty),
    /// An operator on two of a kind, and its left operand if that is not the one at fault.
    Twin(Option<(Span, Ty)>),
    Called,
    Annotation(Span),
    Condition,
    Operand(&'static str),
    Element(Span),
    Branch(Span),
    Rule(Span),
    Clause(Span),
    Handler(Span),
    /// The pattern of a `val`.
    Binding(Span),
    /// The function's calls of itself, or its calls from its group.
    Recursion(Id),
    /// The same, for the annotation of its result.
    Result(Id),
    /// These are for patterns.
    Caught,
    Subject(Span),
    Pattern(Span),
    Payload(&'a LongId, Ty),
}

/// The part of an expression that one step of a path leads to, if the text shows it.
fn part<'a>(exp: &'a Exp, step: Step, elaborator: &Elaborator) -> Option<&'a Exp> {
    match (&exp.result().kind, step) {
        (ExpKind::Tuple(parts), Step::Field(label)) => parts.get(elaborator.symbols[label].parse::<usize>().ok()? - 1),
        (ExpKind::Record(fields), Step::Field(label)) => fields.iter().find(|it| it.0.name == label).map(|it| &it.1),
        (ExpKind::List(items) | ExpKind::Vector(items), Step::Argument) => items.first(),
        (ExpKind::Fn(rules), Step::Range) if rules.len() == 1 => Some(&rules[0].body),
        _ => None,
    }
}

fn ordinal(number: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    words.get(number - 1).map_or_else(|| format!("number {number}"), |word| word.to_string())
}

/// The function at the head of a curried call, and how many arguments it is given there.
fn spine(exp: &Exp) -> (&Exp, usize) {
    match &exp.kind {
        ExpKind::Apply(parts) if !is_infix(&parts[0], &parts[1]) => {
            let (head, count) = spine(&parts[0]);
            (head, count + 1)
        }
        _ => (exp, 0),
    }
}

fn is_infix(function: &Exp, argument: &Exp) -> bool {
    argument.span.start < function.span.start
}

impl Elaborator {
    /// Whether an expression of type `found` can have the type `expected`. If not, that is reported.
    pub(super) fn require(&mut self, expected: Ty, found: Ty, exp: &Exp, reason: Reason) -> bool {
        let Err(mismatch) = self.types.unify(expected, found, &self.symbols) else { return true };
        self.report(|this| {
            let (mut place, mut depth) = (exp.result(), 0);
            while let Some(inner) = mismatch.path.get(depth).and_then(|&step| part(place, step, this)) {
                (place, depth) = (inner.result(), depth + 1);
            }
            let message = this.headline(reason, exp, &mismatch.path[..depth], mismatch.clash);
            let reason = this.operand_reason(reason, exp, &mismatch, found);
            let mut printer = Printer::new(this);
            let mut error = printer.describe(message, [expected, found], &mismatch, depth, place.span, reason);
            if let (ExpKind::Record(fields), true) = (&place.kind, depth == mismatch.path.len()) {
                let unexpected = printer.labels_only_in(mismatch.found, mismatch.expected);
                let stray = fields.iter().filter(|(label, _)| unexpected.contains(&label.name));
                error = stray.fold(error, |error, (label, _)| error.label(label.span, "no such field"));
            }
            printer.advise(error, &mismatch, reason)
        });
        self.types.salvage(found, found);
        false
    }

    pub(super) fn require_of_pattern(&mut self, expected: Ty, found: Ty, span: Span, reason: Reason) {
        let Err(mismatch) = self.types.unify(expected, found, &self.symbols) else { return };
        self.report(|this| {
            let message = match reason {
                Reason::Result(id) => {
                    format!("this is not the type of the other results of `{}`", &this.symbols[id.name])
                }
                Reason::Payload(id, _) => format!("this pattern does not fit the argument of `{}`", this.long_name(id)),
                Reason::Caught => "the patterns of a handler match exceptions".into(),
                _ => "this pattern has the wrong type".into(),
            };
            let mut printer = Printer::new(this);
            let error = printer.describe(message, [expected, found], &mismatch, 0, span, reason);
            printer.advise(error, &mismatch, reason)
        });
        self.types.salvage(found, found);
    }

    /// Where an infix operator takes two of a kind, the left operand is the reason for the type of the right one.
    fn operand_reason<'a>(&mut self, reason: Reason<'a>, exp: &Exp, mismatch: &Mismatch, found: Ty) -> Reason<'a> {
        if let (Reason::Argument(function, ty), ExpKind::Tuple(operands)) = (reason, &exp.kind)
            && is_infix(function, exp)
            && let ty = self.declared_type(function).unwrap_or(ty)
            && let Some((from, _)) = self.types.as_arrow(ty)
            && let (Head::Record(_), declared) = self.types.view(from)
            && let [left, right] = self.types[declared]
            && left == right
            && let Head::Param { .. } = self.types.view(left).0
        {
            let is_right = matches!(mismatch.path.first(), Some(&Step::Field(label)) if &self.symbols[label] == "2");
            let (_, parts) = self.types.view(found);
            return Reason::Twin(is_right.then(|| (operands[0].span, self.types[parts][0])));
        }
        reason
    }

    fn headline(&self, reason: Reason, exp: &Exp, path: &[Step], clash: Clash) -> String {
        match reason {
            Reason::Argument(function, _)
                if matches!(clash, Clash::Equality(_))
                    && let Some(name @ ("=" | "<>")) = self.quote(function.span) =>
            {
                format!("this cannot be compared with `{name}`")
            }
            Reason::Argument(function, _) => self.argument_headline(function, exp, path),
            Reason::Called => "this cannot be called with such an argument".into(),
            Reason::Annotation(_) => "this does not have the type that its annotation gives".into(),
            Reason::Condition => "a condition must be a `bool`".into(),
            Reason::Operand("raise") => "only an exception can be raised".into(),
            Reason::Operand(keyword) => format!("the operands of `{keyword}` must be `bool`s"),
            Reason::Element(_) => "the elements of this list have different types".into(),
            Reason::Branch(_) => "the branches of this `if` have different types".into(),
            Reason::Rule(_) => "the rules of this match give different types".into(),
            Reason::Clause(_) => "the clauses of this function give different types".into(),
            Reason::Handler(_) => "a handler must give the type of the expression that it guards".into(),
            Reason::Recursion(id) => {
                format!("this result does not fit the way that `{}` is used", &self.symbols[id.name])
            }
            _ => "this does not fit the pattern that it is bound to".into(),
        }
    }

    fn argument_headline(&self, function: &Exp, argument: &Exp, path: &[Step]) -> String {
        let (head, earlier) = spine(function);
        let name = self.quote(head.span).map_or("this function".into(), |name| format!("`{name}`"));
        let label = if let Some(&Step::Field(label)) = path.first() { Some(&self.symbols[label]) } else { None };
        let whole = if earlier == 0 { "argument".into() } else { format!("{} argument", ordinal(earlier + 1)) };
        let what = match (label, label.and_then(|label| label.parse().ok())) {
            (_, Some(side)) if is_infix(function, argument) => {
                format!("{} operand", if side == 1 { "left" } else { "right" })
            }
            (_, Some(number)) if earlier == 0 => format!("{} argument", ordinal(number)),
            (_, Some(number)) => format!("{} part of the {whole}", ordinal(number)),
            (Some(label), None) => format!("field `{label}` in the {whole}"),
            (None, None) => whole,
        };
        let field = match path {
            [_, .., Step::Field(label)] if self.symbols[*label].parse::<usize>().is_err() => {
                format!("field `{}` in the ", &self.symbols[*label])
            }
            _ => String::new(),
        };
        format!("the {field}{what} of {name} has the wrong type")
    }

    pub(super) fn not_a_function(&mut self, function: &Exp, ty: Ty, argument: &Exp) -> Diagnostic {
        let (head, given) = spine(function);
        let name = self.quote(head.span).map_or("this".into(), |name| format!("`{name}`"));
        let ty = Printer::new(self).ty(ty);
        if given == 0 {
            return Diagnostic::error(format!("{name} is not a function"))
                .label(function.span, format!("has type `{ty}`"))
                .label(argument.span, "but is given this argument");
        }
        let lines =
            [function.span.end, argument.span.start].map(|at| self.sources.file(head.span.file).line_and_column(at).0);
        let hint = match lines[0] < lines[1] {
            true => "if these are two steps, put a `;` between them",
            false => "if the last two belong together, put them in parentheses",
        };
        Diagnostic::error(format!("{name} is given too many arguments"))
            .label(argument.span, "one too many")
            .label(function.span, format!("has type `{ty}`"))
            .hint(hint)
    }

    pub(super) fn escape_from_let(&mut self, clash: Clash, ty: Ty, span: Span) -> Diagnostic {
        let mut printer = Printer::new(self);
        let error = Diagnostic::error("a type would leave the `let` that declares it");
        let error = error.label(span, format!("has type `{}`", printer.ty(ty)));
        if let Clash::Escape(part) = clash { printer.with_declaration(error, part) } else { error }
    }

    /// The declared type of a function that is called by its name.
    fn declared_type(&mut self, function: &Exp) -> Option<Ty> {
        let ExpKind::Id(id) = &function.kind else { return None };
        match self.find_loaded(&id.path, (Namespace::Value, id.name))? {
            Binding::Value(value) => Some(self.types.type_of(value.scheme)),
            _ => None,
        }
    }
}
