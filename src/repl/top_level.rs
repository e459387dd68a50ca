//! What a language gives the top level.

use crate::pipeline::{Compilation, Export, Result};
use crate::terminal::Terminal;
use tertium_runtime::Outcome;

pub trait TopLevel {
    /// The length of the first entry in the text, unless it is still incomplete.
    fn entry_length(&mut self, text: &str) -> Option<usize>;
    /// Compiles an entry and runs it. Its diagnostics are left in the compilation, unless it has shown them.
    fn enter(
        &mut self,
        name: String,
        text: &str,
        compilation: &mut Compilation,
        terminal: &Terminal,
    ) -> Result<Outcome>;
    /// Does what is due at the end of the input.
    fn finish(&mut self, compilation: &mut Compilation) -> Result<Outcome>;
    /// What the last entry has asked to be built.
    fn export(&mut self) -> Option<Export> {
        None
    }
    /// The names that may follow these qualifiers.
    fn names(&mut self, qualifiers: &[&str]) -> Vec<String>;
}
