//! Path variables, and the paths that lead into `$(SML_LIB)`.

use crate::library::shelf::{self, ROOT};
use crate::options::Options;
use std::path::{Component, Path, PathBuf};
use tertium_core::diagnostic::Diagnostic;

/// A variable whose value mentions others many times could otherwise fill the memory.
const LONGEST_PATH: usize = 1 << 16;

/// The files of `basis/` that are built in whatever `SML_LIB` holds. A program may bring its own version of another.
const WHOLE_BASIS: [&str; 5] = ["basis.mlb", "basis-2002.mlb", "basis-2002-strict.mlb", "sml-nj.mlb", "unsafe.mlb"];

/// The value that the user has given a variable: on the command line, or else in the environment.
fn given(name: &str, options: &Options) -> Option<String> {
    let flag = options.path_variables.iter().rfind(|variable| variable.0 == name);
    // Makefiles export variables such as TARGET_ARCH for ends of their own, and MLton does not see them.
    let shielded = options.as_mlton && describing_target(name, options).is_some();
    flag.map(|variable| variable.1.clone()).or_else(|| std::env::var(name).ok().filter(|_| !shielded))
}

fn describing_target(name: &str, options: &Options) -> Option<&'static str> {
    options.target_variables().into_iter().find(|variable| variable.0 == name).map(|variable| variable.1)
}

struct Expansion<'a> {
    options: &'a Options,
    /// The variables whose values are being expanded.
    open: Vec<String>,
    /// How much text has been looked at.
    spent: usize,
    path: String,
}

impl Expansion<'_> {
    fn append(&mut self, mut text: &str) -> Result<(), Box<Diagnostic>> {
        self.spent += text.len();
        if self.spent > LONGEST_PATH {
            return Err(Diagnostic::error(format!("the limit on a path, {LONGEST_PATH} bytes, is exceeded")).into());
        }
        while let Some((before, rest)) = text.split_once("$(")
            && let Some((name, after)) = rest.split_once(')')
        {
            self.path.push_str(before);
            if name == "SML_LIB" && self.path.is_empty() {
                self.path.push_str(ROOT);
            } else {
                self.append_variable(name)?;
            }
            text = after;
        }
        self.path.push_str(text);
        Ok(())
    }

    fn append_variable(&mut self, name: &str) -> Result<(), Box<Diagnostic>> {
        if let Some(start) = self.open.iter().position(|open| open == name) {
            let error = Diagnostic::error(format!("the path variable `{name}` is defined by itself"));
            return Err(error.note(format!("the cycle is {} -> {name}", self.open[start..].join(" -> "))).into());
        }
        let value = given(name, self.options).or_else(|| describing_target(name, self.options).map(String::from));
        let Some(value) = value else {
            let error = Diagnostic::error(format!("the path variable `{name}` has no value"));
            return Err(error.hint(how_to_define(name, self.options)).into());
        };
        self.open.push(name.into());
        self.append(&value)?;
        self.open.pop();
        Ok(())
    }
}

fn how_to_define(name: &str, options: &Options) -> String {
    let dashes = if options.as_mlton { "-" } else { "--" };
    format!("define it with `{dashes}mlb-path-var '{name} FOLDER'`, in a path map, or in the environment")
}

/// The file that a path written in `folder` stands for. It starts with `ROOT` exactly if the file is built in.
pub fn resolve(written: &str, folder: &Path, options: &Options) -> Result<PathBuf, Box<Diagnostic>> {
    let mut expansion = Expansion { options, open: Vec::new(), spent: 0, path: String::new() };
    expansion.append(written)?;
    let expanded = std::mem::take(&mut expansion.path);
    let is_rooted = Path::new(&expanded).starts_with(ROOT);
    let path = if is_rooted { PathBuf::from(&expanded) } else { folder.join(&expanded) };
    let Ok(inner) = path.strip_prefix(ROOT) else { return Ok(path) };
    let inner = without_dots(inner);
    let built_in = Path::new(ROOT).join(&inner);
    // No other compiler's Basis could be compiled here, but its other libraries can.
    let is_basis = inner.starts_with("basis") && shelf::has(&built_in);
    let has_no_stand_in = options.as_mlton || WHOLE_BASIS.iter().any(|name| inner.ends_with(name));
    if is_basis && has_no_stand_in || folder.starts_with(ROOT) && shelf::has(&built_in) {
        return Ok(built_in);
    }
    if given("SML_LIB", options).is_some() {
        expansion.append_variable("SML_LIB")?;
        let installed = folder.join(format!("{}{}", expansion.path, expanded.strip_prefix(ROOT).unwrap_or_default()));
        let is_mltons = is_basis && folder.join(&expansion.path).join("basis/build/sources.mlb").exists();
        if installed.exists() && !is_mltons || !shelf::has(&built_in) {
            return Ok(installed);
        }
    }
    if shelf::has(&built_in) { Ok(built_in) } else { Err(not_built_in(&built_in, options).into()) }
}

fn not_built_in(path: &Path, options: &Options) -> Diagnostic {
    let how = how_to_define("SML_LIB", options);
    Diagnostic::error(format!("the library `{}` is not built in", path.display()))
        .note(format!("those built in are {}", shelf::main_libraries().join(", ")))
        .hint(format!("others are sought in the folder that SML_LIB names: {how}"))
}

/// The path without `.` and `..`, unless a symbolic link would make that another file.
pub fn plain(path: &Path) -> PathBuf {
    let plain = without_dots(path);
    let folder = |path: &Path| Path::new(".").join(path).parent().and_then(|folder| folder.canonicalize().ok());
    if folder(&plain) == folder(path) { plain } else { path.into() }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
