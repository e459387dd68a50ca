//! The end of the text that can determine overloading and flexible records (section 4.11 and Appendix E).
//!
//! That text is a run of core declarations, which a top-level semicolon or any declaration of a module ends.

use super::Elaborator;
use super::env::{Binding, Entry, Env};
use super::print::Printer;
use crate::annotations::ResolveScope;
use crate::syntax::Literal;
use crate::types::{Head, Ty, TyCon, Width};
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

impl Elaborator {
    /// Ends a run of core declarations, unless an annotation lets a larger phrase determine their types.
    pub fn determine(&mut self) {
        self.determine_after(ResolveScope::Strdec);
    }

    pub fn set_resolve_scope(&mut self, scope: ResolveScope) {
        self.place.resolve_scope = scope;
    }

    pub fn determine_after(&mut self, phrase: ResolveScope) {
        if phrase < self.place.resolve_scope {
            return;
        }
        self.types.default_overloaded(self.place.wide);
        for (ty, span) in std::mem::take(&mut self.place.discarded) {
            self.check_discarded(ty, span);
        }
        for record in std::mem::take(&mut self.types.undetermined.flexible) {
            self.check_flexible(record);
        }
        for (literal, ty, span) in std::mem::take(&mut self.place.constants) {
            self.check_constant(&literal, ty, span);
        }
    }

    /// Warns of the variables whose types the end of an entry leaves open, and which are about to be closed by `unit`.
    pub fn undetermined_bindings(&mut self, bound: &Env) -> Vec<Diagnostic> {
        let stamp = self.types.next_stamp();
        let warning = |entry: &Entry| {
            let Binding::Value(value) = &entry.binding else { return None };
            let ty = self.types.type_of(value.scheme);
            let (ty, mut open) = (self.types.resolve(ty), false);
            // A type that is wholly unknown is that of an expression that does not return.
            self.types.walk_from(ty, 1, stamp, &mut |types, part| {
                open |= part != ty && matches!(types.shallow(part).0, Head::Unknown { .. });
            });
            let label =
                open.then(|| format!("has type `{}`, whose variables become `unit`", Printer::new(self).ty(ty)))?;
            let warning = Diagnostic::warning(format!("`{}` cannot be polymorphic", &self.symbols[entry.name]));
            Some(
                warning.label(entry.span?, label).hint("only a value can be; annotate its type, or make it a function"),
            )
        };
        bound.entries().iter().filter_map(warning).collect()
    }

    fn check_discarded(&mut self, ty: Ty, span: Span) {
        let (head, parts) = self.types.view(ty);
        if matches!(head, Head::Con(_) | Head::Arrow) || matches!(head, Head::Record(_)) && parts.len() > 0 {
            let label = format!("has type `{}`", Printer::new(self).ty(ty));
            let error = Diagnostic::error("the value of this step is thrown away").label(span, label);
            self.report_as(
                self.annotations(span.file).sequence_non_unit,
                error.hint("if that is meant, apply `ignore`"),
            );
        }
    }

    fn check_flexible(&mut self, record: Ty) {
        let Head::Flexible { shape, row, .. } = self.types.shallow(record).0 else { return };
        match self.types.row(row) {
            (None, _) if self.types.is_faulty(row) => {}
            (None, span) => {
                self.types.give_up_on(row);
                self.report(|this| {
                    Diagnostic::error("the full set of this record's fields is not known")
                        .label(span, format!("all that is known is `{}`", Printer::new(this).ty(record)))
                        .hint("give the record's type in an annotation, or name every field in a pattern")
                })
            }
            (Some(full), span) => {
                let absent = self.types.labels(shape).iter().find(|&&label| self.types.position(full, label).is_none());
                if let Some(&label) = absent {
                    self.error(
                        span,
                        format!("this record is used both with and without a field `{}`", &self.symbols[label]),
                    );
                }
            }
        }
    }

    fn check_constant(&mut self, literal: &Literal, ty: Ty, span: Span) {
        let Head::Con(name) = self.types.view(ty).0 else { return };
        let hint = match (literal, self.types.names[name].width.map(Width::range)) {
            (Literal::Int(value) | Literal::Word(value), Some((least, most)))
                if value.narrow().is_none_or(|value| value < least || value > most) =>
            {
                let wider =
                    if self.types.librarys_own(name) == TyCon::INT { "; `IntInf.int` has no bounds" } else { "" };
                format!("its values go from {least} to {most}{wider}").replace('-', "~")
            }
            (Literal::Char(_) | Literal::WideString(_), _) if name == TyCon::CHAR => {
                return self.refuse_wide_escape(span);
            }
            (Literal::Real(text), _) if name == TyCon::REAL32 && text.parse().is_ok_and(f32::is_infinite) => {
                "infinity is `Real32.posInf`".into()
            }
            (Literal::Real(text), _) if text.parse().is_ok_and(f64::is_infinite) => "infinity is `Real.posInf`".into(),
            _ => return,
        };
        self.report(|this| {
            let ty = Printer::new(this).ty(ty);
            Diagnostic::error(format!("this constant does not fit the type `{ty}`")).label(span, "").hint(hint)
        });
    }
}
