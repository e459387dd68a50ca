//! How each compiler makes an executable, and how that is run.

use std::path::{Path, PathBuf};
use std::process::Command;

use clap::ValueEnum;

use crate::entry_point;

/// `Lazy` for the Standard ML peers, as their users write it.
const LAZY: &str = include_str!("lazy.sml");
/// SML/NJ's own `List` adds `sub` and `update`, which break programs that say `open Array List`.
const STANDARD_LIST: &str = include_str!("standard_list.sml");
/// An ordinary exit from Poly/ML waits 0.4 s for its threads.
const POLY_EXIT: &str = "(TextIO.flushOut TextIO.stdOut; OS.Process.terminate OS.Process.success) : unit";
const ONE_LINE: &str = "val () = print (Int.toString (6 * 7) ^ \"\\n\");\n";
pub const ONE_LINE_OUTPUT: &[u8] = b"42\n";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Compiler {
    /// `tertium build`
    Tertium,
    /// `tertium mlton`, whose `int` has 32 bits
    Tertium32,
    /// Another build of Tertium, named by --baseline
    Baseline,
    /// MLton as it comes, whose `int` has 32 bits
    Mlton,
    /// MLton with an `int` and a `word` of 64 bits
    Mlton64,
    Polyml,
    Smlnj,
    Ocaml,
    Ghc,
    Chez,
}

/// The compilers that are not found by a fixed name.
pub struct Paths {
    pub tertium: PathBuf,
    pub baseline: PathBuf,
    pub mlton: PathBuf,
}

/// Files to write into an empty folder, and a command to run there.
pub struct Recipe {
    pub files: Vec<(&'static str, Vec<u8>)>,
    pub command: Command,
}

fn command(words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]);
    command
}

/// The words of a `-- flags:` comment.
fn flags(source: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(source);
    let lines = text.lines().filter_map(|line| line.strip_prefix("-- flags:"));
    lines.flat_map(str::split_whitespace).map(str::to_owned).collect()
}

/// Both peers evaluate declarations as they compile them, so the program's work moves into a function to export.
fn with_main(source: &[u8], exit: &str, export: &str) -> Vec<u8> {
    let (declarations, work) = source.split_at(entry_point::find(source));
    let ending = format!("\nin {exit} end;\n{export}");
    [LAZY.as_bytes(), declarations, b";\nfun main () = let ", work, ending.as_bytes()].concat()
}

impl Compiler {
    pub fn all() -> impl Iterator<Item = Compiler> {
        Self::value_variants().iter().copied()
    }

    pub fn is_under_test(self) -> bool {
        matches!(self, Self::Tertium | Self::Tertium32)
    }

    /// What this peer is compared with, so that both sides have the same `int`.
    pub fn opponent(self) -> Compiler {
        if self == Self::Mlton { Self::Tertium32 } else { Self::Tertium }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Tertium => "Tertium",
            Self::Tertium32 => "Tertium 32",
            Self::Baseline => "baseline",
            Self::Mlton => "MLton",
            Self::Mlton64 => "MLton 64",
            Self::Polyml => "Poly/ML",
            Self::Smlnj => "SML/NJ",
            Self::Ocaml => "OCaml",
            Self::Ghc => "GHC",
            Self::Chez => "Chez",
        }
    }

    pub fn peer_extension(self) -> Option<&'static str> {
        match self {
            Self::Tertium | Self::Baseline => None,
            Self::Tertium32 | Self::Mlton | Self::Mlton64 | Self::Polyml | Self::Smlnj => Some("sml"),
            Self::Ocaml => Some("ml"),
            Self::Ghc => Some("hs"),
            Self::Chez => Some("scm"),
        }
    }

    /// Builds `source`, which was read from `path`, into files whose names start with `program`.
    pub fn build(self, paths: &Paths, path: &Path, source: &[u8]) -> Recipe {
        let as_mlton = |program: &Path, words: &[&str]| {
            let mut command = Command::new(program);
            command.args(words).arg("program.sml");
            (vec![("program.sml", [LAZY.as_bytes(), source].concat())], command)
        };
        let (files, mut command) = match self {
            Self::Tertium | Self::Baseline => {
                let mut command = Command::new(self.tertium(paths));
                command.arg("build").arg(path).args(["-o", "program"]);
                (vec![], command)
            }
            Self::Tertium32 => as_mlton(&paths.tertium, &["mlton"]),
            Self::Mlton => as_mlton(&paths.mlton, &[]),
            Self::Mlton64 => as_mlton(&paths.mlton, &["-default-type", "int64", "-default-type", "word64"]),
            Self::Polyml => (
                vec![("program.sml", with_main(source, POLY_EXIT, ""))],
                command(&["polyc", "-o", "program", "program.sml"]),
            ),
            Self::Smlnj => {
                let export = "val () = SMLofNJ.exportFn (\"program.heap\", fn _ => main ());\n";
                let program = [STANDARD_LIST.into(), with_main(source, "OS.Process.success", export)].concat();
                (vec![("program.sml", program)], command(&["sml", "program.sml"]))
            }
            Self::Ocaml => (
                vec![("program.ml", source.to_vec())],
                command(&["ocamlopt", "-O3", "-inline", "100", "program.ml", "-o", "program"]),
            ),
            Self::Ghc => {
                (vec![("program.hs", source.to_vec())], command(&["ghc", "-O2", "program.hs", "-o", "program"]))
            }
            Self::Chez => (
                vec![("program.ss", source.to_vec()), ("build.ss", b"(compile-program \"program.ss\")".to_vec())],
                command(&["scheme", "--optimize-level", "2", "--script", "build.ss"]),
            ),
        };
        command.args(flags(source));
        Recipe { files, command }
    }

    fn tertium(self, paths: &Paths) -> &Path {
        if self == Self::Baseline { &paths.baseline } else { &paths.tertium }
    }

    /// Runs what `build` left in a folder.
    pub fn executable(self, built: &Path) -> Command {
        let program = built.join("program").display().to_string();
        match self {
            Self::Smlnj => command(&["sml", &format!("@SMLload={program}.heap")]),
            // OCaml 4 recurses on the system's stack.
            Self::Ocaml => command(&["sh", "-c", "ulimit -s $(ulimit -H -s); exec \"$0\"", &program]),
            Self::Chez => command(&["scheme", "--program", &format!("{program}.so")]),
            _ => command(&[&program]),
        }
    }

    /// A program that does nothing, for a peer that makes no executable and loads a system first. Its time is taken
    /// off that peer's runs.
    pub fn idle_program(self) -> Option<&'static str> {
        match self {
            Self::Smlnj => Some("val () = ()"),
            Self::Chez => Some("(import (chezscheme))"),
            _ => None,
        }
    }

    /// Takes a one-line Standard ML program from source to output.
    pub fn one_line(self, paths: &Paths) -> Option<Recipe> {
        let (ending, mut command) = match self {
            Self::Tertium | Self::Baseline => {
                (String::new(), command(&[&self.tertium(paths).display().to_string(), "run"]))
            }
            Self::Polyml => (format!("{POLY_EXIT};"), command(&["poly", "--script"])),
            Self::Smlnj => (String::new(), command(&["sml"])),
            _ => return None,
        };
        command.arg("line.sml");
        Some(Recipe { files: vec![("line.sml", format!("{ONE_LINE}{ending}").into_bytes())], command })
    }
}
