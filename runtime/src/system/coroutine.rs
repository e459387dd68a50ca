//! A function that runs on a stack of its own, and can hand control back in the middle.

use super::mapping::{Mapping, PAGE};
use std::cell::Cell;

thread_local! {
    /// The coroutine whose code is running on this thread, if any is.
    static RUNNING: Cell<*mut Contexts> = const { Cell::new(std::ptr::null_mut()) };
}

/// It points into itself, and so stays in its box.
struct Contexts {
    inside: libc::ucontext_t,
    outside: libc::ucontext_t,
}

pub struct Coroutine {
    contexts: *mut Contexts,
    stack: Mapping,
}

// SAFETY: it owns what it points to, and a machine changes threads only between runs, when none is suspended.
unsafe impl Send for Coroutine {}

impl Coroutine {
    /// As much as a process's first thread usually has.
    pub const STACK_SIZE: usize = 8 << 20;

    /// Nothing if there is no memory for the stack.
    pub fn new() -> Option<Coroutine> {
        let stack = Mapping::new(Self::STACK_SIZE)?;
        stack.guard(stack.start()..stack.start() + PAGE)?;
        // SAFETY: these are C structures, of which all zeros is a value.
        Some(Coroutine { contexts: Box::into_raw(Box::new(unsafe { std::mem::zeroed() })), stack })
    }

    /// Runs `body` until it returns or calls `suspend`. Whatever was suspended here before is dropped.
    pub fn start(&mut self, body: extern "C" fn()) {
        // SAFETY: the contexts and the stack are this value's, and outlive what runs on them.
        unsafe {
            let inside = &raw mut (*self.contexts).inside;
            libc::getcontext(inside);
            (*inside).uc_stack.ss_sp = self.stack.start() as *mut _;
            (*inside).uc_stack.ss_size = self.stack.size();
            (*inside).uc_link = &raw mut (*self.contexts).outside;
            libc::makecontext(inside, body, 0);
            self.resume();
        }
    }

    /// # Safety
    /// The body has not returned since it was started.
    pub unsafe fn resume(&mut self) {
        let outer = RUNNING.replace(self.contexts);
        // SAFETY: by the caller's promise, `inside` is where the body goes on.
        unsafe { libc::swapcontext(&raw mut (*self.contexts).outside, &raw const (*self.contexts).inside) };
        RUNNING.set(outer);
    }

    /// Goes back to the caller of `start` or `resume`, until the next `resume`. False if no coroutine is running.
    pub fn suspend() -> bool {
        let contexts = RUNNING.get();
        // SAFETY: `resume` has stored the contexts of the running coroutine, and waits in `outside`.
        !contexts.is_null()
            && unsafe { libc::swapcontext(&raw mut (*contexts).inside, &raw const (*contexts).outside) } == 0
    }
}

impl Drop for Coroutine {
    fn drop(&mut self) {
        // SAFETY: `new` made it from a box.
        drop(unsafe { Box::from_raw(self.contexts) });
    }
}
