//! Executables, through the system's C compiler.

use crate::error::{Error, Result};
use crate::target::Target;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// They leave the executable small, and in need of the C library alone.
const LINKER_FLAGS: [&str; 6] = ["-Wl,--gc-sections", "-Wl,--as-needed", "-static-libgcc", "-lm", "-lpthread", "-ldl"];

/// A C compiler for a target, with a temporary folder to work in.
pub struct CCompiler {
    /// A program's path, or a command with arguments.
    command: OsString,
    target: Target,
    folder: tempfile::TempDir,
    /// Whether each call is shown on standard error.
    pub echoes: bool,
}

fn in_temporary(error: io::Error) -> Error {
    Error::System(format!("cannot use the temporary folder {}: {error}", std::env::temp_dir().display()))
}

/// A path that cannot be taken for an option, or for a file of options.
fn operand(path: &Path) -> PathBuf {
    Path::new(".").join(path)
}

impl CCompiler {
    /// By default it is the target's usual one.
    pub fn new(target: &Target, command: Option<&OsStr>) -> Result<CCompiler> {
        let command = command.map_or_else(|| OsString::from(target.linker()), OsString::from);
        let folder = tempfile::Builder::new().prefix("tertium").tempdir().map_err(in_temporary)?;
        Ok(CCompiler { command, target: target.clone(), folder, echoes: false })
    }

    /// Writes a file in the temporary folder, where `compile` also looks for headers.
    pub fn scratch_file(&self, name: &str, contents: &[u8]) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, contents).map_err(in_temporary)?;
        Ok(path)
    }

    /// The object file for a file of C or of assembly.
    pub fn compile(&self, source: &Path, options: impl IntoIterator<Item = OsString>) -> Result<Vec<u8>> {
        self.run("C compiler", "object file", |command| {
            command.args(["-c", "-O1"]).args(options).arg("-I").arg(self.folder.path()).arg(operand(source));
        })
    }

    /// The executable for objects and libraries, among which is the runtime.
    pub fn link(&self, inputs: &[PathBuf], options: impl IntoIterator<Item = OsString>) -> Result<Vec<u8>> {
        self.run("linker", "executable", |command| {
            command.args(inputs.iter().map(|input| operand(input))).args(options).args(LINKER_FLAGS);
        })
    }

    fn run(&self, role: &str, product: &str, add_arguments: impl FnOnce(&mut Command)) -> Result<Vec<u8>> {
        let (name, target, path) = (self.command.to_string_lossy(), &self.target, self.folder.path().join("program"));
        let mut command = self.command();
        add_arguments(command.arg("-o").arg(&path).stdin(Stdio::null()));
        if self.echoes {
            eprintln!("{command:?}");
        }
        let output = command.output().map_err(|error| {
            Error::System(format!(
                "cannot run the {role} `{name}`: {error}\n\
                 install a C compiler for {target}, or name one with --linker or with CC in the environment"
            ))
        })?;
        if !output.status.success() {
            return Err(Error::System(format!(
                "the {role} `{name}` failed ({}); it must be a C compiler for {target}\n{}",
                output.status,
                String::from_utf8_lossy(&output.stderr).trim_end()
            )));
        }
        let bytes = std::fs::read(&path).and_then(|bytes| std::fs::remove_file(&path).map(|()| bytes));
        bytes.map_err(|error| Error::System(format!("the {role} `{name}` wrote no {product}: {error}")))
    }

    fn command(&self) -> Command {
        let text = self.command.to_str().filter(|_| !Path::new(&self.command).is_file());
        let mut words = text.unwrap_or_default().split_whitespace();
        let mut command = Command::new(words.next().map_or(&*self.command, OsStr::new));
        command.args(words);
        command
    }
}
