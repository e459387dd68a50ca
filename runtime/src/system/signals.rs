//! Turns a fault in the stack's guard into the end of the run.

use libc::{c_int, c_void, sigaction, siginfo_t, stack_t};
use std::cell::Cell;
use std::ops::Range;
use std::ptr::{null, null_mut};
use std::sync::{Once, OnceLock};

pub const SIGNAL_STACK_SIZE: usize = 1 << 16;

static PREVIOUS: OnceLock<sigaction> = OnceLock::new();

/// The end of a stack.
pub struct Guard<'a> {
    pub addresses: Range<usize>,
    /// Called in the signal handler, from which it jumps away.
    pub on_overflow: &'a dyn Fn(),
}

thread_local! {
    static RUNNING: Cell<*const Guard<'static>> = const { Cell::new(null()) };
}

/// While `run` runs, a fault in the guard is an overflow. The `signal_stack` serves if this thread has none.
pub fn catching_overflow(guard: &Guard, signal_stack: Range<usize>, run: impl FnOnce()) {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(install);
    let ours = stack_t { ss_sp: signal_stack.start as *mut _, ss_flags: 0, ss_size: signal_stack.len() };
    let mut theirs = ours;
    // SAFETY: both calls get valid `stack_t`s, and ours is taken away again before its memory is.
    let lent = unsafe {
        libc::sigaltstack(null(), &mut theirs);
        theirs.ss_flags & libc::SS_DISABLE != 0 && libc::sigaltstack(&ours, null_mut()) == 0
    };
    RUNNING.set(std::ptr::from_ref(guard).cast());
    run();
    RUNNING.set(null());
    if lent {
        // SAFETY: this is what the thread had before.
        unsafe { libc::sigaltstack(&theirs, null_mut()) };
    }
}

fn install() {
    // SAFETY: zeros are a valid `sigaction`, and the handler has the type that `SA_SIGINFO` calls for.
    unsafe {
        let mut action: sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGSEGV, null(), &mut action);
        PREVIOUS.get_or_init(|| action);
        action = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        // The handler does not return from an overflow, so the signal must not be blocked in it.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER;
        libc::sigaction(libc::SIGSEGV, &action, null_mut());
    }
}

extern "C" fn on_fault(signal: c_int, information: *mut siginfo_t, state: *mut c_void) {
    type Plain = extern "C" fn(c_int);
    type Informed = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);
    // SAFETY: the guard is borrowed for as long as it is set. A previous handler has the type that its flags say.
    unsafe {
        if let Some(guard) = RUNNING.get().as_ref()
            && guard.addresses.contains(&((*information).si_addr() as usize))
        {
            (guard.on_overflow)();
        }
        match PREVIOUS.get().filter(|previous| ![libc::SIG_DFL, libc::SIG_IGN].contains(&previous.sa_sigaction)) {
            Some(previous) if previous.sa_flags & libc::SA_SIGINFO != 0 => {
                std::mem::transmute::<usize, Informed>(previous.sa_sigaction)(signal, information, state)
            }
            Some(previous) => std::mem::transmute::<usize, Plain>(previous.sa_sigaction)(signal),
            None => {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
        }
    }
}

/// Makes a write to a closed pipe an error that the program sees, as it is in any Rust host.
pub fn ignoring_broken_pipes<T>(run: impl FnOnce() -> T) -> T {
    // SAFETY: zeros are a valid `sigaction`, and the one that was there is put back.
    unsafe {
        let (mut ignore, mut previous): (sigaction, sigaction) = std::mem::zeroed();
        ignore.sa_sigaction = libc::SIG_IGN;
        libc::sigaction(libc::SIGPIPE, &ignore, &mut previous);
        let result = run();
        libc::sigaction(libc::SIGPIPE, &previous, null_mut());
        result
    }
}
