//! The state of a machine. It lies just after the nursery, where the heap pointer finds it.

use crate::abi::Shared;
use crate::backtrace::{Step, report};
use crate::heap::Heap;
use crate::host::Host;
use crate::interrupter::Interrupter;
use crate::limits::Size;
use crate::outcome::Outcome;
use crate::stack::Stack;

#[repr(C)]
pub struct Context {
    pub shared: Shared,
    /// The stack pointer on which Rust runs.
    pub host_stack: usize,
    /// Whether `outcome` is set, for the stubs.
    pub stopped: bool,
    pub stack: Stack,
    pub heap: Heap,
    pub host: Host,
    /// What is left beyond `Shared::fuel`.
    pub fuel: Option<u64>,
    pub interrupter: Interrupter,
    outcome: Option<Outcome>,
}

impl Context {
    /// Builds it in place, as `Shared` is too large to move.
    ///
    /// # Safety
    /// The memory must be mapped, and hold no context.
    pub unsafe fn initialize(context: *mut Context, stack: Stack, heap: Heap, host: Host, interrupter: Interrupter) {
        // SAFETY: the caller's promise. Any bits are a valid `Shared`, and every other field is written.
        unsafe {
            (&raw mut (*context).host_stack).write(0);
            (&raw mut (*context).stopped).write(false);
            (&raw mut (*context).stack).write(stack);
            (&raw mut (*context).heap).write(heap);
            (&raw mut (*context).host).write(host);
            (&raw mut (*context).fuel).write(None);
            (&raw mut (*context).interrupter).write(interrupter);
            (&raw mut (*context).outcome).write(None);
        }
    }

    pub fn begin_run(&mut self, fuel: Option<u64>) {
        self.stack.clear();
        self.host.begin_run();
        (self.shared.fuel, self.fuel) = (0, fuel);
    }

    /// Ends the run when the current call into the runtime returns.
    pub fn stop(&mut self, outcome: Outcome) {
        (self.stopped, self.outcome) = (true, Some(outcome));
    }

    /// Ends the run if that is why a system call was interrupted.
    pub fn stop_if_interrupted(&mut self) {
        if self.interrupter.take() {
            self.stop(Outcome::Interrupted);
        }
    }

    /// Whether a foreign function may take so many bytes outside the heap. If not, the run is out of heap.
    #[inline]
    pub fn affords(&mut self, bytes: usize) -> bool {
        self.heap.check_outside(bytes).map_err(|outcome| self.stop(outcome)).is_ok()
    }

    pub fn overflowed(&mut self, frame_pointer: usize) {
        self.stack.overflowed_at(frame_pointer);
        self.stop(Outcome::OutOfStack(Size(self.stack.limit())));
        self.heap.recover();
    }

    /// The lines that say where the program was, if it has run out of heap or stack.
    pub fn whereabouts(&mut self) -> String {
        if !matches!(self.outcome, Some(Outcome::OutOfHeap(_) | Outcome::OutOfStack(_))) {
            return String::new();
        }
        let steps = self.stack.return_addresses().map(|address| Step::Return(address as u32));
        report(steps, "at", &mut self.stack.places).concat()
    }

    pub fn end_run(&mut self) -> Outcome {
        self.stopped = false;
        match (self.outcome.take().unwrap_or(Outcome::Returned(self.host.status)), self.host.end_run()) {
            (Outcome::Returned(0) | Outcome::Exited(0), Err(errno)) => Outcome::OutputFailed(errno),
            (outcome, _) => outcome,
        }
    }
}
