//! Arguments and answers, between a program's integers and C's.

use crate::context::Context;
use crate::foreign::reply::{self, c_string, number, system_call};
use libc::{c_char, c_int};
use std::io;

/// Saturates, so that a number out of range is refused and not taken for another descriptor or process.
pub fn int(value: i64) -> c_int {
    value.clamp(c_int::MIN.into(), c_int::MAX.into()) as c_int
}

pub fn attempt<T: Into<i64>>(mut call: impl FnMut() -> T) -> io::Result<i64> {
    system_call(|| call().into())
}

pub fn answer<T: Into<i64>>(call: impl FnMut() -> T) -> i64 {
    number(attempt(call))
}

/// The call gets the path as a C string.
pub fn answer_for_path(path: &[u8], mut call: impl FnMut(*const c_char) -> c_int) -> i64 {
    number(c_string(path).and_then(|path| attempt(|| call(path.as_ptr()))))
}

/// Answers with several strings, each of which a NUL ends.
pub fn strings(context: &mut Context, parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> i64 {
    let buffer = reply::text_buffer(context);
    for part in parts {
        buffer.extend_from_slice(part.as_ref());
        buffer.push(0);
    }
    buffer.len() as i64
}

/// What comes before the first NUL.
pub fn terminated(field: &[c_char]) -> Vec<u8> {
    field.iter().map(|character| character.to_ne_bytes()[0]).take_while(|&byte| byte != 0).collect()
}

/// For `sysconf` and `pathconf`, which answer -1 and leave `errno` alone where there is no limit.
pub fn limit(ask: impl FnOnce() -> i64) -> io::Result<Option<i64>> {
    // SAFETY: it is this thread's own `errno`.
    unsafe { *libc::__errno_location() = 0 };
    match (ask(), io::Error::last_os_error()) {
        (value @ 0.., _) => Ok(Some(value)),
        (_, error) if error.raw_os_error() == Some(0) => Ok(None),
        (_, error) => Err(error),
    }
}
