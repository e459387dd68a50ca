//! Where code comes from in the source, however it has been moved.

use super::ids::{Inlined, Place};
use cranelift_entity::PrimaryMap;
use cranelift_entity::packed_option::PackedOption;
use std::fmt;
use std::sync::Arc;
use tertium_core::{Name, SourceFile};

/// Code that the compiler wrote by itself has no place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub place: PackedOption<Place>,
    /// The call whose callee this code was copied from. `Program::inlined` has that call's own position.
    pub inlined_at: PackedOption<Inlined>,
}

#[derive(Clone)]
pub struct PlaceDef {
    /// The function of the source that the place is in, unless that is the top level.
    pub function: Option<Name>,
    pub file: Arc<SourceFile>,
    /// In bytes. Most places are never shown, so the line is found only when it is.
    pub offset: u32,
    /// Whether it stands for several calls of one function, which share one copy of their callee.
    pub is_shared: bool,
}

/// The positions of the calls that have been inlined.
pub type InlinedCalls = PrimaryMap<Inlined, Position>;

impl fmt::Display for PlaceDef {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (line, column) = self.file.line_and_column(self.offset);
        let function = self.function.as_deref().unwrap_or("top_level");
        write!(f, "{function} at {}:{line}:{column}", self.file.name.escape_debug())
    }
}
