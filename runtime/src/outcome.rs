//! How a run ends, and what the command line and executables both say about it.

use crate::limits::{MAX_HEAP_VARIABLE, MAX_STACK_VARIABLE, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The program returned, with status 1 if it reported an uncaught exception and 0 if not.
    Returned(u8),
    /// The program called `exit`.
    Exited(u8),
    /// With the limit.
    OutOfHeap(Size),
    OutOfStack(Size),
    OutOfFuel,
    Interrupted,
    /// Standard output could not be written, with the `errno`.
    OutputFailed(i32),
}

impl Outcome {
    pub fn status(self) -> u8 {
        /// What a shell shows for a process that a signal ended.
        const SIGNALLED: u8 = 128;
        match self {
            Outcome::Returned(status) | Outcome::Exited(status) => status,
            Outcome::OutOfHeap(_) | Outcome::OutOfStack(_) | Outcome::OutOfFuel => 3,
            Outcome::Interrupted => SIGNALLED + libc::SIGINT as u8,
            Outcome::OutputFailed(libc::EPIPE) => SIGNALLED + libc::SIGPIPE as u8,
            Outcome::OutputFailed(_) => 1,
        }
    }

    /// The line for standard error. The machine does not print it.
    pub fn message(self) -> Option<String> {
        let exhausted = |what: &str, variable: &str, limit: Size| {
            format!(
                "out of {what}: the limit is {limit}; raise it with --max-{what}, or with {variable} in the environment"
            )
        };
        Some(match self {
            Outcome::Returned(_) | Outcome::Exited(_) | Outcome::OutputFailed(libc::EPIPE) => return None,
            Outcome::OutOfHeap(limit) => exhausted("heap", MAX_HEAP_VARIABLE, limit),
            Outcome::OutOfStack(limit) => exhausted("stack", MAX_STACK_VARIABLE, limit),
            Outcome::OutOfFuel => "out of fuel".into(),
            Outcome::Interrupted => "interrupted".into(),
            Outcome::OutputFailed(errno) => {
                format!("cannot write to standard output: {}", std::io::Error::from_raw_os_error(errno))
            }
        })
    }
}
