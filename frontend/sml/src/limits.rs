//! The limits past which a program is refused, so that no input overflows the stack or exhausts time or memory.

/// Levels of syntactic nesting, where each operator of a chain counts as one.
pub const NESTING: u32 = 50_000;

/// The distinct parts of one type.
pub const TYPE_SIZE: usize = 100_000;

/// The parts of all the types of one entry, and how many more each byte of its source allows.
pub const TYPE_NODES: usize = 8_000_000;
pub const TYPE_NODES_PER_BYTE: usize = 4;

/// Applications of functors in one entry, those inside the bodies of functors included.
pub const FUNCTOR_APPLICATIONS: u32 = 100_000;

/// The ways to choose among the sides of the or-patterns in one rule.
pub const ALTERNATIVES: usize = 10_000;

/// Errors reported for one entry. Checking stops after so many.
pub const ERRORS: usize = 50;

/// Files read for one entry, where a file counts each time that it is used.
pub const FILES: u32 = 20_000;
