//! The help says what is true.

use crate::{Scratch, shell};

/// The commands among the examples of a help text, without the remarks beside them.
fn examples(command: &str) -> Vec<String> {
    let help = shell(&format!("tertium help {command}")).stdout;
    let lines = help.lines().skip_while(|line| !line.starts_with("Example")).skip(1);
    let lines = lines.take_while(|line| !line.is_empty());
    lines.filter_map(|line| line.trim_start().split("  ").next()).map(String::from).collect()
}

#[test]
fn the_examples_run() {
    let scratch = Scratch::new();
    scratch.write("program.lam", "1 + 2");
    scratch.write("project.mlb", "$(SML_LIB)/basis/basis.mlb main.sml");
    for name in ["lib.sml", "main.sml", "queens.sml"] {
        scratch.write(name, "val n = 8");
    }
    // These need another machine's tools, or take long.
    let left_out = ["--target", "--enumerate", "--random"];
    for command in ["", "run", "build", "check", "dump", "repl", "trace", "adequacy"] {
        let examples = examples(command);
        assert!(!examples.is_empty(), "`{command}` has no example");
        for example in examples.iter().filter(|example| !left_out.iter().any(|flag| example.contains(flag))) {
            let ran = scratch.shell(example.split(" | dot").next().unwrap());
            assert_eq!(ran.status, Some(0), "{example}: {}", ran.stderr);
        }
    }
}

#[test]
fn the_example_of_assembly_shows_its_factorial() {
    let example = examples("dump").into_iter().find(|example| example.contains("asm")).unwrap();
    assert!(shell(&example).stdout.contains("mul"));
}

#[test]
fn commands_for_terms_do_not_offer_standard_ml() {
    for command in ["trace", "adequacy"] {
        let help = shell(&format!("tertium help {command}")).stdout;
        assert!(help.contains("FILE") && !help.contains("sml"), "{help}");
    }
}
