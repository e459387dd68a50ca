//! Substitution.

use super::{Form, Name, Term};
use crate::run::{Run, Stop};

impl Run {
    /// `term[replacement/x]`
    pub fn substitute<'a>(&'a self, term: Term<'a>, x: Name<'a>, replacement: Term<'a>) -> Result<Term<'a>, Stop> {
        self.substitute_all(term, &[(x, replacement)])
    }

    /// Substitutes simultaneously.
    ///
    /// Only a [`Form::Binder`] can capture. In the typed calculi a replacement has none but fresh names free, and the
    /// one rule that binds a fresh name inside a term is (M.2), with `fix`.
    pub fn substitute_all<'a>(&'a self, term: Term<'a>, delta: &[(Name<'a>, Term<'a>)]) -> Result<Term<'a>, Stop> {
        let mut relevant = delta.iter().filter(|(x, _)| term.free.contains(x));
        let Some(&(_, replacement)) = relevant.clone().next() else { return Ok(term) };
        match term.form {
            Form::Var(_) => Ok(replacement),
            Form::Binder(kind, x, body) if relevant.any(|(_, replacement)| replacement.free.contains(&x)) => {
                let taken = delta.iter().flat_map(|(_, replacement)| replacement.free).chain(body.free);
                let fresh = x.renamed(1 + taken.map(|name| name.serial).max().unwrap_or(0));
                let renamed = self.term(Form::Binder(kind, fresh, self.substitute(body, x, self.var(fresh))?));
                self.substitute_all(renamed, delta)
            }
            _ => self.map(term, |bound, part| {
                if delta.iter().any(|(x, _)| bound.contains(x)) {
                    let unshadowed: Vec<_> = delta.iter().copied().filter(|(x, _)| !bound.contains(x)).collect();
                    self.substitute_all(part, &unshadowed)
                } else {
                    self.substitute_all(part, delta)
                }
            }),
        }
    }

    /// Unfolds `let rec xs = ms in body` once: each `x` becomes its own `m` under the same `let rec`.
    pub fn unfold<'a>(&'a self, xs: &'a [Name<'a>], ms: &'a [Term<'a>], body: Term<'a>) -> Result<Term<'a>, Stop> {
        let used = xs.iter().zip(ms).filter(|(x, _)| body.free.contains(x));
        let delta: Vec<_> = used.map(|(&x, m)| (x, self.term(Form::LetRec(xs, ms, m)))).collect();
        self.substitute_all(body, &delta)
    }
}
