//! Builds and runs programs, and gathers the figures.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use crate::compiler::{Compiler, ONE_LINE_OUTPUT, Paths, Recipe};
use crate::process::{FAILS, Finished, Runner};
use crate::suite::{Program, Suite};

/// Runs of a few milliseconds are noisy and cheap, so they are repeated this many times more.
const SHORT_RUN_FACTOR: u32 = 5;
const BUILD_TIMEOUT: Duration = Duration::from_secs(300);

pub struct Bench {
    pub compilers: Vec<Compiler>,
    pub runner: Runner,
    pub paths: Paths,
    pub cache: PathBuf,
    pub rebuild: bool,
    pub repeat: u32,
    pub budget: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Figures {
    pub run_seconds: Option<f64>,
    pub compile_seconds: Option<f64>,
    pub peak_megabytes: Option<f64>,
}

pub struct Row {
    pub program: String,
    /// For each compiler that has a source for the program, its figures or why there are none.
    pub results: Vec<(Compiler, Result<Figures, String>)>,
    /// Whether there was an expected output, or two compilers agreed on one.
    pub checked: bool,
}

pub struct Table {
    pub name: String,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn tertium_failed(&self) -> bool {
        let mut results = self.rows.iter().flat_map(|row| &row.results);
        results.any(|(compiler, result)| compiler.is_under_test() && result.is_err())
    }
}

struct Built {
    folder: PathBuf,
    seconds: f64,
}

impl Built {
    fn contestant(self, compiler: Compiler, place: &Path) -> Contestant {
        let mut command = compiler.executable(&self.folder);
        command.current_dir(place);
        let best = Ok(Figures { compile_seconds: Some(self.seconds), ..Figures::default() });
        Contestant { best, ..Contestant::new(compiler, command, self.folder) }
    }
}

/// An executable, with its best figures so far.
struct Contestant {
    compiler: Compiler,
    command: Command,
    logs: PathBuf,
    /// What an empty program takes, in seconds.
    idle: f64,
    spent: f64,
    best: Result<Figures, String>,
}

impl Contestant {
    fn new(compiler: Compiler, command: Command, logs: PathBuf) -> Contestant {
        Contestant { compiler, command, logs, idle: 0.0, spent: 0.0, best: Ok(Figures::default()) }
    }

    fn run(&mut self, runner: &Runner, check: &mut impl FnMut(&[u8]) -> bool) {
        let Ok(best) = &mut self.best else { return };
        let least = |best: Option<f64>, new: f64| Some(best.map_or(new, |best| best.min(new)));
        match runner.run(&mut self.command, &self.logs) {
            Ok(Finished { seconds, peak_bytes, output }) if check(&output) => {
                best.run_seconds = least(best.run_seconds, (seconds - self.idle).max(0.001));
                best.peak_megabytes = least(best.peak_megabytes, peak_bytes as f64 / f64::from(1 << 20));
                self.spent += seconds;
            }
            Ok(_) => self.best = Err("prints a different output".to_owned()),
            Err(why) => self.best = Err(why),
        }
    }
}

fn empty_folder(folder: &Path) -> io::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)
}

fn write_files(recipe: &Recipe, folder: &Path) -> io::Result<()> {
    recipe.files.iter().try_for_each(|(name, contents)| fs::write(folder.join(name), contents))
}

/// The Standard ML peers evaluate declarations while they build, and those may read the suite's data.
fn link_data(place: &Path, folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(place)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b"program") && !folder.join(entry.file_name()).exists() {
            symlink(entry.path(), folder.join(entry.file_name()))?;
        }
    }
    Ok(())
}

impl Bench {
    pub fn suite(&self, suite: &Suite) -> io::Result<Table> {
        let place = self.cache.join("run").join(&suite.name);
        empty_folder(&place)?;
        suite.copy_to(&place)?;
        let used = |compiler: &&Compiler| suite.programs.iter().any(|program| program.source_for(**compiler).is_some());
        let compilers: Vec<_> =
            self.compilers.iter().filter(used).map(|&c| (c, self.idle_seconds(c, &place))).collect();
        let rows = suite.programs.iter().map(|program| {
            eprintln!("{}/{}", suite.name, program.name);
            self.row(program, &compilers, &place)
        });
        Ok(Table { name: suite.name.clone(), rows: rows.collect() })
    }

