//! Core, the typed language that every front end produces. Internal to Tertium, with no stable interface.
//!
//! A front end builds a polymorphic [`Unit`]; specialisation turns it into a monomorphic one, which is all that
//! the rest of the compiler sees.

mod build;
mod expr;
mod handlers;
mod prim;
mod source;
mod specialise;
mod types;
mod verify;
mod walk;

pub mod decode;
pub mod diagnostic;
pub mod editing;
pub mod matching;
pub mod print;
pub mod render;

pub use expr::*;
pub use handlers::localise_handlers;
pub use prim::*;
pub use source::*;
pub use specialise::Specialiser;
pub use types::*;
pub use verify::Verifier;
