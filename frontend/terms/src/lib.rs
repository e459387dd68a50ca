//! The four calculi of term files. Internal to Tertium, with no stable interface.
//!
//! [`parse`] gives [`syntax`], which `check` turns into a typed `tree`, which `translate` turns into Core.

mod check;
mod coverage;
mod limits;
mod parse;
mod top_level;
mod translate;
mod tree;
mod types;

pub mod continuation_passing;
pub mod editing;
pub mod layout;
pub mod syntax;

pub use parse::parse;
pub use top_level::{Answer, TopLevel};
pub use translate::{Options, Print};

use syntax::{Binder, Calculus, Program, TypeExpr};
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Context, FileId, Unit};

pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    /// The program's type, or `untyped` in `pure`. Absent after an error.
    pub ty: Option<String>,
}

pub struct Translated {
    pub diagnostics: Vec<Diagnostic>,
    /// Absent after an error.
    pub unit: Option<Unit>,
}

pub fn check(program: &Program) -> Checked {
    match check::elaborate(program, &[]) {
        Ok((tables, root)) => {
            let ty = if program.calculus.is_typed() { tables.show(root.ty) } else { "untyped".into() };
            Checked { diagnostics: coverage::warnings(&tables, &root), ty: Some(ty) }
        }
        Err(diagnostics) => Checked { diagnostics, ty: None },
    }
}

/// All the errors of a text that `parse` has refused with `first`: one for each declaration that cannot be read, and
/// those of the rest, unless they could be false.
pub fn all_errors(file: FileId, text: &str, default: Calculus, first: Diagnostic) -> Vec<Diagnostic> {
    let Some((mut errors, program)) = parse::recover(file, text, default) else { return vec![first] };
    errors.extend(program.into_iter().flat_map(|program| check::despite_errors(&program, &[]).2));
    errors.sort_by_key(|error| error.labels[0].span.start);
    errors
}

/// The type of a well-typed program, with `int` for each of its variables.
pub fn ground_type(program: &Program) -> Option<TypeExpr> {
    let (tables, root) = check::elaborate(program, &[]).ok()?;
    tables.written(root.ty, |_| TypeExpr::Named(Binder::new("int"), Vec::new()))
}

/// Checks a program, and gives Core that runs it and prints its result.
pub fn translate(program: &Program, options: &Options, cx: &mut Context) -> Translated {
    match options.suit(program).map_err(|error| vec![error]).and_then(|()| check::elaborate(program, &[])) {
        Ok((tables, root)) => {
            let diagnostics = coverage::warnings(&tables, &root);
            Translated { diagnostics, unit: Some(translate::unit(tables, root, options, cx)) }
        }
        Err(diagnostics) => Translated { diagnostics, unit: None },
    }
}
