//! The state that foreign functions keep outside the heap.

use crate::output::Output;
use std::any::Any;
use std::time::Instant;

/// State of a group of foreign functions. It is made on first use, and dropped with the machine.
pub trait State: Any + Send {
    /// Called at the end of every run, however it ended: the time to flush.
    fn end_run(&mut self) {}
}

pub struct Host {
    pub output: Output,
    /// The program's name, then its arguments.
    pub arguments: Vec<Vec<u8>>,
    /// The status if the program returns.
    pub status: u8,
    pub finished_entry: Option<i64>,
    pub started: Instant,
    states: Vec<Box<dyn State>>,
}

impl Host {
    pub fn new(arguments: Vec<Vec<u8>>, output: Output) -> Host {
        Host { output, arguments, status: 0, finished_entry: None, started: Instant::now(), states: Vec::new() }
    }

    pub fn state<T: State + Default>(&mut self) -> &mut T {
        let index = self.states.iter().position(|state| (&**state as &dyn Any).is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        (&mut *self.states[index] as &mut dyn Any).downcast_mut().expect("the state was found by its type")
    }

    /// Flushes everything, and fails with the `errno` of standard output.
    pub fn end_run(&mut self) -> Result<(), i32> {
        self.states.iter_mut().for_each(|state| state.end_run());
        self.output.flush()
    }
}
