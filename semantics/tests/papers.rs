//! The evaluators and the generators, without the compiler's back half.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use tertium_semantics::{Event, Observed, Outcome, STACK_NEEDED, Semantics, TraceOptions, Verdict, generate};
use tertium_terms::syntax::{Calculus, Program, Strategy, nowhere};

fn parse(text: &str) -> Program {
    tertium_terms::parse(nowhere().file, text, Calculus::Exn)
        .unwrap_or_else(|error| panic!("{}: {text}", error.message))
}

fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(STACK_NEEDED);
    std::thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join().unwrap())
}

fn outcomes(text: &str, fuel: u64) -> Vec<Outcome> {
    let program = parse(text);
    with_stack(|| Semantics::of(&program).iter().map(|semantics| semantics.evaluate(&program, fuel).outcome).collect())
}

fn enumerated(calculus: Calculus, size: usize) -> Vec<String> {
    let mut programs = Vec::new();
    _ = generate::enumerate(calculus, generate::Selection::All, size, |text| {
        programs.push(parse(&text).term.to_string());
        ControlFlow::Continue(())
    });
    programs
}

#[test]
fn proposition_3_2_fails_where_a_cycle_passes_through_a_function() {
    let hole = || Outcome::Ended(Observed::raising("BlackHole"));
    let need = |term: &str| outcomes(&format!("calculus need\n{term}"), 1000);
    assert_eq!(need("let rec f be (λy. λz. y) (f 0) in f 0"), [hole(), Outcome::Bottom]);
    assert_eq!(need("let rec x be f x, f be λy. y in x"), [hole(), hole()]);
    assert_eq!(need("let rec f be λx. f x in f 0"), [Outcome::Diverges, Outcome::OutOfFuel]);
}

#[test]
fn a_race_has_every_outcome_and_no_other() {
    let add = |n| format!("(do v ← get r; set r (v + {n}))");
    let text = format!("calculus monadic\ndo r ← new 0; spawn {} (do {}; get r)", add(1), add(10));
    let allowed = ["1", "10", "11"].map(|line| Observed::printing(line.into())).into();
    assert_eq!(outcomes(&text, 10_000), [Outcome::OneOf { allowed, complete: true }]);
}

#[test]
fn runaway_programs_run_out_of_fuel_and_not_of_stack_or_memory() {
    for text in [
        "(μf. λn. 1 + f n) 0",
        "(μf. λp. f (λx. p (p x))) (λx. x + 0)",
        "calculus need\nlet rec f n = 1 + f (n + 1) in f 0",
        "calculus need\ndata T = T T T;\nlet rec t = T t t in t",
        "calculus monadic\nlet rec f n = f (n + 1) or f n in f 0",
        "calculus monadic\nfix f. spawn f f",
        "calculus monadic\nlet rec f n = f (n + 1) + 1 in ret (f 0)",
        "calculus pure\n(λx. x x x) (λx. x x x)",
        "calculus pure\n9223372036854775807",
        "calculus pure name\n(λx. x x) (λx n. x x (λy. n)) (λy. y)",
        "calculus pure eager\n(λx. x x) (λx n. x x (λy. n)) (λy. y)",
    ] {
        assert!(outcomes(text, 30_000).iter().all(|outcome| *outcome == Outcome::OutOfFuel), "{text}");
    }
}

/// By the first semantics, which must say the same in a trace.
fn operational_outcome(text: &str) -> String {
    let program = parse(text);
    let (semantics, fuel) = (Semantics::of(&program)[0], 20_000);
    with_stack(|| {
        let outcome = semantics.evaluate(&program, fuel).outcome.to_string();
        let trace = semantics.trace(&program, TraceOptions { fuel, all: false, only_the_papers_rules: false });
        let text = trace.to_text(100, false);
        assert!(text.ends_with(&format!("  {outcome}\n")), "{outcome}\n{text}");
        outcome
    })
}

#[test]
fn a_state_that_comes_back_up_to_names_and_garbage_is_divergence() {
    for text in [
        "let rec f n = f ((n + 1) % 7) in f 0",
        "(μf. λn. f ⟨y. raise (y n) | x. x⟩) 0",
        "(μf. λt. f (let n = force t in lazy n)) (lazy 0)",
        "data T = T (T -> exn);\ncase ⟨y. T y | x. x⟩ of T y => raise (y (T y)) end",
        "calculus need\nlet rec f n = 1 + f n in f 0",
        "calculus need\nlet rec f a b = f b a in (1, f 0 1)",
        "calculus need\nlet rec f n = if n < 5 then f (n + 1) else f 0 in f 0",
        "calculus monadic\nlet rec x = x + 1 in ret x",
        "calculus monadic\nfix f. do r ← new 0; callcc k. set r 1; f",
        "calculus monadic\nfix f. do Mfix x. ret 1; f",
        "calculus monadic\nfix f. ret 1 or f",
        "calculus monadic\nspawn (fix f. f) (ret 1)",
        "calculus monadic\ndo r ← new 0; let spin = fix f. do v ← get r; if v = 0 then f else ret v in spawn spin spin",
        "calculus pure\nλy. y ((λx. x x) (λz. z z))",
        "calculus pure name\n(λx. x x x) (λx. x x x)",
        "calculus pure eager\n(λx. λy. y) ((λx. x x) (λx. x x))",
    ] {
        assert_eq!(operational_outcome(text), "diverges", "{text}");
    }
}

