//! What can be said of a program without running it.

use std::path::{Path, PathBuf};
use tertium_core::{Context, Sources, Verifier};
use tertium_terms::layout::Layout;
use tertium_terms::syntax::{Calculus, Program};
use tertium_terms::{Options, check, parse, translate};

fn parsed(text: &str) -> Option<Program> {
    parse(Sources::default().add("test.lam", text), text, Calculus::Exn).ok()
}

fn term_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            term_files(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "lam") {
            found.push(path);
        }
    }
}

/// The test programs that are not refused.
fn programs() -> Vec<(PathBuf, Program)> {
    let mut paths = Vec::new();
    term_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/terms"), &mut paths);
    let texts = paths.into_iter().map(|path| (std::fs::read_to_string(&path).unwrap(), path));
    let accepted = texts.filter(|(text, _)| !text.contains("-- refused:"));
    let programs: Vec<_> =
        accepted.map(|(text, path)| (path.clone(), parsed(&text).unwrap_or_else(|| panic!("{path:?}")))).collect();
    assert!(programs.len() > 40);
    programs
}

/// The syntax as `Debug` has it, less the numbers in spans.
fn structure(program: &Program) -> String {
    format!("{program:?}").split("Span {").map(|part| part.split_once('}').unwrap_or_default().1).collect()
}

#[test]
fn printed_programs_parse_as_themselves() {
    for (path, program) in programs() {
        let again = parsed(&program.to_string()).unwrap_or_else(|| panic!("{path:?}: {program}"));
        assert_eq!((structure(&again), again.to_string()), (structure(&program), program.to_string()), "{path:?}");
    }
}

#[test]
fn programs_that_are_laid_out_fit_their_width_and_parse_as_themselves() {
    for (path, program) in programs() {
        let text = Layout::default().program(&program).to_text(80);
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{path:?}: {text}");
        let again = parsed(&text).unwrap_or_else(|| panic!("{path:?}: {text}"));
        assert_eq!(structure(&again), structure(&program), "{path:?}");
    }
}

#[test]
fn a_chain_of_continuations_keeps_its_margin() {
    let term = parsed("first 1 (λa. second a (λb. third b (λc. case c of 0 => a + b | n => n end)))").unwrap().term;
    let lines =
        ["first 1 (λa.", "second a (λb.", "third b (λc.", "  case c of", "    0 => a + b", "  | n => n", "  end)))"];
    assert_eq!(Layout::default().term(&term).text_lines(24, false), lines);
}

#[test]
fn latex_has_the_notation_of_the_paper() {
    for (text, latex) in [
        ("⟨y. raise (y *) | x. λz. x⟩", r"\langle y\cdot \mathcal{R}\;(y\;{*}) \mid x\cdot \lambda z\cdot x\rangle"),
        ("calculus need let rec x = • in x", r"\mathsf{let}\;\mathsf{rec}\;x\;\mathsf{be}\;{\bullet}\;\mathsf{in}\;x"),
        ("calculus pure a_b x12 α' ж", r"\mathit{a\_b}\;x_{12}\;\alpha '\;\text{\scriptsize[U+0436]}"),
    ] {
        let program = parsed(text).unwrap();
        assert_eq!(Layout::default().term(&program.term).latex_lines(program.calculus, 80), [latex]);
    }
}

#[test]
fn translations_are_well_typed() {
    for (path, program) in programs() {
        for optimise in [false, true] {
            let mut cx = Context::default();
            let translated = translate(&program, &Options { optimise, ..Options::default() }, &mut cx);
            let unit = translated.unit.unwrap_or_else(|| panic!("{path:?}: {:?}", translated.diagnostics));
            assert_eq!(Verifier::polymorphic().verify(&mut cx, &unit), Ok(()), "{path:?}");
        }
    }
}

#[test]
fn principal_types() {
    for (text, ty) in [
        ("λf g x. f (g x)", "(a -> b) -> (c -> a) -> c -> b"),
        ("λp. (snd p, fst p)", "(a, b) -> (b, a)"),
        ("λf. ⟨y. f (λa. raise (y a)) | x. x⟩", "((a -> b) -> a) -> a"),
        ("λx. let y = x in let z = λu. y in (z 1, z true)", "a -> (a, a)"),
        ("data L a = N | C a (L a); C (lazy (λx: nat. x))", "L (Lazy (int -> int)) -> L (Lazy (int -> int))"),
        ("calculus need let rec x = x in x", "a"),
        ("calculus monadic callcc k. ret (λr. set r (throw k fail))", "M (R (M a) -> M (R (M a)))"),
        ("calculus pure λx. x x", "untyped"),
    ] {
        assert_eq!(check(&parsed(text).unwrap()).ty.as_deref(), Some(ty), "{text}");
    }
}
