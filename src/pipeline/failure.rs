//! Why a phase gives no result.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The compilation's diagnostics say why.
    Refused,
    /// The request cannot be met: it is wrong, over a limit, or needs what the machine lacks.
    Request(String),
    /// A fault in the compiler.
    Internal(String),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<tertium_backend::Error> for Failure {
    fn from(error: tertium_backend::Error) -> Self {
        match error {
            tertium_backend::Error::Internal(message) => Failure::Internal(message),
            other => Failure::Request(other.to_string()),
        }
    }
}
