//! The actions for signals that the runtime needs. They belong to the whole process, so the first machine sets them
//! and the last one puts the host's back.

use super::{overflow, signals};
use libc::{c_int, sigaction};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Loan {
    users: usize,
    replaced: Vec<Replaced>,
    /// The signals whose handlers were moved to the signal stack.
    moved: u64,
}

struct Replaced {
    signal: c_int,
    theirs: sigaction,
    our_handler: usize,
}

fn loan() -> MutexGuard<'static, Loan> {
    static LOAN: Mutex<Loan> = Mutex::new(Loan { users: 0, replaced: Vec::new(), moved: 0 });
    LOAN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn replace(signal: c_int, ours: fn(&sigaction) -> sigaction) -> Replaced {
    let theirs = signals::action(signal);
    let ours = ours(&theirs);
    // SAFETY: it is one of the two actions in `Dispositions::borrow`.
    _ = unsafe { signals::set_action(signal, &ours) };
    Replaced { signal, theirs, our_handler: ours.sa_sigaction }
}

/// While a thread has one, an overflow of the stack can be caught, and a write to a closed pipe is an error.
pub struct Dispositions {
    /// The signals that the host's thread blocked. Without a host, one that the program holds back is never delivered.
    hosts_mask: Option<u64>,
}

impl Dispositions {
    pub fn borrow(has_host: bool) -> Dispositions {
        let mut loan = loan();
        if loan.users == 0 {
            let ignore = |_: &sigaction| signals::new_action(libc::SIG_IGN, 0);
            loan.replaced = vec![replace(libc::SIGSEGV, overflow::fault_action), replace(libc::SIGPIPE, ignore)];
        }
        loan.users += 1;
        if has_host {
            // Its handlers must stay off the program's stack, which may have no room left for them.
            let moved = signals::ALL.filter(|&signal| signals::change_flag(signal, libc::SA_ONSTACK, true));
            loan.moved |= moved.map(signals::bit).sum::<u64>();
        }
        // A blocked fault ends the process, and a blocked signal waits for the host even if it is ignored.
        let mask = signals::change_mask(libc::SIG_UNBLOCK, signals::bit(libc::SIGSEGV) | signals::bit(libc::SIGPIPE));
        Dispositions { hosts_mask: has_host.then_some(mask) }
    }
}

impl Drop for Dispositions {
    fn drop(&mut self) {
        if let Some(mask) = self.hosts_mask {
            signals::change_mask(libc::SIG_SETMASK, mask);
        }
        let mut loan = loan();
        loan.users -= 1;
        if loan.users > 0 {
            return;
        }
        for signal in signals::members(std::mem::take(&mut loan.moved)) {
            signals::change_flag(signal, libc::SA_ONSTACK, false);
        }
        for Replaced { signal, theirs, our_handler } in std::mem::take(&mut loan.replaced) {
            // An action that the host has set meanwhile stays.
            if signals::action(signal).sa_sigaction == our_handler {
                // SAFETY: it was this signal's action before.
                _ = unsafe { signals::set_action(signal, &theirs) };
            }
        }
    }
}
