//! Hover, definitions, references and symbols in one file of Standard ML.

use crate::editor::{Editor, start};
use serde_json::json;

const STACK: &str = "\
signature STACK = sig
  type 'a stack
  val push : 'a * 'a stack -> 'a stack
  val empty : 'a stack
end
structure Stack :> STACK = struct
  datatype 'a stack = Empty | On of 'a * 'a stack
  exception Full of int
  val empty = Empty
  fun push (item, Empty) = On (item, Empty)
    | push (item, rest) = On (item, rest)
end
functor Twice (S : STACK) = struct fun twice x = S.push (x, S.push (x, S.empty)) end
val one = Stack.push (1, Stack.empty)
val sum = let val one = 1.0 in (one) + one end
open Stack
val two = push (\"two\", empty)
";

#[test]
fn hover_gives_types() {
    let mut editor = Editor::on("a.sml", STACK);
    for (place, expected) in [
        ("val ‸one", "val one : int stack"),
        ("(‸one)", "val one : real"),
        (") ‸+", "val + : real * real -> real"),
        ("fun push (it‸em", "val item : 'a"),
        ("| ‸push", "val push : 'a * 'a stack -> 'a stack"),
        ("= On‸ (item", "constructor On : 'a * 'a stack -> 'a stack"),
        ("exception ‸Full", "exception Full of int"),
        ("datatype 'a ‸stack", "datatype 'a stack = Empty | On of 'a * 'a stack"),
        ("Stack.‸empty", "val empty : 'a stack\nhere: int stack"),
        ("‸let", ""),
    ] {
        assert_eq!(editor.hover("a.sml", place), expected, "{place}");
    }
    assert!(editor.hover("a.sml", "= ‸Stack.push").contains("val push : 'a * 'a stack -> 'a stack"));
    assert!(editor.hover("a.sml", "‸Twice").starts_with("functor Twice (S : sig"));
}

#[test]
fn definitions_are_found_through_scopes_and_signatures() {
    let mut editor = Editor::on("a.sml", STACK);
    for (place, expected) in [
        ("+ ‸one", "a.sml:14:18"),
        ("item, ‸Empty", "a.sml:6:22"),
        ("Stack.‸push", "a.sml:9:6"),
        ("‸Stack.push", "a.sml:5:10"),
        ("two = ‸push", "a.sml:9:6"),
        ("S.‸push", "a.sml:2:6"),
        ("‸S.push", "a.sml:12:15"),
        (":> ‸STACK", "a.sml:0:10"),
        ("* 'a ‸stack ->", "a.sml:1:10"),
        ("of ‸int", ""),
    ] {
        assert_eq!(editor.locations("definition", "a.sml", place), expected, "{place}");
    }
    assert_eq!(editor.locations("declaration", "a.sml", "Stack.‸push"), "a.sml:2:6");
}

#[test]
fn references_are_those_of_one_binding() {
    let mut editor = Editor::on("a.sml", STACK);
    assert_eq!(editor.locations("references", "a.sml", "+ ‸one"), "a.sml:14:18 a.sml:14:32 a.sml:14:39");
    assert_eq!(editor.locations("references", "a.sml", "val ‸empty ="), "a.sml:3:6 a.sml:8:6 a.sml:13:31 a.sml:16:23");
    let mut uses = editor.place("a.sml", "| push (‸item");
    uses["context"] = json!({ "includeDeclaration": false });
    let found = editor.ask("textDocument/references", uses);
    assert_eq!(editor.shown(&found), "a.sml:10:30");
}

#[test]
fn symbols_are_nested_if_the_editor_can_show_that() {
    let flat = "STACK stack push empty Stack stack Empty On Full empty push Twice twice one sum two";
    assert_eq!(Editor::on("a.sml", STACK).symbol_names("a.sml"), flat);
    let nests = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut editor = Editor::with(&[], nests);
    editor.open("a.sml", STACK);
    assert_eq!(editor.symbol_names("a.sml"), "STACK Stack Twice one sum two");
    let push = editor.symbols("a.sml")[1]["children"][3].take();
    assert_eq!((&push["name"], &push["kind"], &push["range"]["end"]["line"]), (&"push".into(), &12.into(), &10.into()));
    assert_eq!([start(&push["range"]), start(&push["selectionRange"])], ["9:2", "9:6"]);
}

#[test]
fn a_file_that_does_not_parse_is_still_known() {
    let text = "\
fun double n = 2 * n
datatype t = A of
structure S = struct
  fun broken (count, label) = if count > double 1 then size label +
  val fine = double 2
end
val s = \"open
val last = S.fine + wrong 1";
    let mut editor = Editor::on("a.sml", text);
    assert_eq!(editor.hover("a.sml", "size ‸label"), "val label : string");
    assert_eq!(editor.hover("a.sml", "S.‸fine"), "val fine : int");
    assert_eq!(editor.locations("references", "a.sml", "‸double"), "a.sml:0:4 a.sml:3:41 a.sml:4:13");
    assert_eq!(editor.symbol_names("a.sml"), "double t A S broken fine s last");
}
