//! Why the back end gives no code.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The program is beyond the limit that the message names.
    Limit(String),
    /// The request cannot be met here: the machine lacks something, or refused it.
    System(String),
    /// A fault in the compiler.
    Internal(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Error::Limit(message) | Error::System(message) | Error::Internal(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Error {}

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Self {
        match error {
            cranelift_module::ModuleError::Allocation { err } => Error::System(format!("no memory for code: {err}")),
            other => Error::Internal(other.to_string()),
        }
    }
}
