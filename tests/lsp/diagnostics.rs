//! Errors and warnings in one file.

use crate::editor::{Editor, NONE, start};

#[test]
fn they_follow_the_text() {
    let mut editor = Editor::on("a.sml", "fun f x = x + 1\nval y = f \"one\"");
    let published = editor.published("a.sml");
    let error = &published["diagnostics"][0];
    assert_eq!(error["message"], "the argument of `f` has the wrong type\nexpected `int`, found `string`");
    assert_eq!((start(&error["range"]), &error["severity"]), ("1:10".into(), &1.into()));
    assert_eq!(error["relatedInformation"][0]["message"], "has type `int -> int`");

    editor.replace("a.sml", "val y = ");
    editor.replace("a.sml", "fun f 0 = 1");
    let published = editor.published("a.sml");
    assert_eq!((&published["version"], &published["diagnostics"][0]["severity"]), (&2.into(), &2.into()));

    editor.tell("didClose", "a.sml");
    assert_eq!(editor.diagnostics("a.sml"), NONE);
}

#[test]
fn a_syntax_error_hides_no_other() {
    let mut editor = Editor::on("a.sml", "val a = (1 +\nval b = \"open\nval c = if a then 1\nval d = nothing");
    let lines: Vec<_> = editor.diagnostics("a.sml").iter().map(|it| it[..1].to_owned()).collect();
    assert_eq!(lines, ["1", "1", "3", "3"]);
    let message = editor.published("a.sml")["diagnostics"][2]["message"].to_string();
    assert!(message.contains("hint: every `if` has an `else`"), "{message}");
}

#[test]
fn nothing_is_run() {
    let mut editor =
        Editor::on("a.sml", "val () = TextIO.closeOut (TextIO.openOut \"ran\")\nfun f () = f ()\nval () = f ()");
    assert_eq!(editor.diagnostics("a.sml"), NONE);
    assert_eq!(editor.hover("a.sml", "= ‸f"), "val f : unit -> 'a");
    assert!(!editor.scratch.path().join("ran").exists());
}

#[test]
fn the_options_of_the_command_hold() {
    let arguments = ["--calculus", "need", "--default-ann", "allowDoDecls true", "--mlb-path-var", "HERE ."];
    let mut editor = Editor::with(&arguments, serde_json::json!({}));
    editor.scratch.write("p.mlb", "$(HERE)/a.sml b.sml");
    editor.scratch.write("a.sml", "val a = ()");
    editor.open("b.sml", "do a");
    editor.open("c.lam", "let rec x = x + 1 in x");
    assert_eq!([editor.diagnostics("b.sml"), editor.diagnostics("c.lam")].concat(), NONE);
}

#[test]
fn a_text_past_the_limits_is_refused_and_the_server_lives() {
    let mut editor = Editor::on("a.sml", &format!("val x = 1\nval y = {}", "(".repeat(60_000)));
    assert!(editor.diagnostics("a.sml")[0].contains("the limit on nesting"));
    assert_eq!(editor.hover("a.sml", "‸x"), "val x : int");
}
