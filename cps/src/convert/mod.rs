//! Conversion of monomorphic Core to CPS, in one pass. `expr` has Pilière's equations, `represent` says how each type
//! is held, and `state` has what all the parts share.

mod data;
mod exception;
mod expr;
mod free;
mod function;
mod growth;
mod lazy;
mod lifetime;
mod link;
mod prim;
mod represent;
mod state;
mod top_level;

use crate::ir::{Program, World};
use state::{Conversion, Session};
use tertium_core::{Context, Sources, Unit};

/// Converts a whole program, or the entries of a REPL one after another.
#[derive(Default)]
pub struct Converter(Session);

impl Converter {
    pub fn convert(&mut self, cx: &mut Context, sources: &Sources, unit: &Unit, world: World) -> Program {
        let mut conversion = Conversion::new(cx, sources, &mut self.0, world);
        conversion.unit(unit);
        conversion.program
    }
}
