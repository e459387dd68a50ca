//! The life of a server, columns, and messages that are wrong.

use crate::editor::{Editor, NONE, start};
use serde_json::{Value, json};

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut editor = Editor::unstarted(&["--stdio"]);
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(-32002));
    let capabilities = editor.ask("initialize", json!({ "capabilities": {} }))["capabilities"].take();
    for feature in ["hover", "definition", "declaration", "references", "documentSymbol"] {
        assert_eq!(capabilities[format!("{feature}Provider")], true);
    }
    assert_eq!(capabilities["completionProvider"]["triggerCharacters"], json!(["."]));
    assert_eq!(editor.request("initialize", json!({})), Err(-32600));
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(-32600));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.finish(), (Some(0), String::new()));
}

#[test]
fn an_end_without_shutdown_has_status_1() {
    let mut editor = Editor::new(&[]);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.finish().0, Some(1));
    assert_eq!(Editor::new(&[]).finish().0, Some(1));
}

#[test]
fn wrong_messages_do_not_end_it() {
    let mut editor = Editor::on("a.sml", "val x = 1");
    editor.write(b"Content-Length: 5\r\n\r\n{oops");
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.notify("$/cancelRequest", json!({ "id": 7 }));
    editor.change("unopened.sml", json!([{ "text": "" }]));
    assert_eq!(editor.request("textDocument/hover", json!({ "position": "here" })), Err(-32602));
    for (name, line) in [("a.sml", u32::MAX), ("missing.sml", 0), ("missing.lam", 3)] {
        let place =
            json!({ "textDocument": { "uri": editor.uri(name) }, "position": { "line": line, "character": 99 } });
        assert_eq!(editor.ask("textDocument/hover", place), Value::Null);
    }
    assert_eq!(editor.hover("a.sml", "‸x"), "val x : int");
    let said = editor.finish().1;
    assert!(
        said.contains("a message was passed over") && said.contains("`textDocument/didChange` was passed over"),
        "{said}"
    );
}

#[test]
fn columns_count_what_was_agreed() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 14),
        (json!(["ebcdic", "utf-8"]), "utf-8", 17),
        (json!(["utf-32", "utf-16"]), "utf-32", 13),
    ] {
        let mut editor = Editor::with(&[], json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.open("a.sml", "(* é😀 *) val x = y");
        assert_eq!(editor.diagnostics("a.sml"), [format!("0:{} unbound value `y`", column + 4)]);
        let at = |column| json!({ "line": 0, "character": column });
        editor.change("a.sml", json!([{ "range": { "start": at(column + 4), "end": at(column + 5) }, "text": "()" }]));
        let hover = editor.ask(
            "textDocument/hover",
            json!({ "textDocument": { "uri": editor.uri("a.sml") }, "position": at(column) }),
        );
        assert_eq!(hover["contents"]["value"], "val x : unit");
        assert_eq!(hover["range"], json!({ "start": at(column), "end": at(column + 1) }));
    }
}

#[test]
fn every_kind_of_line_keeps_its_place() {
    let mut editor = Editor::on("a.sml", "#!/usr/bin/env tertium\r\nval a = 1\rval b = 2\n\tval c = d\r\n");
    assert_eq!(editor.diagnostics("a.sml"), ["3:9 unbound value `d`"]);
    let edit = |from: [u32; 2], to: [u32; 2], text: &str| {
        let [start, end] = [from, to].map(|[line, character]| json!({ "line": line, "character": character }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    editor.change("a.sml", json!([edit([1, 99], [2, 9], " val d = 1"), edit([9, 0], [9, 0], "val e = b")]));
    assert_eq!(editor.diagnostics("a.sml"), ["3:8 unbound value `b`"]);
    editor.replace("a.sml", "\u{feff}val x = y");
    assert_eq!(editor.diagnostics("a.sml"), ["0:9 unbound value `y`"]);
}

#[test]
fn files_keep_the_names_that_the_editor_gives_them() {
    let mut editor =
        Editor::new(&[("é b/p.mlb", "a.sml b.sml"), ("é b/a.sml", "val a = 1"), ("é b/b.sml", "val b = a")]);
    std::os::unix::fs::symlink("é b", editor.scratch.path().join("link")).unwrap();
    editor.open("link/b.sml", "val b = a");
    assert_eq!(editor.locations("definition", "link/b.sml", "= ‸a"), "%C3%A9%20b/a.sml:0:4");
    editor.open("%c3%a9%20b/a.sml", "val other = 1");
    assert_eq!(editor.diagnostics("link/b.sml"), ["0:8 unbound value `a`"]);
}

#[test]
fn a_text_needs_no_file_and_no_extension() {
    let mut editor = Editor::on("untitled:One", "val x : int = \"\"");
    assert_eq!(start(&editor.published("untitled:One")["diagnostics"][0]["range"]), "0:14");
    editor.open("script", "#!/usr/bin/env tertium\nlet x = 1 in x");
    assert_eq!(editor.diagnostics("script"), NONE);
    assert_eq!(editor.hover("script", "in ‸x"), "x : int");
}

#[test]
fn hover_is_markdown_if_that_can_be_shown() {
    let mut editor = Editor::with(&[], json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    editor.open("a.sml", "val n = length [1]");
    assert_eq!(editor.hover("a.sml", "‸length"), "```sml\nval length : 'a list -> int\n```\nhere: `int list -> int`");
}
