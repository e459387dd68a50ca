//! The process's resources, environment and log.

use crate::foreign::reply::{c_string, done, number, system_call};
use crate::foreign::time;
use crate::foreign::view::{Bytes, Sequence};
use std::ffi::CString;
use std::io;
use std::sync::{Mutex, PoisonError};

/// Numbered as in `MLtonRlimit`.
const RESOURCES: [libc::__rlimit_resource_t; 10] = [
    libc::RLIMIT_CORE,
    libc::RLIMIT_CPU,
    libc::RLIMIT_DATA,
    libc::RLIMIT_FSIZE,
    libc::RLIMIT_NOFILE,
    libc::RLIMIT_MEMLOCK,
    libc::RLIMIT_NPROC,
    libc::RLIMIT_RSS,
    libc::RLIMIT_STACK,
    libc::RLIMIT_AS,
];

fn set_variable(name: &[u8], value: &[u8]) -> io::Result<i64> {
    let (name, value) = (c_string(name)?, c_string(value)?);
    // SAFETY: it copies two C strings. As in C, no other thread may use the environment meanwhile.
    system_call(|| unsafe { libc::setenv(name.as_ptr(), value.as_ptr(), 1) }.into())
}

fn open_log(name: CString, flags: i32, facility: i32) {
    /// The C library keeps the pointer.
    static NAME: Mutex<Option<CString>> = Mutex::new(None);
    let mut kept = NAME.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the name lives until another has taken its place.
    unsafe { libc::openlog(name.as_ptr(), flags, facility) };
    *kept = Some(name);
}

foreign! {
    fn host_is_arm(_) -> i64 {
        cfg!(target_arch = "aarch64").into()
    }

    /// The user's and the system's nanoseconds.
    fn resource_usage(_, of_children: i64, mut times: Sequence<i64>) {
        let usage = time::usage(if of_children != 0 { libc::RUSAGE_CHILDREN } else { libc::RUSAGE_SELF });
        times.copy_from_slice(&[usage.ru_utime, usage.ru_stime].map(time::nanoseconds));
    }

    /// The soft limit and the hard one.
    fn resource_limit(_, resource: i64, mut limits: Sequence<u64>) -> i64 {
        let mut found = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: it is given a valid `rlimit`.
        let result = system_call(|| unsafe { libc::getrlimit(RESOURCES[resource as usize], &mut found) }.into());
        limits.copy_from_slice(&[found.rlim_cur, found.rlim_max]);
        number(result)
    }

    fn resource_set_limit(_, resource: i64, soft: i64, hard: i64) -> i64 {
        let limit = libc::rlimit { rlim_cur: soft as u64, rlim_max: hard as u64 };
        // SAFETY: it is given a valid `rlimit`.
        number(system_call(|| unsafe { libc::setrlimit(RESOURCES[resource as usize], &limit) }.into()))
    }

    fn process_set_variable(_, name: Bytes, value: Bytes) -> i64 {
        number(set_variable(&name, &value))
    }

    fn process_set_groups(_, groups: Sequence<libc::gid_t>) -> i64 {
        // SAFETY: the pointer and the length are those of a slice.
        number(system_call(|| unsafe { libc::setgroups(groups.len(), groups.as_ptr()) }.into()))
    }

    fn log_open(_, name: Bytes, flags: i64, facility: i64) -> i64 {
        done(c_string(&name).map(|name| open_log(name, flags as i32, facility as i32)))
    }

    fn log_write(_, level: i64, message: Bytes) -> i64 {
        // SAFETY: the format takes one C string.
        done(c_string(&message).map(|message| unsafe { libc::syslog(level as i32, c"%s".as_ptr(), message.as_ptr()) }))
    }

    fn log_close(_) {
        // SAFETY: it takes no argument.
        unsafe { libc::closelog() };
    }
}
