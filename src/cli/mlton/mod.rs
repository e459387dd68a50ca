//! `tertium mlton`, which is also what a binary named `mlton` does: MLton's command line.

mod arguments;

use super::build::RUNTIME_LIBRARY;
use super::options::architecture;
use super::output::{Output, refuse};
use crate::pipeline::{Compilation, Failure, Input, Language, Result, Settings};
use crate::terminal::{Status, Terminal};
use arguments::{Arguments, Stop, Tool, USAGE};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use tertium_backend::{CCompiler, Options, Target};
use tertium_runtime::Limits;

/// The release whose command line and libraries these are, as build scripts look for it.
const VERSION: &str = concat!("MLton 20241230 (Tertium ", env!("CARGO_PKG_VERSION"), ")\n");

/// What a program that is one file of Standard ML sees.
const DEFAULT_BASIS: &str = "$(SML_LIB)/basis/default.mlb";

/// MLton's own status for every failure.
const FAILED: u8 = 1;

/// `words` starts with the command's name.
pub fn execute(words: Vec<OsString>, terminal: &Terminal) -> Status {
    if matches!(&words[1..], [only] if only == "--help" || only == "-h") {
        return terminal.print(USAGE).map(|()| 0);
    }
    match answer(words, terminal) {
        Ok(listing) => terminal.print(listing).map(|()| 0),
        Err(internal @ Failure::Internal(_)) => Err(internal.into()),
        Err(failure) => {
            terminal.failure(failure);
            Ok(FAILED)
        }
    }
}

/// Does what is asked, and gives what is to be printed.
fn answer(words: Vec<OsString>, terminal: &Terminal) -> Result<String> {
    let mut arguments = Arguments::parse(words)?;
    let target = arguments.target()?;
    arguments.sml.architecture = architecture(&target);
    if arguments.shows_path_map {
        Ok(arguments.sml.path_map().map(|(name, value)| format!("{name} {value}\n")).collect())
    } else if arguments.files.is_empty() && arguments.stop.is_none() && arguments.output.is_none() {
        Ok(VERSION.into())
    } else {
        Job::new(arguments, target, terminal)?.run()
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|&extension| own == extension))
}

struct Job<'a> {
    arguments: Arguments,
    target: Target,
    /// The file of Standard ML, which is then not among the arguments' files.
    program: Option<PathBuf>,
    executable: PathBuf,
    terminal: &'a Terminal,
}

