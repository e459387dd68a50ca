//! The CPS IR, from conversion to closed code. Internal to Tertium, with no stable interface.
//!
//! A program goes through [`Converter::convert`] and [`Pipeline::prepare`], then [`Pipeline::optimise`] if it is
//! wanted, then [`Pipeline::close`].

mod close;
mod convert;
pub mod ir;
mod optimise;
mod pipeline;
mod text;
mod verify;

pub use convert::Converter;
pub use ir::{Program, World};
pub use optimise::{Counts, Pass, Rewrite, Skipped};
pub use pipeline::Pipeline;
pub use text::{dot, parse};
pub use verify::verify;
