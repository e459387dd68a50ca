//! The SML/NJ Library and ML-Yacc's, by the programs in `tests/libraries`. They are too large to run in three ways.

use crate::shell;

fn check(name: &str, options: &str) {
    let stem = format!("{}/tests/libraries/{name}", env!("CARGO_MANIFEST_DIR"));
    let expected = std::fs::read_to_string(format!("{stem}.out")).unwrap();
    shell(&format!("tertium run -O0 {options} '{stem}.mlb'")).prints(&expected);
}

fn check_at_both_sizes(name: &str) {
    check(name, "");
    check(name, "--default-type int32 --default-type word32");
}

#[test]
fn maps_sets_and_priority_queues() {
    check("ordered", "");
}

#[test]
fn tables_arrays_and_sorting() {
    check_at_both_sizes("containers");
}

#[test]
fn formats_encodings_and_random_numbers() {
    check_at_both_sizes("text");
}

#[test]
fn a_parser_repairs_syntax_errors() {
    check("parser", "");
}

#[test]
fn a_time_limit_stops_a_loop() {
    check("time-limit", "");
}
