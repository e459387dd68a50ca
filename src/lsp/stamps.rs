//! Tells whether files have changed on disk, which not every editor reports.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Stamps(Vec<(PathBuf, Stamp)>);

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok()
}

impl Stamps {
    pub fn add(&mut self, path: &Path) {
        self.0.push((path.into(), stamp(path)));
    }

    pub fn are_current(&self) -> bool {
        self.0.iter().all(|(path, earlier)| stamp(path) == *earlier)
    }
}
