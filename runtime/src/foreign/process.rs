//! The process's arguments and environment, and other processes.

use super::files::show_output;
use super::reply::{self, number, system_call};
use super::view::Bytes;
use crate::wait::whole_call;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

fn run_shell(command: &[u8]) -> io::Result<i64> {
    let child = Command::new("/bin/sh").args(["-c", "--"]).arg(OsStr::from_bytes(command)).spawn()?.id();
    let mut status = 0;
    // SAFETY: it is given room for the status.
    whole_call(|| unsafe { libc::waitpid(child as i32, &mut status, 0) }.into())?;
    Ok(status_number(status))
}

/// An `OS.Process.status`. The low byte is the exit status, or as in the shell 128 plus a signal. The next is 1 if
/// that signal ended the process, and 2 if it stopped it.
pub fn status_number(status: i32) -> i64 {
    let (cause, code) = match status {
        _ if libc::WIFSIGNALED(status) => (1, 128 + libc::WTERMSIG(status)),
        _ if libc::WIFSTOPPED(status) => (2, 128 + libc::WSTOPSIG(status)),
        _ => (0, libc::WEXITSTATUS(status)),
    };
    (cause << 8 | code).into()
}

fn sleep(nanoseconds: i64) -> io::Result<i64> {
    let mut left = libc::timespec { tv_sec: nanoseconds / 1_000_000_000, tv_nsec: nanoseconds % 1_000_000_000 };
    // SAFETY: both times are valid.
    system_call(|| unsafe { libc::nanosleep(&{ left }, &mut left) }.into())
}

foreign! {
    /// The program's name is number 0.
    fn command_argument(context, index: i64) -> i64 {
        match context.host.arguments.get(index as usize).cloned() {
            Some(argument) => reply::text(context, argument),
            None if index == 0 => reply::text(context, ""),
            None => -1,
        }
    }

    fn process_environment(context, name: Bytes) -> i64 {
        std::env::var_os(OsStr::from_bytes(&name)).map_or(-1, |value| reply::text(context, value.as_bytes()))
    }

    fn process_system(context, command: Bytes) -> i64 {
        show_output(&mut context.host);
        let ended = run_shell(&command);
        // Ctrl-C reaches the command too, which may have ended first.
        context.stop_if_interrupted();
        number(ended)
    }

    /// A signal that the program handles ends the sleep.
    fn process_sleep(context, nanoseconds: i64) {
        show_output(&mut context.host);
        if sleep(nanoseconds.max(0)).is_err() {
            context.stop_if_interrupted();
        }
    }
}
