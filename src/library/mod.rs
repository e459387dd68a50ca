//! The public face of the compiler. No type of an internal crate shows in it.

mod diagnostic;
mod error;
mod options;
mod output;

pub use diagnostic::{Diagnostic, Label, Position, Severity};
pub use error::Error;
pub use options::Options;
pub use output::Output;

use crate::pipeline::{Compilation, Failure, Input, Native, with_large_stack};
use std::fmt;
use std::path::PathBuf;
use tertium_core::decode::decode;
use tertium_runtime::{Config, DefaultFloats, Outcome};

/// A program's text, or where to find it. A name that ends in `.sml`, `.sig`, `.fun` or `.mlb` is Standard ML, and
/// any other is a term.
#[derive(Clone, Debug)]
pub struct Source(Origin);

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(String, Vec<u8>),
}

impl Source {
    /// The contents of a file, which diagnostics call `name`.
    pub fn text(name: impl Into<String>, contents: impl Into<Vec<u8>>) -> Source {
        Source(Origin::Memory(name.into(), contents.into()))
    }

    /// A file, which [`compile`] reads.
    pub fn file(path: impl Into<PathBuf>) -> Source {
        Source(Origin::File(path.into()))
    }

    fn input(&self, compilation: &mut Compilation) -> Result<Input, Failure> {
        Ok(match &self.0 {
            Origin::File(path) => Input::File(path.clone()),
            Origin::Memory(name, bytes) => {
                Input::Text { name: name.clone(), text: compilation.accept(decode(name, bytes))? }
            }
        })
    }
}

/// Checks and compiles a program.
///
/// # Errors
/// [`Error::Refused`] if the source cannot be read or is no valid program.
pub fn compile(source: &Source, options: &Options) -> Result<Program, Error> {
    // Constants are read and folded in the default rounding mode, whatever the host's.
    let _floats = DefaultFloats::enter();
    let mut compilation = Compilation::new(options.settings());
    let compiled = with_large_stack(|| {
        let input = source.input(&mut compilation)?;
        Ok((input.name(), compilation.compile(&[input])?))
    });
    let diagnostics = Diagnostic::all_of(&compilation);
    match compiled {
        Ok((name, code)) => Ok(Program { name, code, warnings: diagnostics, options: options.clone() }),
        Err(failure) => Err(Error::from_failure(failure, diagnostics)),
    }
}

/// A compiled program. It can run any number of times, on several threads at once.
pub struct Program {
    name: String,
    code: tertium_cps::Program,
    warnings: Vec<Diagnostic>,
    options: Options,
}

impl Program {
    /// What the compiler had to say about the source.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the program from its start on this thread, with a heap of its own.
    ///
    /// # Errors
    /// [`Error::OutOfHeap`], [`Error::OutOfStack`] or [`Error::OutOfFuel`] if it goes over a limit.
    pub fn run(&self) -> Result<Output, Error> {
        self.run_with_arguments::<&str>(&[])
    }

    /// As [`run`](Self::run), with what `CommandLine.arguments` is to give.
    pub fn run_with_arguments<A: AsRef<str>>(&self, arguments: &[A]) -> Result<Output, Error> {
        let words = [&*self.name].into_iter().chain(arguments.iter().map(AsRef::as_ref));
        let arguments = words.map(Into::into).collect();
        let config = Config { limits: self.options.limits, arguments, capture_output: true, ..Config::default() };
        let native = with_large_stack(|| Native::load(&self.code, &self.options.settings()));
        let run = native.and_then(|native| native.run(config)).map_err(|it| Error::from_failure(it, Vec::new()))?;
        let output = Output { status: run.outcome.status(), stdout: run.stdout, stderr: run.stderr };
        match run.outcome {
            Outcome::Returned(_) | Outcome::Exited(_) => Ok(output),
            Outcome::OutOfHeap(_) => Err(Error::OutOfHeap(output)),
            Outcome::OutOfStack(_) => Err(Error::OutOfStack(output)),
            Outcome::OutOfFuel => Err(Error::OutOfFuel(output)),
            other => Err(Error::System(other.message().unwrap_or_default())),
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").field("name", &self.name).finish_non_exhaustive()
    }
}