impl<'a> Job<'a> {
    fn new(mut arguments: Arguments, target: Target, terminal: &'a Terminal) -> Result<Job<'a>> {
        let Some(first) = arguments.files.first() else {
            return refuse("there is no file to compile\n`tertium mlton --help` lists the options");
        };
        let executable = arguments.output.clone().unwrap_or_else(|| first.with_extension(""));
        let program = has_extension(first, &["sml", "sig", "fun", "mlb"]).then(|| arguments.files.remove(0));
        if let Some(other) = arguments.files.iter().find(|file| !has_extension(file, &["c", "s", "S", "o", "a", "so"]))
        {
            let hint = "the first file can be .sml or .mlb, and the others .c, .s, .o or .a";
            return refuse(format!("`{}` cannot be compiled here\n{hint}", other.display()));
        }
        Ok(Job { arguments, target, program, executable, terminal })
    }

    /// Gives what is to be printed.
    fn run(&self) -> Result<String> {
        let settings =
            Settings { language: Some(Language::Sml), sml: self.arguments.sml.clone(), ..Settings::default() };
        let mut compilation = Compilation::new(settings);
        if self.arguments.stop == Some(Stop::Files) {
            let files =
                self.terminal.compiling(&mut compilation, |compilation| compilation.list_files(&self.inputs()))?;
            return Ok(files.into_iter().map(|file| file + "\n").collect());
        }
        let object = self.program.as_ref().map(|_| self.compile(&mut compilation)).transpose()?.flatten();
        if self.arguments.stop != Some(Stop::TypeCheck) {
            self.finish(object, &compilation)?;
            compilation.timings.lap("link");
        }
        if self.arguments.verbosity > 1 {
            self.terminal.timings(&compilation.timings);
        }
        Ok(String::new())
    }

    fn inputs(&self) -> Vec<Input> {
        let basis =
            self.program.iter().filter(|program| !has_extension(program, &["mlb"])).map(|_| DEFAULT_BASIS.into());
        basis.chain(self.program.clone()).map(Input::File).collect()
    }

    /// The program's object file, unless only its types are to be checked.
    fn compile(&self, compilation: &mut Compilation) -> Result<Option<Vec<u8>>> {
        let Arguments { runtime, stop, header, basis, .. } = &self.arguments;
        if let Some(path) = basis {
            let mut checking = Compilation::new(compilation.settings.clone());
            let lines = self.terminal.compiling(&mut checking, |checking| checking.check(&self.inputs()))?;
            self.write(path, (lines.join("\n") + "\n").as_bytes(), false, &checking)?;
        }
        let options = Options {
            target: self.target.clone(),
            mlton_options: !runtime.stopped,
            debug_info: !self.arguments.strips,
            ..compilation.settings.backend()
        };
        let object = self.terminal.compiling(compilation, |compilation| {
            let unit = compilation.translate(&self.inputs())?;
            if *stop == Some(Stop::TypeCheck) {
                return Ok(None);
            }
            let (program, limits) =
                (compilation.lower(unit)?, Limits { max_heap: runtime.max_heap, ..Limits::default() });
            let object = tertium_backend::object(&program, &options, &limits, None)?;
            compilation.timings.lap("generate code");
            Ok(Some(object))
        })?;
        if let Some(path) = header {
            self.write(path, tertium_sml::c_header(&compilation.c_exports).as_bytes(), false, compilation)?;
        }
        Ok(object)
    }

    /// Compiles the files of C, and links them with the program's object.
    fn finish(&self, object: Option<Vec<u8>>, compilation: &Compilation) -> Result<()> {
        let arguments = &self.arguments;
        let mut compiler = CCompiler::new(&self.target, arguments.c_compiler.as_deref())?;
        compiler.echoes = arguments.verbosity > 0;
        let writes_objects = arguments.keeps_objects || arguments.stop == Some(Stop::Objects);
        let mut inputs = Vec::new();
        if let Some(object) = object {
            inputs.push(compiler.scratch_file("program.o", &object)?);
            if writes_objects {
                self.write(&self.executable.with_added_extension("0.o"), &object, false, compilation)?;
            }
        }
        // C that is written for MLton finds its types in either of these.
        for name in ["ml-types.h", "export.h"] {
            compiler.scratch_file(name, tertium_sml::c_header(&[]).as_bytes())?;
        }
        for (number, file) in arguments.files.iter().enumerate() {
            if !has_extension(file, &["c", "s", "S"]) {
                inputs.push(file.clone());
                continue;
            }
            let tool = if has_extension(file, &["c"]) { Tool::Compiler } else { Tool::Assembler };
            let object = compiler.compile(file, arguments.options_for(tool))?;
            inputs.push(compiler.scratch_file(&format!("{number}.o"), &object)?);
            if writes_objects {
                self.write(&file.with_extension("o"), &object, false, compilation)?;
            }
        }
        if arguments.stop.is_some() {
            return Ok(());
        }
        if self.target.is_host() {
            inputs.push(compiler.scratch_file("libtertium.a", RUNTIME_LIBRARY)?);
        } else if !inputs.iter().any(|input| input.ends_with("libtertium.a")) {
            let hint = "get it from `tertium build --emit runtime` on such a machine, and name it as the last file";
            return refuse(format!("the runtime library for {}, libtertium.a, is missing\n{hint}", self.target));
        }
        let executable = compiler.link(&inputs, arguments.options_for(Tool::Linker))?;
        self.write(&self.executable, &executable, true, compilation)
    }

    fn write(&self, path: &Path, bytes: &[u8], executable: bool, compilation: &Compilation) -> Result<()> {
        let output = Output::new(path.into(), "-output")?;
        output.spare(
            compilation.sources.names().map(Path::new).chain(self.arguments.files.iter().map(PathBuf::as_path)),
        )?;
        output.write(bytes, executable)
    }
}
