//! The generators reach the whole optimiser: each of its named rewrites fires in some generated program.

use std::collections::BTreeSet;
use std::process::Command;

use tertium_cps::Rewrite;
use tertium_semantics::generate;
use tertium_terms::syntax::Calculus;

use crate::{generator, judge, process};

/// The search ends sooner if all have fired.
const MOST_ROUNDS: u64 = 40;
const TERMS_IN_A_ROUND: u64 = 4;

/// The names of the rewrites that fire in a program.
fn fired(flags: &[&str], source: &str) -> Vec<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tertium"));
    let outcome = process::run(command.args(["dump", "--stage", "rewrites"]).args(flags), source).unwrap();
    assert_eq!(outcome.status, Some(0), "{source}\n{outcome}");
    let counts = outcome.stdout.lines().filter_map(|line| line.split_once(' '));
    counts.filter(|&(_, count)| count != "0").map(|(name, _)| name.to_owned()).collect()
}

fn standard_ml(seed: u64, programs: usize) -> String {
    judge::whole_program(&generator::file(seed, programs).code.to_string())
}

#[test]
fn random_programs_reach_every_rewrite() {
    let mut unreached: BTreeSet<_> = Rewrite::ALL.iter().map(|rewrite| format!("{rewrite:?}")).collect();
    // A huge function is cut up at every level, and takes long to optimise.
    let mut reached = fired(&["-O0"], &standard_ml(generator::HUGE_ONE_IN - 1, 1));
    for round in 0..MOST_ROUNDS {
        reached.extend(fired(&[], &standard_ml(round, generator::PROGRAMS_IN_A_FILE)));
        for index in round * TERMS_IN_A_ROUND..(round + 1) * TERMS_IN_A_ROUND {
            for calculus in [Calculus::Exn, Calculus::Need, Calculus::Monadic] {
                reached.extend(fired(&["--language", "lam"], &generate::random(calculus, 0, index)));
            }
        }
        reached.drain(..).for_each(|name| _ = unreached.remove(&name));
        println!("after round {round}: {unreached:?}");
        if unreached.is_empty() {
            return;
        }
    }
    panic!("no generated program reaches {unreached:?}");
}

#[test]
fn random_programs_run_loops_ahead_of_need() {
    let has_trial = |index| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tertium"));
        let dump = command.args(["dump", "--stage", "core", "--language", "lam"]);
        let core = process::run(dump, &generate::random(Calculus::Need, 0, index)).unwrap().stdout;
        core.lines().any(|line| line.contains("try f") && line.contains("(4096)("))
    };
    assert!((0..100).any(has_trial));
}