    /// Without an `.ok` file, the first peer that runs says what the output is. So Tertium goes last.
    fn row(&self, program: &Program, compilers: &[(Compiler, f64)], place: &Path) -> Row {
        let mut order = compilers.to_vec();
        order.sort_by_key(|(compiler, _)| compiler.is_under_test());
        let (mut contestants, mut results) = (Vec::new(), Vec::new());
        for (compiler, idle) in order {
            let Some(path) = program.source_for(compiler) else { continue };
            let source = fs::read(&path).map_err(|error| error.to_string());
            match source.and_then(|source| self.build(compiler, &path, &source, place)) {
                Ok(built) => contestants.push(Contestant { idle, ..built.contestant(compiler, place) }),
                Err(why) => results.push((compiler, Err(why))),
            }
        }
        let mut expected = program.expected_output();
        let has_ok_file = expected.is_some();
        let check = |output: &[u8]| *expected.get_or_insert_with(|| output.to_vec()) == output;
        results.extend(self.take_turns(self.repeat, contestants, check));
        let witnesses = usize::from(has_ok_file) + results.iter().filter(|(_, result)| result.is_ok()).count();
        Row { program: program.name.clone(), results, checked: witnesses > 1 || self.repeat == 0 }
    }

    /// The time from the source of a one-line program to its output.
    pub fn start_up(&self, name: &str) -> io::Result<Table> {
        let mut contestants = Vec::new();
        for &compiler in &self.compilers {
            let Some(mut recipe) = compiler.one_line(&self.paths) else { continue };
            let place = self.cache.join("run").join(name).join(compiler.name().replace('/', ""));
            empty_folder(&place)?;
            write_files(&recipe, &place)?;
            recipe.command.current_dir(&place);
            contestants.push(Contestant::new(compiler, recipe.command, place));
        }
        // SML/NJ prints a banner too.
        let check = |output: &[u8]| output.split_inclusive(|&c| c == b'\n').any(|line| line == ONE_LINE_OUTPUT);
        let results = self.take_turns(self.repeat * SHORT_RUN_FACTOR, contestants, check);
        Ok(Table { name: name.to_owned(), rows: vec![Row { program: "one line".to_owned(), results, checked: true }] })
    }

    fn idle_seconds(&self, compiler: Compiler, place: &Path) -> f64 {
        let measure = |source: &str| {
            let alone =
                self.build(compiler, Path::new("idle"), source.as_bytes(), place).ok()?.contestant(compiler, place);
            self.take_turns(self.repeat * SHORT_RUN_FACTOR, vec![alone], |_| true).pop()?.1.ok()?.run_seconds
        };
        compiler.idle_program().and_then(measure).unwrap_or(0.0)
    }

    /// Each round runs every contestant once, so that a slow spell of the machine falls on all alike.
    fn take_turns(
        &self,
        rounds: u32,
        mut contestants: Vec<Contestant>,
        mut check: impl FnMut(&[u8]) -> bool,
    ) -> Vec<(Compiler, Result<Figures, String>)> {
        for _ in 0..rounds {
            for contestant in contestants.iter_mut().filter(|contestant| contestant.spent < self.budget) {
                contestant.run(&self.runner, &mut check);
            }
        }
        contestants.into_iter().map(|contestant| (contestant.compiler, contestant.best)).collect()
    }

    /// A peer's build is kept with its time or its failure, under a hash of all that went into it.
    /// Tertium always builds afresh.
    fn build(&self, compiler: Compiler, path: &Path, source: &[u8], place: &Path) -> Result<Built, String> {
        let mut recipe = compiler.build(&self.paths, path, source);
        let mut hasher = DefaultHasher::new();
        if !compiler.is_under_test() {
            let words: Vec<_> = recipe.command.get_args().collect();
            (source, &recipe.files, recipe.command.get_program(), words, place).hash(&mut hasher);
        }
        let name = path.file_name().unwrap_or_default().display();
        let folder = self.cache.join(format!("{name}-{}-{:016x}", compiler.name().replace('/', ""), hasher.finish()));
        let record = folder.join("record");
        let kept = fs::read_to_string(&record).ok().filter(|_| !compiler.is_under_test() && !self.rebuild);
        let outcome = match kept {
            Some(text) => text.parse().map_err(|_| text),
            None => self.compile(&mut recipe, &folder, place, &record).map_err(|error| error.to_string())?,
        };
        outcome.map(|seconds| Built { folder, seconds }).map_err(|why| format!("the compiler {why}"))
    }

    /// Gives the time of a build or why it failed, and writes the same into `record`.
    fn compile(
        &self,
        recipe: &mut Recipe,
        folder: &Path,
        place: &Path,
        record: &Path,
    ) -> io::Result<Result<f64, String>> {
        empty_folder(folder)?;
        write_files(recipe, folder)?;
        link_data(place, folder)?;
        let runner = Runner { timeout: BUILD_TIMEOUT, ..self.runner };
        let outcome = runner.run(recipe.command.current_dir(folder), folder).map(|finished| finished.seconds);
        match &outcome {
            Ok(seconds) => fs::write(record, seconds.to_string())?,
            Err(why) if why.starts_with(FAILS) => fs::write(record, why)?,
            Err(_) => {}
        }
        Ok(outcome)
    }
}
