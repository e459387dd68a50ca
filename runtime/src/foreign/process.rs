//! The process's arguments and environment, and other processes.

use super::files::show_output;
use super::reply::{self, number};
use super::view::Bytes;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;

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
        let ended = Command::new("/bin/sh").args(["-c", "--"]).arg(OsStr::from_bytes(&command)).status();
        number(ended.map(|status| status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0)).into()))
    }

    fn process_sleep(context, nanoseconds: i64) {
        show_output(&mut context.host);
        std::thread::sleep(Duration::from_nanos(nanoseconds.max(0) as u64));
    }
}