#[test]
fn states_that_differ_only_out_of_sight_are_not_the_same() {
    for (text, outcome) in [
        // In a thunk, in a handler, and in which of two thunks is meant.
        ("let rec f t = if force t = 40 then 1 else f (let n = force t + 1 in lazy n) in f (lazy 0)", "1"),
        ("let rec f n p = if n = 0 then raise p else ⟨y. f (n - 1) (y *) | x. raise p⟩ in ⟨y. f 9 (y 2) | x. x⟩", "2"),
        ("calculus need\nlet rec f n = if n = 40 then n else f (n + 1) in f 0", "40"),
        ("calculus need\nlet rec f a b c = if a then 3 else f b c a in f false false true", "3"),
        // A premise that has been proved can be met again.
        ("calculus need\nlet id x = x in let rec f n = if n = 0 then 0 else id 1 + f (n - 1) in f 40", "40"),
        ("calculus pure name\nlet i = λx. x in 9 (λx. i i x) i", "λx0. x0"),
        (
            "calculus monadic\ndo r ← new 0; fix f. do v ← get r; \
             case v of 0 => do set r 1; f | 1 => do set r 2; f | _ => ret v end",
            "2",
        ),
        ("calculus monadic\nlet m = do ret 1; ret 2; ret 3 in (m or m) or (m or m)", "3; 3; 3; 3"),
    ] {
        assert_eq!(operational_outcome(text), outcome, "{text}");
    }
}

#[test]
fn a_thread_that_loops_does_not_hide_the_end_that_another_gives() {
    for looping in ["fix f. f", "fix f. do ret 1; f", "fix f. do get r; f"] {
        let text = format!("calculus monadic\ndo r ← new 0; spawn fail ({looping})");
        let outcomes = outcomes(&text, 10_000);
        let fail = Outcome::Ended(Observed::raising("Fail"));
        assert_eq!(Verdict::of(outcomes.iter().chain([&fail])), Verdict::Agree, "{looping}: {outcomes:?}");
    }
}

#[test]
fn closed_untyped_terms_are_as_many_as_they_should_be() {
    /// Terms of a size under a number of binders, by the grammar.
    fn terms(size: usize, binders: usize) -> usize {
        let applications =
            (1..size.saturating_sub(1)).map(|left| terms(left, binders) * terms(size - 1 - left, binders));
        if size == 1 { binders } else { terms(size - 1, binders + 1) + applications.sum::<usize>() }
    }
    for size in 1..=9 {
        assert_eq!(enumerated(Calculus::Pure(Strategy::Normal), size).len(), terms(size, 0));
    }
}

/// Every `exn` term of a size over the variables `v0` … , whether or not it has a type.
fn untyped_exn(size: usize, variables: usize) -> Vec<String> {
    let (x, f) = (format!("v{variables}"), format!("v{}", variables + 1));
    let mut terms = match size {
        0 => return Vec::new(),
        1 => return ["0".into(), "1".into()].into_iter().chain((0..variables).map(|n| format!("v{n}"))).collect(),
        _ => Vec::new(),
    };
    terms.extend(untyped_exn(size - 1, variables + 1).iter().map(|m| format!("(λ{x}. {m})")));
    terms.extend(untyped_exn(size - 1, variables).iter().map(|m| format!("(raise {m})")));
    terms.extend(untyped_exn(size - 2, variables + 2).iter().map(|m| format!("(μ{f}. λ{x}. {m})")));
    for (left, bound) in (1..size - 1).flat_map(|left| [(left, 0), (left, 1)]) {
        for m in untyped_exn(left, variables + bound) {
            let node =
                |n: &String| if bound == 0 { format!("({m} {n})") } else { format!("⟨{x}. {m} | {x}. {n}⟩") };
            terms.extend(untyped_exn(size - 1 - left, variables + bound).iter().map(node));
        }
    }
    terms
}

#[test]
fn the_enumeration_has_each_term_that_the_type_checker_accepts_once() {
    let is_program = |term: &&String| tertium_terms::check(&parse(&format!("({term} : int)"))).ty.is_some();
    for size in 1..=6 {
        let programs = enumerated(Calculus::Exn, size);
        assert_eq!(programs.iter().filter(is_program).collect::<BTreeSet<_>>().len(), programs.len());
        assert_eq!(programs.len(), untyped_exn(size, 0).iter().filter(is_program).count(), "size {size}");
    }
}

#[test]
fn random_programs_are_well_typed_mostly_end_and_do_what_is_hard_to_compile() {
    const PROGRAMS: u64 = 200;
    let mut events = Vec::new();
    for calculus in Calculus::ALL {
        let mut unfinished = 0;
        for text in (0..PROGRAMS).map(|index| generate::random(calculus, 0, index)) {
            let program = parse(&text);
            let evaluate = |semantics: &Semantics| semantics.evaluate(&program, 10_000);
            let evaluations: Vec<_> = with_stack(|| {
                assert!(tertium_terms::check(&program).ty.is_some(), "{text}");
                Semantics::of(&program).iter().map(evaluate).collect()
            });
            let outcomes = evaluations.iter().map(|evaluation| &evaluation.outcome);
            assert_ne!(Verdict::of(outcomes), Verdict::Disagree, "{text}");
            unfinished += u64::from(evaluations[0].outcome == Outcome::OutOfFuel);
            events.extend(evaluations.iter().flat_map(|it| &it.events).map(|&event| (calculus, event)));
        }
        assert!(unfinished < PROGRAMS / 6, "{unfinished} programs of {calculus} ran out of fuel");
    }
    for wanted in [
        (Calculus::Exn, Event::HandlerReentered),
        (Calculus::Exn, Event::BlackHoleHit),
        (Calculus::Need, Event::BlackHoleHit),
        (Calculus::Monadic, Event::MfixResumed),
        (Calculus::Monadic, Event::ThreadsInterleaved),
    ] {
        let count = events.iter().filter(|&&event| event == wanted).count() as u64;
        assert!(count >= PROGRAMS / 20, "{wanted:?} in only {count} programs");
    }
}
