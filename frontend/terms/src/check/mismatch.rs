//! The wording of type errors.

use super::show::Namer;
use super::tables::Tables;
use crate::limits::TYPE_SIZE;
use crate::syntax::Span;
use crate::tree::{Form, Local};
use crate::types::{Failure, Head, Ty};
use tertium_core::diagnostic::Diagnostic;

/// The nodes of a type that a message shows.
const SHOWN: u32 = 60;

/// Why a term must have the type that is expected of it.
pub enum Reason<'a> {
    None,
    /// It is the whole of a monadic program.
    Program,
    Annotation(Span),
    /// It is applied to the argument here, so any function would do.
    Applied(Span),
    /// It is the argument of this function.
    Argument(Span, Ty),
    /// It is a pattern for this term.
    Pattern(Span, Ty),
    /// It is an arm of a `case` whose first arm is here.
    Arm(Span),
    /// `previous` is the operand before it.
    Operand {
        form: &'a Form,
        index: usize,
        previous: Span,
    },
}

impl Reason<'_> {
    /// Whether the reason for a `Lambda` is really about its body.
    pub fn covers_body(&self) -> bool {
        matches!(self, Reason::Operand { form: Form::Handler | Form::Do | Form::Fix | Form::Mfix | Form::CallCc, .. })
    }
}

pub struct Mismatch<'a> {
    pub failure: Failure,
    pub found: Ty,
    pub expected: Ty,
    pub span: Span,
    pub reason: &'a Reason<'a>,
    /// A variable nearby that the value restriction keeps from being polymorphic.
    pub restricted: Option<Local>,
}

impl Mismatch<'_> {
    pub fn explain(&self, tables: &Tables) -> Diagnostic {
        if self.failure == Failure::TooLarge {
            return Diagnostic::error(format!(
                "the limit on the size of a type, {TYPE_SIZE} distinct nodes, is exceeded"
            ))
            .label(self.span, "the type of this is too large");
        }
        let mut namer = Namer::new(tables, SHOWN);
        let (expected, found) = (namer.show(self.expected), namer.show(self.found));
        if let Reason::Applied(argument) = *self.reason {
            let error = Diagnostic::error(format!("a term of type `{found}` is not a function"))
                .label(self.span, format!("this has type `{found}`"))
                .label(argument, "but is applied to this");
            return match tables.types.head(self.found) {
                Some(Head::Lazy) => error.hint("`force` it first"),
                Some(Head::Computation) => error.hint("is a `;` missing between two statements?"),
                _ => error,
            };
        }
        let mut error = match self.failure {
            Failure::Infinite => {
                Diagnostic::error(format!("`{expected}` and `{found}` could only agree as infinite types"))
                    .hint("a type can contain itself only through a `data` declaration; `calculus pure` has no types")
            }
            _ => Diagnostic {
                hint: self.hint(tables).map(String::from),
                ..Diagnostic::error(format!("expected `{expected}`, found `{found}`"))
            },
        };
        error = self.because(error.label(self.span, format!("this has type `{found}`")), &expected, &mut namer, tables);
        let Some(local) = self.restricted.map(|local| &tables.locals[local]) else { return error };
        error
            .label(local.span, format!("`{}` has one type for all its uses", local.name))
            .note("only values are polymorphic, since a handler can make a definition finish again")
    }

    fn because(&self, error: Diagnostic, expected: &str, namer: &mut Namer, tables: &Tables) -> Diagnostic {
        match *self.reason {
            Reason::None | Reason::Applied(_) => error,
            Reason::Program => error.note("a monadic program is a computation"),
            Reason::Annotation(span) => error.label(span, format!("this annotation says `{expected}`")),
            Reason::Argument(span, ty) => error.label(span, format!("this function has type `{}`", namer.show(ty))),
            Reason::Pattern(span, ty) => error.label(span, format!("the matched term has type `{}`", namer.show(ty))),
            Reason::Arm(first) => error.label(first, format!("the first arm has type `{expected}`")),
            Reason::Operand { form, index, previous } => {
                let like = |what| format!("{what} has type `{expected}`");
                match (form, index) {
                    (Form::If, 2) => error.label(previous, like("the other branch")),
                    (Form::Handler | Form::Try(_), 1) => error.label(previous, like("the body")),
                    (Form::Handle | Form::Or, 1) => error.label(previous, like("the first computation")),
                    (Form::Set, 1) => error.label(previous, format!("this location holds `{expected}`")),
                    (Form::Throw, 1) => error.label(previous, format!("this continuation takes `{expected}`")),
                    (Form::Construct(constructor), _) => {
                        let name = &tables.datatypes[*constructor].name;
                        error.label(name.span, format!("it is field {} of `{name}`", index + 1))
                    }
                    (Form::Binary(operator), _) => error.note(format!("`{}` takes integers", operator.symbol())),
                    _ => Diagnostic { notes: rule(form).into_iter().map(String::from).collect(), ..error },
                }
            }
        }
    }

    fn hint(&self, tables: &Tables) -> Option<&'static str> {
        let [expected, found] = [self.expected, self.found].map(|ty| tables.types.head(ty));
        Some(match (expected, found) {
            _ if expected == found || matches!(self.reason, Reason::Pattern(..)) => return None,
            (_, Some(Head::Function)) => "is an argument missing?",
            (_, Some(Head::Lazy)) => "`force` gives a thunk's value",
            (Some(Head::Lazy), _) => "`lazy` makes a thunk",
            (Some(Head::Packet), _) => "inside `⟨y. M | x. N⟩`, `y V` makes a packet",
            (_, Some(Head::Packet)) => "a packet does nothing until `raise` is applied to it",
            (Some(Head::Computation), _) => "`ret` makes a computation of a value",
            (_, Some(Head::Computation)) => "`do x ← M; …` runs a computation and names its result",
            (_, Some(Head::Location)) => "`get` reads a location",
            _ => return None,
        })
    }
}

fn rule(form: &Form) -> Option<&'static str> {
    Some(match form {
        Form::If => "the condition of `if` is a `bool`",
        Form::Select(_) => "`fst` and `snd` take a pair",
        Form::Raise => "`raise` takes a packet",
        Form::Force => "`force` takes a thunk",
        Form::Do => "every statement of a `do` is a computation",
        Form::Get | Form::Set => "`get` and `set` take a location",
        Form::Fix | Form::Mfix => "the variable of `fix` or `Mfix` has the type of the body, a computation",
        Form::Handle | Form::Or | Form::Spawn => "`handle`, `or` and `spawn` take computations",
        Form::CallCc => "the body of `callcc` is a computation of what its continuation takes",
        Form::Throw => "`throw` takes a continuation, then a computation",
        _ => return None,
    })
}
