//! Term files.

use crate::editor::{Editor, NONE};

const LISTS: &str = "\
data List a = Nil | Cons a (List a);
let id = λx. x in
let rec sum xs = case xs of Nil => 0 | Cons x rest => x + sum rest end in
⟨y. id (sum (Cons 1 Nil)) | x. (x)⟩";

#[test]
fn names_have_types_and_definitions() {
    let mut editor = Editor::on("a.lam", LISTS);
    assert_eq!(editor.diagnostics("a.lam"), NONE);
    for (place, hover, definition) in [
        ("y. ‸id", "id : a -> a\nhere: int -> int", "a.lam:1:4"),
        ("sum ‸rest", "rest : List int", "a.lam:2:46"),
        ("(‸Cons 1", "Cons : a -> List a -> List a", "a.lam:0:20"),
        ("(‸x)", "x : int", "a.lam:3:28"),
        ("(‸List", "data List a", "a.lam:0:5"),
    ] {
        assert_eq!([editor.hover("a.lam", place), editor.locations("definition", "a.lam", place)], [hover, definition]);
    }
    assert_eq!(editor.locations("references", "a.lam", "‸Nil"), "a.lam:0:14 a.lam:2:28 a.lam:3:20");
    assert_eq!(editor.symbol_names("a.lam"), "List Nil Cons id sum");
}

#[test]
fn a_term_that_does_not_parse_is_still_known() {
    let text = "let one = 1 in\nlet f n = (n + one + in\nlet g = one ) # in\nlet b = one + true in\nf b";
    let mut editor = Editor::on("a.lam", text);
    let lines: Vec<_> = editor.diagnostics("a.lam").iter().map(|it| it[..1].to_owned()).collect();
    assert_eq!(lines, ["1", "2", "3"]);
    assert_eq!(editor.hover("a.lam", "\n‸f b"), "f : int -> int");
    assert_eq!(editor.locations("references", "a.lam", "‸one"), "a.lam:0:4 a.lam:1:15 a.lam:2:8 a.lam:3:8");
}

#[test]
fn completion_knows_the_scope_and_the_calculus() {
    let mut editor = Editor::on("a.lam", "");
    for (text, offered, withheld) in [
        ("data T = A; let f gone = 1 in let rec g x = (‸ and h y = 1 in 2", "A f g h x fst raise", "gone y ret"),
        ("calculus monadic\ndo cell ← new 1; v ← get ce‸", "cell ret", "v raise"),
        ("calculus pure\nlet two = λf x. f (f x) in λn.t‸", "two n let", "f fst if"),
        ("data T = A; λx : ‸", "T int", "x"),
    ] {
        editor.replace("a.lam", &text.replace('‸', ""));
        let names = editor.completions("a.lam", text);
        let has = |name: &&str| names.iter().any(|it| it == name);
        assert_eq!(Vec::from_iter(offered.split(' ').filter(|name| !has(name))), NONE, "{text}");
        assert_eq!(Vec::from_iter(withheld.split(' ').filter(has)), NONE, "{text}");
    }
}
