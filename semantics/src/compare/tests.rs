//! The contexts themselves.

use super::contexts::{enumerated, random};
use super::pair::{Pair, plugged};
use super::search::parsed;
use std::collections::BTreeSet;
use tertium_terms::syntax::{Calculus, nowhere};

/// Terms whose types have every kind of type on both sides of an arrow.
const SUBJECTS: [&str; 9] = [
    "λf: (int -> exn) -> bool. λp: (exn, unit). λt: Lazy int. (lazy (fst p), f)",
    "data L a = N | C a (L a); data S = S int (Lazy S); λl: L (int -> int). λs: S. (s, l)",
    "data it = it | x1 int; λa: it. a",
    "calculus need\ndata S = S int S; data T a = Z a | U (T (a, a)); λs: S. λt: T int. λe: exn. (t, s)",
    "calculus need\ndata M a = M a; λf: M bool -> (int, int). f",
    "calculus monadic\nret (λr: R (M int). λk: K bool. λe: M int -> M unit. (r, k))",
    "calculus monadic\ndata V = V (K V) | W (R V); ret (λv: V. λe: exn. ret v)",
    "calculus monadic\nret 1",
    "1",
];

fn pair(text: &str) -> Pair {
    let program = tertium_terms::parse(nowhere().file, text, Calculus::Exn).unwrap();
    Pair::new(&program, &program).unwrap()
}

#[test]
fn contexts_are_well_typed() {
    for text in SUBJECTS {
        let Pair { terms, world: Some(world), .. } = pair(text) else { panic!("{text} is untyped") };
        let drawn = (0..100).map(|index| random(&world, 1, index));
        for context in enumerated(&world).take(300).flatten().chain(drawn) {
            let program = plugged(&world, &parsed(&world, &context), &terms[0]);
            assert!(tertium_terms::check(&program).ty.is_some(), "{program}");
        }
    }
}

#[test]
fn an_enumeration_starts_with_the_smallest_and_repeats_nothing() {
    let world = pair("calculus need\nλa: int. a").world.unwrap();
    let contexts: Vec<_> = enumerated(&world).flatten().take(600).collect();
    let place = |part: &str| contexts.iter().position(|context| context.contains(part)).expect(part);
    assert_eq!(contexts[0], "it");
    assert!(place("(it •)") < 64);
    assert!(place("(it 0)") < place("(it •)") && place("(it •)") < place("(it (0 + 1))"));
    assert_eq!(contexts.iter().collect::<BTreeSet<_>>().len(), contexts.len());
}

#[test]
fn random_contexts_use_the_whole_calculus() {
    for (text, words) in [
        ("λf: int -> int. f", &["⟨", "raise", "try", "•", "/ 0"][..]),
        ("λt: Lazy int. t", &["lazy", "force", "let rec"]),
        ("calculus need\nλf: int -> int. f", &["let rec", "•"]),
        (
            "calculus monadic\nret (λm: M int. m)",
            &["new", "get", "set", "callcc", "throw", " or ", "fail", "handle", "spawn", "Mfix"],
        ),
    ] {
        let world = pair(text).world.unwrap();
        let all: String = (0..300).map(|index| random(&world, 0, index)).collect();
        words.iter().for_each(|word| assert!(all.contains(word), "no context for {text} has {word}"));
    }
}
