//! Who and where the process is.

use super::call::{answer, attempt, int, limit, strings, terminated};
use crate::foreign::reply::{self, number};
use crate::foreign::view::Sequence;
use libc::{c_char, c_int, c_long, gid_t, pid_t, uid_t};
use std::io;
use std::os::unix::ffi::OsStrExt;

// SAFETY: these are their prototypes in C, and only the last takes a pointer.
unsafe extern "C" {
    safe fn getuid() -> uid_t;
    safe fn geteuid() -> uid_t;
    safe fn getgid() -> gid_t;
    safe fn getegid() -> gid_t;
    safe fn setuid(user: uid_t) -> c_int;
    safe fn setgid(group: gid_t) -> c_int;
    safe fn getpgrp() -> pid_t;
    safe fn setsid() -> pid_t;
    safe fn setpgid(process: pid_t, group: pid_t) -> c_int;
    safe fn sysconf(name: c_int) -> c_long;
    fn getlogin_r(name: *mut c_char, size: usize) -> c_int;
}

fn groups() -> io::Result<Vec<gid_t>> {
    // SAFETY: with a count of zero it only counts.
    let count = attempt(|| unsafe { libc::getgroups(0, std::ptr::null_mut()) })?;
    let mut groups = vec![0; count as usize];
    // SAFETY: there is room for so many.
    let count = attempt(|| unsafe { libc::getgroups(count as c_int, groups.as_mut_ptr()) })?;
    groups.truncate(count as usize);
    Ok(groups)
}

foreign! {
    fn own_process(_) -> i64 {
        std::process::id().into()
    }

    fn own_parent(_) -> i64 {
        std::os::unix::process::parent_id().into()
    }

    fn own_process_group(_) -> i64 {
        getpgrp().into()
    }

    fn own_new_session(_) -> i64 {
        answer(|| setsid())
    }

    fn process_set_group(_, process: i64, group: i64) -> i64 {
        answer(|| setpgid(int(process), int(group)))
    }

    fn own_user(_, effective: i64) -> i64 {
        if effective != 0 { geteuid() } else { getuid() }.into()
    }

    fn own_group(_, effective: i64) -> i64 {
        if effective != 0 { getegid() } else { getgid() }.into()
    }

    /// No user has the highest number, so it serves for those beyond it.
    fn own_set_user(_, user: i64) -> i64 {
        answer(|| setuid(user.try_into().unwrap_or(uid_t::MAX)))
    }

    fn own_set_group(_, group: i64) -> i64 {
        answer(|| setgid(group.try_into().unwrap_or(gid_t::MAX)))
    }

    fn own_groups(context) -> i64 {
        number(groups().map(|groups| strings(context, groups.iter().map(gid_t::to_string))))
    }

    fn own_login(context) -> i64 {
        let mut name = [0; 256];
        // SAFETY: the pointer and the size are those of an array.
        match unsafe { getlogin_r(name.as_mut_ptr(), name.len()) } {
            0 => reply::text(context, terminated(&name)),
            errno => -i64::from(errno),
        }
    }

    fn own_environment(context) -> i64 {
        strings(context, std::env::vars_os().map(|(name, value)| [name.as_bytes(), value.as_bytes()].join(&b'=')))
    }

    /// In nanoseconds: the time since some fixed moment, and then the fields of a `tms`.
    fn own_times(_, mut fields: Sequence<i64>) -> i64 {
        let mut used = libc::tms { tms_utime: 0, tms_stime: 0, tms_cutime: 0, tms_cstime: 0 };
        // SAFETY: it is given a valid `tms`.
        let elapsed = unsafe { libc::times(&mut used) };
        let tick = 1_000_000_000 / sysconf(libc::_SC_CLK_TCK);
        let ticks = [elapsed, used.tms_utime, used.tms_stime, used.tms_cutime, used.tms_cstime];
        fields.copy_from_slice(&ticks.map(|ticks| ticks.saturating_mul(tick)));
        0
    }

    fn system_names(context) -> i64 {
        // SAFETY: a `utsname` is made of characters, and `uname` is given a valid one.
        let system = unsafe {
            let mut system = std::mem::zeroed();
            libc::uname(&mut system);
            system
        };
        let names = [system.sysname, system.nodename, system.release, system.version, system.machine];
        strings(context, names.map(|name| terminated(&name)))
    }

    /// The greatest integer where there is no limit.
    fn system_limit(_, which: i64) -> i64 {
        number(limit(|| sysconf(int(which))).map(|limit| limit.unwrap_or(i64::MAX)))
    }
}
