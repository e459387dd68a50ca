//! The classes of a group's members, and the generators that make Standard ML of some.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tertium_core::diagnostic::Diagnostic;

pub enum Class {
    Source,
    Description,
    MlBasis,
    Generated(&'static Generator),
}

pub struct Generator {
    /// Its names under SML/NJ and under MLton.
    commands: [&'static str; 2],
    /// What it adds to the name of its input, for each file that it writes.
    suffixes: &'static [&'static str],
}

const YACC: Generator = Generator { commands: ["ml-yacc", "mlyacc"], suffixes: &["sig", "sml"] };
const LEX: Generator = Generator { commands: ["ml-lex", "mllex"], suffixes: &["sml"] };

/// The class that is named, or else the one that the path's suffix implies.
pub fn classify(path: &Path, named: Option<&str>) -> Result<Class, Box<Diagnostic>> {
    let suffix = path.extension().unwrap_or_default().to_string_lossy();
    match (&*named.unwrap_or(&suffix).to_ascii_lowercase(), named) {
        ("cm" | "cmfile", _) => Ok(Class::Description),
        ("mlb", _) => Ok(Class::MlBasis),
        ("grm" | "y" | "mlyacc" | "ml-yacc", _) => Ok(Class::Generated(&YACC)),
        ("lex" | "l" | "mllex" | "ml-lex", _) => Ok(Class::Generated(&LEX)),
        ("sml", _) | (_, None) => Ok(Class::Source),
        (_, Some(class)) => {
            let error = Diagnostic::error(format!("members of the class `{class}` cannot be built"));
            let error = error.note("the classes are sml, cm, mlyacc and mllex");
            Err(error.hint("run its tool first, and list the files that it writes").into())
        }
    }
}

impl Generator {
    pub fn output_paths(&self, input: &Path) -> Vec<PathBuf> {
        self.suffixes.iter().map(|suffix| input.with_added_extension(suffix)).collect()
    }

    /// The files that a build has generated from `input`, however long ago.
    pub fn earlier_outputs(&self, input: &Path) -> Result<Vec<PathBuf>, Box<Diagnostic>> {
        let outputs = self.output_paths(input);
        if outputs.iter().all(|output| output.exists()) {
            return Ok(outputs);
        }
        let error = Diagnostic::error(format!("{} has not been run on this file yet", self.commands[0]));
        Err(error.hint("build the project once, since an editor runs nothing").into())
    }

    /// The files that are generated from `input`, which are written anew if it is more recent.
    pub fn outputs(&self, input: &Path) -> Result<Vec<PathBuf>, Box<Diagnostic>> {
        let modified = |path: &Path| path.metadata().and_then(|file| file.modified());
        let written = modified(input)
            .map_err(|error| Diagnostic::error(format!("cannot read `{}`: {}", input.display(), error.kind())))?;
        let outputs = self.output_paths(input);
        let is_current = outputs.iter().all(|output| modified(output).is_ok_and(|time| time >= written));
        if is_current || self.run(input, &outputs)? {
            return Ok(outputs);
        }
        let [first, second] = self.commands;
        let error =
            Diagnostic::error(format!("`{}` needs {first} or {second}, and neither is installed", input.display()));
        Err(error.hint("install one, or list the generated files in its place").into())
    }

    /// Gives whether the generator is installed.
    fn run(&self, input: &Path, outputs: &[PathBuf]) -> Result<bool, Box<Diagnostic>> {
        for command in self.commands {
            // The folder keeps a name that starts with `-` or `@` from being an option.
            let said = match Command::new(command).arg(Path::new(".").join(input)).stdin(Stdio::null()).output() {
                Ok(ran) if ran.status.success() => return Ok(true),
                Ok(ran) => String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned(),
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                Err(error) => error.to_string(),
            };
            // What it has half written would pass for current.
            outputs.iter().for_each(|output| _ = std::fs::remove_file(output));
            let error = Diagnostic::error(format!("{command} failed on `{}`", input.display()));
            return Err(said
                .lines()
                .filter(|line| !line.is_empty())
                .fold(error, |error, line| error.note(line))
                .into());
        }
        Ok(false)
    }
}
