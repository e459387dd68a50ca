//! The command line, as a shell and an editor see it.

mod conventions;
mod equations;
mod files;
mod help;
mod libraries;
mod limits;
mod stages;
#[path = "../support/mod.rs"]
mod support;
mod surroundings;
mod traces;

use support::{Ran, Scratch};

fn shell(line: &str) -> Ran {
    Scratch::new().shell(line)
}

impl Ran {
    #[track_caller]
    fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), stdout, ""));
    }

    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(message), "wanted {status}, {message:?}: {self:?}");
    }
}
