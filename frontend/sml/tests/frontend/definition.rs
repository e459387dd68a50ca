//! What the Definition accepts and refuses. In the files of `definition/`, each line that starts with
//! `(* accepted` or `(* refused: WORDS *)` opens a program of its own.

use crate::{check, text};

fn check_all(file: &str) {
    let mut faults = Vec::new();
    for case in file.split("\n(* ").skip(1) {
        let (verdict, program) = case.split_once(" *)").unwrap();
        match (verdict.strip_prefix("refused: "), check(text(program))) {
            (None, Ok(_)) if verdict.starts_with("accepted") => {}
            (Some(words), Err(errors)) if errors.contains(words) => {}
            (_, outcome) => faults.push(format!("(* {case}\n{}", outcome.err().unwrap_or("is accepted".into()))),
        }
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
