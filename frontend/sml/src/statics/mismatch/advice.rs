//! Hints for the slips that commonly lie behind a mismatch.

use super::Reason;
use crate::statics::Elaborator;
use crate::statics::lookup::suggest;
use crate::statics::print::Printer;
use crate::types::{Clash, Class, Head, Mismatch, Ty, TyCon};
use tertium_core::diagnostic::Diagnostic;

impl Printer<'_> {
    /// Adds a hint if the mismatch looks like a common slip.
    pub(super) fn advise(&mut self, error: Diagnostic, mismatch: &Mismatch, reason: Reason) -> Diagnostic {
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
        let usual =
            |head| if let Head::Con(name) = head { Head::Con(self.elaborator.types.librarys_own(name)) } else { head };
        Some(match (usual(wanted), usual(given)) {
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
