//! Files as people save them, and files that name each other.

use crate::{assert_refused, check};
use tempfile::TempDir;
use tertium_sml::Input;

/// Writes files into a new folder. The first is the input.
fn project(files: &[(&str, &[u8])]) -> (TempDir, Input) {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    let input = Input::File(folder.path().join(files[0].0));
    (folder, input)
}

fn bindings(files: &[(&str, &[u8])]) -> Result<Vec<String>, String> {
    let (_folder, input) = project(files);
    check(input)
}

#[track_caller]
fn refused(files: &[(&str, &[u8])], words: &str) {
    let (_folder, input) = project(files);
    assert_refused(input, words);
}

#[test]
fn every_way_of_saving_a_file_means_the_same() {
    let clean = "(* café *)\nfun f (x : int * int) =\n  case x of (a, b) => a * b - 1\nval s = \"é\\\n  \\\"\n";
    let expected = bindings(&[("a.sml", clean.as_bytes())]);
    assert_eq!(expected, Ok(vec!["val f : int * int -> int".into(), "val s : string".into()]));
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect();
    for variant in [
        format!("\u{feff}{clean}").into_bytes(),
        format!("#!/usr/bin/env tertium\n{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace("  ", "\t").into_bytes(),
        clean.trim_end().into(),
        clean.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean
            .replace(" = ", "\u{a0}=\u{a0}")
            .replace(" * ", " ∗ ")
            .replace(" - ", " − ")
            .replace("=>", "⇒")
            .into_bytes(),
    ] {
        assert_eq!(bindings(&[("dé jà/a b.sml", &variant)]), expected, "{}", variant.escape_ascii());
    }
    assert_eq!(bindings(&[("empty.sml", b"")]), Ok(Vec::new()));
}

#[test]
fn a_typeset_character_that_would_be_a_guess_is_named() {
    refused(&[("a.sml", "val s = “a”".as_bytes())], "typeset quotation mark");
    refused(&[("a.sml", "val f = 𝜆x. x".as_bytes())], "fn x =>");
    refused(&[("a.sml", "val n = −1".as_bytes())], "negation is written `~`");
    refused(&[("a.sml", "val p = 〈1, 2〉".as_bytes())], "angle bracket");
    refused(&[("a.sml", "val s = \"日本\" val t = \u{1b}".as_bytes())], "a.sml:1:22");
}

#[test]
fn a_file_that_cannot_be_read_is_reported_where_it_is_named() {
    refused(&[("a.sml", b"use \"b.sml\";")], "a.sml:1:5");
    refused(&[("a.mlb", b"\nlib.sml"), ("lib.sml/x", b"")], "is a folder");
    refused(&[("a.mlb", b"$(NO_SUCH_VARIABLE)/b.sml")], "`NO_SUCH_VARIABLE` has no value");
    refused(&[("a.mlb", b"$(SML_LIB)/ckit-lib/ckit-lib.mlb")], "is not built in");
    refused(&[("a.mlb", b"local b.sml end"), ("b.sml", b"")], "expected `in`");
}

#[test]
fn cycles_are_refused() {
    refused(&[("a.mlb", b"lib/b.mlb"), ("lib/b.mlb", b"../a.mlb")], "includes itself");
    refused(&[("a.sml", b"use \"b.sml\";"), ("b.sml", b"use \"a.sml\";")], "includes itself");
}

#[test]
fn an_ml_basis_file_sees_only_what_it_lists() {
    refused(&[("a.mlb", b"b.sml"), ("b.sml", b"val () = print \"\"")], "list `$(SML_LIB)/basis/basis.mlb`");
    refused(
        &[("a.mlb", b"x.sml b.mlb"), ("b.mlb", b"y.sml"), ("x.sml", b"val x = 1"), ("y.sml", b"val y = x")],
        "unbound value `x`",
    );
    refused(
        &[("a.mlb", b"local x.sml in end y.sml"), ("x.sml", b"val x = 1"), ("y.sml", b"val y = x")],
        "unbound value `x`",
    );
    refused(&[("a.mlb", b"structure A = B")], "unbound structure `B`");
    refused(&[("a.mlb", b"open B")], "unbound basis `B`");
}

#[test]
fn importing_the_library_hides_earlier_names() {
    let files = [
        ("a.mlb", &b"x.sml $(SML_LIB)/basis/basis.mlb y.sml"[..]),
        ("x.sml", b"val size = 1 val own = 2"),
        ("y.sml", b"val y = (size, own)"),
    ];
    assert_eq!(bindings(&files).unwrap().last().unwrap(), "val y : (string -> int) * int");
}
