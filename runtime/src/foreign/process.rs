//! The process's arguments and environment, and other processes.

use super::files::show_output;
use super::reply::{self, number, system_call};
use super::view::Bytes;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};

fn run_shell(command: &[u8]) -> io::Result<ExitStatus> {
    let child = Command::new("/bin/sh").args(["-c", "--"]).arg(OsStr::from_bytes(command)).spawn()?.id();
    let mut status = 0;
    // SAFETY: it is given room for the status.
    system_call(|| unsafe { libc::waitpid(child as i32, &mut status, 0) }.into())?;
    Ok(ExitStatus::from_raw(status))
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

    /// The command's exit status, or as in the shell 128 plus the signal that ended it.
    fn process_system(context, command: Bytes) -> i64 {
        show_output(&mut context.host);
        let ended = run_shell(&command);
        // Ctrl-C reaches the command too, which may have ended first.
        context.stop_if_interrupted();
        number(ended.map(|status| status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0)).into()))
    }

    fn process_sleep(context, nanoseconds: i64) {
        show_output(&mut context.host);
        if sleep(nanoseconds.max(0)).is_err() {
            context.stop_if_interrupted();
        }
    }
}
