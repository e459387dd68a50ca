//! The passes over one function. Each takes a tidy function and a `View` of the rest, and leaves the function tidy.

mod cells;
mod copies;
mod dead;
mod evaluate;
mod fold;
mod masks;
mod self_calls;
mod simplify;
mod sink;
mod ssa;
mod tail_construct;
mod thread;
mod tidy;
mod unbox;

pub use masks::remove_masks;
pub use simplify::{rotate, simplify};
pub use sink::sink;
pub use tail_construct::loop_constructions;
pub use tidy::{forwarded, tidy};
