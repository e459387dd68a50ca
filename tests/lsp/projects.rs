//! Sources that belong to `.mlb` and `.cm` files.

use crate::editor::{Editor, NONE};

const LIB: (&str, &str) = ("src/lib.sml", "structure Lib = struct fun twice n = 2 * n end");
const MAIN: (&str, &str) = ("src/main.sml", "structure Main = struct val four = Lib.twice 2 end");
const BASIS: &str = "$(SML_LIB)/basis/basis.mlb";

#[test]
fn a_source_finds_its_project_and_sees_unsaved_text() {
    let (above, beside) =
        (format!("{BASIS} src/lib.sml src/main.sml"), format!("{BASIS} ../src/lib.sml ../src/main.sml"));
    for project in
        [("p.mlb", &*above), ("build/p.mlb", &beside), ("src/sources.cm", "Group is $/basis.cm main.sml lib.sml")]
    {
        let mut editor = Editor::new(&[LIB, MAIN, project, ("src/other.mlb", "other.sml")]);
        editor.open_saved(MAIN.0);
        assert_eq!(editor.diagnostics(MAIN.0), NONE);
        assert_eq!(editor.locations("definition", MAIN.0, "‸twice"), "src/lib.sml:0:27");
        assert_eq!(editor.completions(MAIN.0, "Lib.‸"), ["twice"]);
        assert!(editor.completions(MAIN.0, "= ‸Lib").contains(&"Lib".into()));

        editor.open(LIB.0, "structure Lib = struct\nfun twice s = s ^ s end");
        assert_eq!(editor.diagnostics(MAIN.0), ["0:45 the argument of `Lib.twice` has the wrong type"]);
        assert_eq!(editor.locations("references", LIB.0, "‸twice"), "src/lib.sml:1:4 src/main.sml:0:39");
        editor.tell("didClose", LIB.0);
        assert_eq!(editor.diagnostics(MAIN.0), NONE);
    }
}

#[test]
fn files_that_are_not_open_get_their_errors_and_lose_them() {
    let mut editor =
        Editor::new(&[LIB, MAIN, ("lib.mlb", &format!("{BASIS} src/lib.sml")), ("main.mlb", "lib.mlb src/main.sml")]);
    editor.open(LIB.0, "structure Lib = struct end");
    assert_eq!(editor.diagnostics(MAIN.0).len(), 1);
    editor.replace(LIB.0, LIB.1);
    assert_eq!(editor.diagnostics(MAIN.0), NONE);
}

#[test]
fn changes_to_the_project_are_seen() {
    let mut editor = Editor::new(&[LIB, MAIN]);
    editor.open_saved(MAIN.0);
    assert_eq!(editor.diagnostics(MAIN.0), ["0:35 unbound structure `Lib`"]);
    editor.open("p.mlb", &format!("{BASIS} src/lib.sml src/main.sml"));
    assert_eq!(editor.diagnostics(MAIN.0), NONE);
    assert_eq!(editor.hover(MAIN.0, "‸four"), "val four : int");
    editor.scratch.write(LIB.0, "structure Lib = struct fun twice n = [n, n] end");
    assert_eq!(editor.hover(MAIN.0, "‸four"), "val four : int list");
    editor.replace("p.mlb", "src/main.sml");
    assert_eq!(editor.diagnostics(MAIN.0), ["0:35 unbound structure `Lib`"]);
}

#[test]
fn a_file_that_a_fault_elsewhere_keeps_unchecked_says_so_and_still_answers() {
    let mut editor = Editor::new(&[LIB, MAIN, ("p.mlb", &format!("{BASIS}\ngone.sml src/lib.sml src/main.sml"))]);
    editor.open_saved(MAIN.0);
    assert!(editor.diagnostics("p.mlb")[0].starts_with("1:0 cannot read"));
    assert!(editor.diagnostics(MAIN.0)[0].starts_with("0:0 this file is not checked, because of an error at p.mlb:2"));
    assert_eq!(editor.hover(MAIN.0, "‸four"), "val four : int");
    editor.scratch.write("gone.sml", "");
    editor.tell("didSave", MAIN.0);
    assert_eq!([editor.diagnostics("p.mlb"), editor.diagnostics(MAIN.0)].concat(), NONE);
}

#[test]
fn a_member_of_a_group_is_known_while_it_does_not_parse_or_is_not_needed() {
    let mut editor =
        Editor::new(&[LIB, MAIN, ("src/sources.cm", "Library structure Lib is $/basis.cm main.sml lib.sml")]);
    editor.open(MAIN.0, "structure Main = struct val a = Lib.twice 1 val b = (Li");
    assert_eq!(editor.diagnostics(MAIN.0).len(), 1);
    assert_eq!(editor.hover(MAIN.0, "‸a ="), "val a : int");
    editor.replace(MAIN.0, "structure Main = struct val b = Li");
    assert!(editor.completions(MAIN.0, "Li‸").contains(&"Lib".into()));
}

#[test]
fn no_generator_is_run() {
    let mut editor = Editor::new(&[LIB, ("src/sources.cm", "Group is lib.sml\nwords.lex"), ("src/words.lex", "")]);
    editor.open_saved(LIB.0);
    assert_eq!(editor.diagnostics("src/sources.cm"), ["1:0 ml-lex has not been run on this file yet"]);
    assert!(!editor.scratch.path().join("src/words.lex.sml").exists());
}

#[test]
fn use_is_followed() {
    let mut editor = Editor::new(&[LIB]);
    editor.open("src/test.sml", "use \"lib.sml\";\nval ok = Lib.twice 2 = 4;");
    assert_eq!(editor.diagnostics("src/test.sml"), NONE);
    assert_eq!(editor.locations("definition", "src/test.sml", "‸twice"), "src/lib.sml:0:27");
}
