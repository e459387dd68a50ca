//! Pilière, "A CPS-semantics for a typed λ-calculus of exception handling with fixed-point": the `exn` calculus.

pub mod continuation;
mod direct;
mod reduction;
mod thunk;

use crate::Semantics;

pub const REDUCTION: Semantics =
    Semantics { name: "reduction", source: "Pilière, table 1.1", evaluate: reduction::evaluate };
pub const DIRECT: Semantics = Semantics { name: "direct", source: "Pilière, section 4", evaluate: direct::evaluate };
pub const CONTINUATION: Semantics =
    Semantics { name: "continuation", source: "Pilière, section 3", evaluate: continuation::evaluate };
