//! The examples in a page of the docs.

use crate::case::{Case, Mode, first_difference};
use crate::support::Scratch;
use crate::{ROOT, relative, setting};
use libtest_mimic::{Failed, Trial};
use std::path::Path;

struct Block {
    line: usize,
    language: String,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut lines, mut blocks) = ((1..).zip(page.lines()), Vec::new());
    while let Some((line, language)) = lines.find_map(|(number, line)| Some((number, line.strip_prefix("```")?))) {
        let inside = lines.by_ref().take_while(|(_, line)| !line.starts_with("```"));
        blocks.push(Block { line, language: language.into(), text: inside.map(|it| format!("{}\n", it.1)).collect() });
    }
    blocks
}

pub fn trials(page: &Path) -> Vec<Trial> {
    let mut blocks = blocks(&std::fs::read_to_string(page).unwrap_or_default()).into_iter().peekable();
    let mut trials = Vec::new();
    while let Some(block) = blocks.next() {
        let name = format!("docs::{}:{}", relative(page), block.line);
        let output = blocks.next_if(|next| next.language == "output").map(|next| next.text);
        match &*block.language {
            "lam" | "sml" => trials.push(Trial::test(name, move || check_program(&block, output))),
            "console" => {
                let emulated = setting("TERTIUM_TEST_UNDER").is_some();
                trials.push(Trial::test(name, move || check_session(&block.text)).with_ignored_flag(emulated));
            }
            _ => {}
        }
    }
    trials
}

fn check_program(block: &Block, output: Option<String>) -> Result<(), Failed> {
    let scratch = Scratch::new();
    scratch.write("example.ok", "");
    let case = Case::of_file(&scratch.write(&format!("example.{}", block.language), &block.text)).unwrap();
    let Some(output) = output else { return case.check(Mode::Optimised) };
    let ran = case.execute(Mode::Optimised);
    compare(&(ran.stdout + &ran.stderr), &output)
}

/// Each line after `$ ` is run, and must print the lines that follow it.
fn check_session(session: &str) -> Result<(), Failed> {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), scratch.path().join("examples"))?;
    for exchange in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        compare(&scratch.shell(&format!("exec 2>&1; {line}")).stdout, expected)?;
    }
    Ok(())
}

fn compare(actual: &str, expected: &str) -> Result<(), Failed> {
    let (actual, expected) = (actual.trim_end(), expected.trim_end());
    if actual == expected { Ok(()) } else { Err(format!("{}\n{actual}", first_difference(actual, expected)).into()) }
}
