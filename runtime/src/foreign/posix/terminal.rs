//! The settings and the control of terminals.

use super::call::{answer, attempt, int, terminated};
use crate::foreign::files::show_output;
use crate::foreign::reply::{self, done, number};
use crate::foreign::view::{Bytes, Sequence};
use libc::{c_int, pid_t, speed_t, tcflag_t, termios};
use std::io;

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn isatty(fd: c_int) -> c_int;
    safe fn tcdrain(fd: c_int) -> c_int;
    safe fn tcflow(fd: c_int, action: c_int) -> c_int;
    safe fn tcflush(fd: c_int, queues: c_int) -> c_int;
    safe fn tcgetpgrp(fd: c_int) -> pid_t;
    safe fn tcsendbreak(fd: c_int, duration: c_int) -> c_int;
    safe fn tcsetpgrp(fd: c_int, group: pid_t) -> c_int;
}

fn settings(fd: c_int) -> io::Result<termios> {
    // SAFETY: a `termios` is made of integers.
    let mut settings = unsafe { std::mem::zeroed() };
    // SAFETY: it is given a valid `termios`.
    attempt(|| unsafe { libc::tcgetattr(fd, &mut settings) })?;
    Ok(settings)
}

/// It starts from the present settings, for the sake of the fields that POSIX does not name.
fn change(fd: c_int, when: c_int, fields: &[i64], characters: &[u8]) -> io::Result<i64> {
    let mut new = settings(fd)?;
    [new.c_iflag, new.c_oflag, new.c_cflag, new.c_lflag] = [0, 1, 2, 3].map(|index| fields[index] as tcflag_t);
    new.c_cc.copy_from_slice(characters);
    // SAFETY: each is given a valid `termios`.
    unsafe {
        attempt(|| libc::cfsetispeed(&mut new, fields[4] as speed_t))?;
        attempt(|| libc::cfsetospeed(&mut new, fields[5] as speed_t))?;
        attempt(|| libc::tcsetattr(fd, when, &new))
    }
}

foreign! {
    fn terminal_is(_, fd: i64) -> i64 {
        (isatty(int(fd)) == 1).into()
    }

    fn terminal_name(context, fd: i64) -> i64 {
        let mut name = [0; libc::PATH_MAX as usize];
        // SAFETY: the pointer and the size are those of an array.
        match unsafe { libc::ttyname_r(int(fd), name.as_mut_ptr(), name.len()) } {
            0 => reply::text(context, terminated(&name)),
            errno => -i64::from(errno),
        }
    }

    /// The fields are the four sets of flags, and the speeds of input and output.
    fn terminal_settings(_, fd: i64, mut fields: Sequence<i64>, mut characters: Bytes) -> i64 {
        done(settings(int(fd)).map(|found| {
            // SAFETY: each is given a valid `termios`.
            let (input, output) = unsafe { (libc::cfgetispeed(&found), libc::cfgetospeed(&found)) };
            let numbers = [found.c_iflag, found.c_oflag, found.c_cflag, found.c_lflag, input, output];
            fields.copy_from_slice(&numbers.map(i64::from));
            characters.copy_from_slice(&found.c_cc);
        }))
    }

    fn terminal_set(context, fd: i64, when: i64, fields: Sequence<i64>, characters: Bytes) -> i64 {
        show_output(&mut context.host);
        number(change(int(fd), int(when), &fields, &characters))
    }

    fn terminal_break(_, fd: i64, duration: i64) -> i64 {
        answer(|| tcsendbreak(int(fd), int(duration)))
    }

    fn terminal_drain(_, fd: i64) -> i64 {
        answer(|| tcdrain(int(fd)))
    }

    fn terminal_flush(_, fd: i64, queues: i64) -> i64 {
        answer(|| tcflush(int(fd), int(queues)))
    }

    fn terminal_flow(_, fd: i64, action: i64) -> i64 {
        answer(|| tcflow(int(fd), int(action)))
    }

    fn terminal_group(_, fd: i64) -> i64 {
        answer(|| tcgetpgrp(int(fd)))
    }

    fn terminal_set_group(_, fd: i64, group: i64) -> i64 {
        answer(|| tcsetpgrp(int(fd), int(group)))
    }
}
