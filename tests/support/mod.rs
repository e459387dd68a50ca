//! Runs the compiler as a user would, in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Only there to end a hang. Speed is never asserted.
pub const PATIENCE: Duration = Duration::from_secs(600);

#[derive(Debug)]
pub struct Ran {
    /// None if a signal ended the process.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub struct Scratch(tempfile::TempDir);

pub fn compiler() -> PathBuf {
    let chosen = std::env::var_os("TERTIUM_TEST_COMPILER");
    std::path::absolute(chosen.unwrap_or_else(|| env!("CARGO_BIN_EXE_tertium").into())).unwrap()
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// Runs a line of shell, in which `tertium` is the compiler.
    pub fn shell(&self, line: &str) -> Ran {
        let path = format!("{}:{}", compiler().parent().unwrap().display(), std::env::var("PATH").unwrap());
        self.run(Command::new("sh").args(["-c", line]).env("PATH", path))
    }

    pub fn run(&self, command: &mut Command) -> Ran {
        let [out, err] = [(); 2].map(|()| tempfile::NamedTempFile::new().unwrap());
        command.current_dir(self.path()).env_remove("TERTIUM_MAX_HEAP").env_remove("TERTIUM_MAX_STACK");
        command.stdin(Stdio::null()).stdout(out.reopen().unwrap()).stderr(err.reopen().unwrap());
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            std::thread::sleep((start.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(50)));
        }
        _ = child.kill();
        let status = child.wait().unwrap().code();
        let [stdout, stderr] = [out, err].map(|file| String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned());
        Ran { status, stdout, stderr }
    }
}
