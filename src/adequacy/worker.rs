//! Native code in a process of its own, so that a crash or a hang is one program's outcome and not the end of the run.
//!
//! Each thread keeps one worker until it dies. A worker answers each line of JSON, a [`Job`], with one, its outcome.

use super::job::Job;
use crate::pipeline::{Result, with_large_stack};
use serde_json::{Value, json};
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command};
use std::time::Duration;
use tertium_semantics::{Observed, Outcome};

/// The time that any job gets, and what it gets for each unit of fuel. Only a fault uses them up.
const LEAST_PATIENCE: Duration = Duration::from_secs(60);
const NANOSECONDS_PER_CALL: u64 = 100_000;

struct Worker {
    process: Child,
    channel: BufReader<UnixStream>,
    standard_error: File,
}

thread_local! {
    static WORKER: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

/// Runs the job here if no worker can be started, as under an emulator.
pub fn run_apart(job: &Job) -> Outcome {
    let Some(mut worker) = WORKER.take().or_else(|| Worker::start().ok()) else { return job.run() };
    match worker.ask(job) {
        Ok(outcome) => {
            WORKER.set(Some(worker));
            outcome
        }
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => Outcome::OutOfFuel,
        Err(_) => Outcome::Broken(worker.cause_of_death()),
    }
}

/// The worker's side, which ends with its input.
pub fn serve() -> Result<io::Result<()>> {
    let answer = || with_large_stack(|| Ok(answer_all()));
    // Every core has a worker, and on a thread of the pool the back end uses no other.
    tertium_backend::pool().map_or_else(answer, |pool| pool.install(answer))
}

fn answer_all() -> io::Result<()> {
    for line in io::stdin().lines() {
        let job = Job::from_json(&serde_json::from_str(&line?)?).ok_or(ErrorKind::InvalidData)?;
        io::stdout().write_all(format!("{}\n", outcome_to_json(job.run())).as_bytes())?;
    }
    Ok(())
}

impl Worker {
    fn start() -> io::Result<Worker> {
        let ((ours, theirs), standard_error) = (UnixStream::pair()?, tempfile::tempfile()?);
        let process = Command::new(std::env::current_exe()?)
            .args(["adequacy", "--worker"])
            .stdin(OwnedFd::from(theirs.try_clone()?))
            .stdout(OwnedFd::from(theirs))
            .stderr(standard_error.try_clone()?)
            .spawn()?;
        Ok(Worker { process, channel: BufReader::new(ours), standard_error })
    }

    fn ask(&mut self, job: &Job) -> io::Result<Outcome> {
        let patience = LEAST_PATIENCE + Duration::from_nanos(job.fuel.saturating_mul(NANOSECONDS_PER_CALL));
        let stream = self.channel.get_mut();
        stream.set_read_timeout(Some(patience))?;
        stream.write_all(format!("{}\n", job.to_json()).as_bytes())?;
        let mut answer = String::new();
        self.channel.read_line(&mut answer)?;
        outcome_from_json(&serde_json::from_str(&answer)?).ok_or(ErrorKind::InvalidData.into())
    }

    fn cause_of_death(mut self) -> String {
        // One that is already dying keeps its own signal.
        _ = self.process.kill();
        let status = self.process.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        let mut last_words = String::new();
        _ = self.standard_error.rewind().and_then(|()| self.standard_error.read_to_string(&mut last_words));
        format!("ended by {status} {}", last_words.trim()).trim_end().into()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn outcome_to_json(outcome: Outcome) -> Value {
    match outcome {
        Outcome::Ended(Observed { printed, raised }) => json!([printed, raised]),
        Outcome::OutOfFuel => Value::Null,
        Outcome::Broken(message) => json!(message),
        Outcome::OneOf { .. } | Outcome::Bottom | Outcome::Diverges => {
            unreachable!("only the papers' semantics give these")
        }
    }
}

fn outcome_from_json(value: &Value) -> Option<Outcome> {
    let lines = |index: usize| serde_json::from_value(value[index].clone()).ok();
    Some(match value {
        Value::Null => Outcome::OutOfFuel,
        Value::String(message) => Outcome::Broken(message.clone()),
        _ => Outcome::Ended(Observed { printed: lines(0)?, raised: lines(1)? }),
    })
}
