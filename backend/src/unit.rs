//! A program, ready to be lowered.

use crate::error::Result;
use crate::layout::{self, Shapes};
use crate::options::Options;
use crate::raising::{KeptFrames, Sites};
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
    pub sites: Sites,
    pub kept_frames: KeptFrames,
}

impl<'a> Unit<'a> {
    /// `earlier_sites` counts those of the programs that will share its machine.
    pub fn new(program: &'a Program, options: &'a Options, isa: OwnedTargetIsa, earlier_sites: u32) -> Result<Self> {
        let (shapes, sites) = (layout::shapes(program)?, Sites::of(program, earlier_sites));
        let statics = Statics::of(program, &shapes, &sites)?;
        Ok(Unit { program, options, isa, shapes, statics, sites, kept_frames: KeptFrames::of(program) })
    }
}
