//! Why a program was not compiled, or did not run to its end.

use super::{Diagnostic, Output};
use crate::pipeline::Failure;
use std::fmt;

/// Why a program was not compiled, or did not run to its end. An uncaught exception is no error, but an [`Output`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The source was refused. At least one of the diagnostics is an error.
    Refused(Vec<Diagnostic>),
    /// The run went over its heap limit, after writing this.
    OutOfHeap(Output),
    /// The run went over its stack limit, after writing this.
    OutOfStack(Output),
    /// The run used up its fuel, after writing this.
    OutOfFuel(Output),
    /// The machine lacks what the program needs, such as memory for its code.
    System(String),
    /// A fault in Tertium.
    Internal(String),
}

impl Error {
    pub(super) fn from_failure(failure: Failure, diagnostics: Vec<Diagnostic>) -> Error {
        match failure {
            Failure::Refused => Error::Refused(diagnostics),
            Failure::Request(message) => Error::System(message),
            Failure::Internal(message) => Error::Internal(message),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Refused(all) => f.write_str(&all.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n")),
            Error::OutOfHeap(_) => f.write_str("out of heap"),
            Error::OutOfStack(_) => f.write_str("out of stack"),
            Error::OutOfFuel(_) => f.write_str("out of fuel"),
            Error::System(message) => f.write_str(message),
            Error::Internal(message) => write!(f, "internal error: {message}"),
        }
    }
}

impl std::error::Error for Error {}
