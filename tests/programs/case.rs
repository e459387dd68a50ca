//! A source file with its expected outcome.

use crate::support::{Ran, Scratch, compiler};
use crate::{alpha, relative, setting};
use libtest_mimic::Failed;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Optimised,
    Plain,
    Stressed,
}

impl Mode {
    pub fn name(self) -> &'static str {
        ["optimised", "O0", "gc-stress"][self as usize]
    }

    fn flags(self) -> &'static [&'static str] {
        [&["--verify"][..], &["--verify", "-O0"], &["--verify", "--gc-stress"]][self as usize]
    }
}

#[derive(Clone, Default)]
pub struct Case {
    pub path: PathBuf,
    flags: Vec<String>,
    stdout: String,
    up_to_bound_names: bool,
    raises: Vec<String>,
    /// The lines at which a refusal may point: any, if there are none.
    refused: Option<Vec<String>>,
    /// The file that holds the exact standard error. Every refusal has one.
    snapshot: Option<PathBuf>,
}

fn read(path: &Path) -> Option<String> {
    Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
}

fn uncaught(stderr: &str) -> Vec<String> {
    let reports = stderr.lines().filter_map(|line| line.strip_prefix("uncaught exception "));
    reports.map(|report| report.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()).collect()
}

impl Case {
    /// None for a file that is no program, or only a part of one.
    pub fn of_file(path: &Path) -> Option<Case> {
        let snapshot = Some(path.with_extension("stderr")).filter(|snapshot| snapshot.exists());
        let mut case = Case { path: path.into(), snapshot, ..Case::default() };
        match path.extension()?.to_str()? {
            "lam" => read(path)?.lines().for_each(|line| case.read_comment(line)),
            "sml" | "mlb" if path.with_extension("reject").exists() => {
                case.refused = Some(Vec::new());
                case.snapshot = Some(path.with_extension("reject"));
            }
            "sml" | "mlb" => {
                case.stdout = read(&path.with_extension("ok"))?;
                let source = read(path).unwrap_or_default();
                let flags = source.strip_prefix("(* flags: ").and_then(|rest| rest.split_once(" *)"));
                case.flags = flags.map_or("", |(flags, _)| flags).split_whitespace().map(Into::into).collect();
                case.raises = uncaught(&read(&path.with_extension("stderr")).unwrap_or_default());
            }
            _ => return None,
        }
        if case.refused.is_some() {
            case.snapshot.get_or_insert(path.with_extension("stderr"));
        }
        Some(case)
    }

    fn read_comment(&mut self, line: &str) {
        match line.strip_prefix("-- ").and_then(|comment| comment.split_once(": ")) {
            Some((key @ ("expect" | "alpha"), line)) => {
                self.stdout += &format!("{line}\n");
                self.up_to_bound_names = key == "alpha";
            }
            Some(("raises", name)) => self.raises.push(name.into()),
            Some(("flags", flags)) => self.flags = flags.split_whitespace().map(Into::into).collect(),
            Some(("refused", "any")) => self.refused = Some(Vec::new()),
            Some(("refused", lines)) => self.refused = Some(lines.split(" or ").map(Into::into).collect()),
            _ => {}
        }
    }

