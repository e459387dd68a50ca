//! The instances of a polymorphic function often differ only in what they refer to, once their types are gone. Such
//! twins go through Cranelift once.

use crate::error::Result;
use cranelift_codegen::ir::SourceLoc;
use cranelift_codegen::ir::function::FunctionStencil;
use cranelift_codegen::{CompiledCode, Context};

/// Each function of a family is compared with so many of the others.
const MOST_KEPT: usize = 16;

/// The code, with all that it depends on. A stencil names its referents by their places in the function's own table.
struct Twin {
    stencil: FunctionStencil,
    first_location: SourceLoc,
    code: CompiledCode,
}

/// The last one that was of use comes last.
#[derive(Default)]
pub struct Twins(Vec<Twin>);

impl Twins {
    pub fn code_for(
        &mut self,
        context: &mut Context,
        generate: impl FnOnce(&mut Context) -> Result<CompiledCode>,
    ) -> Result<&CompiledCode> {
        let (stencil, first_location) = (&context.func.stencil, context.func.params.base_srcloc());
        let twin = match self.0.iter().rposition(|it| it.first_location == first_location && it.stencil == *stencil) {
            Some(at) => self.0.remove(at),
            None => Twin { stencil: stencil.clone(), first_location, code: generate(context)? },
        };
        if self.0.len() == MOST_KEPT {
            self.0.remove(0);
        }
        Ok(&self.0.push_mut(twin).code)
    }
}
