//! `tertium adequacy`

use super::options::{expression, input};
use crate::adequacy::{Checker, Collections, Example, Finding, Level, Programs, Sample, Subject, report, worker};
use crate::pipeline::{Compilation, Input, Settings};
use crate::terminal::{Status, Stop, Terminal};
use clap::ArgGroup;
use clap::builder::RangedU64ValueParser;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;
use tertium_semantics::Verdict;
use tertium_semantics::generate::Selection;
use tertium_terms::syntax::Calculus;

const EXAMPLES: &str = "\
Examples:
  tertium adequacy program.lam
  tertium adequacy --enumerate 8 --calculus exn
  tertium adequacy --random 1000 --seed 7 --json

Exit status:
  1 if there is a disagreement. Running out of fuel is inconclusive, unless a semantics has shown that the
  term diverges, and does not fail the run.";

/// No machine would finish an enumeration of a larger size.
const LARGEST_SIZE: u64 = 30;

/// Compare native code with the semantics of the papers
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("programs").required(true))]
pub struct Adequacy {
    /// Term files; `-` is standard input
    #[arg(value_name = "FILE", group = "programs")]
    files: Vec<PathBuf>,
    /// The term itself, in place of a file
    #[arg(short, long, value_name = "TERM", allow_hyphen_values = true, group = "programs")]
    expression: Option<OsString>,
    /// Check every closed, well-typed program with at most this many nodes
    #[arg(long, value_name = "SIZE", group = "programs", value_parser = RangedU64ValueParser::<usize>::new().range(1..=LARGEST_SIZE))]
    enumerate: Option<usize>,
    /// Enumerate only those programs of `need` that can be the smallest on which Nakata's two semantics differ
    #[arg(long, conflicts_with_all = ["files", "expression", "random", "calculus"])]
    cycles: bool,
    /// Check this many random programs of each calculus
    #[arg(long, value_name = "N", group = "programs")]
    random: Option<u64>,
    /// Which random programs
    #[arg(long, value_name = "S", default_value_t = 0, conflicts_with_all = ["files", "expression", "enumerate"])]
    seed: u64,
    /// The index of the first of them
    #[arg(long, value_name = "INDEX", default_value_t = 0, conflicts_with_all = ["files", "expression", "enumerate"])]
    start: u64,
    /// Grow each typed one by about this many steps at most. Small programs are quicker to check
    #[arg(long, value_name = "STEPS", conflicts_with_all = ["files", "expression", "enumerate"])]
    grow: Option<usize>,
    /// The one calculus to generate, or that of a file with no header: exn, need, monadic, pure, pure-eta, pure-name
    /// or pure-eager
    #[arg(long, value_name = "NAME")]
    calculus: Option<Calculus>,
    /// How many rules a semantics may apply [default: 1000000 to a file, 20000 to a random program, 500 to an
    /// enumerated one]
    #[arg(long, value_name = "RULES")]
    fuel: Option<u64>,
    /// Compare the papers' semantics only with each other
    #[arg(long, conflicts_with_all = ["verify", "gc_stress", "gc_random"])]
    no_native: bool,
    /// Check the compiler's own work after every pass
    #[arg(long)]
    verify: bool,
    /// Run native code with a collection at every chance
    #[arg(long)]
    gc_stress: bool,
    /// Run native code with collections at random points, drawn from this seed plus the index of a random program
    #[arg(long, value_name = "SEED", conflicts_with = "gc_stress")]
    gc_random: Option<u64>,
    /// Run one random program in N with a collection at every chance
    #[arg(long, value_name = "N", conflicts_with_all = ["files", "expression", "enumerate", "no_native"])]
    stress_one_in: Option<NonZeroU64>,
    /// Run only one random program in N at -O0 and as its translation too
    #[arg(long, value_name = "N", conflicts_with_all = ["files", "expression", "enumerate", "no_native"])]
    full_one_in: Option<NonZeroU64>,
    /// Run native code for the process that started this one
    #[arg(long, hide = true, group = "programs")]
    worker: bool,
    /// Write each generated program to standard error before it is checked
    #[arg(long, conflicts_with_all = ["files", "expression"])]
    show: bool,
    /// Print one JSON object a line, for each file or calculus
    #[arg(long)]
    json: bool,
}

