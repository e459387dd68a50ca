//! A request to stop a run.

use crate::system::signals;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Ends a run of interruptible code from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

thread_local! {
    static WATCHED: RefCell<Option<Interrupter>> = const { RefCell::new(None) };
}

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Setting it interrupts.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }

    /// Whether an interrupt was waiting. It no longer is.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }

    /// Lets a signal whose handler sets the flag stop a run that waits in a system call, too.
    pub fn wake_on(signal: i32) {
        signals::change_flag(signal, libc::SA_RESTART, false);
    }

    /// Makes this the interrupter of what the thread runs meanwhile.
    pub(crate) fn watching(&self, run: impl FnOnce()) {
        let outer = WATCHED.replace(Some(self.clone()));
        run();
        WATCHED.set(outer);
    }

    pub(crate) fn stops_this_thread() -> bool {
        WATCHED.with_borrow(|watched| watched.as_ref().is_some_and(|it| it.0.load(Ordering::Relaxed)))
    }
}
