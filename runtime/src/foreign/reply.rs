//! How foreign functions answer. A failure is a negated `errno`. Text is kept here, and its size is returned so that
//! the program can make an array for `take_text` to fill.

use super::view::Bytes;
use crate::context::Context;
use crate::host::State;
use std::ffi::{CStr, CString, OsStr};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

pub use crate::wait::system_call;

#[derive(Default)]
struct Text(Vec<u8>);

impl State for Text {}

/// The buffer for the next answer, emptied.
pub fn text_buffer(context: &mut Context) -> &mut Vec<u8> {
    let Text(buffer) = context.host.state();
    buffer.clear();
    buffer
}

/// The answer that has not been taken yet.
pub fn waiting_text(context: &mut Context) -> &[u8] {
    &context.host.state::<Text>().0
}

pub fn text(context: &mut Context, bytes: impl AsRef<[u8]>) -> i64 {
    text_buffer(context).extend_from_slice(bytes.as_ref());
    bytes.as_ref().len() as i64
}

/// For text whose size the program chooses. `write` adds at most `size` bytes, unless the run is out of heap.
pub fn long_text(context: &mut Context, size: usize, write: impl FnOnce(&mut Vec<u8>)) -> i64 {
    if !context.affords(size) {
        return 0;
    }
    let buffer = text_buffer(context);
    buffer.reserve_exact(size);
    write(buffer);
    buffer.len() as i64
}

/// Answers with the bytes that a system call writes, which is given room for `count`.
///
/// # Safety
/// The call must write no more than that, and return how many it wrote or a negative number.
pub unsafe fn filled_text(
    context: &mut Context,
    count: usize,
    mut call: impl FnMut(*mut u8) -> isize,
) -> io::Result<i64> {
    let buffer = text_buffer(context);
    buffer.reserve(count);
    let length = system_call(|| call(buffer.as_mut_ptr()) as i64)?;
    // SAFETY: the caller's promise.
    unsafe { buffer.set_len(length as usize) };
    Ok(length)
}

pub fn number(result: io::Result<i64>) -> i64 {
    // The standard library gives no number when it refuses a path with a NUL in it.
    result.unwrap_or_else(|error| -i64::from(error.raw_os_error().unwrap_or(libc::EINVAL)))
}

pub fn done(result: io::Result<()>) -> i64 {
    number(result.map(|()| 0))
}

pub fn path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

pub fn c_string(bytes: &[u8]) -> io::Result<CString> {
    Ok(CString::new(bytes)?)
}

macro_rules! error_names {
    ($($constant:ident $name:literal)*) => { &[$((libc::$constant, $name)),*] };
}

/// The names that `Posix.Error` has in the Basis Library's specification.
const ERROR_NAMES: &[(i32, &str)] = error_names! {
    EACCES "acces" EAGAIN "again" EBADF "badf" EBADMSG "badmsg" EBUSY "busy" ECANCELED "canceled" ECHILD "child"
    EDEADLK "deadlk" EDOM "dom" EEXIST "exist" EFAULT "fault" EFBIG "fbig" EINPROGRESS "inprogress" EINTR "intr"
    EINVAL "inval" EIO "io" EISDIR "isdir" ELOOP "loop" EMFILE "mfile" EMLINK "mlink" EMSGSIZE "msgsize"
    ENAMETOOLONG "nametoolong" ENFILE "nfile" ENODEV "nodev" ENOENT "noent" ENOEXEC "noexec" ENOLCK "nolck"
    ENOMEM "nomem" ENOSPC "nospc" ENOSYS "nosys" ENOTDIR "notdir" ENOTEMPTY "notempty" ENOTSUP "notsup"
    ENOTTY "notty" ENXIO "nxio" EPERM "perm" EPIPE "pipe" ERANGE "range" EROFS "rofs" ESPIPE "spipe" ESRCH "srch"
    E2BIG "toobig" EXDEV "xdev"
};

foreign! {
    fn take_text(context, mut target: Bytes) {
        let Text(text) = context.host.state();
        target.copy_from_slice(text);
        text.clear();
    }

    /// Every failure passes here before it is raised, so this is where an interrupted call stops the run.
    fn error_message(context, errno: i64) -> i64 {
        context.stop_if_interrupted();
        let mut buffer = [0u8; 256];
        // SAFETY: it writes at most the given number of bytes, which leaves the last NUL alone.
        unsafe { libc::strerror_r(errno as i32, buffer.as_mut_ptr().cast(), buffer.len() - 1) };
        text(context, CStr::from_bytes_until_nul(&buffer).unwrap_or_default().to_bytes())
    }

    fn error_name(context, errno: i64) -> i64 {
        match ERROR_NAMES.iter().find(|&&(known, _)| i64::from(known) == errno) {
            Some((_, name)) => text(context, name),
            None => text(context, format!("error{errno}")),
        }
    }
}
