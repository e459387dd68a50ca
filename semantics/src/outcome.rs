//! What a program does, and whether several accounts of that agree.

use crate::run::Stop;
use std::collections::BTreeSet;
use std::fmt;

/// What a finished run shows. Only `or` gives more than one line.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Observed {
    pub printed: Vec<String>,
    /// The names of the uncaught exceptions.
    pub raised: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Ended(Observed),
    /// What the interleavings of threads give. Unless `complete`, the bound left some untried.
    OneOf {
        allowed: BTreeSet<Observed>,
        complete: bool,
    },
    /// The denotation is proved to be ⊥.
    Bottom,
    /// An operational semantics came back to a state that it had been in.
    Diverges,
    OutOfFuel,
    /// No rule applied, or the compiler failed. It agrees with nothing.
    Broken(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// All finish alike; or one diverges, and none finishes.
    Agree,
    /// Fuel ran out somewhere, and whatever finished agrees.
    Inconclusive,
    /// Nakata's figure 5 gives ⊥, where her figure 3 and everything else give •.
    FiguresDiffer,
    Disagree,
}

impl Observed {
    pub fn printing(line: String) -> Observed {
        Observed { printed: vec![line], raised: Vec::new() }
    }

    pub fn raising(name: impl Into<String>) -> Observed {
        Observed { printed: Vec::new(), raised: vec![name.into()] }
    }

    pub(crate) fn followed_by(&self, next: &Observed) -> Observed {
        Observed {
            printed: [&self.printed[..], &next.printed].concat(),
            raised: [&self.raised[..], &next.raised].concat(),
        }
    }
}

impl From<Stop> for Outcome {
    fn from(stop: Stop) -> Outcome {
        match stop {
            Stop::Fault(fault) => Outcome::Ended(Observed::raising(format!("{fault:?}"))),
            Stop::Bottom => Outcome::Bottom,
            Stop::Diverges => Outcome::Diverges,
            Stop::OutOfFuel => Outcome::OutOfFuel,
            Stop::Stuck => Outcome::Broken("no rule applies".into()),
        }
    }
}

impl Verdict {
    pub fn of<'a>(outcomes: impl Iterator<Item = &'a Outcome> + Clone) -> Verdict {
        if outcomes.clone().any(|outcome| *outcome == Outcome::Diverges) {
            let is_unfinished = |outcome| matches!(outcome, &Outcome::Diverges | Outcome::Bottom | Outcome::OutOfFuel);
            return if outcomes.clone().all(is_unfinished) { Verdict::Agree } else { Verdict::Disagree };
        }
        let ended = outcomes.clone().find_map(|outcome| match outcome {
            Outcome::Ended(observed) => Some(observed),
            _ => None,
        });
        let against_ended = |outcome: &Outcome| match (outcome, ended) {
            (Outcome::Broken(_), _) => Verdict::Disagree,
            (Outcome::OutOfFuel, _) | (_, None) => Verdict::Inconclusive,
            (Outcome::Ended(observed), Some(ended)) if observed == ended => Verdict::Agree,
            (Outcome::OneOf { allowed, .. }, Some(ended)) if allowed.contains(ended) => Verdict::Agree,
            (Outcome::OneOf { complete: false, .. }, _) => Verdict::Inconclusive,
            (Outcome::Bottom, Some(ended)) if *ended == Observed::raising("BlackHole") => Verdict::FiguresDiffer,
            _ => Verdict::Disagree,
        };
        let gravity = |verdict: &Verdict| match verdict {
            Verdict::Agree => 0,
            Verdict::FiguresDiffer => 1,
            Verdict::Inconclusive => 2,
            Verdict::Disagree => 3,
        };
        outcomes.map(against_ended).max_by_key(gravity).unwrap_or(Verdict::Inconclusive)
    }
}

impl fmt::Display for Observed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let raised = self.raised.iter().map(|name| format!("raises {name}"));
        let lines: Vec<String> = self.printed.iter().cloned().chain(raised).collect();
        if lines.is_empty() { f.write_str("no result") } else { f.write_str(&lines.join("; ")) }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Outcome::Ended(observed) => observed.fmt(f),
            Outcome::OneOf { allowed, complete } => {
                let choices: Vec<String> = allowed.iter().map(|observed| format!("{{{observed}}}")).collect();
                write!(f, "one of {}{}", choices.join(" "), if *complete { "" } else { ", up to the bound" })
            }
            Outcome::Bottom => f.write_str("⊥"),
            Outcome::Diverges => f.write_str("diverges"),
            Outcome::OutOfFuel => f.write_str("out of fuel"),
            Outcome::Broken(why) => write!(f, "broken: {why}"),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Verdict::Agree => "agree",
            Verdict::Inconclusive => "inconclusive",
            Verdict::FiguresDiffer => "figures differ",
            Verdict::Disagree => "disagree",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prints(line: &str) -> Outcome {
        Outcome::Ended(Observed::printing(line.into()))
    }

    #[test]
    fn running_out_of_fuel_is_never_agreement_and_hides_no_disagreement() {
        assert_eq!(Verdict::of([Outcome::OutOfFuel, Outcome::OutOfFuel].iter()), Verdict::Inconclusive);
        assert_eq!(Verdict::of([Outcome::Bottom, Outcome::OutOfFuel].iter()), Verdict::Inconclusive);
        assert_eq!(Verdict::of([prints("1"), Outcome::OutOfFuel, prints("1")].iter()), Verdict::Inconclusive);
        assert_eq!(Verdict::of([prints("1"), Outcome::OutOfFuel, prints("2")].iter()), Verdict::Disagree);
    }

    #[test]
    fn nothing_may_finish_if_a_semantics_diverges() {
        assert_eq!(Verdict::of([Outcome::Diverges, Outcome::Bottom, Outcome::OutOfFuel].iter()), Verdict::Agree);
        assert_eq!(Verdict::of([Outcome::Diverges, Outcome::OutOfFuel, prints("1")].iter()), Verdict::Disagree);
        assert_eq!(Verdict::of([Outcome::Diverges, Outcome::Broken(String::new())].iter()), Verdict::Disagree);
    }

    #[test]
    fn an_outcome_must_be_one_that_the_machine_allows() {
        let machine = |complete| Outcome::OneOf { allowed: [Observed::printing("1".into())].into(), complete };
        assert_eq!(Verdict::of([machine(true), prints("1")].iter()), Verdict::Agree);
        assert_eq!(Verdict::of([machine(true), prints("2")].iter()), Verdict::Disagree);
        assert_eq!(Verdict::of([machine(false), prints("2")].iter()), Verdict::Inconclusive);
    }

    #[test]
    fn bottom_is_excused_only_against_a_black_hole() {
        let hole = Outcome::Ended(Observed::raising("BlackHole"));
        assert_eq!(Verdict::of([hole, Outcome::Bottom].iter()), Verdict::FiguresDiffer);
        assert_eq!(Verdict::of([prints("1"), Outcome::Bottom].iter()), Verdict::Disagree);
    }
}
