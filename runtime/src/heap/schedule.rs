//! When a heap under test collects: at every chance, or at points drawn from a seed.

use crate::abi::{MAX_INLINE_ALLOCATION, WORD};
use crate::limits::Limits;
use fastrand::Rng;

/// The nursery holds this beside any one request.
const LONGEST_INTERVAL: usize = MAX_INLINE_ALLOCATION / 2;
/// Intervals may grow to this part of all that was allocated, so a short run has many collections and a long one ends.
const SHARE_OF_RUN: usize = 64;

pub struct Schedule {
    /// Without it, every chance is taken.
    random: Option<Rng>,
    /// The longest interval at the start of a run, in bytes.
    first_ceiling: usize,
    /// How many minor collections come before the next major one, which checks the heap.
    minors_left: usize,
}

impl Schedule {
    /// None unless the limits ask for a heap under test.
    pub fn new(limits: &Limits) -> Option<Schedule> {
        let mut random = limits.gc_random.filter(|_| !limits.gc_stress).map(Rng::with_seed);
        let first_ceiling = random.as_mut().map_or(0, |random| 64 << random.u32(0..6));
        (limits.gc_stress || random.is_some()).then_some(Schedule { random, first_ceiling, minors_left: 0 })
    }

    pub fn takes_every_chance(&self) -> bool {
        self.random.is_none()
    }

    /// How many bytes may be allocated before the next collection. Each order of magnitude is as likely as any other.
    pub fn interval(&mut self, allocated: u64) -> usize {
        let Some(random) = &mut self.random else { return 0 };
        let ceiling = LONGEST_INTERVAL.min(self.first_ceiling + allocated as usize / SHARE_OF_RUN);
        let bits = random.u32(0..=(ceiling / WORD).ilog2());
        random.usize(0..1 << bits) * WORD
    }

    pub fn check_is_due(&self) -> bool {
        self.minors_left == 0
    }

    pub fn count_minor(&mut self) {
        self.minors_left -= 1;
    }

    /// The check costs as much as all that is live, so it comes more rarely as that grows.
    pub fn plan_check(&mut self, live: usize) {
        let usual = 3 + live / 256;
        self.minors_left = self.random.as_mut().map_or(usual, |random| random.usize(0..=2 * usual));
    }

    /// Until the next `plan_check`.
    pub fn suspend_checks(&mut self) {
        self.minors_left = usize::MAX;
    }
}
