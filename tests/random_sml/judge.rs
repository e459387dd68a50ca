//! Compares each way of running a source text with its plain translation.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;

use crate::features::Features;
use crate::peers::{self, Peer};
use crate::process::{self, Outcome};

const HASH: &str = include_str!("hash.sml");
const MODELS: &str = include_str!("models.sml");

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// What the others are compared with.
    Plain,
    Optimised,
    /// Optimised, with collections at the points that this seed picks.
    Random(u64),
    /// Optimised, with a collection at every chance.
    Stressed,
    Peer(Peer),
}

pub struct Judge {
    pub tertium: PathBuf,
    /// Flags for every run.
    pub flags: Vec<String>,
}

/// A way of running that fails, or that differs from the plain translation.
pub struct Fault {
    pub way: Way,
    outcome: Outcome,
    expected: Option<Outcome>,
}

/// How many programs each way gave a result for. All those results were right.
pub type Agreement = Vec<(Way, usize)>;

impl Way {
    fn flags(self) -> Vec<String> {
        match self {
            Way::Plain => vec!["-O0".into()],
            Way::Optimised | Way::Peer(_) => Vec::new(),
            Way::Random(seed) => vec!["--gc-random".into(), seed.to_string()],
            Way::Stressed => vec!["--gc-stress".into()],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Way::Plain => "-O0",
            Way::Optimised => "optimised",
            Way::Random(_) => "--gc-random",
            Way::Stressed => "--gc-stress",
            Way::Peer(peer) => peer.name(),
        }
    }

    /// How many of the expected lines an outcome confirms, unless it contradicts them.
    fn confirmed(self, outcome: &Outcome, expected: &str) -> Option<usize> {
        let lines: Vec<_> = expected.lines().collect();
        if !matches!(self, Way::Peer(_)) {
            return (outcome.status == Some(0) && outcome.stdout == expected).then_some(lines.len());
        }
        let hashes = peers::hashes(outcome);
        let agree = hashes.iter().zip(&lines).all(|(hash, line)| hash.is_none_or(|hash| hash == *line));
        (agree && hashes.len() == lines.len()).then(|| hashes.iter().flatten().count())
    }
}

/// The text that Tertium is given.
pub fn whole_program(source: &str) -> String {
    format!("{HASH}{source}")
}

impl Judge {
    pub fn compare(&self, source: &str, features: Features, ways: &[Way]) -> Result<Agreement, Box<Fault>> {
        let plain = self.run(source, features, Way::Plain);
        if plain.status != Some(0) {
            return Err(Box::new(Fault { way: Way::Plain, outcome: plain, expected: None }));
        }
        let mut agreement = Vec::new();
        for &way in ways.iter().filter(|&&way| way != Way::Plain) {
            let outcome = self.run(source, features, way);
            match way.confirmed(&outcome, &plain.stdout) {
                Some(programs) => agreement.push((way, programs)),
                None => return Err(Box::new(Fault { way, outcome, expected: Some(plain) })),
            }
        }
        Ok(agreement)
    }

    /// The fault of a text that fails as another did.
    pub fn alike(&self, source: &str, features: Features, fault: &Fault) -> Option<Box<Fault>> {
        let found = self.compare(source, features, &[fault.way]).err()?;
        (found.way == fault.way && found.outcome.symptom() == fault.outcome.symptom()).then_some(found)
    }

    fn run(&self, source: &str, features: Features, way: Way) -> Outcome {
        let is_reference = matches!(way, Way::Plain | Way::Peer(_));
        let source = format!("{}{source}", if is_reference && features.callcc { MODELS } else { "" });
        if let Way::Peer(peer) = way {
            return peer.run(&source);
        }
        let mut command = Command::new(&self.tertium);
        command.arg("run").args(way.flags()).args(&self.flags);
        process::run(&mut command, &whole_program(&source)).expect("the compiler can be started")
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.way {
            Way::Peer(peer) => write!(f, "{} {}", peer.name(), self.outcome)?,
            way => write!(f, "`{}` {}", [vec!["tertium run".into()], way.flags()].concat().join(" "), self.outcome)?,
        }
        self.expected.iter().try_for_each(|plain| writeln!(f, "but at -O0 the program prints {:?}", plain.stdout))
    }
}
