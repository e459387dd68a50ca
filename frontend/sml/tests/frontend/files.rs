//! Files as people save them, and files that name each other.

use crate::check;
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
fn importing_the_library_hides_earlier_names() {
    let files = [
        ("a.mlb", &b"x.sml $(SML_LIB)/basis/basis.mlb y.sml"[..]),
        ("x.sml", b"val size = 1 val own = 2"),
        ("y.sml", b"val y = (size, own)"),
    ];
    assert_eq!(bindings(&files).unwrap().last().unwrap(), "val y : (string -> int) * int");
}
