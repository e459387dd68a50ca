//! The state from which one program is grown.

use crate::generate::types::Type;
use bumpalo::Bump;
use fastrand::Rng;
use tertium_terms::syntax::Calculus;

/// Makes a term of a type with about so many nodes, unless it does not apply there. It is an atom or in parentheses.
pub(super) type Production = for<'a> fn(&mut Generator<'a>, Type<'a>, usize) -> Option<String>;

pub(super) struct Generator<'a> {
    pub(super) arena: &'a Bump,
    pub(super) rng: Rng,
    pub(super) calculus: Calculus,
    pub(super) productions: Vec<(u32, Production)>,
    pub(super) scope: Vec<Entry<'a>>,
    /// How many thunks, fields and stored computations enclose this point.
    pub(super) delays: usize,
    /// The percentage of choices that may well raise or loop.
    pub(super) daring: u32,
    pub(super) names: usize,
    pub(super) datatypes: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// A variable, or a recursive call that is known to end.
    pub text: &'a str,
    pub ty: Type<'a>,
    /// The type variable in which it is polymorphic.
    pub generic: Option<usize>,
    /// Using it under fewer delays than this may close a cycle.
    pub safe_from: usize,
}