    pub fn modes(&self) -> &'static [Mode] {
        if self.refused.is_some() {
            &[Mode::Optimised]
        } else if self.path.parent().is_some_and(|folder| folder.ends_with("scale")) {
            &[Mode::Optimised, Mode::Plain]
        } else {
            &[Mode::Optimised, Mode::Plain, Mode::Stressed]
        }
    }

    /// Paths in standard error come back relative to the case's folder.
    pub fn execute(&self, mode: Mode) -> Ran {
        let scratch = Scratch::new();
        let emulator = setting("TERTIUM_TEST_UNDER").unwrap_or_default();
        let command = |emulator: &str, program: PathBuf| {
            let mut words = emulator.split_whitespace().map(PathBuf::from).chain([program]);
            let mut command = Command::new(words.next().unwrap());
            command.args(words);
            command
        };
        let tertium = |subcommand: &str| {
            let mut tertium = command(setting("TERTIUM_TEST_COMPILER").map_or("", |_| &emulator), compiler());
            scratch
                .run(tertium.args(subcommand.split_whitespace()).args(mode.flags()).args(&self.flags).arg(&self.path))
        };
        let build = format!("build -o program {}", setting("TERTIUM_TEST_BUILD").unwrap_or_default());
        let mut ran = match setting("TERTIUM_TEST_AOT").map(|_| tertium(&build)) {
            Some(Ran { status: Some(0), stderr: warnings, .. }) => {
                let ran = scratch.run(&mut command(&emulator, scratch.path().join("program")));
                Ran { stderr: warnings + &ran.stderr, ..ran }
            }
            Some(refused) => refused,
            None => tertium("run"),
        };
        ran.stderr = ran.stderr.replace(&format!("{}/", self.path.parent().unwrap().display()), "");
        ran
    }

    pub fn check(&self, mode: Mode) -> Result<(), Failed> {
        let ran = self.execute(mode);
        let fault = self.fault(&ran).or_else(|| self.snapshot_fault(&ran, mode));
        fault.map_or(Ok(()), |fault| Err(format!("{fault}\nstandard error:\n{}", ran.stderr).into()))
    }

    fn fault(&self, ran: &Ran) -> Option<String> {
        let status = if self.refused.is_some() { 2 } else { i32::from(!self.raises.is_empty()) };
        let same_output = match self.up_to_bound_names {
            true => alpha::nameless(&ran.stdout) == alpha::nameless(&self.stdout),
            false => ran.stdout == self.stdout,
        };
        if ran.status != Some(status) {
            Some(format!("the status is {:?}, not {status}", ran.status))
        } else if !same_output {
            Some(first_difference(&ran.stdout, &self.stdout))
        } else if uncaught(&ran.stderr) != self.raises {
            Some(format!("it should raise {:?}", self.raises))
        } else {
            let lines = self.refused.as_ref()?;
            (!self.points_at(&ran.stderr, lines)).then(|| format!("the message should point at a line of {lines:?}"))
        }
    }

    fn points_at(&self, stderr: &str, lines: &[String]) -> bool {
        let places = stderr.lines().filter_map(|line| line.trim_start().strip_prefix("--> "));
        let mut pointed = places.filter_map(|place| place.rsplit(':').nth(1));
        pointed.any(|line| lines.is_empty() || lines.iter().any(|wanted| wanted == line))
    }

    fn snapshot_fault(&self, ran: &Ran, mode: Mode) -> Option<String> {
        let snapshot = self.snapshot.as_ref()?;
        if setting("BLESS").is_some() && mode != Mode::Optimised {
            return None;
        }
        difference_from(snapshot, &ran.stderr)
    }
}

/// How a text differs from the file that should hold it. Under `BLESS`, the file is made to hold it.
pub fn difference_from(snapshot: &Path, actual: &str) -> Option<String> {
    let expected = read(snapshot).unwrap_or_default();
    if actual == expected {
        return None;
    }
    if setting("BLESS").is_some() {
        fs::write(snapshot, actual).unwrap();
        return None;
    }
    Some(match expected.is_empty() {
        true => format!("{} must hold the exact message\nBLESS=1 writes it", relative(snapshot)),
        false => first_difference(actual, &expected) + "\nBLESS=1 accepts the new text",
    })
}

pub fn first_difference(actual: &str, expected: &str) -> String {
    let (mut actual, mut expected) = (actual.split_inclusive('\n'), expected.split_inclusive('\n'));
    let pairs = std::iter::from_fn(|| Some((actual.next(), expected.next())).filter(|pair| *pair != (None, None)));
    let difference = (1..).zip(pairs).find(|(_, (actual, expected))| actual != expected);
    difference.map_or_else(String::new, |(line, (is, wanted))| format!("line {line} is {is:?}, not {wanted:?}"))
}
