//! Executables, through the system's C compiler.

use crate::{Error, Result, Target};
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

/// They leave the executable small, and in need of the C library alone.
const LINKER_FLAGS: [&str; 7] =
    ["-Wl,--gc-sections", "-Wl,--strip-debug", "-Wl,--as-needed", "-static-libgcc", "-lm", "-lpthread", "-ldl"];

/// Links an object with the runtime's static library, and gives the executable's bytes. The linker is a program's
/// path or a command with arguments, by default the target's usual C compiler.
pub fn link(object: &[u8], runtime: &[u8], target: &Target, linker: Option<&OsStr>) -> Result<Vec<u8>> {
    let linker = linker.map_or_else(|| OsString::from(target.linker()), OsString::from);
    let name = linker.to_string_lossy();
    let in_temporary = |error: io::Error| {
        Error::System(format!("cannot use the temporary folder {}: {error}", std::env::temp_dir().display()))
    };
    let folder = tempfile::Builder::new().prefix("tertium").tempdir().map_err(in_temporary)?;
    let [object_path, runtime_path, program] =
        ["program.o", "libtertium.a", "program"].map(|it| folder.path().join(it));
    std::fs::write(&object_path, object).and_then(|()| std::fs::write(&runtime_path, runtime)).map_err(in_temporary)?;

    let mut command = command(&linker);
    command.arg("-o").args([&program, &object_path, &runtime_path]).args(LINKER_FLAGS).stdin(Stdio::null());
    let output = command.output().map_err(|error| {
        Error::System(format!(
            "cannot run the linker `{name}`: {error}\n\
             install a C compiler for {target}, or name one with --linker or with CC in the environment"
        ))
    })?;
    if !output.status.success() {
        return Err(Error::System(format!(
            "the linker `{name}` failed ({}); it must be a C compiler for {target}\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr).trim_end()
        )));
    }
    std::fs::read(program).map_err(|error| Error::System(format!("the linker `{name}` wrote no executable: {error}")))
}

fn command(linker: &OsStr) -> Command {
    let text = linker.to_str().filter(|_| !Path::new(linker).is_file());
    let mut words = text.unwrap_or_default().split_whitespace();
    let mut command = Command::new(words.next().map_or(linker, OsStr::new));
    command.args(words);
    command
}
