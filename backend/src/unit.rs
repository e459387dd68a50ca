//! A program, ready to be lowered.

use crate::error::Result;
use crate::layout::{self, Shapes};
use crate::options::Options;
use crate::statics::Statics;
use cranelift_codegen::isa::OwnedTargetIsa;
use tertium_cps::ir::Program;

/// A program, with what all its functions share.
pub struct Unit<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub isa: OwnedTargetIsa,
    pub shapes: Shapes,
    pub statics: Statics,
}

impl<'a> Unit<'a> {
    pub fn new(program: &'a Program, options: &'a Options, isa: OwnedTargetIsa) -> Result<Self> {
        let shapes = layout::shapes(program)?;
        let statics = Statics::of(program, &shapes)?;
        Ok(Unit { program, options, isa, shapes, statics })
    }
}
