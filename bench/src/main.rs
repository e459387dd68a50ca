//! The benchmark: builds each program with Tertium and with every installed peer, runs them in turn, checks what they
//! print, and reports run time, compile time and peak memory.

mod chart;
mod compiler;
mod editor;
mod entry_point;
mod measure;
mod process;
mod report;
mod suite;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs, io};

use clap::Parser;

use compiler::{Compiler, Paths};
use measure::{Bench, Table};
use process::{Clock, Runner};
use suite::Suite;

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const OWN_SUITES: [&str; 5] = ["exn", "reentry", "need", "pure", "sml"];
const START_UP: &str = "start-up";

/// Measures Tertium beside the compilers that are installed, and prints Markdown tables.
#[derive(Parser)]
#[command(name = "tertium-bench")]
struct Options {
    /// Folders of programs to measure, each run inside a copy of its folder [default: the project's own]
    folders: Vec<PathBuf>,
    /// Measure the project's own programs as well as FOLDERS
    #[arg(long)]
    own: bool,
    /// Only programs whose FOLDER/NAME contains one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXT,...")]
    only: Vec<String>,
    /// Leave out programs whose FOLDER/NAME contains one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXT,...")]
    skip: Vec<String>,
    /// The compilers to measure [default: all that are at hand]
    #[arg(long, value_delimiter = ',', value_name = "NAME,...")]
    compilers: Vec<Compiler>,
    /// Runs of each program, of which the fastest counts; 0 only builds
    #[arg(long, default_value_t = 3, value_name = "N")]
    repeat: u32,
    /// Start no further run of an executable that has already had this long
    #[arg(long, default_value_t = 10.0, value_name = "SECONDS")]
    budget: f64,
    /// Give up a run after this long
    #[arg(long, default_value_t = 120, value_name = "SECONDS")]
    timeout: u64,
    /// Which time to report
    #[arg(long, default_value = "wall")]
    clock: Clock,
    /// The compiler under test [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    tertium: Option<PathBuf>,
    /// Another build of Tertium to compare with, such as the last release
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// MLton's command [default: `mlton`, if it is on the path]
    #[arg(long, value_name = "PATH")]
    mlton: Option<PathBuf>,
    /// Where builds are kept [default: target/bench]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// Build with the peers again, even where a build is kept
    #[arg(long)]
    rebuild: bool,
    /// Draw the ratios of run time into this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        let mentioned = |texts: &[String]| texts.iter().any(|text| name.contains(text));
        (self.only.is_empty() || mentioned(&self.only)) && !mentioned(&self.skip)
    }

    fn measures_own(&self) -> bool {
        self.own || self.folders.is_empty()
    }

    fn suites(&self) -> io::Result<Vec<Suite>> {
        let own = OWN_SUITES.iter().map(|name| Path::new(PROJECT).join("bench/programs").join(name));
        let folders = own.filter(|_| self.measures_own()).chain(self.folders.iter().cloned());
        let mut suites = folders.map(|folder| Suite::read(&folder)).collect::<io::Result<Vec<_>>>()?;
        for Suite { name, programs, .. } in &mut suites {
            programs.retain(|program| self.selects(&format!("{name}/{}", program.name)));
        }
        suites.retain(|suite| !suite.programs.is_empty());
        Ok(suites)
    }

    fn bench(&self) -> io::Result<Bench> {
        let cache = self.cache.clone().unwrap_or_else(|| Path::new(PROJECT).join("target/bench"));
        fs::create_dir_all(&cache)?;
        let cache = cache.canonicalize()?;
        let (baseline, mlton) = (absolute(&self.baseline)?, absolute(&self.mlton)?.or_else(|| on_path("mlton")));
        let is_at_hand = |compiler: &Compiler| match compiler {
            Compiler::Baseline => baseline.is_some(),
            Compiler::Mlton | Compiler::Mlton64 => mlton.is_some(),
            Compiler::Tertium32 => mlton.is_some() || self.compilers.contains(compiler),
            _ => true,
        };
        let wanted = |compiler: &Compiler| self.compilers.is_empty() || self.compilers.contains(compiler);
        let compilers: Vec<_> = Compiler::all().filter(wanted).filter(is_at_hand).collect();
        let tertium = match absolute(&self.tertium)? {
            Some(path) => path,
            None if compilers.iter().any(|compiler| compiler.is_under_test()) => build_tertium()?,
            None => PathBuf::new(),
        };
        Ok(Bench {
            compilers,
            runner: Runner { clock: self.clock, timeout: Duration::from_secs(self.timeout) },
            paths: Paths { tertium, baseline: baseline.unwrap_or_default(), mlton: mlton.unwrap_or_default() },
            cache,
            rebuild: self.rebuild,
            repeat: self.repeat,
            budget: self.budget,
        })
    }
}

fn absolute(path: &Option<PathBuf>) -> io::Result<Option<PathBuf>> {
    path.as_ref().map(|path| path.canonicalize().map_err(|error| suite::about(path, &error))).transpose()
}

fn on_path(name: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(|path| path.is_file())
}

fn build_tertium() -> io::Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or_else(|| Path::new(PROJECT).join("target"), PathBuf::from);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package", "tertium", "--manifest-path"]);
    cargo.arg(Path::new(PROJECT).join("Cargo.toml")).arg("--target-dir").arg(&target);
    if !cargo.status()?.success() {
        return Err(io::Error::other("cargo could not build tertium"));
    }
    target.join("release/tertium").canonicalize()
}

/// Returns whether Tertium built and ran every program rightly.
fn run(options: &Options) -> io::Result<bool> {
    let suites = options.suites()?;
    let start_up = options.measures_own() && options.selects(START_UP);
    let editor = options.measures_own() && options.selects(editor::NAME);
    if suites.is_empty() && !start_up && !editor {
        return Err(io::Error::other("no .sml or .lam program is selected"));
    }
    let bench = options.bench()?;
    let mut tables = Vec::new();
    for suite in &suites {
        let table = bench.suite(suite)?;
        println!("{}", report::markdown(&table));
        tables.push(table);
    }
    if let Some(path) = &options.chart {
        fs::write(path, chart::svg(&tables)).map_err(|error| suite::about(path, &error))?;
    }
    if start_up {
        let table = bench.start_up(START_UP)?;
        println!("{}", report::markdown(&table));
        tables.push(table);
    }
    if editor && bench.compilers.contains(&Compiler::Tertium) {
        println!("{}", editor::measure(&bench.paths.tertium, &bench.cache)?);
    }
    Ok(!tables.iter().any(Table::tertium_failed))
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
