//! Standard output and standard error, real or captured.

use crate::wait;
use crate::window::Window;

pub const STDOUT: i32 = 1;
pub const STDERR: i32 = 2;
const BUFFER_SIZE: usize = 1 << 16;

/// Errors are `errno` values.
#[derive(Default)]
pub struct Output {
    captured: bool,
    /// If captured, all that was written; otherwise what waits to be.
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    /// What follows `stdout`.
    window: Window,
}

impl Output {
    pub fn new(captured: bool) -> Output {
        Output { captured, ..Output::default() }
    }

    pub fn is_captured(&self) -> bool {
        self.captured
    }

    /// For a child of `fork`, whose output no host can collect.
    pub fn stop_capturing(&mut self) {
        self.take();
        self.captured = false;
    }

    /// The window of standard output, emptied.
    pub fn window(&mut self) -> &mut Window {
        self.stdout.extend_from_slice(self.window.empty().map_or(&[], |(_, bytes)| bytes));
        &mut self.window
    }

    /// Writes all the bytes now. On the standard streams, they follow what was buffered.
    pub fn write(&mut self, fd: i32, bytes: &[u8]) -> Result<(), i32> {
        match fd {
            STDOUT => self.buffer(bytes).and_then(|()| self.flush()),
            STDERR if self.captured => append(&mut self.stderr, bytes),
            STDERR => {
                // What cannot be written stays buffered, so the next flush reports it.
                let _ = self.flush();
                write_all(fd, &mut { bytes })
            }
            _ => write_all(fd, &mut { bytes }),
        }
    }

    /// Writes to standard output, at the latest when the run ends.
    pub fn buffer(&mut self, bytes: &[u8]) -> Result<(), i32> {
        self.window();
        if !self.captured && self.stdout.len() + bytes.len() > BUFFER_SIZE {
            self.flush()?;
            if bytes.len() > BUFFER_SIZE {
                return write_all(STDOUT, &mut { bytes });
            }
        }
        append(&mut self.stdout, bytes)
    }

    pub fn flush(&mut self) -> Result<(), i32> {
        self.window();
        if self.captured {
            return Ok(());
        }
        let mut rest = &self.stdout[..];
        let result = write_all(STDOUT, &mut rest);
        self.stdout.drain(..self.stdout.len() - rest.len());
        result
    }

    /// Empties both streams, and gives what they captured.
    pub fn take(&mut self) -> (Vec<u8>, Vec<u8>) {
        self.window();
        let streams = (std::mem::take(&mut self.stdout), std::mem::take(&mut self.stderr));
        if self.captured { streams } else { Default::default() }
    }
}

fn append(buffer: &mut Vec<u8>, bytes: &[u8]) -> Result<(), i32> {
    buffer.try_reserve(bytes.len()).map_err(|_| libc::ENOMEM)?;
    buffer.extend_from_slice(bytes);
    Ok(())
}

/// Leaves in `bytes` what was not written.
fn write_all(fd: i32, bytes: &mut &[u8]) -> Result<(), i32> {
    wait::write_all(fd, bytes).map_err(|error| error.raw_os_error().unwrap_or(libc::EIO))
}
