//! `tertium build`

use super::options::{CompileOptions, LimitOptions, architecture};
use super::output::{Output, refuse};
use crate::pipeline::{Compilation, Failure, Result};
use crate::terminal::{Status, Terminal};
use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use tertium_backend::{CCompiler, Options, Target};
use tertium_runtime::Limits;

/// For this machine, from the build script.
pub static RUNTIME_LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libtertium.a"));

const EXAMPLES: &str = "\
Examples:
  tertium build main.sml -o main
  tertium build --emit obj --entry queens queens.sml        queens.o, for a C program to call
  tertium build --emit runtime                              libtertium.a, which queens.o needs
  tertium build --target aarch64-linux-gnu --runtime arm/libtertium.a main.sml

TERTIUM_MAX_HEAP and TERTIUM_MAX_STACK, where the program runs, override the limits that it was built with.";

/// Compile a program to an executable or an object file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("files", |files| files.required_unless_present("emit")))]
pub struct Build {
    #[command(flatten)]
    compile: CompileOptions,
    /// The file to write [default: named after the last source, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to write [default: exe]
    #[arg(long, value_name = "KIND")]
    emit: Option<Emit>,
    /// With `--emit obj`, export `int NAME(int argc, char **argv)` in place of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// x86_64-unknown-linux-gnu or aarch64-unknown-linux-gnu [default: this machine's]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Which instructions the code may use
    #[arg(long, default_value = "baseline")]
    cpu: Cpu,
    /// Leave out the line tables that debuggers and profilers read
    #[arg(long)]
    strip: bool,
    /// The C compiler that links [default: CC in the environment, or else the target's usual one]
    #[arg(long, value_name = "COMMAND")]
    linker: Option<OsString>,
    /// One more argument for the linker, such as a library or an object file of C
    #[arg(long, value_name = "ARGUMENT", allow_hyphen_values = true)]
    link_opt: Vec<OsString>,
    /// The runtime library to link with, which another architecture needs
    #[arg(long, value_name = "FILE")]
    runtime: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Emit {
    /// An executable that needs only the C library
    Exe,
    /// A position-independent object file
    Obj,
    /// The static library that an object links with; it takes no program
    Runtime,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Cpu {
    /// Those that every processor of the target has
    Baseline,
    /// All those of this machine
    Native,
}

impl Build {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let emit = self.emit.unwrap_or(Emit::Exe);
        let target = Target::new(self.target.as_deref(), self.cpu == Cpu::Native).map_err(Failure::from)?;
        if self.entry.is_some() && emit != Emit::Obj {
            refuse("--entry names the function of an object file\nadd --emit obj")?;
        }
        let output = Output::new(self.output_path(emit), "-o")?;
        match emit {
            Emit::Runtime if !self.compile.source.inputs()?.is_empty() => refuse("--emit runtime takes no program")?,
            Emit::Runtime => output.write(&self.runtime_library(&target)?, false)?,
            Emit::Exe | Emit::Obj => self.build_program(emit, target, &output, terminal)?,
        }
        Ok(0)
    }

    fn output_path(&self, emit: Emit) -> PathBuf {
        let source = self.compile.source.files.last().filter(|source| source.extension().is_some());
        let mut name = source.and_then(|source| source.file_stem()).unwrap_or("program".as_ref()).to_owned();
        match emit {
            Emit::Exe => {}
            Emit::Obj => name.push(".o"),
            Emit::Runtime => name = "libtertium.a".into(),
        }
        self.output.clone().unwrap_or(name.into())
    }

    fn build_program(&self, emit: Emit, target: Target, output: &Output, terminal: &Terminal) -> Result<()> {
        let runtime = (emit == Emit::Exe).then(|| self.runtime_library(&target)).transpose()?;
        let inputs = self.compile.source.inputs()?;
        if inputs.is_empty() {
            return refuse("there is no program to build\nname its files, or give it with -e");
        }
        let mut compilation = Compilation::new(self.compile.settings()?);
        compilation.settings.sml.architecture = architecture(&target);
        let options = Options { target, debug_info: !self.strip, ..compilation.settings.backend() };
        let mut bytes = terminal.compiling(&mut compilation, |compilation| {
            let (program, limits) = (compilation.compile(&inputs)?, self.limits.over(Limits::default()));
            Ok(tertium_backend::object(&program, &options, &limits, self.entry.as_deref())?)
        })?;
        compilation.timings.lap("generate code");

        let named = self.compile.source.files.iter().chain(&self.runtime);
        let named = named.map(|path| if path == "-" { Path::new("/dev/stdin") } else { path });
        output.spare(named.chain(compilation.sources.names().map(Path::new)))?;
        if let Some(runtime) = runtime {
            let linker = self.linker.clone().or_else(|| std::env::var_os("CC").filter(|cc| !cc.is_empty()));
            let linker = CCompiler::new(&options.target, linker.as_deref())?;
            let inputs = [linker.scratch_file("program.o", &bytes)?, linker.scratch_file("libtertium.a", &runtime)?];
            bytes = linker.link(&inputs, self.link_opt.iter().cloned())?;
            compilation.timings.lap("link");
        }
        output.write(&bytes, emit == Emit::Exe)?;
        if self.compile.stats {
            terminal.timings(&compilation.timings);
        }
        Ok(())
    }

    fn runtime_library(&self, target: &Target) -> Result<Cow<'static, [u8]>> {
        match &self.runtime {
            Some(path) => std::fs::read(path)
                .map(Cow::Owned)
                .or_else(|error| refuse(format!("cannot read the runtime library `{}`: {error}", path.display()))),
            None if target.is_host() => Ok(RUNTIME_LIBRARY.into()),
            None => refuse(format!(
                "the runtime library for {target} is missing: this compiler carries only that for {}\n\
                 get it from `tertium build --emit runtime` of version {} on {target}, and name it with --runtime",
                Target::host(),
                env!("CARGO_PKG_VERSION")
            )),
        }
    }
}
