//! The search finds most differences that there are, and none that there are not.

use crate::functions::Function;
use crate::{is_well_typed, on_all_cores, outcome, parse, setting};
use fastrand::Rng;
use std::time::Duration;
use tertium_semantics::Outcome;
use tertium_semantics::compare::{Budget, Mismatch, Pair, Report, search};
use tertium_terms::syntax::{Calculus, Program};

const CALCULI: [Calculus; 3] = [Calculus::Exn, Calculus::Need, Calculus::Monadic];

/// With no limit of time, so that the result is the same on every machine.
fn compare(left: &Program, right: &Program, contexts: u64) -> Report {
    let budget = Budget { contexts, fuel: setting("FUEL", 300), time: Duration::MAX, ..Budget::default() };
    let report = search(&Pair::new(left, right).unwrap(), &budget).unwrap();
    if let Some(witness) = &report.witness {
        let programs = witness.programs.each_ref().map(|program| parse(&program.to_string()));
        assert!(programs.iter().all(is_well_typed), "{}", programs[0]);
        assert_ne!(outcome(&programs[0], 400_000), outcome(&programs[1], 400_000), "{}", programs[0]);
    }
    report
}

/// So many pairs of a random function and one that is made from it, of each calculus in turn.
fn pairs(count: u64, derive: impl Fn(&Function, &mut Rng) -> Option<Function>) -> impl Iterator<Item = [Program; 2]> {
    let mut rng = Rng::with_seed(setting("SEED", 1));
    CALCULI.into_iter().cycle().take(count as usize).map(move |calculus| {
        loop {
            if let Some(function) = Function::random(calculus, &mut rng)
                && let Some(derived) = derive(&function, &mut rng)
            {
                return [function.program(), derived.program()];
            }
        }
    })
}

#[test]
fn most_mutants_are_told_apart() {
    let separated_mutant = |function: &Function, rng: &mut Rng| {
        let ending = |it: &Function| Some(outcome(&it.applied(), 2000)).filter(|it| matches!(it, Outcome::Ended(_)));
        let expected = ending(function)?;
        let mut mutants = (0..5).filter_map(|_| function.mutant(rng));
        mutants.find(|mutant| {
            Pair::new(&function.program(), &mutant.program()).is_ok() && ending(mutant).is_some_and(|it| it != expected)
        })
    };
    let (count, contexts) = (setting("PAIRS", 21), setting("CONTEXTS", 500));
    let is_missed = |[left, right]: &[Program; 2]| compare(left, right, contexts).witness.is_none();
    let missed: Vec<_> = on_all_cores(|| pairs(count, separated_mutant).filter(is_missed).collect());
    missed.iter().for_each(|[left, right]| println!("missed:\n{left}{}\n", right.term));
    println!("{} of {count} mutants told apart, by at most {contexts} contexts", count - missed.len() as u64);
    assert!(missed.len() as u64 * 10 <= count);
}

#[test]
fn no_term_is_told_from_its_reduct() {
    let (count, contexts) = (setting("PAIRS", 9), setting("CONTEXTS", 100));
    let conclusive = |[left, right]: [Program; 2]| {
        let report = compare(&left, &right, contexts);
        assert!(report.witness.is_none(), "{}", report.witness.unwrap().programs.map(|it| it.to_string()).concat());
        report.tried - report.inconclusive
    };
    let conclusive: u64 = on_all_cores(|| pairs(count, Function::reduct).map(conclusive).sum());
    println!("none of {count} reducts told apart, by {contexts} contexts each, of which {conclusive} were conclusive");
    assert!(conclusive > count * contexts / 2);
}

#[test]
fn differences_that_take_a_particular_context_are_found() {
    let list = "data L = N | C int L;";
    let length = "let rec length l = case l of N => 0 | C _ r => 1 + length r end in";
    for (header, left, right) in [
        ("", "λx. if x = 4242 then 1 else 0", "λx: int. 0"),
        ("", "λf g. f 0 + g 0", "λf g. g 0 + f 0"),
        ("", "λf. try f 0 catch Div => 1 / 0", "λf. try f 0 catch Overflow => 1 / 0"),
        ("", "λe. raise e + 0", "λe: exn. • + 0"),
        ("", "λf. ⟨y. f y | x. x + 0⟩", "λf. ⟨y. f y | x. x + 1⟩"),
        ("", "λt. lazy (force t + 0)", "λt. let v = force t + 0 in lazy v"),
        ("", "λf: int -> int -> int. f", "λf: int -> int -> int. λa b. f a b"),
        (list, &format!("{length} λl. length l"), &format!("{length} λl. length l % 3")),
        ("", "λa: int. (μf. λx. f x) a + 0", "λa: int. a"),
        ("calculus need\n", "λa: int. 0", "λa. a * 0"),
        ("calculus need\n", "λp: (int, int). p", "λp. (fst p + 0, snd p + 1)"),
        ("calculus need\n", "λp: (int, int). p", "λp: (int, int). (fst p, snd p)"),
        ("calculus monadic\n", "ret (λm: M int. do m; m)", "ret (λm: M int. m)"),
        ("calculus monadic\n", "ret (λa b. do x ← a; y ← b; ret (x + y))", "ret (λa b. do y ← b; x ← a; ret (x + y))"),
        ("calculus monadic\n", "ret (λa b. do set a 1; set b 2; ret 0)", "ret (λa b. do set b 2; set a 1; ret 0)"),
        ("calculus monadic\n", "ret (λk: K int. throw k (ret 1))", "ret (λk: K int. throw k (ret 2))"),
        ("calculus monadic\n", "ret (λm: M int. do m; fail)", "ret (λm: M int. fail)"),
        (
            "calculus monadic\n",
            "ret (λm: M int. do r ← new 0; m; v ← get r; set r 1; ret v)",
            "ret (λm: M int. do m; ret 0)",
        ),
    ] {
        let [left, right] = [left, right].map(|term| parse(&format!("{header}{term}")));
        let report = on_all_cores(|| compare(&left, &right, Budget::default().contexts));
        assert!(report.witness.is_some(), "{left}");
    }
}

#[test]
fn terms_that_no_context_takes_both_of_are_refused() {
    let mismatch = |left, right| Pair::new(&parse(left), &parse(right)).err();
    assert_eq!(mismatch("1", "calculus need\n1"), Some(Mismatch::Calculi([Calculus::Exn, Calculus::Need])));
    assert_eq!(mismatch("1", "λx. x"), Some(Mismatch::Types(["int".into(), "a -> a".into()])));
    assert_eq!(mismatch("data T = A; A", "data T = A | B; A"), Some(Mismatch::Datatype("T".into())));
    assert_eq!(mismatch("data T = A; 1", "data U = A; 1"), Some(Mismatch::Constructors));
    assert_eq!(mismatch("data T = a; 1", "let a = 1 in a"), Some(Mismatch::Constructors));
    assert_eq!(mismatch("data T = A; λx: a. x", "λx: int. (x : a)"), None);
}
