//! No text on the way to a program makes the server fail.

use crate::editor::Editor;
use serde_json::json;
use std::path::{Path, PathBuf};

fn sources(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|it| it == "sml" || it == "lam") && path.metadata().unwrap().len() < 4000
        {
            found.push(path);
        }
    }
}

/// `EDITS` and `SEED` make a longer run.
#[test]
fn every_question_is_answered_in_damaged_programs() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (mut paths, mut random) = (Vec::new(), fastrand::Rng::with_seed(setting("SEED", 0)));
    for folder in ["examples", "tests/sml", "tests/terms"] {
        sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut paths);
    }
    paths.sort();
    let mut editor = Editor::new(&[]);
    for _ in 0..setting("EDITS", 40) {
        let path = random.choice(&paths).unwrap();
        let mut text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        let cut = text.floor_char_boundary(random.usize(..=text.len()));
        let length = *random.choice(&[1, 3, 10, 40, text.len()]).unwrap();
        let typed = random.choice(["", "", ".", "(", " end ", "\"", " in ", " let ", "λ", " | ", ";"]).unwrap();
        text.replace_range(cut..text.floor_char_boundary(cut + length), typed);
        let name = format!("a.{}", path.extension().unwrap().display());
        editor.open(&name, &text);
        let place = editor.place(&name, &format!("{}‸", &text[..cut]));
        for question in ["hover", "definition", "references", "completion", "documentSymbol"] {
            assert!(
                editor.request(&format!("textDocument/{question}"), place.clone()).is_ok(),
                "{question} at {cut}:\n{text}"
            );
        }
        editor.tell("didClose", &name);
    }
    editor.ask("shutdown", json!(null));
    assert_eq!(editor.finish(), (Some(0), String::new()));
}
