//! Runs a compiler as a process, so that a crash or a hang is just another outcome.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs, io, thread};

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Outcome {
    /// None after a signal, or when patience ran out.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The source is the command's last argument. It fails only if the command cannot be started.
pub fn run(command: &mut Command, source: &str) -> io::Result<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let [program, stdout, stderr] = ["program.sml", "stdout", "stderr"].map(|name| folder.path().join(name));
    fs::write(&program, source).unwrap();
    command.arg(program).stdin(Stdio::null());
    command.stdout(fs::File::create(&stdout).unwrap()).stderr(fs::File::create(&stderr).unwrap());
    let (mut child, start) = (command.spawn()?, Instant::now());
    let status = loop {
        match child.try_wait().unwrap() {
            Some(status) => break status.code(),
            None if start.elapsed() > PATIENCE => child.kill().unwrap(),
            None => thread::sleep((start.elapsed() / 50).max(Duration::from_millis(1))),
        }
    };
    let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    Ok(Outcome { status, stdout: read(stdout), stderr: read(stderr) })
}

impl Outcome {
    /// Standard error from its first complaint on, past the warnings about matches.
    fn complaint(&self) -> impl Iterator<Item = &str> {
        let complains = |line: &str| ["error", "panicked", "uncaught", "out of"].iter().any(|word| line.contains(word));
        self.stderr.lines().skip_while(move |line| !complains(line))
    }

    /// What must stay the same while a program shrinks. Numbers and places may change.
    pub fn symptom(&self) -> (Option<i32>, String) {
        let line = self.complaint().next().unwrap_or_default();
        (self.status, line.chars().filter(char::is_ascii_alphabetic).take(40).collect())
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let status = self.status.map_or("is killed".to_owned(), |status| format!("has status {status}"));
        writeln!(f, "{status} and prints {:?}", self.stdout)?;
        self.complaint().take(8).try_for_each(|line| writeln!(f, "{line:.200}"))
    }
}
