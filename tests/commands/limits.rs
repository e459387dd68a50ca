//! Programs at and beyond the limits. The sizes below them are a tenth of what the docs promise, to suit a debug build.

use crate::{Ran, Scratch, shell};

fn run(name: &str, text: String) -> Ran {
    let scratch = Scratch::new();
    scratch.write(name, text);
    scratch.shell(&format!("tertium run {name}"))
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[test]
fn long_programs_run() {
    let lets = repeated(2000, |n| format!("let x{n} = x{} + 1 in\n", n - 1));
    run("a.lam", format!("let x0 = 0 in {lets} x2000")).prints("2000\n");
    let items = repeated(10_000, |n| format!(", {n}"));
    run("a.sml", format!("val () = print (Int.toString (foldl op+ 0 [0{items}]))")).prints("50005000");
}

#[test]
fn a_huge_function_keeps_its_meaning_when_it_is_cut_up() {
    let steps = repeated(1500, |n| format!("val x = if x mod 2 = 0 then x div 2 + {n} else x * k + 1\n"));
    let guarded = format!("(let {steps} in x + k end handle Overflow => k) + 1");
    let program = format!("fun f (x, k) = {guarded} val () = app (print o Int.toString o f) [(7, 1), (7, 4000000001)]");
    let expected = (1..=1500).fold(7, |x, n| if x % 2 == 0 { x / 2 + n } else { x + 1 }) + 2;
    let scratch = Scratch::new();
    scratch.write("a.sml", program);
    for mode in ["", "-O0"] {
        scratch.shell(&format!("tertium run --verify {mode} a.sml")).prints(&format!("{expected}4000000002"));
    }
}

#[test]
fn a_datatype_of_many_constructors_is_matched_and_compared() {
    let constructors = repeated(200, |n| format!(" | C{n} of int"));
    let arms = repeated(200, |n| format!(" | f (C{n} x) = x + {n}"));
    let test = "val () = print (Bool.toString (C7 (f (C199 1)) = C7 200))";
    run("a.sml", format!("datatype t = C0{constructors}\nfun f C0 = 0{arms}\n{test}")).prints("true");
}

#[test]
fn a_small_address_space_is_enough() {
    let limited = |term: &str| shell(&format!("ulimit -v 400000; tertium run -e '{term}'"));
    limited("let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 100000").prints("5000050000\n");
    limited("let rec f n = 1 + f (n + 1) in f 0").fails(3, "out of stack");
    limited("data L = N | C L; let rec f l = f (C l) in f N + 1").fails(3, "out of heap");
}

#[test]
fn a_runaway_loop_is_not_optimised_into_a_hang() {
    for calculus in ["exn", "need"] {
        for growth in [
            "data L = N | C int L; let rec f n l = f (n + 1) (C n l) in f 0 N",
            "let rec f g = f (λx. g x) in f (λx. x)",
        ] {
            shell(&format!("exec tertium --max-heap 16M --calculus {calculus} -e '{growth} + 1'"))
                .fails(3, "out of heap");
        }
    }
    let scratch = Scratch::new();
    scratch.write("a.sml", "fun grow (n, l) = grow (n + 1, SOME n :: l) val () = grow (0, [])");
    scratch.shell("tertium --max-heap 16M a.sml").fails(3, "out of heap");
}

#[test]
fn recursion_that_only_wraps_its_result_needs_no_stack_and_can_still_run_out() {
    let run = |definition: &str| {
        let list = "data L = N | C int L; let rec last l = case l of C n N => n | C _ r => last r | N => 0 end";
        shell(&format!("exec tertium --max-stack 1M --max-heap 64M -e '{list} in let {definition} in last (from 0)'"))
    };
    run("rec from n = if n > 500000 then N else C n (from (n + 1))").prints("500000\n");
    run("rec from n = if n < 0 then N else C n (from (n + 1))").fails(3, "out of");
    run("rec from n = C n (from (n + 1))").fails(3, "out of");
}

#[test]
fn a_seed_decides_where_collections_fall() {
    let term = "data L = N | C int L; let rec up n l = if n = 0 then l else up (n - 1) (C n l) in \
        let rec sum l = case l of N => 0 | C n r => n + sum r end in sum (up 500 N)";
    let minor_collections = |flags: &str| {
        let ran = shell(&format!("tertium run --stats {flags} -e '{term}'"));
        assert_eq!(ran.stdout, "125250\n", "{ran:?}");
        let before = ran.stderr.split(" minor").next().unwrap();
        before.split_whitespace().last().unwrap().parse::<u32>().unwrap()
    };
    let counts = [1, 2, 3].map(|seed| minor_collections(&format!("--gc-random {seed}")));
    assert_eq!(counts[0], minor_collections("--gc-random 1"));
    assert!(counts[0] != counts[1] || counts[1] != counts[2], "{counts:?}");
    let everywhere = minor_collections("--gc-stress");
    assert!(counts.iter().all(|count| (1..everywhere).contains(count)), "{counts:?}, {everywhere}");
    shell("tertium run --gc-random 1 --gc-stress -e 1").fails(2, "cannot be used with");
}

#[test]
fn memory_outside_the_heap_is_held_to_the_limit() {
    let scratch = Scratch::new();
    scratch.write(
        "main.sml",
        r#"fun ones bits = IntInf.<< (1, bits) - 1
           val size = IntInf.fromInt o size
           val () = TextIO.output (TextIO.stdOut, "before")
           val result =
             case hd (CommandLine.arguments ()) of
               "shift" => IntInf.<< (1, 0w8000000000)
             | "product" => let val n = ones 0w20000000 in n * n end
             | "quotient" => ones 0w30000000 div ones 0w10000000
             | "binary" => size (IntInf.fmt StringCvt.BIN (ones 0w30000000))
             | "fixed" => size (Real.fmt (StringCvt.FIX (SOME 2000000000)) 1.0)
             | "scientific" => size (Real.fmt (StringCvt.SCI (SOME 2000000000)) 1.0)
             | _ => size (Real.fmt (StringCvt.SCI (SOME 8000000)) ~1.5)
                  + size (Real.fmt (StringCvt.GEN (SOME 2000000000)) 1.5)
           val () = print (" " ^ IntInf.toString result)"#,
    );
    scratch.shell("tertium build --max-heap 16M main.sml && ./main fits").prints("before 8000008");
    for operation in ["shift", "product", "quotient", "binary", "fixed", "scientific"] {
        let ran = scratch.shell(&format!("ulimit -v 400000; ./main {operation}"));
        ran.fails(3, "out of heap: the limit is 16M");
        assert_eq!(ran.stdout, "before", "{operation}");
    }
    scratch.shell("ulimit -v 400000; TERTIUM_MAX_HEAP=1T ./main shift").fails(3, "out of heap");
}

#[test]
fn a_result_too_long_to_hold_is_out_of_heap() {
    let term = "data T = L | N T T; let rec grow n t = if n = 0 then t else grow (n - 1) (N t t) in grow 40 L";
    shell(&format!("tertium run --max-heap 4M -e '{term}'")).fails(3, "out of heap");
}

#[test]
fn an_accumulator_that_needs_a_loop_piles_up_no_thunks() {
    let scratch = Scratch::new();
    let program = "calculus need
        let rec digits n count = if n = 0 then count else digits (n / 10) (count + 1) in
        let rec total n sum = if n = 0 then sum else total (n - 1) (sum + digits n 0) in total 999999 0";
    scratch.write("a.lam", program);
    scratch.shell("tertium run --max-heap 8M --max-stack 1M a.lam").prints("5888889\n");
}
