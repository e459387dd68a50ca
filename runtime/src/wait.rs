//! System calls that may wait. A signal interrupts one only if the run is to be stopped, or the program handles it.

use crate::interrupter::Interrupter;
use crate::system::caught;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, RawFd};

/// The result of a system call. It gives way to a handler of the program's with `EINTR`, and if the foreign function
/// returns that, the program calls it again afterwards.
pub fn system_call(call: impl FnMut() -> i64) -> io::Result<i64> {
    repeat(call, || caught::is_pending() || Interrupter::stops_this_thread())
}

/// For a foreign function that cannot be called again. The program's handlers wait until it is done.
pub fn whole_call(call: impl FnMut() -> i64) -> io::Result<i64> {
    repeat(call, Interrupter::stops_this_thread)
}

fn repeat(mut call: impl FnMut() -> i64, gives_way: fn() -> bool) -> io::Result<i64> {
    loop {
        let result = call();
        if result >= 0 {
            return Ok(result);
        }
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted || gives_way() {
            return Err(error);
        }
    }
}

/// Reads or writes as if the descriptor blocked. Another process that shares it may have set `O_NONBLOCK`.
pub fn blocking<T>(fd: RawFd, events: i16, mut transfer: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match transfer() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                let mut question = libc::pollfd { fd, events, revents: 0 };
                // SAFETY: it is given one valid `pollfd`.
                let poll = || unsafe { libc::poll(&mut question, 1, -1) }.into();
                if events == libc::POLLOUT { whole_call(poll) } else { system_call(poll) }?;
            }
            result => return result,
        }
    }
}

/// Leaves in `bytes` what was not written.
pub fn write_all(fd: RawFd, bytes: &mut &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are those of a slice.
        let write = || unsafe { libc::write(fd, bytes.as_ptr().cast(), bytes.len()) } as i64;
        let written = blocking(fd, libc::POLLOUT, || whole_call(write))?;
        *bytes = &bytes[written as usize..];
        // A signal that comes after the first byte only shortens the write.
        if !bytes.is_empty() && Interrupter::stops_this_thread() {
            return Err(io::Error::from_raw_os_error(libc::EINTR));
        }
    }
    Ok(())
}

/// A stream that waits even if its descriptor has `O_NONBLOCK`.
pub struct Blocking<T>(pub T);

impl<T: Read + AsRawFd> Read for Blocking<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        blocking(self.0.as_raw_fd(), libc::POLLIN, || self.0.read(buffer))
    }
}

impl<T: Write + AsRawFd> Write for Blocking<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        blocking(self.0.as_raw_fd(), libc::POLLOUT, || self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        blocking(self.0.as_raw_fd(), libc::POLLOUT, || self.0.flush())
    }
}
