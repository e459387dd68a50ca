use crate::{Scratch, shell};
use serde_json::{Value, json};

#[test]
fn a_term_comes_from_a_file_an_argument_or_standard_input() {
    let scratch = Scratch::new();
    scratch.write("a.lam", "-1 + 4");
    for line in ["run a.lam", "a.lam", "-O0 a.lam", "run -e '-1 + 4'", "-e '-1 + 4'", "run - < a.lam", "- < a.lam"] {
        scratch.shell(&format!("tertium {line}")).prints("3\n");
    }
}

#[test]
fn flags_choose_the_calculus_and_the_form_of_the_result() {
    shell("tertium --calculus need -e '(λx. 1) (1 / 0)'").prints("1\n");
    shell("tertium --calculus pure --print nat -e '(λn. n n) 3'").prints("27\n");
    shell("tertium --calculus need --depth 2 -e 'data S = S S; let rec s = S s in s'").prints("S (S …)\n");
}

#[test]
fn ml_files_run_in_order_with_their_arguments() {
    let scratch = Scratch::new();
    scratch.write("a.sig", "signature A = sig val show : string list -> unit end");
    scratch.write("a.sml", "structure A : A = struct val show = app print end");
    scratch.write("b.sml", "val () = A.show (CommandLine.arguments ())");
    scratch.shell("tertium run a.sig a.sml b.sml -- one --stats").prints("one--stats");
    shell(r#"echo 'print "piped";' | tertium run --language sml -"#).prints("piped");
}

#[test]
fn a_script_gets_the_words_after_its_name() {
    let scratch = Scratch::new();
    scratch.write("echo.sml", "#!/usr/bin/env tertium\nval () = app print (CommandLine.arguments ())");
    scratch.shell("chmod +x echo.sml && tertium ./echo.sml -v two").prints("-vtwo");
}

#[test]
fn the_status_says_how_a_program_ended() {
    shell("tertium -e '1 / 0'").fails(1, "uncaught exception Div");
    shell("tertium -e '1 + true'").fails(2, "<term>:1:5");
    let (deep, growing) = ("let rec f n = 1 + f (n + 1) in f 0", "data L = N | C L; let rec f l = f (C l) in f N + 1");
    shell(&format!("tertium --max-stack 1M -e '{deep}'")).fails(3, "--max-stack");
    shell(&format!("tertium -O0 --max-heap 8M -e '{growing}'")).fails(3, "--max-heap");
    shell(&format!("TERTIUM_MAX_STACK=2M tertium -e '{deep}'")).fails(3, "2M");
    shell(&format!("TERTIUM_MAX_STACK=2M tertium --max-stack 3M -e '{deep}'")).fails(3, "3M");
}

#[test]
fn a_wrong_call_says_what_is_wrong() {
    shell("tertium chek a.lam").fails(2, "'check'");
    shell("tertium run").fails(2, "<FILE>");
    shell("tertium run a.lam b.lam").fails(2, "only Standard ML takes several files");
    shell("tertium run --max-heap lots -e 1").fails(2, "256M");
    shell("TERTIUM_MAX_HEAP=lots tertium run -e 1").fails(2, "TERTIUM_MAX_HEAP");
    shell("tertium run --calculus lazy -e 1").fails(2, "need");
}

#[test]
fn colour_is_off_in_a_pipe_unless_it_is_asked_for() {
    assert!(!shell("tertium -e x").stderr.contains('\x1b'));
    shell("tertium --color always -e x").fails(2, "\x1b[");
    shell("tertium --color always check -e x").fails(2, "\x1b[");
}

#[test]
fn an_editor_gets_diagnostics_as_json() {
    let ran = shell("tertium check --message-format json -e 'let 名前 = 1 in 名前 + other'");
    assert_eq!((ran.status, &*ran.stderr), (Some(2), ""));
    let diagnostic: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(diagnostic["severity"], "error");
    assert_eq!(diagnostic["labels"][0]["start"], json!({ "line": 1, "column": 20 }));
    assert_eq!(diagnostic["labels"][0]["end"], json!({ "line": 1, "column": 25 }));
    shell("tertium check --message-format json -e 1").prints("");
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    for command in ["", "run", "check", "dump"] {
        assert!(shell(&format!("tertium {command} --help")).stdout.contains("Examples:"));
    }
    assert!(shell("tertium completions bash").stdout.contains("--max-heap"));
    shell("tertium --version").prints(concat!("tertium ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn a_full_disk_is_reported() {
    for command in ["run -e 1", "check -e 1", "dump -e 1", "completions zsh"] {
        shell(&format!("tertium {command} > /dev/full")).fails(1, "No space left");
    }
    shell("tertium -e x 2> /dev/full").fails(2, "");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    // The reader of the pipe has gone before the command starts.
    let closed = "mkfifo pipe; true < pipe & exec 3> pipe; wait";
    for command in ["run -e 1", "check -e 1", "dump -e 1"] {
        let ran = shell(&format!("{closed}; tertium {command} >&3"));
        assert_eq!((ran.status, &*ran.stderr), (Some(141), ""));
    }
}
