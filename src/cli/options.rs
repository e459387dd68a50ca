//! The groups of options that several commands share.

use crate::pipeline::{Failure, Input, Language, Result, Settings};
use clap::Args;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use tertium_backend::Target;
use tertium_core::decode;
use tertium_core::diagnostic::Diagnostic;
use tertium_runtime::{Limits, Size};
use tertium_sml::{Architecture, DefaultTypes};
use tertium_terms::Print;
use tertium_terms::syntax::Calculus;

#[derive(Args)]
pub struct SourceOptions {
    /// One .lam file, or .sml, .sig, .fun, .mlb and .cm files in order; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "expression")]
    pub files: Vec<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short, long, value_name = "TERM", allow_hyphen_values = true, conflicts_with = "files")]
    expression: Option<OsString>,
    /// The language, where no file's extension shows it [default: lam]
    #[arg(long)]
    language: Option<Language>,
    /// The calculus of a term with no header: exn, need, monadic, pure, pure-eta, pure-name or pure-eager
    #[arg(long, value_name = "NAME", default_value = "exn")]
    calculus: Calculus,
    #[command(flatten)]
    sml: SmlOptions,
}

#[derive(Args)]
pub struct SmlOptions {
    /// An annotation of ML Basis files, for every file, like 'allowSuccessorML true'
    #[arg(long, value_name = "ANNOTATION")]
    default_ann: Vec<String>,
    /// What `int`, `word` or `real` is [default: int64, word64, real64]
    #[arg(long, value_name = "TYPE", value_parser = DefaultTypes::NAMES, hide_possible_values = true)]
    default_type: Vec<String>,
    /// A file with a path variable and its value on each line
    #[arg(long, value_name = "FILE")]
    mlb_path_map: Vec<PathBuf>,
    /// A path variable and its value, like 'LIB vendor/lib'; it overrides the maps
    #[arg(long, value_name = "DEFINITION")]
    mlb_path_var: Vec<String>,
}

impl SmlOptions {
    pub fn options(&self) -> Result<tertium_sml::Options> {
        let mut options = tertium_sml::Options::default();
        self.apply(&mut options).map_err(Failure::Request)?;
        Ok(options)
    }

    fn apply(&self, options: &mut tertium_sml::Options) -> std::result::Result<(), String> {
        self.default_ann.iter().try_for_each(|annotation| options.annotations.set(annotation))?;
        self.default_type.iter().try_for_each(|name| options.default_types.set(name))?;
        self.mlb_path_map.iter().try_for_each(|path| options.read_path_map(path))?;
        self.mlb_path_var.iter().try_for_each(|line| options.define_path_variable(line))
    }
}

pub fn architecture(target: &Target) -> Architecture {
    if target.is_x86() { Architecture::Amd64 } else { Architecture::Arm64 }
}

/// For the commands that have no use for Standard ML.
#[derive(Args)]
pub struct TermOptions {
    /// A .lam file; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "expression")]
    file: Option<PathBuf>,
    /// The term itself, in place of a file
    #[arg(short, long, value_name = "TERM", allow_hyphen_values = true, conflicts_with = "file")]
    expression: Option<OsString>,
    #[arg(long, hide = true)]
    language: Option<Language>,
    /// The calculus of a term with no header: exn, need, monadic, pure, pure-eta, pure-name or pure-eager
    #[arg(long, value_name = "NAME", default_value = "exn")]
    calculus: Calculus,
}

impl TermOptions {
    pub fn input(&self) -> Result<Input> {
        self.file.as_deref().map_or_else(|| expression(&self.expression.clone().unwrap_or_default()), input)
    }

    pub fn settings(&self) -> Settings {
        Settings { language: self.language, calculus: self.calculus, ..Settings::default() }
    }
}

/// The text after `-e`.
pub fn expression(bytes: &OsString) -> Result<Input> {
    text("<term>", decode::decode("<term>", bytes.as_encoded_bytes()))
}

