//! Notices when an evaluation comes back to a state that it has been in, which proves that it diverges.
//!
//! Only some states are looked at: after each, the evaluation may do work in proportion to what looking has cost. A
//! loop has finitely many states, so one of them is still met twice.

use crate::run::{Run, Stop, WORK_PER_RULE};
use crate::term::Snapshot;
use rustc_hash::FxHashMap;

/// Most evaluations end before they are looked at.
const FIRST_PAUSE: u64 = 16 * WORK_PER_RULE;

/// The least work between two snapshots, for each node that the first has visited.
const PAUSE_PER_NODE: u64 = 8;

/// Up to this much work, a trace looks at every state, and so ends with the first that is repeated.
const CLOSELY_TRACED: u64 = 2000 * WORK_PER_RULE;

pub struct Watch<'a> {
    run: &'a Run,
    /// The fingerprints of states that have led to the present one, in order.
    trail: Vec<u64>,
    positions: FxHashMap<u64, usize>,
    /// How much work will have been done when the next snapshot is taken.
    due: u64,
    /// Pauses vary, or they could keep in step with a loop and always miss the states that recur.
    jitter: fastrand::Rng,
}

impl<'a> Watch<'a> {
    pub fn new(run: &'a Run) -> Self {
        let (trail, positions) = Default::default();
        Watch { run, trail, positions, due: run.work_done() + FIRST_PAUSE, jitter: fastrand::Rng::with_seed(0) }
    }

    /// The position in the trail of a state, if it is seen to be there.
    pub fn recognise(&mut self, describe: impl FnOnce(&mut Snapshot<'a>)) -> Option<usize> {
        let now = self.run.work_done();
        if now < self.due && !(self.run.is_tracing() && now < CLOSELY_TRACED) {
            return None;
        }
        let mut snapshot = Snapshot::default();
        describe(&mut snapshot);
        let pause = snapshot.cost * PAUSE_PER_NODE + WORK_PER_RULE;
        self.due = now + self.jitter.u64(pause..=2 * pause);
        let earlier = self.positions.get(&snapshot.fingerprint()).copied();
        if earlier.is_none() {
            self.positions.insert(snapshot.fingerprint(), self.trail.len());
            self.trail.push(snapshot.fingerprint());
        }
        earlier
    }

    /// Stops an evaluation whose next step depends on nothing but this state.
    pub fn visit(&mut self, describe: impl FnOnce(&mut Snapshot<'a>)) -> Result<(), Stop> {
        self.recognise(describe).map_or(Ok(()), |_| Err(Stop::Diverges))
    }

    pub fn position(&self) -> usize {
        self.trail.len()
    }

    /// Forgets the states from a position on: those of a premise that has been proved, or of another branch.
    pub fn rewind(&mut self, position: usize) {
        for fingerprint in self.trail.drain(position..) {
            self.positions.remove(&fingerprint);
        }
    }
}
