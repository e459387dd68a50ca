//! A program in a host, and with standard streams that are not as usual.

use crate::{Scratch, support};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::time::Duration;

#[test]
fn a_host_survives_a_call_and_gets_its_own_settings_back() {
    let scratch = Scratch::new();
    scratch.write("program.sml", include_str!("hosts/program.sml"));
    scratch.write("host.c", include_str!("hosts/host.c"));
    let ran = scratch.shell(
        "for name in program twin; do tertium build --max-stack 64K --emit obj --entry $name -o $name.o program.sml; done
         tertium build --emit runtime && cc host.c program.o twin.o libtertium.a -lm -pthread -o host && ./host",
    );
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "done\n"), "{}", ran.stderr);
}

/// Gives the input once the command has shown its first byte and had time to ask for more.
fn with_non_blocking_input(arguments: &[&str], early: &str, late: &str) -> String {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    ours.write_all(early.as_bytes()).unwrap();
    let mut command = Command::new(support::compiler());
    let mut child = command.args(arguments).stdin(OwnedFd::from(theirs)).stdout(Stdio::piped()).spawn().unwrap();
    let (mut output, mut rest) = (child.stdout.take().unwrap(), String::new());
    output.read_exact(&mut [0]).unwrap();
    std::thread::sleep(Duration::from_millis(200));
    ours.write_all(late.as_bytes()).unwrap();
    drop(ours);
    output.read_to_string(&mut rest).unwrap();
    assert!(child.wait().unwrap().success());
    rest
}

#[test]
fn input_that_does_not_block_is_waited_for() {
    let scratch = Scratch::new();
    let echo = scratch.write("echo.sml", r#"val () = (print ">"; print (TextIO.inputAll TextIO.stdIn))"#);
    assert_eq!(with_non_blocking_input(&[echo.to_str().unwrap()], "", "hello"), "hello");
    assert_eq!(with_non_blocking_input(&["repl"], "val () = print \">\";\n", "6 * 7;\n"), "val it = 42 : int\n");
}

#[test]
fn closing_standard_output_ends_the_pipe_while_the_program_runs() {
    let scratch = Scratch::new();
    scratch.write(
        "main.sml",
        r#"fun await () = if OS.FileSys.access ("ended", []) then () else await (OS.Process.sleep (Time.fromReal 0.01))
           val () = (print "all"; TextIO.closeOut TextIO.stdOut; await ())"#,
    );
    scratch.shell("tertium main.sml | { cat; touch ended; }").prints("all");
}

#[test]
fn no_file_takes_the_place_of_a_stream_that_was_closed_at_the_start() {
    let scratch = Scratch::new();
    scratch.write(
        "main.sml",
        r#"val file = TextIO.openOut "data"
           fun say stream = (TextIO.output (stream, "stray"); TextIO.flushOut stream) handle IO.Io _ => ()
           val () = (say TextIO.stdOut; say TextIO.stdErr; TextIO.output (file, "kept"); TextIO.closeOut file)"#,
    );
    scratch
        .shell("tertium build main.sml; ./main >&- 2>&-; cat data; ./main 2>&- >/dev/null; cat data")
        .prints("keptkept");
}
