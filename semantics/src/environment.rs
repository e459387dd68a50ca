//! The environments ρ of the denotational semantics.

use crate::run::{Run, Stop};
use crate::term::Name;

#[derive(Clone, Copy)]
pub struct Environment<'a, D>(Option<&'a (Name<'a>, D, Environment<'a, D>)>);

impl<'a, D: Copy> Environment<'a, D> {
    pub const EMPTY: Self = Environment(None);

    /// ρ\[d/x]
    pub fn with(self, run: &'a Run, x: Name<'a>, d: D) -> Self {
        Environment(Some(run.alloc((x, d, self))))
    }

    pub fn with_all(self, run: &'a Run, bindings: impl IntoIterator<Item = (Name<'a>, D)>) -> Self {
        bindings.into_iter().fold(self, |rho, (x, d)| rho.with(run, x, d))
    }

    /// ρ(x)
    pub fn get(self, x: Name) -> Result<D, Stop> {
        let mut links = std::iter::successors(self.0, |(_, _, outer)| outer.0);
        links.find(|(name, ..)| *name == x).map(|&(_, d, _)| d).ok_or(Stop::Stuck)
    }
}
