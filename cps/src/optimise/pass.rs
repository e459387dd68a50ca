//! The names of the passes, any of which can be switched off.

use std::str::FromStr;

macro_rules! passes {
    ($($(#[$doc:meta])* $pass:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pass {
            $($(#[$doc])* $pass,)*
        }

        impl Pass {
            pub const ALL: &[Pass] = &[$(Pass::$pass),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }
    };
}

passes! {
    Split "split",
    /// Simplifies every function. Switched off, it still tidies them, since the other passes rely on that.
    Shrink "shrink",
    /// The first of the five steps of simplification, which follows every change to a function.
    Fold "fold",
    SelfCalls "self-calls",
    Cells "cells",
    Thread "thread",
    Unbox "unbox",
    Globals "globals",
    Inline "inline",
    Parameters "parameters",
    Contify "contify",
    Flatten "flatten",
    Specialise "specialise",
    Flow "flow",
    Unroll "unroll",
    InlineEntries "inline-entries",
    Rotate "rotate",
    Masks "masks",
    Sink "sink",
    TailConstruct "tail-construct",
}

impl FromStr for Pass {
    type Err = String;

    fn from_str(name: &str) -> Result<Pass, String> {
        let names: Vec<&str> = Pass::ALL.iter().map(|pass| pass.name()).collect();
        let found = Pass::ALL.iter().find(|pass| pass.name() == name);
        found.copied().ok_or_else(|| format!("the passes are {}", names.join(", ")))
    }
}

/// The passes that are switched off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Skipped(u32);

impl Skipped {
    pub fn contains(self, pass: Pass) -> bool {
        self.0 & 1 << pass as u32 != 0
    }
}

impl FromIterator<Pass> for Skipped {
    fn from_iter<I: IntoIterator<Item = Pass>>(passes: I) -> Skipped {
        Skipped(passes.into_iter().fold(0, |set, pass| set | 1 << pass as u32))
    }
}
