//! The time that each phase takes.

use std::time::{Duration, Instant};

pub struct Timings {
    last_lap: Instant,
    /// In the order of first appearance. A pass that runs again adds to its entry.
    pub phases: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn start() -> Self {
        Timings { last_lap: Instant::now(), phases: Vec::new() }
    }

    /// Charges the time since the last lap to a phase.
    pub fn lap(&mut self, phase: &'static str) {
        let now = Instant::now();
        let elapsed = now - std::mem::replace(&mut self.last_lap, now);
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += elapsed,
            None => self.phases.push((phase, elapsed)),
        }
    }
}
