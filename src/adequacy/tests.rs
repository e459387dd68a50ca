//! The checker can fail: given a wrong semantics, it finds a counterexample and shrinks it.

use super::*;
use crate::pipeline::with_large_stack;
use tertium_semantics::wrong;

/// The smallest counterexample among a few random programs. It must be one only for the wrong semantics.
fn counterexample(calculus: Calculus, most_steps: Option<usize>, semantics: fn(&Program) -> Vec<Semantics>) -> Subject {
    let right = Checker::new(20_000);
    let wrong = Checker { semantics, levels: &[Level::Plain], translation: false, ..right };
    // A few at a time, since every counterexample is shrunk.
    let found = (0..50).find_map(|seed| {
        let programs = Programs::Random(Sample { count: 4, seed, most_steps, ..Sample::default() });
        let summary = wrong.survey(calculus, programs, |_| {});
        summary.unwrap().findings.remove(&Finding::Disagreement)
    });
    let (_, mut examples) = found.expect("no counterexample was found");
    let example = examples.remove(0);
    assert_eq!(example.comparison.verdict(), Verdict::Disagree);
    let printed = Subject::parse(example.to_text()).unwrap();
    assert_eq!(with_large_stack(|| Ok(right.compare(&printed).verdict())), Ok(Verdict::Agree), "{}", printed.text);
    printed
}

#[test]
fn dynamic_handlers_are_refuted() {
    let subject = counterexample(Calculus::Exn, None, |_| vec![wrong::DYNAMIC_HANDLERS]);
    assert!(subject.text.contains("raise") && subject.size() <= 30, "{}", subject.text);
}

#[test]
fn packets_that_run_at_once_are_refuted() {
    let subject = counterexample(Calculus::Exn, None, |_| vec![wrong::EAGER_PACKETS]);
    assert!(subject.text.contains('⟨') && subject.size() <= 12, "{}", subject.text);
}

#[test]
fn mfix_by_assignment_is_refuted() {
    let subject = counterexample(Calculus::Monadic, Some(6), |_| vec![wrong::ASSIGNING_MFIX]);
    assert!(
        subject.text.contains("Mfix") && subject.text.contains("throw") && subject.size() <= 80,
        "{}",
        subject.text
    );
}

#[test]
fn programs_that_run_as_one_list_are_still_told_apart() {
    let checker = Checker { semantics: |_| vec![wrong::EAGER_PACKETS], ..Checker::new(500) };
    let texts = ["1", "⟨y. (λe. 0) (y 1) | x. x⟩", "0", "(μf. λx. f (x + 1)) 0"];
    let subjects = texts.map(|text| Subject::parse(text.into()).unwrap());
    let verdicts =
        with_large_stack(|| Ok(checker.compare_together(&subjects).iter().map(Comparison::verdict).collect()));
    assert_eq!(verdicts, Ok(vec![Verdict::Agree, Verdict::Disagree, Verdict::Agree, Verdict::Inconclusive]));
}
