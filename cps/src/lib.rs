//! The CPS IR, from conversion to closed code. Internal to Tertium, with no stable interface.
//!
//! A program goes through [`Converter::convert`] and [`prepare`], then [`optimise`] if it is wanted, then [`close`].

mod close;
mod convert;
pub mod ir;
mod optimise;
mod pipeline;

pub use convert::Converter;
pub use ir::{Program, World, dot, verify};
pub use pipeline::{Observer, close, optimise, prepare};
