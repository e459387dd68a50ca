//! Completion in Standard ML.

use crate::editor::{Editor, NONE};

const BEFORE: &str =
    "structure S = struct type t = int val inner = 1 structure T = struct val deep = 2 end end\nval top = 0\n";

#[test]
fn it_offers_what_is_in_scope_there() {
    let mut editor = Editor::on("a.sml", "");
    for (text, offered, withheld) in [
        (
            "fun f argument = let val near = 1 in ‸ end\nval later = 1",
            "argument near f top S List map case",
            "later inner t int",
        ),
        ("fun f argument = let val near = 1 in ne‸", "argument near", "ne"),
        ("fun f (SOME x) = (case x of y => g (y, ‸\nval z = 1", "x y", "z"),
        ("fun f gone = 1\nval x = t‸op", "top f", "gone x"),
        ("structure U = struct\n  val a = 1\n  val b = a‸", "a top", "b U"),
        ("functor F (X : sig val v : int end) = struct val w = ‸ end", "X top", "v"),
        ("val x : ‸", "int list S", "top"),
        ("structure V : ‸", "LIST", "top S"),
        ("open S val x = in‸", "inner T", "deep"),
        ("val x = List.‸", "map foldl", "top case"),
        ("val x = 1 ‸ + (", "top", "x"),
    ] {
        editor.replace("a.sml", &format!("{BEFORE}{}", text.replace('‸', "")));
        let names = editor.completions("a.sml", text);
        let has = |name: &&str| names.iter().any(|it| it == name);
        assert_eq!(Vec::from_iter(offered.split(' ').filter(|name| !has(name))), NONE, "{text}");
        assert_eq!(Vec::from_iter(withheld.split(' ').filter(has)), NONE, "{text}");
    }
}

#[test]
fn after_a_dot_come_the_members_with_their_types() {
    let mut editor = Editor::on("a.sml", &format!("{BEFORE}val a = S.\nval b : S.t = S.T.de\nval c = Nowhere.x"));
    assert_eq!(editor.completions("a.sml", "a = S.‸"), ["T", "inner"]);
    assert_eq!(editor.completions("a.sml", ": S.‸t"), ["T", "t"]);
    assert_eq!(
        editor.at("completion", "a.sml", "T.de‸"),
        serde_json::json!([{ "label": "deep", "kind": 6, "detail": "int" }])
    );
    assert_eq!(editor.completions("a.sml", "Nowhere.‸"), NONE);
}

#[test]
fn comments_strings_and_numbers_have_none() {
    let mut editor = Editor::on("a.sml", "(* to *) val a = \"to\" val b = 12");
    for place in ["to‸ *", "to‸\"", "12‸"] {
        assert_eq!(editor.completions("a.sml", place), NONE, "{place}");
    }
}
