//! Leaves a host's descriptors as they were: those that a program opened are closed with its machine, and the standard
//! streams that it closed or replaced are put back.

use super::call::attempt;
use crate::foreign::files;
use crate::host::{Host, State};
use crate::output::STDERR;
use libc::c_int;
use rustc_hash::FxHashSet;
use std::io;

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn close(fd: c_int) -> c_int;
    safe fn dup2(old: c_int, new: c_int) -> c_int;
}

#[derive(Default)]
struct Descriptors {
    opened: FxHashSet<c_int>,
    /// For a standard stream that was disturbed, a copy of what it was, or -1 if it was closed.
    originals: [Option<c_int>; 3],
}

impl State for Descriptors {}

impl Drop for Descriptors {
    fn drop(&mut self) {
        self.opened.iter().for_each(|&fd| _ = close(fd));
        for (stream, original) in (0..).zip(self.originals) {
            match original {
                Some(original @ 0..) => {
                    dup2(original, stream);
                    close(original);
                }
                Some(_) => _ = close(stream),
                None => {}
            }
        }
    }
}

/// Takes note of a new descriptor, and gives it back.
pub fn adopt(host: &mut Host, fd: i64) -> i64 {
    if fd > STDERR.into() {
        host.state::<Descriptors>().opened.insert(fd as c_int);
    }
    fd
}

/// Called before a descriptor is closed or replaced.
fn disturb(host: &mut Host, fd: c_int) {
    files::show_output(host);
    if !host.owns_process
        && let Some(original @ None) = host.state::<Descriptors>().originals.get_mut(fd as usize)
    {
        // SAFETY: it takes no pointer.
        *original = Some(unsafe { libc::fcntl(fd, libc::F_DUPFD_CLOEXEC, STDERR + 1) });
    }
}

pub fn release(host: &mut Host, fd: c_int) -> io::Result<()> {
    if files::is_buffered_file(host, fd.into()) {
        return files::close(host, fd.into());
    }
    disturb(host, fd);
    host.state::<Descriptors>().opened.remove(&fd);
    // Linux closes it even if the call is interrupted, so it is not made again.
    if close(fd) < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub fn replace(host: &mut Host, old: c_int, new: c_int) -> io::Result<()> {
    disturb(host, new);
    // SAFETY: it takes no pointer.
    let was_free = unsafe { libc::fcntl(new, libc::F_GETFD) } < 0;
    attempt(|| dup2(old, new))?;
    if was_free {
        adopt(host, new.into());
    }
    Ok(())
}
