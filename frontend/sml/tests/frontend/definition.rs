//! What the Definition accepts. In the files of `definition/`, each line that starts with `(* accepted` opens a
//! program of its own. What it refuses is in `tests/messages` at the root.

use crate::{check, text};

fn check_all(file: &str) {
    let mut faults = Vec::new();
    for case in file.split("\n(* ").skip(1) {
        let (verdict, program) = case.split_once(" *)").unwrap();
        assert!(verdict.starts_with("accepted"), "a program that is refused belongs in tests/messages: {case}");
        faults.extend(check(text(program)).err().map(|errors| format!("(* {case}\n{errors}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn syntax() {
    check_all(include_str!("definition/syntax.sml"));
}

#[test]
fn core() {
    check_all(include_str!("definition/core.sml"));
}

#[test]
fn modules() {
    check_all(include_str!("definition/modules.sml"));
}
