//! Writes the result of a build whole or not at all, and never over a source.

use crate::pipeline::{Failure, Result};
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

const SOURCE_EXTENSIONS: [&str; 6] = ["lam", "ml", "sml", "sig", "fun", "mlb"];

pub struct Output {
    path: PathBuf,
    /// The option that names it.
    option: &'static str,
}

pub fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::Request(message.into()))
}

impl Output {
    /// A name like a source's is refused even if the build does not read it: `-o` has swallowed an input.
    pub fn new(path: PathBuf, option: &'static str) -> Result<Output> {
        let name = path.display();
        if path.extension().is_some_and(|it| SOURCE_EXTENSIONS.iter().any(|known| it.eq_ignore_ascii_case(known))) {
            return refuse(format!(
                "the output `{name}` is named like a source file\nchoose another name with {option}"
            ));
        }
        if path.is_dir() {
            return refuse(format!("the output `{name}` is a folder\nname a file with {option}"));
        }
        Ok(Output { path, option })
    }

    /// Refuses if the output is one of these files, under any name.
    pub fn spare<'a>(&self, mut inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
        let identity = |path: &Path| path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()));
        match identity(&self.path).and_then(|own| inputs.find(|&input| identity(input) == Some(own))) {
            Some(input) => refuse(format!(
                "the output `{}` would overwrite the input `{}`\nchoose another name with {}",
                self.path.display(),
                input.display(),
                self.option
            )),
            None => Ok(()),
        }
    }

    pub fn write(&self, bytes: &[u8], executable: bool) -> Result<()> {
        // A device or a pipe cannot be replaced, and a link is followed.
        let is_special = self.path.metadata().is_ok_and(|existing| !existing.is_file());
        let path = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let written = if is_special { fs::write(&self.path, bytes) } else { replace(&path, bytes, executable) };
        written.or_else(|error| refuse(format!("cannot write `{}`: {error}", self.path.display())))
    }
}

fn replace(path: &Path, bytes: &[u8], executable: bool) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let permissions = Permissions::from_mode(if executable { 0o777 } else { 0o666 });
    let file = tempfile::Builder::new().prefix(".tertium").permissions(permissions).tempfile_in(folder);
    // The error's own text would name the temporary file.
    let mut file = file.map_err(|error| error.kind())?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}
