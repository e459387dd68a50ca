//! Bounds on a program, past which it is refused.

/// The levels of a term's syntax tree. Every pass recurses on them.
pub const NESTING: usize = 120_000;
/// The distinct nodes of one type.
pub const TYPE_SIZE: u32 = 20_000;
/// The errors reported for one program.
pub const ERRORS: usize = 20;
/// The levels of a translation into continuation-passing style, in which what is evaluated later lies deeper.
pub const CONTINUATION_NESTING: usize = 20_000;
/// The types at which that translation stores thunks, summed over the polymorphic definitions.
pub const THUNK_TYPES: usize = 2_000;
