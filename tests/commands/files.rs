//! Files as people save them.

use crate::{Ran, Scratch};

const TERM: &str = "calculus need\n-- café\nlet é = λx. x + 1 in\n\té 41\n";
const ML: &str = "(* café *)\nval () = print \"caf\\\n  \\é\\n\"\n";

fn run(name: &str, contents: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write(name, contents);
    scratch.shell(&format!("tertium run '{name}'"))
}

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        format!("#!/usr/bin/env tertium\n{text}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        marked.into(),
    ]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    saved_forms(TERM).into_iter().for_each(|bytes| run("mes données/é.lam", bytes).prints("42\n"));
    saved_forms(ML).into_iter().for_each(|bytes| run("A.SML", bytes).prints("café\n"));
    run("a.sml", ML.chars().map(|character| character as u8).collect::<Vec<u8>>()).prints("café\n");
}

#[test]
fn a_paste_from_a_pdf_is_understood() {
    run("a.lam", "〈y.\u{a0}(𝜆x. x − 1) 3 | x. x〉").prints("2\n");
}

#[test]
fn positions_count_lines_and_characters() {
    saved_forms("1 +\n\t(λ名. 名) é\n").into_iter().for_each(|bytes| run("a.lam", bytes).fails(2, ":10\n"));
    run("a.lam", "#!/bin/tertium\r\n1 + x").fails(2, "a.lam:2:5");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for ran in [run("a.lam", "x -- \x1b[31m \u{9b}2J \x07\x08\x7f"), run("a.lam", "1 \x1b 2"), run("\x1b[1m.lam", "x")]
    {
        assert!(ran.status == Some(2) && ran.stderr.chars().all(|it| it == '\n' || !it.is_control()), "{ran:?}");
    }
}

#[test]
fn a_huge_line_is_trimmed_to_the_fault() {
    let ran = run("a.lam", format!("{}nowhere{}", "1 + ".repeat(5000), " + 1".repeat(5000)));
    ran.fails(2, "a.lam:1:20001");
    assert!(ran.stderr.len() < 1000, "{ran:?}");
}

#[test]
fn an_empty_file_is_an_ml_program_but_no_term() {
    run("a.sml", "").prints("");
    run("a.lam", "").fails(2, "a.lam:1:1");
}
