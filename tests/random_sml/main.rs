//! Random Standard ML programs must print the same at `-O0`, optimised, whenever the collector runs, and under another
//! compiler. `docs/testing.md` lists the variables that make a long run of this.

mod code;
mod features;
mod generator;
mod judge;
mod peers;
mod process;
mod rewrites;
mod types;

use std::collections::BTreeMap;
use std::env;

use rayon::prelude::*;

use features::Features;
use generator::PROGRAMS_IN_A_FILE;
use judge::{Fault, Judge, Way};
use peers::Peer;

fn number(variable: &str, default: u64) -> u64 {
    env::var(variable).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{variable} must be a number")))
}

/// Which files get which of the costlier ways. That depends on the seed alone, so a failure can be drawn again.
struct Plan {
    stress_one_in: u64,
    peers_one_in: u64,
    peers: Vec<Peer>,
}

impl Plan {
    fn ways(&self, seed: u64, features: Features) -> Vec<Way> {
        let is_chosen = |one_in| seed.checked_rem(one_in) == Some(0);
        let mut ways = vec![if seed % 5 == 4 { Way::Optimised } else { Way::Random(seed) }];
        ways.extend(is_chosen(self.stress_one_in).then_some(Way::Stressed));
        let peers = self.peers.iter().filter(|peer| is_chosen(self.peers_one_in) && peer.has(features));
        ways.extend(peers.copied().map(Way::Peer));
        ways
    }
}

fn shrunk(judge: &Judge, seed: u64, mut fault: Box<Fault>) -> String {
    let file = generator::file(seed, PROGRAMS_IN_A_FILE);
    let shows = |source: &str, fault: &Fault| judge.alike(source, file.features, fault);
    if let Way::Random(_) = fault.way {
        // Random collections move as the program shrinks, and those of stress do not.
        fault = judge.compare(&file.code.to_string(), file.features, &[Way::Stressed]).err().unwrap_or(fault);
    }
    let small = file.code.shrink(|source| shows(source, &fault).is_some()).to_string();
    format!("{}\n{}", judge::whole_program(&small), shows(&small, &fault).unwrap_or(fault))
}

#[test]
fn every_way_of_running_agrees() {
    let judge = Judge {
        tertium: env::var_os("TERTIUM").unwrap_or(env!("CARGO_BIN_EXE_tertium").into()).into(),
        flags: env::var("FLAGS").as_deref().unwrap_or("--verify").split_whitespace().map(str::to_owned).collect(),
    };
    let plan = Plan { stress_one_in: number("STRESS", 1), peers_one_in: number("PEERS", 1), peers: Peer::installed() };
    let first = number("SEED", 0);
    let seeds = first..first + number("PROGRAMS", 80).div_ceil(PROGRAMS_IN_A_FILE as u64);
    let check = |seed| {
        let file = generator::file(seed, PROGRAMS_IN_A_FILE);
        let verdict = judge.compare(&file.code.to_string(), file.features, &plan.ways(seed, file.features));
        (seed, verdict.inspect_err(|fault| println!("SEED={seed} PROGRAMS=1: {fault}")))
    };

    let (mut agreeing, mut failures) = (BTreeMap::<_, usize>::new(), Vec::new());
    // A huge function is as deep a tree as it has steps.
    let pool = rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build().unwrap();
    for (seed, verdict) in pool.install(|| seeds.into_par_iter().map(check).collect::<Vec<_>>()) {
        match verdict {
            Ok(ways) => ways.into_iter().for_each(|(way, count)| *agreeing.entry(way.name()).or_default() += count),
            Err(fault) => failures.push((seed, fault)),
        }
    }
    println!("programs that agree with -O0: {agreeing:?}");
    let failing: Vec<_> = failures.iter().map(|&(seed, _)| seed).collect();
    let first_few = failures.into_par_iter().take(number("SHRINK", 2) as usize);
    let show = |(seed, fault)| println!("SEED={seed} shrinks to\n\n{}", shrunk(&judge, seed, fault));
    pool.install(|| first_few.for_each(show));
    assert!(failing.is_empty(), "these seeds fail: {failing:?}");
}

#[test]
fn a_peer_can_disagree() {
    // Tertium's integers alone have 64 bits.
    let source = "val () = (note (getOpt (Int.precision, 0)); report ())\n";
    let judge = Judge { tertium: env!("CARGO_BIN_EXE_tertium").into(), flags: Vec::new() };
    let features = Features { unportable: false, reals: false, rounding_modes: false, callcc: false, lazy: false };
    for way in Peer::installed().into_iter().map(Way::Peer) {
        assert!(judge.compare(source, features, &[way]).is_err_and(|fault| fault.way == way));
        let agreed = judge.compare("val () = (note ~7; note 8; report ())\n", features, &[way]);
        assert!(agreed.is_ok_and(|agreement| agreement == [(way, 1)]));
    }
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let fails = |source: &str| source.contains("Int.quot");
    let mut files = (0..).map(|seed| generator::file(seed, PROGRAMS_IN_A_FILE).code);
    let large = files.find(|file| fails(&file.to_string())).unwrap();
    let length = large.to_string().len();
    let small = large.shrink(fails).to_string();
    assert!(fails(&small) && small.len() < length / 10, "{small}");
}
