//! The file system, by name.

use super::files;
use super::reply::{self, c_string, done, number, path, system_call};
use super::view::{Bytes, Sequence};
use crate::context::Context;
use std::os::fd::{FromRawFd, IntoRawFd, OwnedFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::{env, fs, io};

fn answer(context: &mut Context, path: io::Result<PathBuf>) -> i64 {
    number(path.map(|path| reply::text(context, path.as_os_str().as_bytes())))
}

/// The names, each followed by a slash, which no name holds.
fn list(directory: &[u8], names: &mut Vec<u8>) -> io::Result<i64> {
    for entry in fs::read_dir(path(directory))? {
        names.extend_from_slice(entry?.file_name().as_bytes());
        names.push(b'/');
    }
    Ok(names.len() as i64)
}

/// Creates a file that only its owner can use. The six `X`s before the template's suffix become its own letters.
fn create_unique(template: &mut [u8], suffix: usize) -> io::Result<OwnedFd> {
    let mut name = c_string(template)?.into_bytes_with_nul();
    // SAFETY: the name ends with a NUL, and may be written.
    let fd = system_call(|| unsafe { libc::mkstemps(name.as_mut_ptr().cast(), suffix as i32) }.into())?;
    template.copy_from_slice(&name[..template.len()]);
    // SAFETY: nothing else knows the descriptor.
    Ok(unsafe { OwnedFd::from_raw_fd(fd as i32) })
}

fn set_time(name: &[u8], time: libc::timespec) -> io::Result<i64> {
    let (name, times) = (c_string(name)?, [time; 2]);
    // SAFETY: it is given a C string and two times.
    system_call(|| unsafe { libc::utimensat(libc::AT_FDCWD, name.as_ptr(), times.as_ptr(), 0) }.into())
}

foreign! {
    fn directory_list(context, name: Bytes) -> i64 {
        number(list(&name, reply::text_buffer(context)))
    }

    fn directory_change(_, name: Bytes) -> i64 {
        done(env::set_current_dir(path(&name)))
    }

    fn directory_make(_, name: Bytes) -> i64 {
        done(fs::create_dir(path(&name)))
    }

    fn directory_remove(_, name: Bytes) -> i64 {
        done(fs::remove_dir(path(&name)))
    }

    fn path_remove(_, name: Bytes) -> i64 {
        done(fs::remove_file(path(&name)))
    }

    fn path_rename(_, old: Bytes, new: Bytes) -> i64 {
        done(fs::rename(path(&old), path(&new)))
    }

    fn path_read_link(context, name: Bytes) -> i64 {
        answer(context, fs::read_link(path(&name)))
    }

    fn path_resolve(context, name: Bytes) -> i64 {
        answer(context, fs::canonicalize(path(&name)))
    }

    fn path_temporary(context) -> i64 {
        let mut name = env::temp_dir().join("tertium-XXXXXX").into_os_string().into_vec();
        number(create_unique(&mut name, 0).map(|_| reply::text(context, name)))
    }

    fn temporary_create(_, mut template: Bytes, suffix: i64) -> i64 {
        number(create_unique(&mut template, suffix as usize).map(|file| file.into_raw_fd().into()))
    }

    /// The fields are those of `FileSystem.status`.
    fn path_status(_, name: Bytes, follow_links: i64, mut fields: Sequence<i64>) -> i64 {
        let found = if follow_links != 0 { fs::metadata(path(&name)) } else { fs::symlink_metadata(path(&name)) };
        done(found.map(|file| {
            let (kind, size) = (files::kind(file.mode(), false), file.len() as i64);
            fields.copy_from_slice(&[kind, size, file.mtime(), file.mtime_nsec(), file.dev() as i64, file.ino() as i64]);
        }))
    }

    fn path_set_time(_, name: Bytes, now: i64, nanoseconds: i64) -> i64 {
        let tv_nsec = if now != 0 { libc::UTIME_NOW } else { nanoseconds.rem_euclid(1_000_000_000) };
        number(set_time(&name, libc::timespec { tv_sec: nanoseconds.div_euclid(1_000_000_000), tv_nsec }))
    }

    fn path_access(_, name: Bytes, read: i64, write: i64, execute: i64) -> i64 {
        let mode = read as i32 * libc::R_OK + write as i32 * libc::W_OK + execute as i32 * libc::X_OK;
        // SAFETY: it is given a C string.
        c_string(&name).is_ok_and(|name| unsafe { libc::access(name.as_ptr(), mode) } == 0).into()
    }
}
