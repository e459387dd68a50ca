//! Bounds on specialisation, whose result can be exponentially larger than the program.

use crate::diagnostic::Diagnostic;
use crate::{Type, Types};

/// Types keep their sharing, so their size written out costs nothing. But every phase recurses on their levels.
const MAX_TYPE_DEPTH: u32 = 1_000_000;
/// These two do not count the first instance of each declaration, which is no larger than its source.
const MAX_SPECIALISATIONS: usize = 100_000;
const MAX_COPIED_EXPRESSIONS: usize = 2_000_000;

#[derive(Default)]
pub struct Meter {
    specialisations: usize,
    copied_expressions: usize,
    pub exceeded: Option<Diagnostic>,
}

impl Meter {
    pub fn check_arguments(&mut self, types: &Types, name: &str, arguments: &[Type]) {
        if arguments.iter().any(|&argument| types.depth(argument) > MAX_TYPE_DEPTH) {
            self.exceed(format!("`{name}` is used at a type over the limit of {MAX_TYPE_DEPTH} levels"));
        }
    }

    pub fn count_specialisation(&mut self, name: &str) {
        self.specialisations += 1;
        if self.specialisations > MAX_SPECIALISATIONS {
            self.exceed(format!("`{name}` takes the program over the limit of {MAX_SPECIALISATIONS} specialisations"));
        }
        if self.copied_expressions > MAX_COPIED_EXPRESSIONS {
            let limit = format!("the limit of {MAX_COPIED_EXPRESSIONS} expressions in specialisations");
            self.exceed(format!("`{name}` takes the program over {limit}"));
        }
    }

    pub fn count_expression(&mut self) {
        self.copied_expressions += 1;
    }

    fn exceed(&mut self, message: String) {
        let note = "a polymorphic definition is compiled once for each type at which it is used";
        self.exceeded.get_or_insert_with(|| Diagnostic::error(message).note(note));
    }
}
