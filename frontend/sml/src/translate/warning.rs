//! The warnings about matches (section 4.11 of the Definition).

use super::Translator;
use super::pattern::CONS;
use crate::annotations::MatchKind;
use crate::statics::typed::{Pat, PatKind};
use crate::types::{Head, Ty, TyCon};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::matching::{Compiled, Witness};

/// How deep a missing value is spelt out.
const DEPTH: u32 = 12;

impl Translator<'_> {
    fn should_warn(&mut self, span: Span) -> bool {
        !self.elaborator.library.owns(span.file) && self.warned.insert(span)
    }

    /// The place of a variable that is spelt like a constructor.
    pub(super) fn misspelt_constructor(&self, pattern: &Pat) -> Option<Span> {
        match &pattern.kind {
            PatKind::Variable(variable) => self.elaborator.symbols[self.elaborator.variables[*variable]]
                .starts_with(char::is_uppercase)
                .then_some(pattern.span),
            PatKind::Tuple(parts) => parts.iter().find_map(|part| self.misspelt_constructor(part)),
            PatKind::Construct(_, argument) => self.misspelt_constructor(argument.as_ref()?),
            _ => None,
        }
    }

    pub(super) fn warn_of_redundant(&mut self, span: Span, what: &str, kind: MatchKind, suspect: Option<Span>) {
        let report = self.elaborator.annotations(span.file).of_matches(kind).redundant;
        let Some(severity) = report.filter(|_| self.should_warn(span)) else { return };
        let warning = Diagnostic { severity, ..Diagnostic::warning(format!("this {what} is never reached")) }
            .label(span, format!("the {what}s before it match all that it does"));
        self.warnings.push(match suspect.filter(|suspect| suspect.start < span.start) {
            Some(suspect) => warning.label(suspect, "a variable, since no constructor has this name"),
            None => warning,
        });
    }

    /// `subjects` are the types of the curried arguments, which the witness has as a tuple if there are several.
    pub(super) fn warn_of_missing(&mut self, compiled: &Compiled, kind: MatchKind, subjects: &[Ty], span: Span) {
        let reports = self.elaborator.annotations(span.file).of_matches(kind);
        let missing = if reports.ignores_exceptions { &compiled.missing_but_for_exceptions } else { &compiled.missing };
        let (Some(witness), Some(severity)) = (missing, reports.nonexhaustive) else { return };
        if !self.should_warn(span) {
            return;
        }
        let text = match (witness, subjects) {
            (_, [only]) => self.witness(witness, *only, DEPTH).0,
            (Witness::Tuple(_, parts), _) => {
                parts.iter().zip(subjects).map(|(part, &ty)| self.atom(part, ty, DEPTH)).collect::<Vec<_>>().join(" ")
            }
            _ => "_".into(),
        };
        let label =
            if text == "_" { "other values are not matched".into() } else { format!("`{text}` is not matched") };
        let what = match kind {
            MatchKind::Bind => "pattern",
            MatchKind::Match => "match",
            MatchKind::Raise => "handler",
        };
        let warning = Diagnostic::warning(format!("this {what} is not exhaustive")).label(span, label);
        self.warnings.push(Diagnostic { severity, ..warning });
    }

    fn atom(&mut self, witness: &Witness, ty: Ty, depth: u32) -> String {
        match self.witness(witness, ty, depth) {
            (text, true) => text,
            (text, false) => format!("({text})"),
        }
    }

    /// A witness as a pattern, and whether that is atomic.
    fn witness(&mut self, witness: &Witness, ty: Ty, depth: u32) -> (String, bool) {
        let Some(depth) = depth.checked_sub(1) else { return ("...".into(), true) };
        let ty = self.through_signatures(ty);
        let (head, parts) = self.elaborator.types.view(ty);
        let first = self.elaborator.types[parts].first().copied().unwrap_or(Ty::ERROR);
        let atomic = match (witness, head) {
            (Witness::Any, _) => "_".into(),
            (Witness::Constant(key), _) => key.to_string(),
            (Witness::Int(_, code), Head::Con(TyCon::CHAR)) => format!("#\"{}\"", (*code as u8).escape_ascii()),
            (Witness::Int(_, value), Head::Con(name))
                if self.elaborator.types.names[name].width.is_some_and(|width| !width.signed) =>
            {
                format!("0w{}", *value as u64)
            }
            (Witness::Int(_, value), _) => value.to_string().replace('-', "~"),
            (Witness::Ref(contents), _) => return (format!("ref {}", self.atom(contents, first, depth)), false),
            (Witness::Tuple(_, fields), _) => self.record_witness(fields, ty, depth),
            (Witness::Construct { .. }, Head::Con(TyCon::LIST)) => return self.list_witness(witness, first, depth),
            (Witness::Construct { name, payload: None, .. }, _) => name.to_string(),
            (Witness::Construct { name, constructor, payload: Some(payload), .. }, _) => {
                let ty = self.payload(ty, *constructor as usize).unwrap_or(Ty::ERROR);
                return (format!("{name} {}", self.atom(payload, ty, depth)), false);
            }
        };
        (atomic, true)
    }

    fn record_witness(&mut self, fields: &[Witness], record: Ty, depth: u32) -> String {
        if !matches!(self.elaborator.types.view(record).0, Head::Record(_) | Head::Flexible { .. }) {
            return "_".into();
        }
        let shape = self.shape(record);
        let (labels, is_tuple) = (self.elaborator.types.labels(shape).clone(), self.elaborator.types.is_tuple(shape));
        let mut texts = Vec::new();
        for (&label, field) in labels.iter().zip(fields).filter(|(_, field)| is_tuple || **field != Witness::Any) {
            let ty = self.elaborator.types.field(record, label).unwrap_or(Ty::ERROR);
            let (text, _) = self.witness(field, ty, depth);
            texts.push(if is_tuple { text } else { format!("{} = {text}", &self.elaborator.symbols[label]) });
        }
        let rest = if texts.len() < fields.len() { ", ..." } else { "" };
        if is_tuple { format!("({})", texts.join(", ")) } else { format!("{{{}{rest}}}", texts.join(", ")) }
    }

    fn list_witness(&mut self, mut rest: &Witness, element: Ty, depth: u32) -> (String, bool) {
        let mut items = Vec::new();
        while let Witness::Construct { constructor: CONS, payload: Some(cell), .. } = rest {
            let (item, next) = match &**cell {
                Witness::Tuple(_, cell) => (&cell[0], &cell[1]),
                _ => (&Witness::Any, &Witness::Any),
            };
            items.push(self.atom(item, element, depth));
            rest = next;
        }
        match rest {
            Witness::Any => (format!("{} :: _", items.join(" :: ")), false),
            _ => (format!("[{}]", items.join(", ")), true),
        }
    }
}
