//! Random Standard ML programs must print the same at `-O0`, optimised and under `--gc-stress`.
//!
//! ```text
//! PROGRAMS=20000 SEED=1 FLAGS= cargo test --release --test random_sml -- --nocapture
//! ```
//!
//! `FLAGS` are given to every run and default to `--verify`. `TERTIUM` names another compiler to test.
//! A failing program is shrunk and printed with the seed that draws it again.

mod code;
mod generator;
mod judge;
mod types;

use std::env;

use rayon::prelude::*;

use judge::Judge;

/// Programs share a file, and so the cost of compiling the parts of the Basis that they use.
const PROGRAMS_IN_A_FILE: usize = 10;

fn number(variable: &str, default: u64) -> u64 {
    env::var(variable).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{variable} must be a number")))
}

#[test]
fn every_way_of_running_agrees() {
    let judge = Judge {
        tertium: env::var_os("TERTIUM").unwrap_or(env!("CARGO_BIN_EXE_tertium").into()).into(),
        flags: env::var("FLAGS").as_deref().unwrap_or("--verify").split_whitespace().map(str::to_owned).collect(),
    };
    let (first, programs) = (number("SEED", 0), number("PROGRAMS", 100));
    let seeds = first..first + programs.div_ceil(PROGRAMS_IN_A_FILE as u64);
    let draw = |seed| generator::file(seed, PROGRAMS_IN_A_FILE);
    let failure = seeds.into_par_iter().find_map_any(|seed| Some((seed, judge.fault(&draw(seed).to_string())?)));
    if let Some((seed, fault)) = failure {
        println!("SEED={seed} PROGRAMS=1: {fault}shrinking");
        let small = draw(seed).shrink(|source| judge.shows(source, &fault)).to_string();
        panic!("SEED={seed} shrinks to\n\n{small}\n{}", judge.fault(&small).unwrap_or(fault));
    }
    println!("{programs} programs agree");
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let fails = |source: &str| source.contains("Int.quot");
    let large =
        (0..).map(|seed| generator::file(seed, PROGRAMS_IN_A_FILE)).find(|file| fails(&file.to_string())).unwrap();
    let length = large.to_string().len();
    let small = large.shrink(fails).to_string();
    assert!(fails(&small) && small.len() < length / 10, "{small}");
}
