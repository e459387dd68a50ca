//! How the two types of a mismatch differ, and where the expected one came from.

use super::{Reason, ordinal, spine};
use crate::statics::print::Printer;
use crate::symbol::Symbol;
use crate::syntax::ast::ExpKind;
use crate::types::{Clash, Class, Head, Mismatch, Step, Ty, TyCon};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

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
    pub(super) fn describe(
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

    pub(super) fn with_declaration(&mut self, error: Diagnostic, part: Ty) -> Diagnostic {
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
    pub(in crate::statics) fn explain_instance(&mut self, mismatch: &Mismatch) -> Vec<String> {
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
    pub(super) fn labels_only_in(&mut self, record: Ty, other: Ty) -> Vec<Symbol> {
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
    pub(super) fn root(&mut self, ty: Ty) -> Head {
        match self.elaborator.types.view(ty).0 {
            Head::Unknown { class: class @ (Class::INT | Class::WORD | Class::REAL), .. } => {
                self.root(self.elaborator.types.default_of(class))
            }
            head => head,
        }
    }
}
