//! `tertium adequacy`, with a seeded slice of each of the large runs.

mod support;

use serde_json::Value;
use std::process::{Command, Stdio};
use support::Scratch;

fn objects(line: &str) -> Vec<Value> {
    let ran = Scratch::new().shell(line);
    assert_eq!(ran.status, Some(0), "{}{}", ran.stdout, ran.stderr);
    ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn assert_mostly_agrees(summary: &Value) {
    let count = |key: &str| summary[key].as_u64().unwrap();
    assert_eq!(count("disagree"), 0, "{summary}");
    assert!(count("agree") >= count("programs") * 3 / 4, "{summary}");
}

#[test]
fn every_semantics_gives_the_recorded_outcomes() {
    let terms = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/terms");
    let reports =
        objects(&format!("tertium adequacy --json --no-native '{terms}'/papers/*.lam '{terms}'/generated/*.lam"));
    assert!(reports.len() > 200);
    for report in reports {
        let text = std::fs::read_to_string(report["file"].as_str().unwrap()).unwrap();
        let stated = |key| text.lines().filter_map(move |line| line.strip_prefix(key));
        let raised = stated("-- raises: ").map(|name| format!("raises {name}"));
        let expected: Vec<_> =
            stated("-- expect: ").chain(stated("-- alpha: ")).map(String::from).chain(raised).collect();
        // Figure 5 may prove ⊥ in place of •.
        for row in report["outcomes"].as_array().unwrap() {
            let is_figure_5 = row["outcome"] == "⊥" && expected == ["raises BlackHole"];
            assert!(is_figure_5 || row["outcome"] == expected.join("; "), "{report}");
        }
    }
}

#[test]
fn random_programs_agree() {
    let summaries = objects("tertium adequacy --json --verify --random 25 --seed 1");
    assert_eq!(summaries.len(), 7);
    summaries.iter().for_each(assert_mostly_agrees);
}

#[test]
fn random_programs_agree_under_a_stressed_collector() {
    objects("tertium adequacy --json --gc-stress --fuel 3000 --random 20 --seed 2")
        .iter()
        .for_each(assert_mostly_agrees);
}

#[test]
fn random_programs_agree_with_collections_at_random_points() {
    objects("tertium adequacy --json --gc-random 7 --stress-one-in 10 --full-one-in 5 --random 30 --seed 3")
        .iter()
        .for_each(assert_mostly_agrees);
}

#[test]
fn a_random_program_is_drawn_again_by_its_index() {
    let shown = |options: &str| {
        let line = format!("tertium adequacy --no-native --show --calculus need --seed 5 {options}");
        Scratch::new().shell(&line).stderr
    };
    let (first_seven, seventh) = (shown("--random 7"), shown("--random 1 --start 6"));
    assert!(seventh.starts_with("calculus need") && first_seven.contains(&seventh), "{seventh}");
    assert!(!shown("--random 6").contains(&seventh));
    assert!(shown("--random 40 --grow 4").len() < shown("--random 40").len() / 2);
}

/// A process that another has started.
fn child_of(parent: u32) -> Option<String> {
    std::fs::read_dir("/proc").unwrap().flatten().find_map(|entry| {
        let status = std::fs::read_to_string(entry.path().join("status")).ok()?;
        status.contains(&format!("\nPPid:\t{parent}\n")).then(|| entry.file_name().to_string_lossy().into_owned())
    })
}

#[test]
fn the_death_of_native_code_is_one_disagreement() {
    let mut command = Command::new(support::compiler());
    command.args("adequacy --json --calculus need --random 40 --grow 4 --full-one-in 40".split(' '));
    let mut checker = command.stdout(Stdio::piped()).spawn().unwrap();
    let worker = loop {
        assert!(checker.try_wait().unwrap().is_none(), "no worker was seen");
        if let Some(worker) = child_of(checker.id()) {
            break worker;
        }
    };
    Scratch::new().shell(&format!("kill -KILL {worker}"));
    let output = checker.wait_with_output().unwrap();
    let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(summary["programs"] == 40 && summary["disagree"] == 1, "{summary}");
    assert_eq!(summary["disagreeing"].as_array().unwrap().len(), 1);
    assert!(summary["findings"]["disagreement"].to_string().contains("SIGKILL"), "{summary}");
}

#[test]
fn small_programs_agree() {
    objects("tertium adequacy --json --enumerate 4").iter().for_each(assert_mostly_agrees);
    let summaries = objects("tertium adequacy --json --enumerate 7 --calculus exn");
    assert_mostly_agrees(&summaries[0]);
    assert_eq!(summaries[0]["with_handlers"]["largest"], 7);
    assert!(summaries[0]["diverge"].as_u64().unwrap() > 0);
    assert!(summaries[0]["with_handlers"]["agree"].as_u64().unwrap() > 500);
}

#[test]
fn a_term_that_comes_back_to_a_state_diverges_and_nothing_else_finishes() {
    for (calculus, term) in [
        ("exn", "(μf. λn. f n) 0"),
        ("need", "let rec f = λx. f x in f 0"),
        ("monadic", "fix f. do ret 1; f"),
        ("pure", "(λx. x x) (λx. x x)"),
    ] {
        let line = format!("tertium adequacy --fuel 1000 --calculus {calculus} -e '{term}'");
        let report = &objects(&format!("{line} --json"))[0];
        assert_eq!((&report["verdict"], &report["diverges"]), (&"agree".into(), &true.into()), "{report}");
        let rows = report["outcomes"].as_array().unwrap();
        assert_eq!(rows[0]["outcome"], "diverges");
        assert_eq!(rows.last().unwrap()["outcome"], "out of fuel");
        let text = Scratch::new().shell(&line).stdout;
        assert!(text.starts_with("<term>: agree that it diverges\n"), "{text}");
    }
}

#[test]
fn a_monadic_term_that_needs_itself_is_a_loop_by_name_and_a_black_hole_by_need() {
    let report = &objects("tertium adequacy --json --calculus monadic -e 'let rec r = r in r'")[0];
    assert_eq!((&report["verdict"], &report["diverges"]), (&"agree".into(), &true.into()), "{report}");
    assert_eq!(report["outcomes"][2]["outcome"], "raises BlackHole");
}

#[test]
fn a_term_that_runs_on_through_new_states_is_inconclusive() {
    let report = &objects("tertium adequacy --json --fuel 1000 -e '(μf. λn. f (n + 1)) 0'")[0];
    assert_eq!((&report["verdict"], &report["diverges"]), (&"inconclusive".into(), &false.into()));
    assert!(report["outcomes"].as_array().unwrap().iter().all(|row| row["outcome"] == "out of fuel"));
}

#[test]
fn the_difference_between_nakatas_figures_is_reported_apart() {
    let summaries = objects("tertium adequacy --json --no-native --calculus need --random 1000");
    let example = &summaries[0]["findings"]["figures_differ"]["examples"][0];
    assert_eq!(example["outcomes"][0]["outcome"], "raises BlackHole");
    assert_eq!(example["outcomes"][1]["outcome"], "⊥");
    assert_eq!(summaries[0]["disagree"], 0);
}

#[test]
fn the_search_for_cycles_takes_only_programs_that_have_one() {
    let ran = Scratch::new().shell("tertium adequacy --enumerate 5 --cycles --no-native --show");
    let programs: Vec<_> = ran.stderr.lines().filter(|line| line.starts_with('(')).collect();
    assert!(programs.contains(&"(let rec a be (• a) in a)"), "{programs:?}");
    assert!(programs.iter().all(|program| program.contains("let rec") && !program.contains('1')), "{programs:?}");
}

#[test]
fn wrong_calls_are_refused() {
    let scratch = Scratch::new();
    scratch.write("a.sml", "val x = 1");
    for line in [
        "tertium adequacy",
        "tertium adequacy --enumerate 0",
        "tertium adequacy --enumerate 3 --random 3",
        "tertium adequacy --enumerate 3 --seed 3",
        "tertium adequacy --enumerate 3 --stress-one-in 2",
        "tertium adequacy --random 3 --full-one-in 0",
        "tertium adequacy missing.lam",
        "tertium adequacy --enumerate 3 --cycles --calculus exn",
        "echo '1 + true' | tertium adequacy -",
        "tertium adequacy a.sml",
        "tertium adequacy -e 1 --random 3",
    ] {
        let ran = scratch.shell(line);
        assert_eq!((ran.status, &*ran.stdout), (Some(2), ""), "{line}: {}", ran.stderr);
    }
}

#[test]
fn the_translation_is_one_of_the_semantics_of_exn() {
    let translation = |term: &str| {
        let report = objects(&format!("echo '{term}' | tertium adequacy --json -")).remove(0);
        assert_eq!(report["verdict"], "agree");
        let mut rows = report["outcomes"].as_array().unwrap().iter();
        rows.find(|row| row["semantics"] == "translation").map(|row| row["outcome"].clone())
    };
    assert_eq!(translation("⟨y. 1 + raise (y 41) | x. x + 1⟩"), Some("42".into()));
    assert_eq!(translation("⟨y. y 1 | x. •⟩"), None);
    assert_eq!(translation("calculus need\n1"), None);
}
