//! `tertium run`

use super::export::Exporter;
use super::options::{CompileOptions, LimitOptions};
use crate::pipeline::{Compilation, Export, Failure, Result, Settings};
use crate::terminal::{Status, Terminal};
use std::ffi::{OsStr, OsString};
use std::path::Path;
use tertium_runtime::{Config, Limits};

const EXAMPLES: &str = "\
Examples:
  tertium run -e '1 + 2'
  tertium run --calculus pure --print nat -e '(λn. n n) 3'
  tertium run --max-heap 256M lib.sml main.sml -- input.txt";

/// Compile a program and run it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    #[command(flatten)]
    compile: CompileOptions,
    #[command(flatten)]
    limits: LimitOptions,
    /// List the compiled functions where `perf` looks for their names
    #[arg(long)]
    perf_map: bool,
    /// A shared library in which `_import` finds C functions
    #[arg(long, value_name = "FILE")]
    library: Vec<OsString>,
    /// The program's own arguments
    #[arg(last = true)]
    arguments: Vec<OsString>,
}

/// A name that is no file here is sought where the system keeps its libraries.
fn load_library(name: &OsStr) -> Result<()> {
    let path = if Path::new(name).is_file() { Path::new(".").join(name) } else { name.into() };
    tertium_runtime::load_c_library(path.as_os_str().as_encoded_bytes())
        .map_err(|fault| Failure::Request(format!("cannot load the library `{}`: {fault}", name.display())))
}

impl Run {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let limits = self.limits.in_this_process()?;
        self.library.iter().try_for_each(|name| load_library(name))?;
        let inputs = self.compile.source.inputs()?;
        let mut compilation = Compilation::new(Settings { perf_map: self.perf_map, ..self.compile.settings()? });
        let native = terminal.compiling(&mut compilation, |compilation| {
            let program = compilation.compile(&inputs)?;
            compilation.load(&program)
        })?;
        let mut timings = compilation.timings;

        let name = inputs.last().map(|input| input.name().into_bytes());
        let arguments = name.into_iter().chain(self.arguments.into_iter().map(OsString::into_encoded_bytes)).collect();
        let exporter = Exporter::new(self.limits.over(Limits::default()));
        let run =
            native.run(Config { limits, arguments, owns_process: true, can_export: true, ..Config::default() })?;
        timings.lap("run");
        let status = terminal.conclude(terminal.settle(&run));
        if let Some(name) = run.export {
            exporter.build(Export { name, inputs }, self.compile.settings()?, terminal)?;
        }
        if self.compile.stats {
            terminal.timings(&timings);
            terminal.statistics(&run.statistics);
        }
        Ok(status)
    }
}
