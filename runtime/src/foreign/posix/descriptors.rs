//! Unbuffered input and output.

use super::call::{answer, answer_for_path, attempt, int};
use super::ownership::{self, adopt};
use crate::foreign::files;
use crate::foreign::reply::{done, number};
use crate::foreign::view::{Bytes, Sequence};
use crate::output::{STDERR, STDOUT};
use libc::{c_int, off_t};

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn fsync(fd: c_int) -> c_int;
    safe fn ftruncate(fd: c_int, length: off_t) -> c_int;
    safe fn lseek(fd: c_int, offset: off_t, whence: c_int) -> off_t;
}

fn control(fd: i64, command: c_int, argument: i64) -> i64 {
    // SAFETY: the Basis Library gives only commands that take a number.
    answer(|| unsafe { libc::fcntl(int(fd), command, int(argument)) })
}

foreign! {
    fn descriptor_open(context, path: Bytes, flags: i64, mode: i64) -> i64 {
        // SAFETY: it is given a C string.
        let fd = answer_for_path(&path, |path| unsafe { libc::open(path, flags as c_int, mode as libc::mode_t) });
        adopt(&mut context.host, fd)
    }

    fn descriptor_pipe(context, mut ends: Sequence<i64>) -> i64 {
        let mut pair = [0; 2];
        // SAFETY: it is given room for two descriptors.
        let made = attempt(|| unsafe { libc::pipe(pair.as_mut_ptr()) });
        done(made.map(|_| ends.copy_from_slice(&pair.map(|fd| adopt(&mut context.host, fd.into())))))
    }

    fn descriptor_duplicate(context, fd: i64, least: i64) -> i64 {
        adopt(&mut context.host, control(fd, libc::F_DUPFD, least))
    }

    fn descriptor_replace(context, old: i64, new: i64) -> i64 {
        done(ownership::replace(&mut context.host, int(old), int(new)))
    }

    fn descriptor_close(context, fd: i64) -> i64 {
        done(ownership::release(&mut context.host, int(fd)))
    }

    fn descriptor_control(_, fd: i64, command: i64, argument: i64) -> i64 {
        control(fd, int(command), argument)
    }

    fn descriptor_read(context, fd: i64, count: i64) -> i64 {
        number(files::read(context, int(fd), count))
    }

    fn descriptor_write(context, fd: i64, bytes: Bytes, offset: i64, count: i64) -> i64 {
        let (fd, bytes, output) = (int(fd), bytes.range(offset, count), &mut context.host.output);
        if output.is_captured() && [STDOUT, STDERR].contains(&fd) {
            return output.write(fd, bytes).map_or_else(|errno| -i64::from(errno), |()| count);
        }
        // SAFETY: the pointer and the length are those of a slice.
        answer(|| unsafe { libc::write(fd, bytes.as_ptr().cast(), bytes.len()) } as i64)
    }

    fn descriptor_seek(_, fd: i64, offset: i64, whence: i64) -> i64 {
        answer(|| lseek(int(fd), offset, int(whence)))
    }

    fn descriptor_sync(_, fd: i64) -> i64 {
        answer(|| fsync(int(fd)))
    }

    fn descriptor_truncate(_, fd: i64, length: i64) -> i64 {
        answer(|| ftruncate(int(fd), length))
    }

    /// The fields are those of a `flock`, in order, and are read and then written.
    fn descriptor_lock(_, fd: i64, command: i64, mut fields: Sequence<i64>) -> i64 {
        let (l_type, l_whence) = (fields[0] as libc::c_short, fields[1] as libc::c_short);
        let mut lock = libc::flock { l_type, l_whence, l_start: fields[2], l_len: fields[3], l_pid: 0 };
        // SAFETY: the Basis Library gives only commands that take a `flock`.
        let result = answer(|| unsafe { libc::fcntl(int(fd), int(command), &raw mut lock) });
        let libc::flock { l_type, l_whence, l_start, l_len, l_pid } = lock;
        fields.copy_from_slice(&[l_type.into(), l_whence.into(), l_start, l_len, l_pid.into()]);
        result
    }
}
