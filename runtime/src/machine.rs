//! The runtime's face: a heap and a stack on which images run.

use crate::abi::{Entry, Image};
use crate::{Limits, Outcome};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub limits: Limits,
    /// The program's name, then its arguments.
    pub arguments: Vec<Vec<u8>>,
    /// Keeps standard output and standard error for the `Run`.
    pub capture_output: bool,
    pub interrupter: Interrupter,
}

/// Ends a run of interruptible code from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether an interrupt was waiting. It no longer is.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    pub outcome: Outcome,
    /// Empty unless output is captured.
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub statistics: Statistics,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub bytes_allocated: u64,
    pub bytes_copied: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    pub collection_time: Duration,
}

pub struct Machine {}

impl Machine {
    pub fn new(_config: Config) -> io::Result<Machine> {
        Ok(Machine {})
    }

    /// Adds the image to those that this machine knows, and runs its `main`.
    ///
    /// # Safety
    /// The image must follow `abi`, and its code, data and tables must outlive the machine and serve no other.
    pub unsafe fn run(&mut self, _image: &Image) -> Run {
        todo!()
    }
}

pub fn entry_address(_entry: Entry) -> usize {
    todo!()
}
