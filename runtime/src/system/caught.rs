//! Signals that a program handles. Here they are only noted, for the program to find when it next looks.

use super::signals;
use libc::{c_int, sigaction};
use std::cell::Cell;
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering};

static PENDING: AtomicU64 = AtomicU64::new(0);
/// The program's thread.
static RECEIVER: AtomicI32 = AtomicI32::new(0);

thread_local! {
    static RECEIVES: Cell<bool> = const { Cell::new(false) };
}

extern "C" fn note(signal: c_int) {
    // SAFETY: these calls are safe in a handler, and `errno` is put back.
    unsafe {
        let (errno, receiver) = (*libc::__errno_location(), RECEIVER.load(Ordering::Relaxed));
        // The program's mask and its waiting calls are its own thread's. After a fork that thread is gone.
        if libc::gettid() == receiver || libc::syscall(libc::SYS_tgkill, libc::getpid(), receiver, signal) < 0 {
            PENDING.fetch_or(signals::bit(signal), Ordering::Relaxed);
        }
        *libc::__errno_location() = errno;
    }
}

/// The action that notes a signal for this thread. It does not restart system calls.
pub fn action() -> sigaction {
    // SAFETY: it takes no argument.
    RECEIVER.store(unsafe { libc::gettid() }, Ordering::Relaxed);
    RECEIVES.set(true);
    signals::new_action(note as *const () as usize, libc::SA_ONSTACK)
}

pub fn stop_receiving() {
    if RECEIVES.replace(false) {
        PENDING.store(0, Ordering::Relaxed);
    }
}

#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Ordering::Relaxed) != 0 && RECEIVES.get()
}

pub fn take_next() -> Option<c_int> {
    let signal = signals::members(PENDING.load(Ordering::Relaxed)).next().filter(|_| RECEIVES.get())?;
    PENDING.fetch_and(!signals::bit(signal), Ordering::Relaxed);
    Some(signal)
}
