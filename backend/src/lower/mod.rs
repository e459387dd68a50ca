//! From a CPS function to Cranelift IR.
//!
//! Blocks are lowered in reverse postorder. Cranelift's values are for registers only: what lives across a call waits
//! in a stack slot that we manage (`places`), where the collector can find and change the pointers.

mod arithmetic;
mod blocks;
mod branches;
mod calls;
mod division;
mod heap;
mod imports;
mod liveness;
mod locations;
mod loops;
mod objects;
mod places;
mod referent;
mod state;
mod thunks;

pub use blocks::function;
pub use locations::{Locations, is_marked};
pub use referent::{Referent, name_referents};
