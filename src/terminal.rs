//! What the commands write to standard output and standard error.

use crate::pipeline::{self, Compilation, Failure, Timings, with_large_stack};
use clap::ColorChoice;
use std::io::{IsTerminal, Write, stderr, stdout};
use std::time::Duration;
use tertium_core::Sources;
use tertium_core::diagnostic::{Diagnostic, Severity};
use tertium_core::render::{printable, render};
use tertium_runtime::{Blocking, Outcome, Run, Statistics};

/// How many errors, and how many warnings, are shown.
const MOST_SHOWN: usize = 50;

const REFUSED: u8 = 2;
const INTERNAL_ERROR: u8 = 70;

/// Why a command ends early.
pub enum Stop {
    Failure(Failure),
    /// Standard output could not be written.
    Output(std::io::Error),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Stop::Failure(failure)
    }
}

/// A command's exit status.
pub type Status = Result<u8, Stop>;

pub struct Terminal {
    /// Whether standard error is coloured.
    colour: bool,
    pub colours_output: bool,
}

impl Terminal {
    pub fn new(choice: ColorChoice) -> Self {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let is_coloured = |stream: &dyn IsTerminal| match choice {
            ColorChoice::Auto => variable("NO_COLOR").is_empty() && variable("TERM") != "dumb" && stream.is_terminal(),
            choice => choice == ColorChoice::Always,
        };
        Terminal { colour: is_coloured(&stderr()), colours_output: is_coloured(&stdout()) }
    }

    /// Writes to standard output.
    pub fn write(&self, text: impl AsRef<[u8]>) -> std::io::Result<()> {
        let mut out = Blocking(stdout().lock());
        out.write_all(text.as_ref()).and_then(|()| out.flush())
    }

    pub(super) fn print(&self, text: impl AsRef<[u8]>) -> Result<(), Stop> {
        self.write(text).map_err(Stop::Output)
    }

    /// Says what failed, if the diagnostics have not, and gives the exit status.
    pub fn failure(&self, failure: Failure) -> u8 {
        match failure {
            Failure::Refused => {}
            Failure::Request(message) => self.error(&message),
            Failure::Internal(message) => {
                self.say(&format!("internal error: {message}\nThis is a fault in Tertium, not in your program."));
                return INTERNAL_ERROR;
            }
        }
        REFUSED
    }

    /// Writes a line to standard error.
    pub fn say(&self, line: &str) {
        to_stderr(printable(line));
    }

    /// Reports an error that has no place in the source. A second line of the message is a hint.
    pub fn error(&self, message: &str) {
        let error = match message.split_once('\n') {
            Some((message, hint)) => Diagnostic::error(message).hint(hint),
            None => Diagnostic::error(message),
        };
        to_stderr(render(&error, &Sources::default(), self.colour));
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        for (severity, plural) in [(Severity::Warning, "warnings"), (Severity::Error, "errors")] {
            let mut these = diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity);
            these.by_ref().take(MOST_SHOWN).for_each(|it| to_stderr(render(it, sources, self.colour) + "\n"));
            if let hidden @ 1.. = these.count() {
                self.say(&format!("further {plural} not shown: {hidden}"));
            }
        }
    }

    /// Runs phases of a compilation, and shows their diagnostics.
    pub fn compiling<T>(
        &self,
        compilation: &mut Compilation,
        phases: impl FnOnce(&mut Compilation) -> pipeline::Result<T>,
    ) -> pipeline::Result<T> {
        let result = with_large_stack(|| phases(compilation));
        self.diagnostics(&std::mem::take(&mut compilation.diagnostics), &compilation.sources);
        result
    }

    /// Says why a run ended, if that needs saying, and gives the exit status.
    pub fn conclude(&self, outcome: Outcome) -> u8 {
        outcome.message().inspect(|message| self.say(message));
        outcome.status()
    }

    /// The same with where the program was. Of what it gives, nothing is left to say.
    pub fn settle(&self, run: &Run) -> Outcome {
        let (Outcome::OutOfHeap(_) | Outcome::OutOfStack(_), Some(message)) = (run.outcome, &run.message) else {
            return run.outcome;
        };
        self.say(message);
        Outcome::Returned(run.outcome.status())
    }

    pub fn timings(&self, timings: &Timings) {
        timings.phases.iter().for_each(|&(phase, time)| self.time(phase, time));
        self.time("total", timings.phases.iter().map(|&(_, time)| time).sum());
    }

    pub fn statistics(&self, statistics: &Statistics) {
        self.time("of which collecting", statistics.collection_time);
        for (name, count) in [
            ("bytes allocated", statistics.bytes_allocated),
            ("bytes copied", statistics.bytes_copied),
            ("minor collections", statistics.minor_collections),
            ("major collections", statistics.major_collections),
        ] {
            self.say(&format!("{name:<24}{count:>14}"));
        }
    }

    fn time(&self, name: &str, time: Duration) {
        self.say(&format!("{name:<24}{:>14.3} ms", time.as_secs_f64() * 1e3));
    }
}

fn to_stderr(line: String) {
    // There is nowhere left to report a failure.
    _ = Blocking(stderr()).write_all((line + "\n").as_bytes());
}
