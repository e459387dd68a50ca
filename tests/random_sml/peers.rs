//! Other compilers as judges. Unlike `-O0`, they share no front end and no library with the compiler under test.

use std::io;
use std::process::Command;

use crate::features::Features;
use crate::process::{self, Outcome};

const SUPPORT: &str = include_str!("peer.sml");
/// By default SML/NJ refuses a match with a rule that is never reached.
const NEW_JERSEY_SETTINGS: &str =
    "val () = (Control.MC.matchRedundantError := false; Control.printWarnings := false);\n";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Peer {
    Poly,
    NewJersey,
}

impl Peer {
    pub fn installed() -> Vec<Peer> {
        let works = |peer: &Peer| {
            let outcome = peer.attempt("val () = report ()\n");
            outcome.is_ok_and(|outcome| hashes(&outcome) == [Some("0")])
        };
        [Peer::Poly, Peer::NewJersey].into_iter().filter(works).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Peer::Poly => "Poly/ML",
            Peer::NewJersey => "SML/NJ",
        }
    }

    /// SML/NJ for x86 computes reals in extended precision.
    pub fn has(self, features: Features) -> bool {
        !features.unportable
            && match self {
                Peer::Poly => !features.callcc,
                Peer::NewJersey => !features.reals,
            }
    }

    fn command(self) -> Command {
        let (program, arguments): (_, &[_]) = match self {
            Peer::Poly => ("poly", &["--script"]),
            Peer::NewJersey => ("sml", &[]),
        };
        let mut command = Command::new(program);
        command.args(arguments);
        command
    }

    pub fn run(self, source: &str) -> Outcome {
        self.attempt(source).expect("the peer is installed")
    }

    fn attempt(self, source: &str) -> io::Result<Outcome> {
        let settings = if self == Peer::NewJersey { NEW_JERSEY_SETTINGS } else { "" };
        process::run(&mut self.command(), &format!("{settings}{SUPPORT}{source}"))
    }
}

/// What a peer printed for each program, among its own chatter. There is none where its narrower integers overflowed.
pub fn hashes(outcome: &Outcome) -> Vec<Option<&str>> {
    let printed = outcome.stdout.lines().filter_map(|line| line.strip_prefix("hash "));
    printed.map(|hash| Some(hash).filter(|&hash| hash != "?")).collect()
}
