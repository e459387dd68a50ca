//! Actions and masks. A set of signals is a word, with signal 1 in its lowest bit.

use libc::{c_int, sigaction, sigset_t};
use std::io;
use std::ops::RangeInclusive;
use std::ptr::{null, null_mut};

pub const ALL: RangeInclusive<c_int> = 1..=64;

pub fn bit(signal: c_int) -> u64 {
    1 << (signal - 1)
}

pub fn members(set: u64) -> impl Iterator<Item = c_int> {
    ALL.filter(move |&signal| set & bit(signal) != 0)
}

pub fn new_action(handler: usize, flags: c_int) -> sigaction {
    // SAFETY: zeros are a valid `sigaction`.
    sigaction { sa_sigaction: handler, sa_flags: flags, ..unsafe { std::mem::zeroed() } }
}

/// The default for a number that is no signal.
pub fn action(signal: c_int) -> sigaction {
    let mut found = new_action(libc::SIG_DFL, 0);
    // SAFETY: it is given a valid `sigaction`, and changes no action.
    unsafe { libc::sigaction(signal, null(), &mut found) };
    found
}

/// # Safety
/// The handler must have the type that the flags call for, and be fit to run at any moment.
pub unsafe fn set_action(signal: c_int, action: &sigaction) -> io::Result<()> {
    // SAFETY: the caller's promise.
    if unsafe { libc::sigaction(signal, action, null_mut()) } < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Sets or clears `SA_ONSTACK` or `SA_RESTART` in the action of a signal that has a handler. Says whether it did.
pub fn change_flag(signal: c_int, flag: c_int, wanted: bool) -> bool {
    let mut action = action(signal);
    if [libc::SIG_DFL, libc::SIG_IGN].contains(&action.sa_sigaction) || (action.sa_flags & flag != 0) == wanted {
        return false;
    }
    action.sa_flags ^= flag;
    // SAFETY: it is the same handler, and neither flag changes its type.
    unsafe { set_action(signal, &action) }.is_ok()
}

pub fn to_system(set: u64) -> sigset_t {
    // SAFETY: zeros are the empty set, and `sigaddset` refuses the signals that the C library keeps for itself.
    unsafe {
        let mut converted = std::mem::zeroed();
        members(set).for_each(|signal| _ = libc::sigaddset(&mut converted, signal));
        converted
    }
}

/// Changes which signals this thread blocks, and gives those that it blocked before.
pub fn change_mask(how: c_int, set: u64) -> u64 {
    let mut before = to_system(0);
    // SAFETY: all the sets are valid.
    unsafe {
        libc::pthread_sigmask(how, &to_system(set), &mut before);
        ALL.filter(|&signal| libc::sigismember(&before, signal) == 1).map(bit).sum()
    }
}

/// Threads that `start` makes get no signals but their own faults, so a program's signals reach the program's thread.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    let faults = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE].map(bit).iter().sum::<u64>();
    let before = change_mask(libc::SIG_BLOCK, !faults);
    let started = start();
    change_mask(libc::SIG_SETMASK, before);
    started
}