impl Adequacy {
    pub fn execute(self, terminal: &Terminal) -> Status {
        match (self.enumerate, self.random) {
            _ if self.worker => worker::serve()?.map(|()| 0).map_err(Stop::Output),
            (Some(size), _) => {
                let selection = if self.cycles { Selection::Cycles } else { Selection::All };
                self.survey(&self.checker(500), Programs::Enumerated { size, selection }, terminal)
            }
            (_, Some(count)) => {
                let Adequacy { seed, start, stress_one_in, full_one_in, .. } = self;
                let sample = Sample { seed, start, count, most_steps: self.grow, stress_one_in, full_one_in };
                self.survey(&self.checker(20_000), Programs::Random(sample), terminal)
            }
            _ => self.check_files(&self.checker(1_000_000), terminal),
        }
    }

    fn checker(&self, default_fuel: u64) -> Checker {
        Checker {
            levels: if self.no_native { &[] } else { &Level::ALL },
            verify: self.verify,
            collections: Collections::new(self.gc_stress, self.gc_random),
            apart: true,
            ..Checker::new(self.fuel.unwrap_or(default_fuel))
        }
    }

    fn check_files(&self, checker: &Checker, terminal: &Terminal) -> Status {
        let mut status = 0;
        for input in self.expression.iter().map(expression).chain(self.files.iter().map(|path| input(path))) {
            let input = input?;
            let mut compilation =
                Compilation::new(Settings { calculus: self.calculus.unwrap_or_default(), ..Settings::default() });
            let (report, verdict) = terminal.compiling(&mut compilation, |compilation| {
                let program = compilation.checked_term(&input)?;
                let text = compilation.sources.file(program.term.span.file).text.to_string();
                Ok(self.check_file(checker, &input, Subject { text, program }))
            })?;
            terminal.print(report)?;
            status |= u8::from(verdict == Verdict::Disagree);
        }
        Ok(status)
    }

    fn check_file(&self, checker: &Checker, input: &Input, subject: Subject) -> (String, Verdict) {
        let comparison = checker.compare(&subject);
        let (name, verdict) = (input.name(), comparison.verdict());
        let (table, mut object) = (comparison.to_text("  "), comparison.to_json());
        let remark = if comparison.diverges() { " that it diverges" } else { "" };
        let disagrees = comparison.finding() == Some(Finding::Disagreement);
        let shrunk =
            disagrees.then(|| checker.shrink(Example { subject, comparison, collections: checker.collections }));
        let report = if self.json {
            object["file"] = json!(name);
            object["shrunk"] = shrunk.as_ref().map_or(Value::Null, Example::to_json);
            format!("{object}\n")
        } else {
            let shrunk = shrunk.map(|example| format!("\n-- Shrunk from {name}\n{}\n", example.to_text()));
            format!("{name}: {verdict}{remark}\n{table}{}", shrunk.unwrap_or_default())
        };
        (report, verdict)
    }

    fn survey(&self, checker: &Checker, programs: Programs, terminal: &Terminal) -> Status {
        let mut summaries = Vec::new();
        for calculus in self
            .calculus
            .or(self.cycles.then_some(Calculus::Need))
            .map_or(Calculus::ALL.into(), |calculus| vec![calculus])
        {
            let progress = progress_bar(calculus, programs);
            let starting = |texts: &[String]| {
                if self.show {
                    progress.suspend(|| texts.iter().for_each(|text| terminal.say(text)));
                }
                progress.inc(texts.len() as u64);
            };
            let summary = checker.survey(calculus, programs, starting);
            progress.finish_and_clear();
            let summary = summary?;
            if self.json {
                terminal.print(format!("{}\n", summary.to_json()))?;
            }
            summaries.push(summary);
        }
        if !self.json {
            terminal.print(report::summaries_to_text(&summaries))?;
        }
        Ok(summaries.iter().any(|summary| summary.all.count(Verdict::Disagree) > 0).into())
    }
}

/// It shows only on a terminal.
fn progress_bar(calculus: Calculus, programs: Programs) -> ProgressBar {
    let progress = ProgressBar::no_length().with_message(calculus.name());
    let template = match (!progress.is_hidden()).then(|| programs.count(calculus)).flatten() {
        Some(count) => {
            progress.set_length(count);
            "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left"
        }
        None => "{msg} {spinner} {human_pos} in {elapsed}",
    };
    progress.with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}
