//! `tertium cps` and `tertium compare`.

use crate::shell;
use crate::support::Scratch;
use serde_json::Value;
use std::path::{Path, PathBuf};

const HANDLER: &str = "⟨y. (λx. x) (raise (y 1)) | x. x + 1⟩";

fn output(line: &str) -> String {
    let ran = shell(line);
    assert_eq!((ran.status, &*ran.stderr), (Some(0), ""), "{line}");
    ran.stdout
}

/// Compares two terms, and gives the status with what is printed.
fn compare(scratch: &Scratch, options: &str, left: &str, right: &str) -> (Option<i32>, String) {
    scratch.write("left.lam", left);
    scratch.write("right.lam", right);
    let ran = scratch.shell(&format!("tertium compare --seconds 100 {options} left.lam right.lam"));
    (ran.status, ran.stdout + &ran.stderr)
}

#[test]
fn a_translation_is_a_short_term_with_the_same_result() {
    for options in ["", "--naive", "--types", "--naive --types --width 30"] {
        let translation = output(&format!("tertium cps {options} -e '{HANDLER}'"));
        assert!(["⟨", "raise", "exception"].iter().all(|word| !translation.contains(word)), "{translation}");
        assert!(options.contains("width") || translation.lines().count() <= 8, "{translation}");
        assert_eq!(output(&format!("tertium cps {options} -e '{HANDLER}' | tertium run -")), "2\n");
    }
}

#[test]
fn translations_with_a_store_and_a_second_continuation_run_as_native_code() {
    let term = "⟨y. let rec t = lazy (raise (y t) + 1) in force t | t. (try force t catch BlackHole => 5) * 2⟩";
    assert_eq!(output(&format!("tertium cps -e '{term}' | tertium run --verify -")), "10\n");
}

#[test]
fn a_translation_in_latex_keeps_names_as_text() {
    let document = output("tertium cps --format latex --standalone --types -e 'λa_b. a_b'");
    assert!(document.contains("\\begin{document}") && document.contains("a\\_b"), "{document}");
    assert!(document.is_ascii(), "{document}");
}

#[test]
fn wrong_calls_are_refused() {
    let scratch = Scratch::new();
    scratch.write("a.sml", "val x = 1");
    scratch.write("int.lam", "1");
    scratch.write("bool.lam", "true");
    scratch.write("need.lam", "calculus need\n1");
    for (line, message) in [
        ("cps need.lam", "this one is of `need`"),
        ("cps a.sml", "is Standard ML"),
        ("cps int.lam bool.lam", "unexpected argument 'bool.lam'"),
        ("cps -e 'x'", "`x` is not defined"),
        ("compare int.lam bool.lam", "different types, `int` and `bool`"),
        ("compare int.lam need.lam", "different calculi, `exn` and `need`"),
        ("compare int.lam a.sml", "is Standard ML"),
        ("compare int.lam missing.lam", "missing.lam"),
        ("compare int.lam", "<RIGHT>"),
        ("compare --contexts 0 int.lam int.lam", "--contexts"),
    ] {
        let ran = scratch.shell(&format!("tertium {line}"));
        assert_eq!((ran.status, &*ran.stdout), (Some(2), ""), "{line}");
        assert!(ran.stderr.contains(message), "{line}: {}", ran.stderr);
    }
}

#[test]
fn a_context_that_is_found_is_two_files_that_have_the_outcomes_given() {
    let scratch = Scratch::new();
    let (left, right) = ("λf. ⟨y. f y | x. x + 0⟩", "λf. ⟨y. f y | x. x + 1⟩");
    let (status, text) = compare(&scratch, "--json", left, right);
    let report: Value = serde_json::from_str(&text).unwrap();
    assert_eq!((status, &report["verdict"]), (Some(1), &"different".into()));
    assert_ne!(report["left"]["outcome"], report["right"]["outcome"]);
    let (_, text) = compare(&scratch, "", left, right);
    let files: Vec<_> = text.split("\n\n").skip(1).collect();
    assert_eq!(files.len(), 2, "{text}");
    for (side, file) in ["left", "right"].into_iter().zip(files) {
        assert!(file.trim_end().ends_with(report[side]["program"].as_str().unwrap().trim_end()), "{text}");
        scratch.write("found.lam", file);
        assert_eq!(scratch.shell("tertium run found.lam").stdout.trim_end(), report[side]["outcome"]);
    }
}

