//! The `tertium` library, as a host program uses it.

use tertium::{Error, Options, Position, Program, Severity, Source, compile};

fn term(text: &str, options: Options) -> Program {
    compile(&Source::text("test.lam", text), &options).unwrap()
}

fn printed(program: &Program) -> String {
    String::from_utf8(program.run().unwrap().stdout).unwrap()
}

#[test]
fn every_run_starts_afresh_with_its_own_arguments_and_output() {
    let text = r#"val runs = ref 0
        val () = (runs := !runs + 1; print (concat (Int.toString (!runs) :: CommandLine.arguments ())))
        val () = (TextIO.output (TextIO.stdErr, "bye"); OS.Process.exit OS.Process.failure)"#;
    let program = compile(&Source::text("count.sml", text), &Options::default()).unwrap();
    for (argument, expected) in [("a", "1a"), ("b", "1b")] {
        let output = program.run_with_arguments(&[argument]).unwrap();
        assert_eq!((output.status, output.stdout, output.stderr), (1, expected.into(), "bye".into()));
    }
}

#[test]
fn an_uncaught_exception_is_an_output() {
    let output = term("1 / 0", Options::default()).run().unwrap();
    assert_eq!((output.status, output.stdout), (1, Vec::new()));
    assert!(output.stderr.starts_with(b"uncaught exception Div"));
}

#[test]
fn diagnostics_are_data() {
    let Err(Error::Refused(errors)) = compile(&Source::text("a.lam", "1 +\n nowhere"), &Options::default()) else {
        panic!("it should be refused")
    };
    let label = &errors[0].labels[0];
    assert_eq!((errors[0].severity, &*label.file), (Severity::Error, "a.lam"));
    assert_eq!((label.start, label.end), (Position { line: 2, column: 2 }, Position { line: 2, column: 9 }));

    let program = term("case true of true => 1 end", Options::default());
    assert_eq!(program.warnings().iter().map(|warning| warning.severity).collect::<Vec<_>>(), [Severity::Warning]);
    assert!(matches!(compile(&Source::file("missing.lam"), &Options::default()), Err(Error::Refused(_))));
}

#[test]
fn the_host_outlives_a_runaway_program() {
    let options = || Options::default().optimize(false).max_heap(8 << 20).max_stack(1 << 20);
    let deep = term("let rec f n = 1 + f (n + 1) in f 0", options());
    let growing = term("data L = N | C L; let rec f l = f (C l) in f N + 1", options());
    let endless = term("let rec f n = f n in f 0 + 1", options().fuel(10_000));
    for _ in 0..2 {
        assert!(matches!(deep.run(), Err(Error::OutOfStack(_))));
        assert!(matches!(growing.run(), Err(Error::OutOfHeap(_))));
        assert!(matches!(endless.run(), Err(Error::OutOfFuel(_))));
        assert_eq!(printed(&term("6 * 7", options())), "42\n");
    }
}

#[test]
fn programs_compile_and_run_on_several_small_threads() {
    let list = "data L = N | C int L; let rec upto n = if n = 0 then N else C n (upto (n - 1))
        and sum l = case l of N => 0 | C n rest => n + sum rest end in sum (upto 300000)";
    let shared = term(list, Options::default());
    std::thread::scope(|scope| {
        for number in 0..4 {
            let (shared, nested) = (&shared, format!("{}{number}{}", "(".repeat(5000), ")".repeat(5000)));
            let work = move || {
                assert_eq!(printed(shared), "45000150000\n");
                assert_eq!(printed(&term(&nested, Options::default())), format!("{number}\n"));
            };
            std::thread::Builder::new().stack_size(128 << 10).spawn_scoped(scope, work).unwrap();
        }
    });
}
