//! Signals, timers and finalizers. The compiler makes a program that wants them call `event_waiting` now and then.

use crate::foreign::reply::{self, done, number, system_call};
use crate::foreign::view::Bytes;
use crate::foreign::{c_calls, files};
use crate::host::{Host, State};
use crate::system::{caught, signals};
use std::io;

/// What `event_next` gives, beside the number of a signal.
const NOTHING: i64 = -1;
const WEAK_POINTER_EMPTIED: i64 = 0;

/// Numbered as in `MLtonSignal.setHandler`.
const DEFAULT: i64 = 0;
const IGNORE: i64 = 1;

/// What the host had before the program changed it.
#[derive(Default)]
struct Originals {
    actions: Vec<(i32, libc::sigaction)>,
    timers: Vec<(i32, libc::itimerval)>,
}

impl State for Originals {}

impl Drop for Originals {
    fn drop(&mut self) {
        self.timers.iter().for_each(|(which, timer)| _ = swap_timer(*which, timer));
        // SAFETY: each was the action of its signal before.
        self.actions.iter().for_each(|(signal, action)| _ = unsafe { signals::set_action(*signal, action) });
        caught::stop_receiving();
    }
}

fn originals(host: &mut Host) -> Option<&mut Originals> {
    (!host.owns_process).then(|| host.state())
}

fn keep_first<T>(kept: &mut Vec<(i32, T)>, key: i32, original: T) {
    if kept.iter().all(|(other, _)| *other != key) {
        kept.push((key, original));
    }
}

fn swap_timer(which: i32, timer: &libc::itimerval) -> io::Result<libc::itimerval> {
    let mut before = *timer;
    // SAFETY: both timers are valid.
    system_call(|| unsafe { libc::setitimer(which, timer, &mut before) }.into())?;
    Ok(before)
}

/// Rounds up, since a time of zero stops the timer.
fn time_value(nanoseconds: i64) -> libc::timeval {
    let microseconds = nanoseconds.saturating_add(999).div_euclid(1000);
    libc::timeval { tv_sec: microseconds / 1_000_000, tv_usec: microseconds % 1_000_000 }
}

foreign! {
    fn event_waiting(context) -> i64 {
        (caught::is_pending() || context.heap.spaces.weak.emptied).into()
    }

    fn event_next(context) -> i64 {
        if c_calls::is_in_reentrant_call(context) {
            return NOTHING;
        }
        match caught::take_next() {
            Some(signal) => signal.into(),
            None if std::mem::take(&mut context.heap.spaces.weak.emptied) => WEAK_POINTER_EMPTIED,
            None => NOTHING,
        }
    }

    /// A handler may run between a foreign function and the taking of its text. These two let the program keep it.
    fn event_text_size(context) -> i64 {
        reply::waiting_text(context).len() as i64
    }

    fn event_restore_text(context, text: Bytes) {
        reply::text(context, &*text);
    }

    fn signal_is_ignored(_, signal: i64) -> i64 {
        (signals::action(signal as i32).sa_sigaction == libc::SIG_IGN).into()
    }

    fn signal_set_action(context, signal: i64, kind: i64) -> i64 {
        let signal = signal as i32;
        let action = match kind {
            // The runtime needs its own, to catch an overflow of the stack.
            _ if signal == libc::SIGSEGV => return -i64::from(libc::EINVAL),
            DEFAULT => signals::new_action(libc::SIG_DFL, 0),
            IGNORE => signals::new_action(libc::SIG_IGN, 0),
            _ => caught::action(),
        };
        if let Some(originals) = originals(&mut context.host) {
            keep_first(&mut originals.actions, signal, signals::action(signal));
        }
        // SAFETY: the only handler among these just notes its signal.
        done(unsafe { signals::set_action(signal, &action) })
    }

    /// Blocks some signals and unblocks others, and gives those that were blocked before.
    fn signal_change_mask(_, block: i64, unblock: i64) -> i64 {
        let before = signals::change_mask(libc::SIG_BLOCK, block as u64 & !signals::bit(libc::SIGSEGV));
        signals::change_mask(libc::SIG_UNBLOCK, unblock as u64);
        before as i64
    }

    fn signal_suspend(context, mask: i64) {
        files::show_output(&mut context.host);
        let before = signals::change_mask(libc::SIG_BLOCK, u64::MAX);
        if !caught::is_pending() {
            // SAFETY: it is given a valid set.
            unsafe { libc::sigsuspend(&signals::to_system(mask as u64)) };
        }
        signals::change_mask(libc::SIG_SETMASK, before);
        context.stop_if_interrupted();
    }

    fn signal_set_timer(context, which: i64, value: i64, interval: i64) -> i64 {
        let which = [libc::ITIMER_REAL, libc::ITIMER_VIRTUAL, libc::ITIMER_PROF][which as usize];
        let timer = libc::itimerval { it_value: time_value(value), it_interval: time_value(interval) };
        number(swap_timer(which, &timer).map(|before| {
            if let Some(originals) = originals(&mut context.host) {
                keep_first(&mut originals.timers, which, before);
            }
            0
        }))
    }
}
