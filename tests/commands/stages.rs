use crate::shell;

fn core_of(term: &str) -> String {
    let ran = shell(&format!("tertium dump --verify --stage core -e '{term}'"));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    ran.stdout
}

fn captures(term: &str) -> bool {
    core_of(term).contains(" handle ")
}

#[test]
fn check_prints_the_type_and_runs_nothing() {
    shell("tertium check -e '1 / 0 < 2'").prints("bool\n");
}

#[test]
fn every_stage_shows_a_function_by_its_name() {
    let term = "let rec triangle n = if n = 0 then 0 else n + triangle (n - 1) in triangle 1000";
    for stage in ["core", "cps", "optimized", "closed", "clif", "asm", "cps --dot", "closed --dot"] {
        let ran = shell(&format!("tertium dump --stage {stage} -e '{term}'"));
        assert!(ran.status == Some(0) && ran.stdout.contains("triangle"), "{stage}: {ran:?}");
        assert_eq!(ran.stdout.starts_with("digraph"), stage.ends_with("--dot"));
    }
    shell("tertium dump --stage asm --dot -e 1").fails(2, "--dot draws CPS");
}

#[test]
fn stats_go_to_standard_error() {
    let ran = shell("tertium run --stats -e '1 + 2'");
    assert_eq!(ran.stdout, "3\n");
    for line in ["parse", "specialise", "generate code", "run", "bytes allocated", "minor collections"] {
        ran.fails(0, line);
    }
}

#[test]
fn a_polymorphic_function_is_copied_for_each_type_in_use() {
    let core =
        core_of("let twice f x = f (f x); unused x = x in (twice (λn. n) 1, (twice (λb. b) true, twice (λn. 2) 3))");
    assert_eq!((core.matches("val twice_").count(), core.matches("unused").count()), (2, 0));
}

#[test]
fn only_a_handler_that_may_outlive_its_body_captures() {
    assert!(!captures("⟨y. 1 + raise (y 2) | x. x⟩"));
    assert!(!captures("let f k = raise (k 2) in ⟨y. 1 + f y | x. x⟩"));
    assert!(captures("⟨y. λa. raise (y (λb. b + 1)) | x. x⟩ 1"));
    assert!(captures(
        "let f k = raise (k 2) in let rec loop n = ⟨y. if n = 0 then f y else loop (n - 1) | x. x⟩ in loop 9"
    ));
}

#[test]
fn a_higher_order_handler_does_not_make_unrelated_ones_capture() {
    let core = core_of("let f k = raise (k 2) in ⟨z. λa. raise (z (λb. b)) | x. x⟩ ⟨y. 1 + f y | x. x⟩");
    assert_eq!(core.matches(" handle ").count(), 1);
}

#[test]
fn only_a_program_with_a_handler_looks_for_signals() {
    let looks = |handler: &str| {
        let scratch = crate::Scratch::new();
        scratch
            .write("main.sml", format!("val () = MLton.Signal.setHandler (Posix.Signal.hup, MLton.Signal.{handler})"));
        scratch.write("main.mlb", "$(SML_LIB)/basis/basis.mlb $(SML_LIB)/basis/mlton.mlb main.sml");
        let ran = scratch.shell("tertium dump --stage cps main.mlb");
        assert_eq!(ran.status, Some(0), "{}", ran.stderr);
        ran.stdout.contains("event_waiting")
    };
    assert_eq!([looks("Handler.ignore"), looks("Handler.simple ignore")], [false, true]);
}

#[test]
fn inlined_code_keeps_its_place_and_that_of_its_call_down_to_the_back_end() {
    let scratch = crate::Scratch::new();
    scratch.write(
        "main.sml",
        "fun square x = x * x\nfun area r =\n  3 * square r\nval _ = area (size (CommandLine.name ()))",
    );
    for stage in ["optimized", "closed", "clif"] {
        let ran = scratch.shell(&format!("tertium dump --stage {stage} main.sml"));
        let places = "square at main.sml:1:16, in area at main.sml:3:7, in top_level at main.sml:4:9";
        assert!(ran.stdout.contains(places), "{stage}: {ran:?}");
    }
}

#[test]
fn any_pass_can_be_switched_off() {
    let term = "data L = N | C int L; let rec up n = if n = 0 then N else C n (up (n - 1)) in \
        let rec sum f l = case l of N => 0 | C x t => f x + sum f t end in force (lazy (sum (λx. x * 2) (up 10)))";
    let all: Vec<&str> = tertium_cps::Pass::ALL.iter().map(|pass| pass.name()).collect();
    for skipped in all.iter().copied().chain([&*all.join(",")]) {
        shell(&format!("tertium run --verify --skip-pass {skipped} -e '{term}'")).prints("110\n");
    }
    let fills =
        |flags: &str| shell(&format!("tertium dump --stage closed {flags} -e '{term}'")).stdout.contains("fill C");
    assert_eq!([fills(""), fills("--skip-pass tail-construct")], [true, false]);
    shell("tertium run --skip-pass nothing -e 1").fails(2, "the passes are split, shrink, fold");
}