#[test]
fn a_search_that_finds_nothing_claims_no_proof() {
    let (status, text) = compare(&Scratch::new(), "--contexts 70 --calculus need", "λa: int. a + 0", "λa. a");
    assert_eq!(status, Some(0));
    assert!(text.contains("None of 70 contexts") && text.contains("no proof"), "{text}");
}

#[test]
fn what_is_found_does_not_depend_on_the_cores() {
    let scratch = Scratch::new();
    let (_, text) = compare(&scratch, "--seed 3", "λf. f 1 * 0", "λf. f 2 * 0");
    let alone = scratch.shell("RAYON_NUM_THREADS=1 tertium compare --seconds 100 --seed 3 left.lam right.lam");
    assert_eq!((alone.status, alone.stdout), (Some(1), text));
}

#[test]
fn pure_terms_are_compared_by_their_normal_forms() {
    let growing = "(λx. x x x) (λx. x x x)";
    for (left, right, status, verdict) in [
        ("λx. f x", "(λy. y) f", 0, "equal"),
        ("(λm n f x. m f (n f x)) 2 3", "5", 0, "equal"),
        ("λx y. x", "λx y. y", 1, "different"),
        ("f", "g", 1, "different"),
        ("(λx. x x) (λx. x x)", "λx. x", 1, "different"),
        (growing, "λx. x", 0, "inconclusive"),
        (growing, growing, 0, "inconclusive"),
    ] {
        let (found, text) = compare(&Scratch::new(), "--json --fuel 5 --calculus pure", left, right);
        let report: Value = serde_json::from_str(&text).unwrap();
        assert_eq!((found, &report["verdict"]), (Some(status), &verdict.into()), "{left} and {right}");
    }
}

fn laws(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/laws").join(folder);
    let laws: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!laws.is_empty());
    laws
}

fn check_law(law: &Path, options: &str) -> Value {
    let law = law.display();
    let ran = Scratch::new()
        .shell(&format!("tertium compare --json --seconds 100 {options} '{law}/left.lam' '{law}/right.lam'"));
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{law}: {}", ran.stderr))
}

#[test]
fn no_context_refutes_the_laws_that_hold() {
    let contexts = std::env::var("CONTEXTS").unwrap_or("100".into());
    for law in laws("holds") {
        let report = check_law(&law, &format!("--contexts {contexts}"));
        assert!(report["verdict"] == "not_separated" || report["verdict"] == "equal", "{report}");
        assert!(report["inconclusive"].as_u64().unwrap() * 2 < report["contexts"].as_u64().unwrap(), "{report}");
    }
}

#[test]
fn a_context_is_found_for_each_law_that_fails() {
    for law in laws("refuted") {
        assert_eq!(check_law(&law, "")["verdict"], "different", "{}", law.display());
    }
}

#[test]
fn the_bare_axiom_of_left_shrinking_fails_in_a_known_context() {
    let context = "do r ← new (ret 0); f ← it;
        f (callcc k. do set r (throw k (ret 1)); ret 0) (λx n. if n = 0 then do m ← get r; set r x; m else ret 5);
        m ← get r; m";
    let [left, right] = ["left", "right"].map(|side| {
        let file = std::fs::read_to_string(laws("hard")[0].join(side).with_extension("lam")).unwrap();
        let scratch = Scratch::new();
        scratch.write("plugged.lam", format!("{} in {context}", file.replace("\nret", "\nlet it = ret")));
        scratch.shell("tertium run plugged.lam")
    });
    left.prints("5\n");
    right.fails(1, "Unresolved");
}
