//! A folder of programs. `NAME.sml` or `NAME.lam` is a program; beside it may stand the same algorithm for a peer
//! (`NAME.ml`, `NAME.hs`, `NAME.scm`) and what it must print (`NAME.ok`).

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::compiler::Compiler;

pub struct Suite {
    pub name: String,
    pub folder: PathBuf,
    pub programs: Vec<Program>,
}

pub struct Program {
    pub name: String,
    path: PathBuf,
}

impl Suite {
    pub fn read(folder: &Path) -> io::Result<Suite> {
        let folder = folder.canonicalize().map_err(|error| about(folder, &error))?;
        let mut programs = Vec::new();
        for entry in fs::read_dir(&folder).map_err(|error| about(&folder, &error))? {
            let path = entry?.path();
            if path.is_file() && path.extension().is_some_and(|extension| extension == "sml" || extension == "lam") {
                programs.push(Program { name: path.file_stem().unwrap_or_default().display().to_string(), path });
            }
        }
        programs.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Suite { name: folder.file_name().unwrap_or_default().display().to_string(), folder, programs })
    }

    /// Programs may write beside their data, so they run in a copy of the folder.
    pub fn copy_to(&self, place: &Path) -> io::Result<()> {
        copy_folder(&self.folder, place, place)
    }
}

impl Program {
    pub fn source_for(&self, compiler: Compiler) -> Option<PathBuf> {
        let source = match compiler.peer_extension() {
            Some(extension) => self.path.with_extension(extension),
            None => self.path.clone(),
        };
        source.is_file().then_some(source)
    }

    pub fn expected_output(&self) -> Option<Vec<u8>> {
        fs::read(self.path.with_extension("ok")).ok()
    }
}

fn copy_folder(from: &Path, to: &Path, destination: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (path, copy) = (entry.path(), to.join(entry.file_name()));
        if path.is_file() {
            io::copy(&mut fs::File::open(path)?, &mut fs::File::create(copy)?)?;
        } else if entry.file_type()?.is_dir() && !destination.starts_with(&path) {
            copy_folder(&path, &copy, destination)?;
        }
    }
    Ok(())
}

/// Adds the path that an error is about to its message.
pub fn about(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
