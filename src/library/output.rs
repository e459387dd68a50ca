//! The result of a run.

/// What a run wrote, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// The exit status that `tertium run` would have: 1 after an uncaught exception, or what the program chose.
    pub status: u8,
    /// Standard output. The result of a term is one line of it.
    pub stdout: Vec<u8>,
    /// Standard error, which reports an uncaught exception.
    pub stderr: Vec<u8>,
}
