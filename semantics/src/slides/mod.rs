//! The lecture slides on the untyped λ-calculus: the `pure` calculus.

pub mod big_step;
pub mod environment;
pub mod reduction;

use crate::outcome::{Observed, Outcome};
use crate::run::{Run, Stop};
use crate::term::{Binary, Form, Name, Term, plain_syntax};
use tertium_terms::syntax::{Calculus, Program, Strategy, TermKind};

/// The most nodes that a result may have and still be compared.
pub const LARGEST_RESULT: u64 = 1_000_000;

/// Prints a result with each bound variable named after its depth, so that α-equivalent terms print alike.
pub fn outcome<'a>(run: &'a Run, result: Term<'a>) -> Result<Outcome, Stop> {
    let mut prefix = String::from("x");
    while result.free.iter().any(|x| x.text.strip_prefix(&prefix).is_some_and(|rest| rest.parse::<u32>().is_ok())) {
        prefix.push('x');
    }
    let renamed = rename(run, result, &prefix, &mut Vec::new())?;
    run.work(1)?;
    let syntax = plain_syntax(renamed, &mut { LARGEST_RESULT as usize }).ok_or(Stop::OutOfFuel)?;
    Ok(Outcome::Ended(Observed::printing(syntax.to_string())))
}

/// A trace takes the `let`s that a `pure` program starts with as the slides take their definitions: as names for
/// terms. Substituting them is what each semantics would do first.
pub fn expand_definitions<'a>(run: &'a Run, program: &Program, mut term: Term<'a>) -> Result<Term<'a>, Stop> {
    let (Calculus::Pure(strategy), true) = (program.calculus, run.is_tracing()) else { return Ok(term) };
    let mut source = &program.term;
    while let TermKind::Let(binding, rest) = &*source.kind
        && let Form::Binary(Binary::Apply, function, value) = term.form
        && let Form::Binder(_, x, body) = function.form
        && (value.is_lambda() || strategy != Strategy::Eager)
    {
        if !matches!(value.form, Form::Var(_)) {
            run.abbreviate(value, &binding.binder);
        }
        (term, source) = (run.substitute(body, x, value)?, rest);
    }
    Ok(term)
}

fn rename<'a>(
    run: &'a Run,
    term: Term<'a>,
    prefix: &str,
    scope: &mut Vec<(Name<'a>, Name<'a>)>,
) -> Result<Term<'a>, Stop> {
    match term.form {
        Form::Var(v) => Ok(scope.iter().rfind(|(old, _)| *old == v).map_or(term, |&(_, new)| run.var(new))),
        Form::Binder(_, v, body) => {
            let new = Name::new(run.text(&format!("{prefix}{}", scope.len())));
            scope.push((v, new));
            let body = rename(run, body, prefix, scope)?;
            scope.pop();
            Ok(run.lambda(new, body))
        }
        _ => run.map(term, |_, part| rename(run, part, prefix, scope)),
    }
}