/// A file, or standard input for `-`.
pub fn input(path: &Path) -> Result<Input> {
    match path.to_str() {
        Some("-") => text("<stdin>", decode::read("<stdin>", tertium_runtime::Blocking(std::io::stdin()))),
        _ => Ok(Input::File(path.into())),
    }
}

fn text(name: &str, decoded: std::result::Result<String, Diagnostic>) -> Result<Input> {
    decoded.map(|text| Input::Text { name: name.into(), text }).map_err(|error| Failure::Request(error.message))
}

impl SourceOptions {
    pub fn inputs(&self) -> Result<Vec<Input>> {
        self.expression.iter().map(expression).chain(self.files.iter().map(|path| input(path))).collect()
    }

    pub fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            language: self.language,
            calculus: self.calculus,
            sml: self.sml.options()?,
            ..Settings::default()
        })
    }
}

#[derive(Args)]
pub struct CompileOptions {
    #[command(flatten)]
    pub source: SourceOptions,
    #[command(flatten)]
    code: CodeOptions,
    /// Print the time of each phase and, after a run, the collector's work
    #[arg(long)]
    pub stats: bool,
}

impl CompileOptions {
    pub fn settings(&self) -> Result<Settings> {
        Ok(self.code.over(self.source.settings()?))
    }
}

#[derive(Args)]
pub struct CodeOptions {
    /// -O0 is the plain translation, and levels 1 to 3 optimise alike
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=3))]
    level: u8,
    /// How a `pure` result is printed: as a term, as the numeral that it is (nat), or by its size
    #[arg(long, value_name = "FORM", default_value = "term")]
    print: Print,
    /// How many nested constructors of a lazy result are printed
    #[arg(long, value_name = "N", default_value_t = tertium_terms::Options::default().depth)]
    depth: u64,
    /// Check the compiler's own work after every pass
    #[arg(long)]
    verify: bool,
    /// Switch off passes of the optimiser, to find the one that is at fault
    #[arg(long, value_name = "NAME", value_delimiter = ',', hide = true)]
    skip_pass: Vec<tertium_cps::Pass>,
}

impl CodeOptions {
    pub fn over(&self, defaults: Settings) -> Settings {
        let printing = tertium_terms::Options { print: self.print, depth: self.depth, ..Default::default() };
        let skipped = self.skip_pass.iter().copied().collect();
        Settings { optimise: self.level > 0, verify: self.verify, skipped, printing, ..defaults }
    }
}

#[derive(Args)]
pub struct LimitOptions {
    /// The most heap that the program may use, like 256M [default: half of the memory]
    #[arg(long, value_name = "SIZE")]
    max_heap: Option<Size>,
    /// The most stack that the program may use [default: an eighth to a quarter of the memory]
    #[arg(long, value_name = "SIZE")]
    max_stack: Option<Size>,
    /// Collect garbage at every chance, and check the heap
    #[arg(long)]
    gc_stress: bool,
    /// Collect garbage at random points drawn from the seed, and check the heap
    #[arg(long, value_name = "SEED", conflicts_with = "gc_stress")]
    gc_random: Option<u64>,
}

impl LimitOptions {
    /// These limits, with those of `defaults` where no flag is given.
    pub fn over(&self, defaults: Limits) -> Limits {
        let (max_heap, max_stack) = (self.max_heap.or(defaults.max_heap), self.max_stack.or(defaults.max_stack));
        Limits { max_heap, max_stack, gc_stress: self.gc_stress, gc_random: self.gc_random, ..defaults }
    }

    /// The limits for a run in this process, where the flags come before the environment.
    pub fn in_this_process(&self) -> Result<Limits> {
        let environment = Limits::default().overridden_by_environment();
        Ok(self.over(environment.map_err(|message| Failure::Request(message.trim_start_matches("error: ").into()))?))
    }
}
