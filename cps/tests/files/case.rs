//! Reading, running and rewriting the files of cases.

use std::fs;
use std::path::{Path, PathBuf};
use tertium_cps::{Counts, Pass, Pipeline, Program, Rewrite, Skipped, parse, verify};

/// What every case may use without declaring it.
const PRELUDE: &str = include_str!("prelude.ir");

pub struct Case {
    pub name: String,
    /// All that stands between the name and `---`.
    source: String,
    steps: Vec<String>,
    pub fires: Vec<Rewrite>,
    pub never: Vec<Rewrite>,
    expected: String,
}

pub struct File {
    pub path: PathBuf,
    heading: String,
    pub cases: Vec<Case>,
}

pub fn cases_in(folder: &str) -> Vec<File> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(folder);
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let mut sections = text.split("\n=== ");
        File { heading: sections.next().unwrap().into(), cases: sections.map(Case::read).collect(), path }
    };
    fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
}

pub fn with_prelude(text: &str) -> Program {
    parse(&format!("{text}\n{PRELUDE}")).unwrap_or_else(|error| panic!("{error}, in\n{text}"))
}

/// Runs the steps, verifying after each. They are passes, or `close` and `expand`.
pub fn run(program: &mut Program, steps: &[String], counts: &mut Counts) {
    let observer = &mut |step: &str, program: &Program| {
        verify(program).unwrap_or_else(|fault| panic!("after `{step}`: {fault}"));
    };
    let mut pipeline = Pipeline { skipped: Skipped::default(), counts, observer, pool: || None };
    let is_pass = |step: &String| !["close", "expand"].contains(&step.as_str());
    for group in steps.chunk_by(|first, second| is_pass(first) && is_pass(second)) {
        match group[0].as_str() {
            "close" => pipeline.convert_closures(program),
            "expand" => pipeline.expand_thunks(program),
            _ => pipeline.run_only(program, &group.iter().map(|name| name.parse().unwrap()).collect::<Vec<_>>()),
        }
    }
}

/// The static objects and the functions.
fn listing(program: &Program) -> String {
    let text = program.to_string();
    let shown = text.lines().filter(|line| ["static", "function", " "].iter().any(|start| line.starts_with(start)));
    shown.map(|line| format!("{line}\n")).collect()
}

impl Case {
    fn read(section: &str) -> Case {
        let (name, rest) = section.split_once('\n').unwrap();
        let (source, expected) = rest.split_once("---\n").unwrap_or_else(|| panic!("`{name}` has no `---`"));
        let words = |key: &str| -> Vec<String> {
            let lines = source.lines().filter_map(|line| line.strip_prefix(key));
            lines.flat_map(str::split_whitespace).map(String::from).collect()
        };
        let rewrite = |name: &String| {
            let found = Rewrite::ALL.iter().find(|rewrite| format!("{rewrite:?}") == *name);
            *found.unwrap_or_else(|| panic!("no rewrite is called `{name}`"))
        };
        Case {
            name: name.into(),
            source: source.into(),
            steps: words("; run:"),
            fires: words("; fires:").iter().map(rewrite).collect(),
            never: words("; never:").iter().map(rewrite).collect(),
            expected: expected.trim().into(),
        }
    }

    pub fn runs(&self, pass: Pass) -> bool {
        self.steps.iter().any(|step| step == pass.name())
    }

    pub fn program(&self) -> Program {
        with_prelude(&self.source)
    }

    /// What should stand under `---`, and what else is wrong. A case that runs nothing is one for the verifier.
    fn outcome(&self) -> (String, Vec<String>) {
        let mut program = self.program();
        match (verify(&program), self.steps.is_empty()) {
            (Ok(()), true) => return ("accepted".into(), Vec::new()),
            (Err(fault), true) => return (fault.lines().next().unwrap().trim_end_matches(", in").into(), Vec::new()),
            (Err(fault), false) => return (String::new(), vec![format!("the input is invalid: {fault}")]),
            (Ok(()), false) => {}
        }
        let (before, mut counts) = (listing(&program), Counts::default());
        run(&mut program, &self.steps, &mut counts);
        let missing = self.fires.iter().filter(|&&it| counts.of(it) == 0).map(|it| format!("{it:?} did not fire"));
        let unwanted = self.never.iter().filter(|&&it| counts.of(it) > 0).map(|it| format!("{it:?} fired"));
        let after = listing(&program);
        (if after == before { "unchanged" } else { after.trim() }.into(), missing.chain(unwanted).collect())
    }
}

impl File {
    /// Gives the failures. With `BLESS` set, it writes the outcomes into the file in place of comparing them.
    pub fn check(&self) -> Vec<String> {
        let blesses = std::env::var_os("BLESS").is_some();
        let (mut failures, mut blessed) = (Vec::new(), self.heading.clone());
        for case in &self.cases {
            let (found, mut faults) = case.outcome();
            if found != case.expected && !blesses {
                faults.push(format!("expected\n{}\nfound\n{found}", case.expected));
            }
            failures.extend(faults.iter().map(|fault| format!("{}: {}: {fault}", self.path.display(), case.name)));
            blessed += &format!("\n=== {}\n{}---\n{found}\n", case.name, case.source);
        }
        if blesses {
            fs::write(&self.path, blessed).unwrap();
        }
        failures
    }
}
