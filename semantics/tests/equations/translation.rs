//! A translation is a well-typed term without handlers, and has the outcome of its source.

use crate::{is_well_typed, on_all_cores, outcome, parse, setting};
use rayon::prelude::*;
use std::ops::ControlFlow;
use tertium_semantics::generate::{self, Selection};
use tertium_semantics::{Outcome, Semantics, has_handlers};
use tertium_terms::continuation_passing::{Refusal, Style, translate};
use tertium_terms::syntax::Calculus;

/// Tells whether the source ended, so that there was an outcome to compare.
fn check(text: &str, fuel: u64) -> bool {
    let source = parse(text);
    let expected = outcome(&source, fuel);
    let has_ended = matches!(expected, Outcome::Ended(_));
    for style in [Style::Reduced, Style::Naive] {
        let printed = translate(&source, style).unwrap().program.to_string();
        let translation = parse(&printed);
        assert!(is_well_typed(&translation) && !has_handlers(&translation), "{text}\nbecame\n{printed}");
        let found = Semantics::CONTINUATION.evaluate(&translation, if has_ended { 500 * fuel } else { fuel }).outcome;
        if has_ended {
            assert_eq!(found.to_string(), expected.to_string().replace("<exn>", "<fun>"), "{text}\nbecame\n{printed}");
        } else if matches!(found, Outcome::Ended(_)) {
            assert_eq!(found, outcome(&source, 100 * fuel), "{text}\nbecame\n{printed}");
        }
    }
    has_ended
}

fn check_all(what: &str, texts: impl ParallelIterator<Item = String>, fuel: u64) {
    let counts = texts.map(|text| (1, u64::from(check(&text, fuel))));
    let (all, ended) = on_all_cores(|| counts.reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1)));
    println!("{all} {what} programs: {ended} end, and so do both their translations, alike; the others' do not end");
    assert!(ended > all * 3 / 4);
}

#[test]
fn all_small_programs() {
    let mut texts = Vec::new();
    for size in 1..=setting("SIZE", 7) as usize {
        _ = generate::enumerate(Calculus::Exn, Selection::All, size, |text| {
            texts.push(text);
            ControlFlow::Continue(())
        });
    }
    check_all("enumerated", texts.into_par_iter(), 500);
}

#[test]
fn random_programs() {
    let seed = setting("SEED", 1);
    let indices = (0..setting("PROGRAMS", 100)).into_par_iter();
    check_all("random", indices.map(|index| generate::random(Calculus::Exn, seed, index)), 5000);
}

#[test]
fn what_the_generators_seldom_write() {
    let texts = [
        // A thunk's first outcome holds, even if its body fails the second time.
        "let f = lazy ⟨y. λa. raise (y a) | x. let _ = 1 / x in λa. a⟩; t = lazy (force f 0); _ = force f in
         try force t catch BlackHole => 7",
        // Packets.
        "⟨y. (λe. 0) (y 1) | x. x⟩",
        "let f = ⟨y. λa. raise (y (a * 2)) | x. λb. x + b⟩ in f 10",
        "⟨y. (y 1, 2) | x. •⟩",
        "⟨y. λa. a | x. x⟩",
        // Scopes that widen, and names that the translation would like for itself.
        "let a = 1 in a + (let a = (λz. z) 2 in a) + a",
        "let fst = (λz. z) 3 in snd (let snd = (λz. z) 2 in (snd, fst), 4) + fst",
        "snd ((let snd = (λz. z) 2 in snd), 5)",
        "data T = T int int int; let field = 5 in (λf. f 3) (T field (field + 1))",
        "let c = 1; k = 2; h = 3; v = 4; e = 5; c1 = 6 in try ⟨y. raise (y c) | x. k + h + v + e + c1⟩ catch Div => 0",
        "data Store = Empty | Node | cell | Running int; let find = lazy ((λi. i) 1) in (Running (force find), cell)",
        "data Fault = Div | Answer; (try (λx. x) (1 / 0) catch Div => 2, (Div, λx. x))",
        // Built-in exceptions.
        "try (λx. x + 1) 9223372036854775807 catch Overflow => 7",
        "try (λx. x / (-1)) (-9223372036854775808) catch Overflow => 7",
        "(try (λx. x) 1 catch Div => 2) / 0",
        "(try (λx. x) 1 catch Overflow => 2) + 9223372036854775807",
        "case (try (λx. x) 1 catch Match => 2) of 0 => 0 end",
        "try (try (λx. case x of 0 => 1 end) 2 catch Div => 3) catch Match => 4",
        "(try ⟨y. λa. raise (y a) | x. let z = 1 / x in λb. z⟩ catch Div => λb. 9) 0",
        "(1 / 0, (λx. •) 1)",
        // Thunks.
        "let rec x = lazy (force x + 1) in try force x catch BlackHole => 0",
        "let rec x = lazy ((λt. force t) x + 1) in try force x catch BlackHole => 0",
        "let t = lazy ((λx. 1 / x) 0) in (try force t catch Div => 1) + (try force t catch Div => 2)",
        "⟨y. let rec t = lazy (raise (y t) + 1) in force t | t. try force t catch BlackHole => 5⟩",
        "let t = lazy ⟨y. λa. if a = 0 then 1 else raise (y a) | x. λb. 2⟩ in force t 0",
        "lazy ((λx. x) 1)",
        // Thunks and polymorphism.
        "let delay f = lazy (f ()) in (force (delay (λu. 1)), force (delay (λu. true)))",
        "let t = lazy (λx. x); u = lazy ((λx. x) 1) in (force t (force u), force t true)",
        "let delay f = lazy (f ()) in let p = (delay, λx. x) in (snd p 1, snd p (force (fst p (λu. true))))",
        "data S a = S a (Lazy (S a));
         let rec evens f x = S x (lazy (odds f (f x))) and odds f x = S x (lazy (evens f (f x))) in
         let second s = case s of S _ t => case force t of S x _ => x end end in
         (second (evens (λn. n + 1) 0), second (odds (λb. false) true))",
        "let rec f = μg. λx. force (lazy ((λy. y) x)) and u = λa. f (a + u a) in f 3",
        "data Box = Box (int -> Lazy int) exn; ⟨y. case Box (λa. lazy (raise (y a))) (y 0) of Box f _ => force (f 4) end | x. x⟩",
    ];
    on_all_cores(|| texts.into_iter().for_each(|text| assert!(check(text, 10_000), "{text}")));
}

#[test]
fn a_term_past_the_limits_is_refused() {
    let long = format!("let f x = x in {}0", "let a = f 1 in ".repeat(25_000));
    let level = |n| format!("let f{} x = (let a = f{n} (x, 1); b = f{n} (x, true) in 0) in ", n + 1);
    let many_types = format!("let f0 x = lazy ((λy. y) x) in {}f14 0", (0..14).map(level).collect::<String>());
    for text in [long, many_types] {
        assert_eq!(on_all_cores(|| translate(&parse(&text), Style::Reduced).err()), Some(Refusal::TooLarge));
    }
}
