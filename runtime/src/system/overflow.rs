//! Turns a fault in the stack's guard into the end of the run.

use super::signals;
use libc::{c_int, c_void, sigaction, siginfo_t, stack_t, ucontext_t};
use std::cell::Cell;
use std::ops::Range;
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// The host's handlers run on it too.
pub const SIGNAL_STACK_SIZE: usize = 1 << 20;
/// More than the kernel pushes to deliver a signal.
const SIGNAL_FRAME_SIZE: usize = 1 << 14;

/// The handler that gets all other faults, and whether it takes three arguments.
static PREVIOUS: (AtomicUsize, AtomicBool) = (AtomicUsize::new(libc::SIG_DFL), AtomicBool::new(false));

/// The end of a stack.
pub struct Guard<'a> {
    pub addresses: Range<usize>,
    /// Called with the frame pointer in the signal handler, from which it jumps away.
    pub on_overflow: &'a dyn Fn(usize),
}

thread_local! {
    static RUNNING: Cell<*const Guard<'static>> = const { Cell::new(null()) };
}

/// While `run` runs, a fault in the guard is an overflow. The `signal_stack` serves unless the thread's is as large.
pub fn catching_overflow(guard: &Guard, signal_stack: Range<usize>, run: impl FnOnce()) {
    let ours = stack_t { ss_sp: signal_stack.start as *mut _, ss_flags: 0, ss_size: signal_stack.len() };
    let mut theirs = ours;
    // SAFETY: both calls get valid `stack_t`s, and ours is taken away again before its memory is.
    let lent = unsafe {
        libc::sigaltstack(null(), &mut theirs);
        let serves = theirs.ss_flags & libc::SS_DISABLE == 0 && theirs.ss_size >= ours.ss_size;
        !serves && libc::sigaltstack(&ours, null_mut()) == 0
    };
    let outer = RUNNING.replace(std::ptr::from_ref(guard).cast());
    run();
    RUNNING.set(outer);
    if lent {
        // SAFETY: this is what the thread had before.
        unsafe { libc::sigaltstack(&theirs, null_mut()) };
    }
}

/// The action for `SIGSEGV`, which passes on to `previous` what is no overflow.
pub fn fault_action(previous: &sigaction) -> sigaction {
    let handler = on_fault as *const () as usize;
    if previous.sa_sigaction != handler {
        PREVIOUS.0.store(previous.sa_sigaction, Ordering::SeqCst);
        PREVIOUS.1.store(previous.sa_flags & libc::SA_SIGINFO != 0, Ordering::SeqCst);
    }
    // The handler does not return from an overflow, so the signal must not be blocked in it.
    signals::new_action(handler, libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER)
}

fn stack_pointer(state: &ucontext_t) -> usize {
    #[cfg(target_arch = "x86_64")]
    return state.uc_mcontext.gregs[libc::REG_RSP as usize] as usize;
    #[cfg(target_arch = "aarch64")]
    return state.uc_mcontext.sp as usize;
}

fn frame_pointer(state: &ucontext_t) -> usize {
    #[cfg(target_arch = "x86_64")]
    return state.uc_mcontext.gregs[libc::REG_RBP as usize] as usize;
    #[cfg(target_arch = "aarch64")]
    return state.uc_mcontext.regs[29] as usize;
}

impl Guard<'_> {
    fn explains(&self, information: &siginfo_t, state: &ucontext_t) -> bool {
        if information.si_code == libc::SI_KERNEL {
            // The kernel names no address when it finds no room for another signal's frame.
            return (self.addresses.start..self.addresses.end + SIGNAL_FRAME_SIZE).contains(&stack_pointer(state));
        }
        // SAFETY: the field is an integer, whatever sent the signal.
        self.addresses.contains(&unsafe { information.si_addr() }.addr())
    }
}

extern "C" fn on_fault(signal: c_int, information: *mut siginfo_t, state: *mut c_void) {
    type Plain = extern "C" fn(c_int);
    type Informed = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);
    // SAFETY: the guard is borrowed for as long as it is set, and the kernel gives valid pointers. A previous handler
    // has the type that its flags said.
    unsafe {
        if let Some(guard) = RUNNING.get().as_ref()
            && guard.explains(&*information, &*state.cast())
        {
            (guard.on_overflow)(frame_pointer(&*state.cast()));
        }
        match (PREVIOUS.0.load(Ordering::SeqCst), PREVIOUS.1.load(Ordering::SeqCst)) {
            (libc::SIG_DFL | libc::SIG_IGN, _) => {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
            (handler, true) => std::mem::transmute::<usize, Informed>(handler)(signal, information, state),
            (handler, false) => std::mem::transmute::<usize, Plain>(handler)(signal),
        }
    }
}
