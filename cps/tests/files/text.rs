//! The parser and the printer.

use crate::case::cases_in;
use tertium_cps::{parse, verify};

#[test]
fn what_is_printed_is_read_back() {
    for case in cases_in("passes").iter().flat_map(|file| &file.cases) {
        let printed = case.program().to_string();
        let again = parse(&printed).unwrap_or_else(|error| panic!("{}: {error}, in\n{printed}", case.name));
        assert_eq!(verify(&again), Ok(()), "{}", case.name);
        assert_eq!(again.to_string(), printed, "{}", case.name);
    }
}

#[test]
fn odd_names_and_constants_survive() {
    let text = r#"layout "::" = record(real, real32, real, real32, bytes)
static $1 = alloc "::"(-0.0, 1.5f, 0x7ff8000000000001, 0xff800000, $2)
static $2 = "a \"b\"; \\\n\x00\xff"

function "\xce\xbb; (x)" export -> ("::")
  k0():
    return($1)
"#;
    assert_eq!(parse(text).unwrap().to_string(), text);
}

#[test]
fn an_error_names_its_line() {
    for (text, error) in [
        ("lazy a(int)\nlazy a(int)", "line 2: `a` is declared twice"),
        ("lazy a(b)", "line 1: no type is called `b`"),
        ("banana", "line 1: `banana` declares nothing"),
        ("static $1 = \"open", "line 1: a string is not closed"),
        ("function f -> ()", "line 1: a function needs a block"),
        ("function f -> ()\n  k0():", "line 2: a block needs an exit"),
        ("function f -> ()\n  k0():\n    return(x)", "line 3: expected a value, found `x`"),
        ("function f -> ()\n  k0():\n    k1()", "line 3: `k1` cannot end a block"),
        ("function f -> ()\n  k0():\n    x: int = int.add(1)\n    return()", "line 3: expected 2 operands"),
        ("function f -> ()\n  k0():\n    return() now", "line 3: unexpected `now`"),
        ("function f -> ()\n  k0():\n    call g() to return or raise", "line 3: no function is called `g`"),
    ] {
        assert_eq!(parse(text).err().as_deref(), Some(error));
    }
}
