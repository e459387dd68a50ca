//! Pilière, "A CPS-semantics for a typed λ-calculus of exception handling with fixed-point": the `exn` calculus.

pub mod continuation;
mod direct;
mod reduction;

use crate::Semantics;

pub const REDUCTION: Semantics =
    Semantics { name: "reduction", source: "Pilière, table 1.1", evaluate: reduction::evaluate };
pub const DIRECT: Semantics = Semantics { name: "direct", source: "Pilière, section 4", evaluate: direct::evaluate };
pub const CONTINUATION: Semantics =
    Semantics { name: "continuation", source: "Pilière, section 3", evaluate: continuation::evaluate };

/// The state of a thunk.
#[derive(Clone, Copy)]
enum Thunk<Body, Outcome> {
    Delayed(Body),
    Running,
    Finished(Outcome),
}

impl<Body, Outcome: Copy> Thunk<Body, Outcome> {
    /// What stands when the body finishes with `outcome`: if it has finished before, the first.
    fn first(self, outcome: Outcome) -> Outcome {
        if let Thunk::Finished(first) = self { first } else { outcome }
    }
}
