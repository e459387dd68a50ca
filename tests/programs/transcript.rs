//! Commands with all that they print, for the many messages that each need only a line or two of input.
//!
//! A transcript is a list of steps, in one folder. `--- NAME` writes the lines up to the next step into a file. `$ LINE`
//! runs a line of shell, and is followed by its output and its status. What comes before the first step is a comment.

use crate::case::difference_from;
use crate::relative;
use crate::support::Scratch;
use libtest_mimic::Trial;
use std::path::PathBuf;

pub fn trial(path: PathBuf) -> Trial {
    Trial::test(format!("transcript::{}", relative(&path)), move || {
        let replayed = replay(&std::fs::read_to_string(&path)?);
        difference_from(&path, &replayed).map_or(Ok(()), |fault| Err(fault.into()))
    })
}

/// The transcript, with what its commands print now.
fn replay(transcript: &str) -> String {
    let (scratch, mut replayed) = (Scratch::new(), String::new());
    let folder = scratch.path().canonicalize().unwrap().display().to_string();
    let mut lines = transcript.split_inclusive('\n').peekable();
    while let Some(step) = lines.next() {
        let within_step = |line: &&str| !line.starts_with("--- ") && !line.starts_with("$ ");
        let body: String = std::iter::from_fn(|| lines.next_if(within_step)).collect();
        replayed += step;
        if let Some(command) = step.strip_prefix("$ ") {
            let ran = scratch.shell(&format!("exec 2>&1; {command}"));
            let output = ran.stdout.replace(&folder, ".");
            let status = ran.status.map_or("signal".into(), |status| status.to_string());
            replayed += &format!("{}\n\n", format!("{}\n[{status}]", output.trim_end()).trim_start_matches('\n'));
            continue;
        }
        if let Some(name) = step.strip_prefix("--- ") {
            scratch.write(name.trim_end(), &body);
        }
        replayed += &body;
    }
    replayed.trim_end().to_owned() + "\n"
}
