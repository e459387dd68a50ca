//! The state that foreign functions keep outside the heap.

use crate::output::Output;
use std::any::{Any, TypeId};
use std::time::Instant;

/// State of a group of foreign functions. It is made on first use, and dropped with the machine.
pub trait State: Any + Send {
    /// Called at the start of every later run.
    fn begin_run(&mut self) {}

    /// Called at the end of every run, however it ended: the time to flush.
    fn end_run(&mut self) {}
}

pub struct Host {
    pub output: Output,
    /// The program's name, then its arguments.
    pub arguments: Vec<Vec<u8>>,
    /// Whether the process ends with the program, so that nothing need be kept as a host had it.
    pub owns_process: bool,
    /// Whether this is a child of `fork`, which ends with the run: what follows that is its parent's to do.
    pub is_forked: bool,
    /// The status if the program returns.
    pub status: u8,
    pub finished_entry: Option<i64>,
    pub can_export: bool,
    pub export: Option<Vec<u8>>,
    pub started: Instant,
    states: Vec<(TypeId, Box<dyn State>)>,
}

impl Host {
    pub fn new(arguments: Vec<Vec<u8>>, output: Output, owns_process: bool) -> Host {
        let started = Instant::now();
        Host {
            output,
            arguments,
            owns_process,
            is_forked: false,
            status: 0,
            finished_entry: None,
            can_export: false,
            export: None,
            started,
            states: Vec::new(),
        }
    }

    /// It runs for each string that a program writes, so it asks no state for its type.
    #[inline]
    pub fn state<T: State + Default>(&mut self) -> &mut T {
        let found = self.states.iter().position(|(ty, _)| *ty == TypeId::of::<T>());
        let index = found.unwrap_or_else(|| self.add_state::<T>());
        // SAFETY: `add_state` put a `T` beside its `TypeId`.
        unsafe { &mut *(&raw mut *self.states[index].1).cast() }
    }

    #[cold]
    fn add_state<T: State + Default>(&mut self) -> usize {
        self.states.push((TypeId::of::<T>(), Box::new(T::default())));
        self.states.len() - 1
    }

    pub fn begin_run(&mut self) {
        self.status = 0;
        self.states.iter_mut().for_each(|(_, state)| state.begin_run());
    }

    /// Flushes everything, and fails with the `errno` of standard output.
    pub fn end_run(&mut self) -> Result<(), i32> {
        self.states.iter_mut().for_each(|(_, state)| state.end_run());
        self.output.flush()
    }
}
