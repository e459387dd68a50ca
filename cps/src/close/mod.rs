//! From the optimiser's program to the back end's: `closures` lays out closures and thunks, `expand` writes the tests
//! that force thunks once no code will move any more, and `compact` drops what is dead.

mod closures;
mod compact;
mod expand;

pub(crate) use closures::convert_closures;
pub(crate) use compact::compact;
pub(crate) use expand::expand_thunks;
