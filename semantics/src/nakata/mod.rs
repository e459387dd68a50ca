//! Nakata, "Denotational semantics for lazy initialization of letrec": the `need` calculus.
//!
//! Both figures are as published. `Overflow`, `Div` and `Match` are further results that travel as • does.

mod denotational;
mod natural;

use crate::Semantics;

pub const NATURAL: Semantics = Semantics { name: "natural", source: "Nakata, figure 3", evaluate: natural::evaluate };
pub const DENOTATIONAL: Semantics =
    Semantics { name: "denotational", source: "Nakata, figure 5", evaluate: denotational::evaluate };
