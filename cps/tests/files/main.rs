//! Tests that are IR as text. `docs/ir.md` describes their form.

mod case;
mod split;
mod text;

use case::{Case, cases_in};
use tertium_cps::{Pass, Rewrite};

fn check_folder(folder: &str) {
    let failures: Vec<String> = cases_in(folder).iter().flat_map(|file| file.check()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn pass_cases() -> Vec<Case> {
    cases_in("passes").into_iter().flat_map(|file| file.cases).collect()
}

#[test]
fn each_pass_gives_the_expected_text() {
    check_folder("passes");
}

#[test]
fn the_verifier_refuses_each_fault_in_the_expected_words() {
    check_folder("refused");
}

/// `split` needs a function that is too large for a file, and has a module of its own.
#[test]
fn every_rewrite_fires_in_some_case() {
    let cases = pass_cases();
    let is_tested = |rewrite: &Rewrite| cases.iter().any(|case| case.fires.contains(rewrite));
    let untested: Vec<&Rewrite> = Rewrite::ALL.iter().filter(|rewrite| !is_tested(rewrite)).collect();
    assert_eq!(untested, [&Rewrite::Split]);
}

#[test]
fn every_pass_and_every_file_has_a_case_where_something_must_not_fire() {
    for file in cases_in("passes").iter().filter(|file| file.cases.iter().any(|case| !case.fires.is_empty())) {
        assert!(file.cases.iter().any(|case| !case.never.is_empty()), "{}", file.path.display());
    }
    let cases = pass_cases();
    let holds_back = |pass: &Pass| cases.iter().any(|case| case.runs(*pass) && !case.never.is_empty());
    let untested: Vec<&Pass> = Pass::ALL.iter().filter(|pass| !holds_back(pass)).collect();
    assert_eq!(untested, [&Pass::Split]);
}
