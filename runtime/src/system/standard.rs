//! Keeps files out of the numbers of the standard streams, where they would get what is meant for those.

use std::io;
use std::os::fd::{AsRawFd, FromRawFd, IntoRawFd, OwnedFd, RawFd};

const FIRST_FREE: RawFd = 3;

/// Closes a standard stream and leaves its number taken. Using it fails, and another program finds it closed.
pub fn plug(fd: RawFd) {
    let useless = if fd == libc::STDIN_FILENO { libc::O_WRONLY } else { libc::O_RDONLY };
    // SAFETY: the path is a C string, and only the stream and a new descriptor are touched.
    unsafe {
        let null = libc::open(c"/dev/null".as_ptr(), useless | libc::O_CLOEXEC);
        if null < 0 {
            libc::close(fd);
        } else if null != fd {
            libc::dup3(null, fd, libc::O_CLOEXEC);
            libc::close(null);
        }
    }
}

pub fn plug_closed() {
    // SAFETY: it takes no pointer.
    (0..FIRST_FREE).filter(|&fd| unsafe { libc::fcntl(fd, libc::F_GETFD) } < 0).for_each(plug);
}

/// The same file, under a number that is no standard stream's.
pub fn clear_of_streams(file: OwnedFd) -> io::Result<OwnedFd> {
    if file.as_raw_fd() >= FIRST_FREE {
        return Ok(file);
    }
    // SAFETY: it takes no pointer.
    match unsafe { libc::fcntl(file.as_raw_fd(), libc::F_DUPFD_CLOEXEC, FIRST_FREE) } {
        ..0 => Err(io::Error::last_os_error()),
        // SAFETY: nothing else knows the new descriptor.
        moved => Ok(unsafe { OwnedFd::from_raw_fd(moved) }),
    }
}

/// Unlike dropping the file, it reports a failure.
pub fn close(file: OwnedFd) -> io::Result<()> {
    // SAFETY: the descriptor was the file's own.
    if unsafe { libc::close(file.into_raw_fd()) } < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
