//! Every message of the front ends is in the expected output of some test.
//!
//! A message is any string of three words or more in a module that reports, other than C and the text of a panic.

use crate::modules::Crate;
use crate::root;
use crate::tokens::{Token, after_group};
use std::collections::{BTreeSet, HashMap};
use std::path::Path;

const CRATES: [&str; 3] = ["frontend/core/src", "frontend/sml/src", "frontend/terms/src"];

/// A module that has none of these words reports nothing.
const REPORTING: [&str; 5] = ["Diagnostic", "error", "expected", "hint", "refuse"];

/// Its messages are about faults in the compiler.
const VERIFIER: &str = "verify";

const INTERNAL_CALLS: [&str; 7] = ["allow", "assert", "assert_eq", "debug_assert", "expect", "panic", "unreachable"];

/// The starts of the messages that only a fault in the Basis Library's own text can bring about.
const UNREACHABLE: [&str; 6] = [
    "`prim`, `foreign`",
    "a string before this",
    "the Basis Library lacks",
    "the file that declares it is waiting",
    "this is not the name of a primitive",
    "this part of the library needs default types",
];

fn expected_outputs(folder: &Path, outputs: &mut String) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            expected_outputs(&path, outputs);
        } else if path.extension().is_some_and(|it| it == "reject" || it == "stderr" || it == "transcript")
            || path.ends_with("tests.rs")
        {
            *outputs += &String::from_utf8_lossy(&std::fs::read(path).unwrap());
        }
    }
}

fn strings(mut tokens: &[Token]) -> Vec<&str> {
    let mut strings = Vec::new();
    while let Some((first, rest)) = tokens.split_first() {
        tokens = rest;
        match (first, rest.strip_prefix(&[Token::Mark('!')]).unwrap_or(rest)) {
            (Token::Text(text), _) => strings.push(text.as_str()),
            (Token::Word(name), arguments @ [Token::Mark('('), ..]) if INTERNAL_CALLS.contains(&name.as_str()) => {
                tokens = after_group(arguments);
            }
            _ => {}
        }
    }
    strings
}

/// The text of a string between its placeholders and line ends.
fn fixed_parts(written: &str) -> Vec<String> {
    let (mut parts, mut characters) = (vec![String::new()], written.chars().peekable());
    while let Some(character) = characters.next() {
        let meant = match character {
            '\\' => characters.next().filter(|&escaped| escaped != 'n' && escaped != '\n'),
            '{' | '}' if characters.next_if_eq(&character).is_some() => Some(character),
            '{' => characters.find(|&inner| inner == '}').and(None),
            _ => Some(character),
        };
        match meant {
            Some(character) => parts.last_mut().unwrap().push(character),
            None => parts.push(String::new()),
        }
    }
    parts
}

#[test]
fn every_message_has_a_test() {
    let (mut outputs, mut faults) = (String::new(), String::new());
    ["tests", "frontend"].iter().for_each(|folder| expected_outputs(&root().join(folder), &mut outputs));
    let mut lines_with: HashMap<&str, Vec<&str>> = HashMap::new();
    for line in BTreeSet::from_iter(outputs.lines()) {
        line.split(' ').for_each(|word| lines_with.entry(word).or_default().push(line));
    }
    // Only the words inside a part are sure to be whole.
    let is_shown = |part: &str| match part.split(' ').collect::<Vec<_>>()[..] {
        [_, word, _, ..] => lines_with.get(word).is_some_and(|lines| lines.iter().any(|line| line.contains(part))),
        _ => outputs.contains(part),
    };
    for folder in CRATES {
        let mut modules = Crate::read(&root().join(folder)).modules;
        modules.retain(|path, module| {
            let mut words = module.body.iter().filter_map(Token::word);
            !path.iter().any(|name| name == VERIFIER) && words.any(|word| REPORTING.contains(&word))
        });
        for (path, module) in &modules {
            for written in strings(&module.body) {
                let parts = fixed_parts(written);
                let is_c = written.ends_with("\\n") || written.ends_with(" *");
                let is_message = written.split_whitespace().count() >= 3 && !is_c;
                let is_tested = || parts.iter().all(|part| is_shown(part.trim_start()));
                if is_message && !UNREACHABLE.iter().any(|start| written.starts_with(start)) && !is_tested() {
                    faults += &format!("{folder}/{}: {written}\n", path.join("/"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "add a program that shows each of these to tests/messages:\n{faults}");
}
