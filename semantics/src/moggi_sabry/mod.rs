//! Moggi and Sabry, "An abstract monadic semantics for value recursion": the `monadic` calculus.

mod configuration;
mod interleave;
mod machine;
mod simplify;

use crate::Semantics;

pub const MACHINE: Semantics =
    Semantics { name: "machine", source: "Moggi and Sabry, tables 2 and 4", evaluate: interleave::evaluate };
