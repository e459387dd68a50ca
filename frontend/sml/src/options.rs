//! What a command line can say about how Standard ML is read.

use crate::annotations::Annotations;
use tertium_core::editing::Unsaved;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the program expects MLton: its Basis has no extensions, and it words an uncaught exception its own way.
    pub as_mlton: bool,
    /// Whether a handler gives the exception that it catches a history, for `MLton.Exn.history`.
    pub keep_history: bool,
    pub default_types: DefaultTypes,
    /// What every file starts with.
    pub annotations: Annotations,
    /// The names of the annotations that have no effect in ML Basis files.
    pub disabled_annotations: Vec<String>,
    /// Of two for one name, the later holds.
    pub path_variables: Vec<(String, String)>,
    pub architecture: Architecture,
    /// Present for an editor, for which no generator is run.
    pub unsaved: Option<Unsaved>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    Amd64,
    Arm64,
}

impl Default for Architecture {
    fn default() -> Self {
        if cfg!(target_arch = "aarch64") { Architecture::Arm64 } else { Architecture::Amd64 }
    }
}

impl Architecture {
    /// As `$(TARGET_ARCH)` has it.
    pub fn name(self) -> &'static str {
        match self {
            Architecture::Amd64 => "amd64",
            Architecture::Arm64 => "arm64",
        }
    }
}

/// The types that a program means by `int`, `word` and `real`, as in `int32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DefaultTypes {
    pub(crate) int: &'static str,
    pub(crate) word: &'static str,
    pub(crate) real: &'static str,
}

impl Default for DefaultTypes {
    fn default() -> Self {
        DefaultTypes { int: "int64", word: "word64", real: "real64" }
    }
}

impl DefaultTypes {
    pub const MLTON: DefaultTypes = DefaultTypes { int: "int32", word: "word32", real: "real64" };

    pub const NAMES: [&str; 12] = [
        "int8", "int16", "int32", "int64", "intinf", "word8", "word16", "word32", "word64", "real32", "real64", "char8",
    ];

    /// The largest number that both this `int` and one of 64 bits hold.
    pub(crate) fn largest_int(&self) -> i64 {
        let bits = self.int.trim_start_matches("int").parse().unwrap_or(64);
        i64::MAX >> (64 - bits)
    }

    /// Makes one of `NAMES` the default of its kind.
    pub fn set(&mut self, name: &str) -> Result<(), String> {
        match DefaultTypes::NAMES.into_iter().find(|&known| known == name) {
            Some(name) if name.starts_with("int") => self.int = name,
            Some(name) if name.starts_with("word") => self.word = name,
            Some(name) if name.starts_with("real") => self.real = name,
            Some(_) => {}
            None => return Err(format!("`{name}` cannot be a default type; these can: {}", Self::NAMES.join(", "))),
        }
        Ok(())
    }
}

impl Options {
    /// MLton's defaults.
    pub fn mlton() -> Options {
        let mut annotations = Annotations::default();
        annotations.valrec_constr = Some(tertium_core::diagnostic::Severity::Warning);
        Options { as_mlton: true, default_types: DefaultTypes::MLTON, annotations, ..Options::default() }
    }

    /// The path variables that the compiler defines.
    pub(crate) fn target_variables(&self) -> [(&'static str, &'static str); 9] {
        [
            ("TARGET_ARCH", self.architecture.name()),
            ("TARGET_OS", "linux"),
            ("DEFAULT_CHAR", "char8"),
            ("DEFAULT_WIDECHAR", "widechar32"),
            ("DEFAULT_INT", self.default_types.int),
            ("DEFAULT_REAL", self.default_types.real),
            ("DEFAULT_WORD", self.default_types.word),
            ("OBJPTR_REP", "rep64"),
            ("SEQINDEX_INT", "int64"),
        ]
    }

    /// Those, the environment's `SML_LIB`, and the ones that have been defined, each with its last value.
    pub fn path_map(&self) -> impl Iterator<Item = (&str, String)> {
        let own = self.target_variables().map(|(name, value)| (name, value.into()));
        let libraries = std::env::var("SML_LIB").ok().map(|folder| ("SML_LIB", folder));
        let defined = self.path_variables.iter().map(|(name, value)| (&**name, value.clone()));
        own.into_iter().chain(libraries).chain(defined).collect::<std::collections::BTreeMap<_, _>>().into_iter()
    }

    /// Defines the path variable of a line such as `LIB vendor/lib`.
    pub fn define_path_variable(&mut self, line: &str) -> Result<(), String> {
        let Some((name, value)) = line.trim().split_once(char::is_whitespace) else {
            return Err(format!("expected a path variable and its value, as in `LIB vendor/lib`, found `{line}`"));
        };
        self.path_variables.push((name.into(), value.trim_start().into()));
        Ok(())
    }

    /// Defines the variables of a path map, which has one on each line.
    pub fn read_path_map(&mut self, path: &std::path::Path) -> Result<(), String> {
        let text = tertium_core::decode::read_file(path).map_err(|error| error.message)?;
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            self.define_path_variable(line).map_err(|fault| format!("{}:{number}: {fault}", path.display()))?;
        }
        Ok(())
    }
}
