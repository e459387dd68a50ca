//! The executables that `SMLofNJ.exportFn` asks for under `run` and at the top level.

use super::build::RUNTIME_LIBRARY;
use super::output::{Output, refuse};
use crate::pipeline::{Compilation, Export, Language, Result, Settings};
use crate::terminal::Terminal;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use tertium_backend::{CCompiler, Options, Target};
use tertium_runtime::Limits;

pub struct Exporter {
    limits: Limits,
    /// Where the program's files were sought, before it could go elsewhere.
    folder: Option<PathBuf>,
}

impl Exporter {
    /// To be called before the program runs.
    pub fn new(limits: Limits) -> Exporter {
        Exporter { limits, folder: std::env::current_dir().ok() }
    }

    pub fn build(self, Export { name, inputs }: Export, settings: Settings, terminal: &Terminal) -> Result<()> {
        let mut path = PathBuf::from(OsString::from_vec(name));
        if let (Some(folder), Ok(current)) = (self.folder, std::env::current_dir())
            && folder != current
        {
            path = current.join(path);
            std::env::set_current_dir(&folder)
                .or_else(|error| refuse(format!("cannot go back to `{}`: {error}", folder.display())))?;
        }
        let output = Output::new(path, "`SMLofNJ.exportFn`")?;
        let mut compilation = Compilation::new(Settings { language: Some(Language::Sml), ..settings });
        let options = Options { target: Target::new(None, false)?, debug_info: true, ..compilation.settings.backend() };
        let object = terminal.compiling(&mut compilation, |compilation| {
            let program = compilation.compile(&inputs)?;
            // Its warnings were shown before it ran.
            compilation.diagnostics.clear();
            Ok(tertium_backend::object(&program, &options, &self.limits, None)?)
        })?;
        output.spare(compilation.sources.names().map(Path::new))?;
        let command = std::env::var_os("CC").filter(|cc| !cc.is_empty());
        let linker = CCompiler::new(&options.target, command.as_deref())?;
        let files = [linker.scratch_file("program.o", &object)?, linker.scratch_file("libtertium.a", RUNTIME_LIBRARY)?];
        output.write(&linker.link(&files, [])?, true)
    }
}
