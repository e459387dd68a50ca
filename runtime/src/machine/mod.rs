//! The runtime's face: a heap and a stack on which images run.

mod entry;
mod memory;
mod stubs;

pub use stubs::entry_address;

use crate::abi::Image;
use crate::context::Context;
use crate::heap::{Heap, Statistics, Young};
use crate::host::Host;
use crate::interrupter::Interrupter;
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::output::{Output, STDERR};
use crate::system::{DefaultFloats, Dispositions, Guard, catching_overflow, standard};
use memory::{Memory, Sizes};
use std::io;

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub limits: Limits,
    /// The program's name, then its arguments.
    pub arguments: Vec<Vec<u8>>,
    /// Keeps standard output and standard error for the `Run`.
    pub capture_output: bool,
    /// Whether the process ends with the program, which may then close the standard streams.
    pub owns_process: bool,
    /// Whether the caller builds the executable that `SMLofNJ.exportFn` asks for. If not, this is that executable.
    pub can_export: bool,
    pub interrupter: Interrupter,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub outcome: Outcome,
    /// The outcome's message, and where the program was if it ran out of heap or stack.
    pub message: Option<String>,
    /// Empty unless output is captured.
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub statistics: Statistics,
    /// The entry of a top level whose end the run reached.
    pub finished_entry: Option<i64>,
    /// The name of the executable that `SMLofNJ.exportFn` has asked for.
    pub export: Option<Vec<u8>>,
}

pub struct Machine {
    /// Holds the `Context`.
    memory: Memory,
    fuel: Option<u64>,
    /// Outlives the context, whose states may have changed actions of their own.
    _dispositions: Dispositions,
}

impl Machine {
    /// Fails only if the system refuses a few megabytes of address space.
    pub fn new(config: Config) -> io::Result<Machine> {
        let Config { limits, arguments, capture_output, owns_process, can_export, interrupter } = config;
        let max_heap = limits.heap_bytes();
        let memory = Memory::acquire(Sizes { nursery: Young::nursery_for(max_heap), stack: limits.stack_bytes() })
            .ok_or_else(|| {
                io::Error::new(io::ErrorKind::OutOfMemory, "out of memory: no room for a heap and a stack")
            })?;
        let heap = Heap::new(memory.new_young(), &limits);
        let mut host = Host::new(arguments, Output::new(capture_output), owns_process);
        host.can_export = can_export;
        // SAFETY: the memory is this machine's alone, and a recycled one's context has been dropped.
        unsafe { Context::initialize(memory.context(), memory.new_stack(), heap, host, interrupter) };
        let dispositions = Dispositions::borrow(!owns_process);
        if owns_process {
            standard::plug_closed();
        }
        Ok(Machine { memory, fuel: limits.fuel, _dispositions: dispositions })
    }

    /// Adds the image to those that this machine knows, and runs its `main`.
    ///
    /// # Safety
    /// The image must follow `abi`. Its code and data must serve no other machine, and last until this one's last run.
    pub unsafe fn run(&mut self, image: &Image) -> Run {
        let fuel = self.fuel;
        let context = self.context();
        // SAFETY: the caller's promise.
        unsafe {
            context.stack.add_image(image);
            context.heap.add_statics(image.roots.as_slice());
        }
        let _floats = DefaultFloats::enter();
        context.begin_run(fuel);
        let interrupter = context.interrupter.clone();

        let address = self.memory.context();
        // SAFETY: only generated code and stubs run on the program's stack, so at a fault in its guard no Rust frame is
        // skipped and nothing borrows the context.
        let abandon = |frame_pointer| unsafe {
            (*address).overflowed(frame_pointer);
            stubs::abandon(address)
        };
        let guard = Guard { addresses: self.memory.guard(), on_overflow: &abandon };
        // SAFETY: the caller's promise, and nothing borrows the context meanwhile.
        let enter = || unsafe { stubs::enter(address, image.main) };
        interrupter.watching(|| catching_overflow(&guard, self.memory.signal_stack(), enter));
        let whereabouts = self.context().whereabouts();
        self.memory.trim_stack();

        let context = self.context();
        let outcome = context.end_run();
        let message = outcome.message().map(|line| format!("{line}\n{whereabouts}").trim_end().to_owned());
        if context.host.is_forked {
            end_child(outcome, message);
        }
        let (stdout, stderr) = context.host.output.take();
        let mut statistics = context.heap.statistics;
        statistics.bytes_allocated += context.heap.uncounted();
        let (finished_entry, export) = (context.host.finished_entry.take(), context.host.export.take());
        Run { outcome, message, stdout, stderr, statistics, finished_entry, export }
    }

    fn context(&mut self) -> &mut Context {
        // SAFETY: `new` initialized it.
        unsafe { &mut *self.memory.context() }
    }
}

fn end_child(outcome: Outcome, message: Option<String>) -> ! {
    if let Some(message) = message {
        // There is nowhere left to report a failure.
        let _ = Output::new(false).write(STDERR, (message + "\n").as_bytes());
    }
    // SAFETY: it takes no pointer.
    unsafe { libc::_exit(outcome.status().into()) }
}

impl Drop for Machine {
    fn drop(&mut self) {
        let collected = self.context().heap.has_collected();
        // SAFETY: `new` initialized it, and it is not used again.
        unsafe { self.memory.context().drop_in_place() };
        std::mem::take(&mut self.memory).recycle(collected);
    }
}
