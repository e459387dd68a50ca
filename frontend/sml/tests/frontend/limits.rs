//! Below its limits the front end takes large programs, and past them it refuses by name.

use crate::{assert_refused, check, text};

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[track_caller]
fn assert_accepted(program: &str) {
    assert_eq!(check(text(program)).err().map(|errors| format!("{errors:.2000}")), None);
}

#[test]
fn large_programs_are_accepted() {
    assert_accepted(&format!("val l = [{}0]", repeated(100_000, |n| format!("{n}, "))));
    assert_accepted(&format!("val x = {}x{}", "let val x = 1 in ".repeat(20_000), " end".repeat(20_000)));
    assert_accepted(&format!("val x = {}1{}", "(".repeat(40_000), ")".repeat(40_000)));
    let (constructors, rules) =
        (repeated(2_000, |n| format!("| C{n} of int ")), repeated(2_000, |n| format!("| C{n} n => n ")));
    assert_accepted(&format!("datatype t = A {constructors} val f = fn A => 0 {rules}"));
}

#[test]
fn nesting_is_limited() {
    for (start, step) in [
        ("val x = ", "("),
        ("val x = ", "["),
        ("val x = ", "{a = "),
        ("val x = ", "1 + "),
        ("val x = ", "f "),
        ("val x = ", "true andalso "),
        ("val x = ", "fn x => "),
        ("val x = 1 ", ": int "),
        ("val ", "("),
        ("val ", "x :: "),
        ("fun f ", "x "),
        ("type t = ", "("),
        ("type t = ", "int -> "),
        ("type t = int ", "list "),
        ("", "local "),
        ("", "structure S = struct "),
        ("structure S = ", "F ("),
        ("signature S = ", "sig structure S : "),
    ] {
        assert_refused(
            text(&format!("{start}{}", step.repeat(60_000))),
            "the limit on nesting, 50000 levels, is exceeded",
        );
    }
}

#[test]
fn a_type_with_shared_parts_costs_only_its_distinct_ones() {
    let pairs = |name: &str| repeated(60, |n| format!("val {name}{} = ({name}{n}, {name}{n}) ", n + 1));
    assert_accepted(&format!("val a0 = 1 val b0 = 2 {} {} val same = a60 = b60", pairs("a"), pairs("b")));
}

#[test]
fn functors_share_the_types_of_a_signature() {
    // Copied for each use, these types would have many times the parts that the limit allows.
    let ty = repeated(200, |_| "t list * ".into());
    let specs = repeated(50, |n| format!("val f{n} : 'a * {ty} int -> 'a "));
    let values = repeated(50, |n| format!("fun f{n} _ = raise Div "));
    let passes = repeated(300, |n| format!("functor F{n} (X : S) :> S = struct open X end structure A = F{n} (A) "));
    assert_accepted(&format!(
        "signature S = sig type t {specs} end structure A = struct type t = int {values} end {passes}"
    ));
}

#[test]
fn a_structure_with_shared_parts_costs_only_its_distinct_ones() {
    let signatures = "signature S = sig structure A : S and B : S end ".repeat(60);
    let structures = "structure X = struct structure A = X and B = X end ".repeat(60);
    let uses = "functor F (type t structure Y : S and Z : S sharing Y = Z) :> S = Y
        structure W = F (type t = int structure Y = X and Z = X)";
    assert_accepted(&format!(
        "signature S = sig val x : int end {signatures} structure X = struct val x = 1 end {structures} {uses}"
    ));
}
