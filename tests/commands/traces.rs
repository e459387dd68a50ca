//! `tertium trace`. The pages of the docs hold whole traces.

use crate::support::Scratch;

const FACTORIAL: &str = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 20";

/// Each calculus, with a term that has most of its forms, and the semantics that it has.
const TOURS: [(&str, &str, &[&str]); 6] = [
    (
        "exn",
        "data L = N | C int L; let t = lazy (7 % 2) in \
         ⟨y. case C (force t) N of C n _ => raise (y (n, *)) | N => 0 end | p. try 1 / 0 catch Div => fst p⟩",
        &["reduction", "continuation"],
    ),
    ("exn", FACTORIAL, &["reduction", "direct", "continuation"]),
    (
        "need",
        "let rec p = (1, fst p + 1) and f n = if n <= 0 then • else f (n - 1) in (snd p, f 9)",
        &["natural", "denotational"],
    ),
    (
        "monadic",
        "do r ← new 0; spawn (set r 1) (Mfix x. callcc k. handle (throw k (get r)) fail or fail)",
        &["machine"],
    ),
    ("pure-eta", "λa_b. λé. λж. λx₁. λΩ. (λx. 2 2 x) (a_b é ж x₁ Ω)", &["reduction", "environment"]),
    ("pure-eager", "(λx. x x) ((λx. x) (λy. y))", &["big-step", "environment", "reduction"]),
];

fn trace(options: &str, term: &str) -> String {
    let ran = Scratch::new().shell(&format!("tertium trace {options} -e '{term}'"));
    assert_eq!(ran.status, Some(0), "{term}: {}", ran.stderr);
    ran.stdout
}

fn rules(trace: &str) -> String {
    let named = trace.lines().filter_map(|line| line.split(' ').next().filter(|rule| !rule.is_empty()));
    named.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_trace_names_the_rules() {
    for (calculus, term, expected) in [
        ("exn", "⟨y. λa. raise (y a) | x. λb. x⟩ 6", "Handle_right β_v Handle_raise β_v Handle_simp outcome"),
        ("need", "let rec x be x in x 0", "Letrec Error_β Variable Variable Result outcome"),
        ("monadic", "do v ← Mfix x. ret 1; fail", "A.1 M.1 M.2 A.2 F.0 outcome"),
        ("pure-eta", "λx. (λy. f y) x", "η η outcome"),
        ("pure-eager", "(λx. x) (λy. y)", "β_E-evaluation termination termination termination outcome"),
    ] {
        assert_eq!(rules(&trace(&format!("--calculus {calculus}"), term)), expected);
    }
}

#[test]
fn only_the_rules_of_the_paper_are_shown_on_request() {
    let term = "1 + (λx. x * 2) (3 + 4)";
    assert_eq!(rules(&trace("", term)), "δ β_v δ δ outcome");
    assert_eq!(rules(&trace("--rules", term)), "β_v outcome");
}

#[test]
fn of_equal_terms_the_one_that_is_contracted_is_marked() {
    let text = trace("", "(λf. (f, f 1 + f 1)) (λx. x)");
    assert!(text.contains("(λx. x, «(λx. x) 1» + (λx. x) 1)") && text.contains("1 + «(λx. x) 1»"), "{text}");
    assert!(trace("--color always", "1 + 2").contains("\x1b[4;33m1 + 2\x1b[0m"));
}

#[test]
fn names_are_never_captured() {
    let function = trace("", "let f x = x + 1 in (λg. λf. g f) f 2");
    assert!(function.contains("«(λf. (λx. x + 1) f) 2»"), "{function}");
    let handler = trace("", "⟨y. (λp. λy. raise (p y)) y 1 | x. x⟩");
    assert!(handler.contains("«(λy'. raise (y y')) 1»"), "{handler}");
}

#[test]
fn a_long_trace_keeps_its_ends_unless_all_is_asked_for() {
    let (short, all) = (trace("", FACTORIAL), trace("--all", FACTORIAL));
    let steps = |text: &str| rules(text).split(' ').count();
    let elided =
        short.lines().find_map(|line| line.strip_prefix('⋮')?.split_whitespace().next()?.parse::<usize>().ok());
    assert_eq!(steps(&short) - 1 + elided.unwrap(), steps(&all));
    assert!(short.ends_with(" 2432902008176640000\n") && !all.contains(['⋮', '…']), "{short}");
    assert_eq!(short.matches("fact = λn.").count(), 2, "the program and one definition\n{short}");
}

#[test]
fn a_runaway_trace_is_short() {
    for (calculus, term) in [
        ("exn", "(μf. λp. 1 + f (λx. p (p x))) (λx. x + 0)"),
        ("need", "let rec f n = f (n + 1) + n in f 0"),
        ("monadic", "fix f. do r ← new 0; spawn f (do f; get r)"),
        ("pure", "(λx. x x x) (λx. x x x)"),
    ] {
        let text = trace(&format!("--fuel 3000 --calculus {calculus}"), term);
        assert!(text.len() < 60_000 && text.ends_with("out of fuel; --fuel gives more\n"), "{}: {term}", text.len());
    }
}

#[test]
fn every_semantics_has_a_trace_that_fits_its_width() {
    for (calculus, term, names) in TOURS {
        for name in names {
            for (option, width) in [("", 100), ("--width 72", 72)] {
                let text = trace(&format!("--calculus {calculus} --semantics {name} {option}"), term);
                assert!(text.lines().count() > 4, "{text}");
                assert!(text.lines().all(|line| line.chars().count() <= width), "{text}");
            }
        }
    }
}

#[test]
fn pdflatex_sets_every_trace_within_the_page() {
    let scratch = Scratch::new();
    if scratch.shell("command -v pdflatex").status != Some(0) {
        return eprintln!("skipped: pdflatex is not installed");
    }
    let mut body = String::new();
    for (calculus, term, names) in TOURS {
        for name in names {
            body += &trace(&format!("--calculus {calculus} --semantics {name} --format latex"), term);
        }
    }
    body += &trace("--calculus need --rules --format latex", TOURS[2].1);
    let document = trace("--format latex --standalone", "(μf. λx. f x) 0");
    scratch.write("all.tex", document.replace("\\end{document}", &(body + "\\end{document}")));
    let ran = scratch.shell("pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error all.tex");
    assert!(ran.status == Some(0) && !ran.stdout.contains("Overfull"), "{}", ran.stdout);
}

#[test]
fn wrong_calls_are_refused() {
    let scratch = Scratch::new();
    scratch.write("a.sml", "val x = 1");
    for (options, message) in [
        ("a.sml", "this command takes terms"),
        ("-e x", "`x` is not defined"),
        ("--standalone -e 1", "`--standalone` needs `--format latex`"),
        ("--semantics natural -e 1", "it has reduction, direct, continuation"),
        ("--width 0 -e 1", "--width"),
    ] {
        let ran = scratch.shell(&format!("tertium trace {options}"));
        assert!(ran.status == Some(2) && ran.stdout.is_empty() && ran.stderr.contains(message), "{ran:?}");
    }
}
