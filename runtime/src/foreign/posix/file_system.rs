//! Links, modes, owners and the status of files.

use super::call::{answer, answer_for_path, int, limit};
use crate::foreign::reply::{c_string, done, number, path};
use crate::foreign::view::{Bytes, Sequence};
use libc::{c_int, c_long, gid_t, mode_t, uid_t};
use std::fs::{self, DirBuilder, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, PermissionsExt, chown, symlink};

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn fchmod(fd: c_int, mode: mode_t) -> c_int;
    safe fn fchown(fd: c_int, user: uid_t, group: gid_t) -> c_int;
    safe fn fpathconf(fd: c_int, name: c_int) -> c_long;
    safe fn umask(mask: mode_t) -> mode_t;
}

/// In the order of `Posix.FileSys.ST`.
fn status_fields(status: &libc::stat) -> Vec<i64> {
    let identity = [status.st_mode.into(), status.st_ino as i64, status.st_dev as i64, status.st_nlink as i64];
    let owner = [status.st_uid.into(), status.st_gid.into()];
    let times = [
        [status.st_atime, status.st_atime_nsec],
        [status.st_mtime, status.st_mtime_nsec],
        [status.st_ctime, status.st_ctime_nsec],
    ];
    [&identity[..], &owner, &[status.st_size], times.as_flattened()].concat()
}

/// One more than the limit, so that zero can stand for none.
fn limit_answer(limit: io::Result<Option<i64>>) -> i64 {
    number(limit.map(|limit| limit.map_or(0, |limit| limit.saturating_add(1))))
}

fn moment(nanoseconds: i64) -> libc::timespec {
    libc::timespec { tv_sec: nanoseconds.div_euclid(1_000_000_000), tv_nsec: nanoseconds.rem_euclid(1_000_000_000) }
}

foreign! {
    fn descriptor_status(_, fd: i64, name: Bytes, flags: i64, mut fields: Sequence<i64>) -> i64 {
        // SAFETY: a `stat` is made of integers.
        let mut status = unsafe { std::mem::zeroed() };
        // SAFETY: it is given a C string and a valid `stat`.
        let result = answer_for_path(&name, |name| unsafe { libc::fstatat(int(fd), name, &mut status, int(flags)) });
        fields.copy_from_slice(&status_fields(&status));
        result
    }

    fn path_mask(_, mask: i64) -> i64 {
        umask(mask as mode_t).into()
    }

    fn path_link(_, old: Bytes, new: Bytes) -> i64 {
        done(fs::hard_link(path(&old), path(&new)))
    }

    fn path_symbolic_link(_, old: Bytes, new: Bytes) -> i64 {
        done(symlink(path(&old), path(&new)))
    }

    fn directory_make_with_mode(_, name: Bytes, mode: i64) -> i64 {
        done(DirBuilder::new().mode(mode as mode_t).create(path(&name)))
    }

    fn path_make_fifo(_, name: Bytes, mode: i64) -> i64 {
        // SAFETY: it is given a C string.
        answer_for_path(&name, |name| unsafe { libc::mkfifo(name, mode as mode_t) })
    }

    fn path_set_mode(_, name: Bytes, mode: i64) -> i64 {
        done(fs::set_permissions(path(&name), Permissions::from_mode(mode as mode_t)))
    }

    fn descriptor_set_mode(_, fd: i64, mode: i64) -> i64 {
        answer(|| fchmod(int(fd), mode as mode_t))
    }

    fn path_set_owner(_, name: Bytes, user: i64, group: i64) -> i64 {
        done(chown(path(&name), Some(user as uid_t), Some(group as gid_t)))
    }

    fn descriptor_set_owner(_, fd: i64, user: i64, group: i64) -> i64 {
        answer(|| fchown(int(fd), user as uid_t, group as gid_t))
    }

    fn path_set_times(_, name: Bytes, accessed: i64, modified: i64) -> i64 {
        let times = [accessed, modified].map(moment);
        // SAFETY: it is given a C string and two times.
        answer_for_path(&name, |name| unsafe { libc::utimensat(libc::AT_FDCWD, name, times.as_ptr(), 0) })
    }

    fn path_limit(_, name: Bytes, which: i64) -> i64 {
        // The C library answers some questions without looking for the file.
        let name = fs::metadata(path(&name)).and_then(|_| c_string(&name));
        // SAFETY: it is given a C string.
        limit_answer(name.and_then(|name| limit(|| unsafe { libc::pathconf(name.as_ptr(), int(which)) })))
    }

    fn descriptor_limit(_, fd: i64, which: i64) -> i64 {
        limit_answer(limit(|| fpathconf(int(fd), int(which))))
    }
}
