//! Puts a failed unification into words: which part of the text differs, from what, and what may have been meant.

use super::Elaborator;
use super::env::{Binding, Namespace};
use super::lookup::suggest;
use super::print::Printer;
use crate::symbol::Symbol;
use crate::syntax::ast::{Exp, ExpKind, Id, LongId};
use crate::types::{Clash, Class, Head, Mismatch, Step, Ty, TyCon};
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
        (ExpKind::List(items), Step::Argument) => items.first(),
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
            && let Some((from, _)) = self.types.as_arrow(self.declared_type(function).unwrap_or(ty))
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
    fn declared_type(&self, function: &Exp) -> Option<Ty> {
        let ExpKind::Id(id) = &function.kind else { return None };
        match self.find_loaded(&id.path, (Namespace::Value, id.name))? {
            Binding::Value(value) => Some(value.scheme.ty),
            _ => None,
        }
    }
}

impl Printer<'_> {
    /// The part of a type at the end of a path.
    fn follow(&mut self, ty: Ty, path: &[Step]) -> Ty {
        let types = &mut self.elaborator.types;
        let step = |ty, step: &Step| match (step, types.view(ty)) {
            (Step::Field(label), _) => types.field(ty, *label),
            (Step::Range, (_, parts)) => types[parts].last().copied(),
            (_, (_, parts)) => types[parts].first().copied(),
        };
        path.iter().try_fold(ty, step).unwrap_or(ty)
    }

    /// A type in backquotes or, where an overloaded operator leaves a choice, the choice.
    fn phrase(&mut self, ty: Ty) -> String {
        match self.elaborator.types.view(ty).0 {
            Head::Unknown { class: Class::NUM, .. } => "a number".into(),
            Head::Unknown { class: Class::NUM_TEXT, .. } => "a number, a character or a string".into(),
            Head::Unknown { class: Class::WORD_INT, .. } => "an integer or a word".into(),
            Head::Unknown { class: Class::REAL_INT, .. } => "an integer or a real".into(),
            _ => format!("`{}`", self.ty(ty)),
        }
    }

    /// The error for a mismatch between two whole types, at the text that the first `depth` steps of its path reach.
    fn describe(
        &mut self,
        message: String,
        whole: [Ty; 2],
        mismatch: &Mismatch,
        depth: usize,
        span: Span,
        reason: Reason,
    ) -> Diagnostic {
        whole.into_iter().for_each(|ty| self.reserve_names(ty));
        let [expected, found] = whole.map(|ty| self.follow(ty, &mismatch.path[..depth]));
        let label = match mismatch.clash {
            Clash::Equality(_) | Clash::Escape(_) if depth == mismatch.path.len() && self.is_unknown(expected) => {
                format!("has type `{}`", self.ty(found))
            }
            _ => format!("expected {}, found {}", self.phrase(expected), self.phrase(found)),
        };
        let mut error = Diagnostic::error(message).label(span, label);
        error = self.with_reason(error, reason, whole[0]);
        error.notes.extend(self.explain(mismatch, depth));
        if let Clash::Escape(part) = mismatch.clash {
            error = self.with_declaration(error, part);
        }
        error
    }

    fn is_unknown(&mut self, ty: Ty) -> bool {
        matches!(self.elaborator.types.view(ty).0, Head::Unknown { .. })
    }

    fn with_reason(&mut self, error: Diagnostic, reason: Reason, expected: Ty) -> Diagnostic {
        let place = error.labels[0].span;
        let (span, text) = match reason {
            Reason::Argument(function, _) if matches!(function.kind, ExpKind::Selector(_)) => return error,
            Reason::Argument(function, ty) => {
                let (head, _) = spine(function);
                let (span, ty) = self.elaborator.declared_type(head).map_or((function.span, ty), |ty| (head.span, ty));
                if self.is_overloaded(ty) {
                    return error;
                }
                (span, format!("has type `{}`", Printer::new(self.elaborator).ty(ty)))
            }
            Reason::Payload(id, ty) => (id.span, format!("has type `{}`", self.ty(ty))),
            Reason::Twin(Some((span, ty))) => (span, format!("has type `{}`", self.ty(ty))),
            Reason::Annotation(span) => (span, "expected because of this".into()),
            Reason::Pattern(span) if span.start <= place.start && place.end <= span.end => return error,
            Reason::Pattern(span) => (span, "expected because of this rule".into()),
            Reason::Subject(span) => (span, "the value that is matched".into()),
            Reason::Element(span)
            | Reason::Branch(span)
            | Reason::Rule(span)
            | Reason::Clause(span)
            | Reason::Handler(span)
            | Reason::Binding(span) => (span, format!("has type `{}`", self.ty(expected))),
            _ => return error,
        };
        error.label(span, text)
    }

    fn is_overloaded(&mut self, ty: Ty) -> bool {
        let mut found = false;
        self.elaborator.types.walk([ty], 1, &mut |types, part| {
            found |= matches!(types.shallow(part).0, Head::Param { class, .. } if class != Class::ANY);
        });
        found
    }

    fn with_declaration(&mut self, error: Diagnostic, part: Ty) -> Diagnostic {
        let Head::Con(name) = self.elaborator.types.view(part).0 else { return error };
        let text = format!("`{}` is declared here", self.type_name(name));
        self.elaborator.types.names[name].span.into_iter().fold(error, |error, span| error.label(span, text.clone()))
    }

    /// Where the rest of a path leads, as in "the field `x` of the result".
    fn location(&self, path: &[Step]) -> Option<String> {
        let step = |step: &Step| match *step {
            Step::Field(label) => match self.elaborator.symbols[label].parse() {
                Ok(number) => Some(format!("the {} component", ordinal(number))),
                Err(_) => Some(format!("the field `{}`", &self.elaborator.symbols[label])),
            },
            Step::Domain => Some("the argument".into()),
            Step::Range => Some("the result".into()),
            Step::Argument => None,
        };
        let mut steps: Vec<String> = path.iter().rev().filter_map(step).collect();
        steps.dedup_by(|one, other| one == "the result" && one == other);
        steps.truncate(4);
        (!steps.is_empty()).then(|| steps.join(" of "))
    }

    /// Notes on the parts that clash, of which the steps from `depth` on have not been shown yet.
    fn explain(&mut self, mismatch: &Mismatch, depth: usize) -> Vec<String> {
        let &Mismatch { expected, found, clash, .. } = mismatch;
        let mut notes = Vec::new();
        match clash {
            Clash::Different => {
                if let Some(location) = self.location(&mismatch.path[depth..]) {
                    notes.push(format!(
                        "{location} should be {}, but is {}",
                        self.phrase(expected),
                        self.phrase(found)
                    ));
                }
                notes.extend(self.different_fields(expected, found));
                notes.extend([expected, found].into_iter().filter_map(|ty| self.abbreviation(ty)));
                let rigid = [expected, found].into_iter().find(|&ty| matches!(self.root(ty), Head::Param { .. }));
                notes.extend(
                    rigid.map(|ty| format!("`{}` stands for any type, so it agrees only with itself", self.ty(ty))),
                );
                notes.extend(self.namesakes(expected, found));
            }
            Clash::Circular => notes.push(format!(
                "`{}` cannot be `{}`: a type would contain itself",
                self.ty(expected),
                self.ty(found)
            )),
            Clash::Equality(part) => {
                notes.push(format!("values of type `{}` cannot be compared for equality", self.ty(part)))
            }
            Clash::Escape(part) => notes.push(format!(
                "`{}` would be used outside its scope, in the type of something that is declared before it",
                self.ty(part)
            )),
        }
        notes
    }

    /// Notes on why a value's type is not as general as its specification.
    pub(super) fn explain_instance(&mut self, mismatch: &Mismatch) -> Vec<String> {
        match mismatch.clash {
            Clash::Escape(part) if matches!(self.elaborator.types.view(part).0, Head::Param { .. }) => {
                vec!["it has to be computed, and only a value can be polymorphic".into()]
            }
            _ => self.explain(mismatch, 0),
        }
    }

    fn abbreviation(&mut self, ty: Ty) -> Option<String> {
        let (name, expansion) = (self.ty(ty), self.expansion(ty));
        (name != expansion).then(|| format!("`{name}` is `{expansion}`"))
    }

    /// Tells apart two types that are shown by the same name.
    fn namesakes(&mut self, expected: Ty, found: Ty) -> Option<String> {
        let (Head::Con(one), Head::Con(other)) = (self.root(expected), self.root(found)) else { return None };
        let name = Some(self.type_name(one)).filter(|name| *name == self.type_name(other))?;
        let origin = |name: TyCon| match self.elaborator.types.names[name].span {
            Some(span) if !self.elaborator.library.owns(span.file) => self.elaborator.sources.position(span),
            _ => "the Basis Library".into(),
        };
        Some(match (origin(one), origin(other)) {
            (first, second) if first == second => {
                format!("these are two types named `{name}`: each use of the declaration at {first} makes a new one")
            }
            (first, second) => format!("these are two types named `{name}`, one from {first} and one from {second}"),
        })
    }

    /// The labels of `record` that `other`, a record whose fields are all known, lacks.
    fn labels_only_in(&mut self, record: Ty, other: Ty) -> Vec<Symbol> {
        let types = &mut self.elaborator.types;
        let (Head::Record(shape) | Head::Flexible { shape, .. }, Head::Record(full)) =
            (types.view(record).0, types.view(other).0)
        else {
            return Vec::new();
        };
        if types.is_tuple(shape) && types.is_tuple(full) {
            return Vec::new();
        }
        types.labels(shape).iter().copied().filter(|&label| types.position(full, label).is_none()).take(8).collect()
    }

    fn different_fields(&mut self, expected: Ty, found: Ty) -> Vec<String> {
        let sides =
            [(self.labels_only_in(expected, found), "missing"), (self.labels_only_in(found, expected), "not expected")];
        let note = |(labels, fault): (Vec<Symbol>, &str)| {
            let names: Vec<_> = labels.iter().map(|&label| format!("`{}`", &self.elaborator.symbols[label])).collect();
            match names.len() {
                0 => None,
                1 => Some(format!("the field {} is {fault}", names[0])),
                _ => Some(format!("the fields {} are {fault}", names.join(", "))),
            }
        };
        sides.into_iter().filter_map(note).collect()
    }

    /// The type name at the root of a type, where an overloaded constant counts as of its default type.
    fn root(&mut self, ty: Ty) -> Head {
        match self.elaborator.types.view(ty).0 {
            Head::Unknown { class: class @ (Class::INT | Class::WORD | Class::REAL), .. } => {
                self.root(class.default_type())
            }
            head => head,
        }
    }

    /// Adds a hint if the mismatch looks like a common slip.
    fn advise(&mut self, error: Diagnostic, mismatch: &Mismatch, reason: Reason) -> Diagnostic {
        let &Mismatch { expected, found, clash, .. } = mismatch;
        for (written, right) in [(found, expected), (expected, found)] {
            if let (Some(&label), Head::Record(shape)) = (self.labels_only_in(written, right).first(), self.root(right))
            {
                let Elaborator { types, symbols, .. } = &mut *self.elaborator;
                let mut labels = types.labels(shape).to_vec();
                labels.retain(|&other| types.field(written, other).is_none());
                return suggest(error, &symbols[label], labels.iter().map(|&other| &symbols[other]));
            }
        }
        let hint = match clash {
            Clash::Different => self.slip(expected, found, reason, mismatch.path.is_empty()),
            Clash::Equality(part) => match self.root(part) {
                Head::Con(TyCon::REAL) => Some("reals are compared with `Real.==`"),
                Head::Param { .. } => {
                    Some("a type variable that admits equality starts with two quotes, as `''a` does")
                }
                _ => None,
            },
            _ => None,
        };
        hint.into_iter().fold(error, Diagnostic::hint)
    }

    fn slip(&mut self, expected: Ty, found: Ty, reason: Reason, whole: bool) -> Option<&'static str> {
        let (wanted, given) = (self.root(expected), self.root(found));
        let types = &mut self.elaborator.types;
        let is_tuple = |types: &crate::types::Types, head| matches!(head, Head::Record(shape) if types.is_tuple(shape) && types.labels(shape).len() > 1);
        if let (Reason::Argument(_, function), true) = (reason, whole) {
            let curried = types.as_arrow(function).is_some_and(|(_, result)| types.as_arrow(result).is_some());
            match (is_tuple(types, wanted), is_tuple(types, given)) {
                (false, true) if curried => return Some("this function is curried: write `f x y`, not `f (x, y)`"),
                (true, false) => return Some("this function takes a tuple: write `f (x, y)`, not `f x y`"),
                _ => {}
            }
        }
        let (_, parts) = types.view(found);
        let last = types[parts].last().copied().map(|part| self.root(part));
        let (holds_wanted, is_string) = (last == Some(wanted), last == Some(Head::Con(TyCon::CHAR)));
        let is_number = matches!(wanted, Head::Unknown { class, .. } if class != Class::ANY);
        let wants_string = self.elaborator.types.resolve(expected) == Ty::STRING;
        Some(match (wanted, given) {
            _ if !matches!(
                reason,
                Reason::Argument(..) | Reason::Twin(_) | Reason::Annotation(_) | Reason::Condition | Reason::Operand(_)
            ) && !matches!(given, Head::Con(TyCon::REF) | Head::Arrow) =>
            {
                return None;
            }
            (Head::Con(TyCon::REAL), Head::Con(TyCon::INT)) => {
                "a real constant has a point, as in `1.0`, and `real n` converts an `int`"
            }
            (Head::Con(TyCon::INT), Head::Con(TyCon::REAL)) => {
                "`round`, `floor`, `ceil` and `trunc` convert a real to an `int`"
            }
            (_, Head::Con(TyCon::INT)) if wants_string => "`Int.toString` converts an `int` to a string",
            (_, Head::Con(TyCon::REAL)) if wants_string => "`Real.toString` converts a real to a string",
            (_, Head::Con(TyCon::CHAR)) if wants_string => "`str` converts a character to a string",
            (Head::Con(TyCon::CHAR), Head::Con(TyCon::VECTOR)) if is_string => "a character is written `#\"a\"`",
            (Head::Unknown { class: Class::NUM, .. }, Head::Con(TyCon::VECTOR)) if is_string => {
                "strings are joined by `^`"
            }
            (_, Head::Con(TyCon::REF)) if holds_wanted || is_number => "`!` gives the contents of a reference",
            (_, Head::Arrow) if holds_wanted || is_number => "this is a function: is an argument missing?",
            _ => return None,
        })
    }
}
