//! Runs one command and takes its time and peak memory from the kernel.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

use clap::ValueEnum;
use wait4::Wait4;

/// How the phrase starts when a command ran to its end, and would fail again.
pub const FAILS: &str = "fails with";

#[derive(Clone, Copy, ValueEnum)]
pub enum Clock {
    /// Elapsed time
    Wall,
    /// User and system time of all threads, which is steadier on a busy machine
    Cpu,
}

#[derive(Clone, Copy)]
pub struct Runner {
    pub clock: Clock,
    pub timeout: Duration,
}

pub struct Finished {
    pub seconds: f64,
    pub peak_bytes: u64,
    pub output: Vec<u8>,
}

impl Runner {
    /// Runs a command with no input, keeping what it prints in `logs`. An error is a phrase such as "is not installed".
    pub fn run(&self, command: &mut Command, logs: &Path) -> Result<Finished, String> {
        self.try_run(command, logs).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => "is not installed".to_owned(),
            _ => error.to_string(),
        })
    }

    fn try_run(&self, command: &mut Command, logs: &Path) -> io::Result<Finished> {
        let (stdout, stderr) = (logs.join("stdout"), logs.join("stderr"));
        command.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        let start = Instant::now();
        let mut child = command.spawn()?;
        let (id, timeout) = (child.id(), self.timeout);
        let (ended, end) = mpsc::channel::<()>();
        let watchdog = thread::spawn(move || {
            let late = end.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout);
            late && Command::new("sh").arg("-c").arg(format!("kill -KILL {id}")).status().is_ok()
        });
        let usage = child.wait4()?;
        let elapsed = start.elapsed();
        drop(ended);
        if watchdog.join().unwrap_or(false) {
            return Err(io::Error::other(format!("takes over {} s", timeout.as_secs())));
        }
        let output = fs::read(stdout)?;
        if !usage.status.success() {
            let complaint = complaint(&[fs::read(stderr)?, output].join(&b'\n'));
            return Err(io::Error::other(format!("{FAILS} {}{complaint}", usage.status)));
        }
        let time = match self.clock {
            Clock::Wall => elapsed,
            Clock::Cpu => usage.rusage.utime + usage.rusage.stime,
        };
        Ok(Finished { seconds: time.as_secs_f64(), peak_bytes: usage.rusage.maxrss, output })
    }
}

/// The line that most likely says what went wrong, quoted for a report.
fn complaint(printed: &[u8]) -> String {
    let text = String::from_utf8_lossy(printed);
    let line_with = |word: &str| text.lines().find(|line| line.to_lowercase().contains(word));
    let Some(line) = ["error:", "exception", "error"].into_iter().find_map(line_with) else { return String::new() };
    format!(", `{}`", line.trim().chars().filter(|c| !c.is_control() && *c != '`').take(120).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str, timeout: Duration) -> Result<Finished, String> {
        let logs = tempfile::tempdir().unwrap();
        Runner { clock: Clock::Wall, timeout }.run(Command::new("sh").args(["-c", script]), logs.path())
    }

    #[test]
    fn keeps_the_output() {
        assert_eq!(shell("echo 42", Duration::from_secs(60)).unwrap().output, b"42\n");
    }

    #[test]
    fn quotes_the_cause_of_a_failure() {
        let why = shell("echo Error: no >&2; exit 3", Duration::from_secs(60)).err().unwrap();
        assert_eq!(why, "fails with exit status: 3, `Error: no`");
    }

    #[test]
    fn ends_a_late_command() {
        assert_eq!(shell("exec sleep 60", Duration::ZERO).err().unwrap(), "takes over 0 s");
    }
}
