//! Runs a source text in each way, through the command line so that a crash or a hang is just another outcome.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs, thread};

const PATIENCE: Duration = Duration::from_secs(30);
const PLAIN: &[&str] = &["-O0"];
const OTHER_WAYS: [&[&str]; 2] = [&[], &["--gc-stress"]];

pub struct Judge {
    pub tertium: PathBuf,
    /// Flags for every run.
    pub flags: Vec<String>,
}

pub struct Outcome {
    /// None after a signal, or when patience ran out.
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

/// A way of running that fails, or that differs from the plain translation.
pub struct Fault {
    way: &'static [&'static str],
    outcome: Outcome,
    expected: Option<Outcome>,
}

impl Judge {
    pub fn fault(&self, source: &str) -> Option<Fault> {
        self.fault_among(source, &OTHER_WAYS)
    }

    /// Whether a text fails as another did.
    pub fn shows(&self, source: &str, fault: &Fault) -> bool {
        let ways = if fault.way == PLAIN { &[] } else { std::slice::from_ref(&fault.way) };
        let alike = |found: Fault| found.way == fault.way && found.outcome.symptom() == fault.outcome.symptom();
        self.fault_among(source, ways).is_some_and(alike)
    }

    fn fault_among(&self, source: &str, ways: &[&'static [&'static str]]) -> Option<Fault> {
        let plain = self.run(source, PLAIN);
        if plain.status != Some(0) {
            return Some(Fault { way: PLAIN, outcome: plain, expected: None });
        }
        let mut outcomes = ways.iter().map(|&way| (way, self.run(source, way)));
        let (way, outcome) =
            outcomes.find(|(_, outcome)| outcome.status != Some(0) || outcome.stdout != plain.stdout)?;
        Some(Fault { way, outcome, expected: Some(plain) })
    }

    fn run(&self, source: &str, way: &[&str]) -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        let [program, stdout, stderr] = ["program.sml", "stdout", "stderr"].map(|name| folder.path().join(name));
        fs::write(&program, source).unwrap();
        let mut command = Command::new(&self.tertium);
        command.arg("run").args(way).args(&self.flags).arg(program).stdin(Stdio::null());
        command.stdout(fs::File::create(&stdout).unwrap()).stderr(fs::File::create(&stderr).unwrap());
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        let status = loop {
            match child.try_wait().unwrap() {
                Some(status) => break status.code(),
                None if start.elapsed() > PATIENCE => child.kill().unwrap(),
                None => thread::sleep(Duration::from_millis(1)),
            }
        };
        let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        Outcome { status, stdout: read(stdout), stderr: read(stderr) }
    }
}

impl Outcome {
    /// Standard error from its first complaint on, past the warnings about matches.
    fn complaint(&self) -> impl Iterator<Item = &str> {
        let complains = |line: &str| ["error", "panicked", "uncaught", "out of"].iter().any(|word| line.contains(word));
        self.stderr.lines().skip_while(move |line| !complains(line))
    }

    /// What must stay the same while a program shrinks. Numbers and places may change.
    fn symptom(&self) -> (Option<i32>, String) {
        let line = self.complaint().next().unwrap_or_default();
        (self.status, line.chars().filter(char::is_ascii_alphabetic).take(40).collect())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Outcome { status, stdout, .. } = &self.outcome;
        let status = status.map_or("is killed".to_owned(), |status| format!("has status {status}"));
        writeln!(f, "`{}` {status} and prints {stdout:?}", [&["tertium", "run"], self.way].concat().join(" "))?;
        if let Some(expected) = &self.expected {
            writeln!(f, "but at -O0 the program prints {:?}", expected.stdout)?;
        }
        self.outcome.complaint().take(8).try_for_each(|line| writeln!(f, "{line}"))
    }
}
