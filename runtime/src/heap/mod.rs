//! The heap: where objects go, and when and how much to collect.

mod copy;
mod large;
mod old;
mod remembered;
mod schedule;
mod spaces;
mod stress;
pub mod weak;
mod young;

pub use young::Young;

use crate::abi::{ELEMENTS_OFFSET, Header, LENGTH_OFFSET, MAX_INLINE_ALLOCATION, WORD};
use crate::limits::{Limits, Size};
use crate::object::{Object, Slot};
use crate::outcome::Outcome;
use crate::stack::Stack;
use crate::system::Mapping;
use crate::wait;
use copy::Plan;
use old::Space;
use schedule::Schedule;
use spaces::Spaces;
use std::ops::Range;
use std::time::{Duration, Instant};

/// The old generation may grow by at least this much between major collections.
const LEAST_ALLOWANCE: usize = 4 << 20;
/// And otherwise by this many times what the last one had to trace.
const GROWTH: usize = 2;
/// An emptied space that held no more than this is kept for the next major collection.
const GREATEST_SPARE: usize = 16 << 20;
/// Minor collections that copy less than this are never worth replacing.
const LEAST_WASTE: usize = 64 << 10;
/// How many frames stay above the watermark, normally and under stress.
const TOP_FRAMES: (usize, usize) = (32, 2);

/// Of all the runs of a machine so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub bytes_allocated: u64,
    pub bytes_copied: u64,
    /// After the last major collection, and the most after any.
    pub bytes_live: u64,
    pub most_bytes_live: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    pub collection_time: Duration,
}

pub struct Heap {
    pub spaces: Spaces,
    pub statistics: Statistics,
    /// Whether each collection writes a line to standard error.
    pub reports_collections: bool,
    spare: Space,
    limit: usize,
    /// How many more bytes may become old before a major collection is due.
    allowance: usize,
    costs: Costs,
    /// Under `--gc-stress` or `--gc-random`.
    stress: Option<Schedule>,
}

/// The bytes that the last collection of each kind had to trace.
///
/// An old thunk that is dead still keeps what it comes to point to, so minor collections copy the whole of a lazy
/// stream that nothing else holds. While little is live, major collections then cost less.
#[derive(Clone, Copy, Default)]
struct Costs {
    /// It fades with each major collection, so that a minor one is tried again.
    minor: usize,
    major: usize,
}

impl Costs {
    fn favour_major(self) -> bool {
        self.minor > LEAST_WASTE.max(2 * self.major)
    }
}

/// What a collection must achieve.
#[derive(Clone, Copy, Default)]
struct Demand {
    /// Room in the nursery.
    young: usize,
    /// Room in the old space.
    old: usize,
    major: bool,
    /// That nothing stays young.
    tenure: bool,
}

impl Heap {
    pub fn new(mut young: Young, limits: &Limits) -> Heap {
        let (limit, mut stress) = (limits.heap_bytes(), Schedule::new(limits));
        if let Some(schedule) = &mut stress {
            young.restart_with(schedule.interval(0));
        }
        Heap {
            spaces: Spaces::new(young),
            statistics: Statistics::default(),
            reports_collections: false,
            spare: Space::default(),
            limit,
            allowance: LEAST_ALLOWANCE.min(limit / 4),
            costs: Costs::default(),
            stress,
        }
    }

    pub fn add_statics(&mut self, roots: &[usize]) {
        self.spaces.statics.extend(roots.iter().copied().map(Object));
    }

    pub fn has_collected(&self) -> bool {
        self.spaces.old.top != 0
    }

    /// The bytes that have been allocated in the nursery and are not yet in the statistics.
    pub fn uncounted(&self) -> u64 {
        self.spaces.young.nursery().len() as u64
    }

    /// For a program that was stopped at any instruction: its heap pointer is lost, and perhaps a write barrier.
    pub fn recover(&mut self) {
        self.spaces.young.exhaust();
        self.allowance = 0;
        if let Some(schedule) = &mut self.stress {
            schedule.suspend_checks();
        }
    }

    /// Makes the next collection a major one. The next large sequence brings it on.
    pub fn request_major(&mut self) {
        self.allowance = 0;
    }

    /// Gives back the memory that is kept for later use.
    pub fn release_spare(&mut self) {
        self.spare = Space::default();
        self.spaces.large.release_spare();
    }

    /// Collects, and leaves room for that many bytes in the nursery.
    pub fn collect_for(&mut self, bytes: usize, stack: &mut Stack, roots: &mut [usize]) -> Result<(), Outcome> {
        self.collect(Demand { young: bytes, ..Demand::default() }, stack, roots)
    }

    /// The address of room for objects of up to that many bytes, which `commit` must follow. It may collect.
    #[inline]
    pub fn reserve(&mut self, bytes: usize, stack: &mut Stack, roots: &mut [usize]) -> Result<usize, Outcome> {
        if self.spaces.young.has_room(bytes) {
            Ok(self.spaces.young.pointer)
        } else {
            self.make_room(bytes, stack, roots)
        }
    }

    #[cold]
    fn make_room(&mut self, bytes: usize, stack: &mut Stack, roots: &mut [usize]) -> Result<usize, Outcome> {
        if bytes <= MAX_INLINE_ALLOCATION {
            self.collect_for(bytes, stack, roots)?;
            Ok(self.spaces.young.pointer)
        } else {
            self.collect(Demand { old: bytes, ..Demand::default() }, stack, roots)?;
            Ok(self.spaces.old.top)
        }
    }

    /// Takes the objects that were written to the reserved room.
    #[inline]
    pub fn commit(&mut self, objects: Range<usize>, stack: &Stack) {
        if objects.start != self.spaces.young.pointer {
            self.commit_old(objects, stack);
        } else if !self.stress.as_ref().is_some_and(Schedule::takes_every_chance) {
            self.spaces.young.pointer = objects.end;
        } else {
            self.spaces.young.exhaust();
        }
    }

    #[cold]
    fn commit_old(&mut self, objects: Range<usize>, stack: &Stack) {
        self.count_old(objects.len());
        while self.spaces.old.top < objects.end {
            let object = Object(self.spaces.old.top);
            object.for_each_slot(&stack.sites, |slot| self.spaces.remembered.add_if_young(slot));
            self.spaces.old.top += object.size();
        }
    }

    fn count_old(&mut self, bytes: usize) {
        self.statistics.bytes_allocated += bytes as u64;
        self.allowance = self.allowance.saturating_sub(bytes);
    }

    /// A store with the write barrier.
    pub fn store(&mut self, slot: Slot, value: usize) {
        slot.set(value);
        if !self.spaces.young.region().contains(slot.0) {
            self.spaces.remembered.add_if_young(slot);
        }
    }

    /// The ranges, which are in bounds, may overlap.
    pub fn copy_elements(&mut self, source: Object, from: usize, target: Object, to: usize, count: usize) {
        let size = target.header().element_size();
        target.at(ELEMENTS_OFFSET + to * size).copy_from(source.at(ELEMENTS_OFFSET + from * size), count * size);
        if !self.spaces.young.region().contains(target.0) {
            target.for_each_element_slot(to..to + count, |slot| self.spaces.remembered.add_if_young(slot));
        }
    }

    #[inline]
    pub fn new_sequence(&mut self, header: Header, length: usize, stack: &mut Stack) -> Result<Object, Outcome> {
        let elements = length.checked_mul(header.element_size()).filter(|&bytes| bytes <= self.limit.min(1 << 56));
        let elements = elements.ok_or(self.exhausted())?.next_multiple_of(WORD);
        let bytes = ELEMENTS_OFFSET + elements;
        let (address, zero) = if bytes <= MAX_INLINE_ALLOCATION {
            let address = self.reserve(bytes, stack, &mut [])?;
            self.commit(address..address + bytes, stack);
            (address, false)
        } else {
            self.allocate_large(bytes, header.pointers() > 0, stack)?
        };
        let sequence = Object(address);
        sequence.set_header(header);
        sequence.at(LENGTH_OFFSET).set(length);
        if header.pointers() > 0 && !zero {
            sequence.at(ELEMENTS_OFFSET).fill(0, elements);
        }
        Ok(sequence)
    }

    #[inline(never)]
    fn allocate_large(&mut self, bytes: usize, pointers: bool, stack: &mut Stack) -> Result<(usize, bool), Outcome> {
        // It is about to be filled, often with one young value, and then each slot would be remembered.
        let tenure = pointers && bytes > self.spaces.young.used();
        let major = bytes > self.allowance;
        if major || tenure || self.stress.is_some() {
            self.collect(Demand { major, tenure, ..Demand::default() }, stack, &mut [])?;
        }
        if bytes > self.headroom() {
            return Err(self.exhausted());
        }
        self.count_old(bytes);
        self.spaces.large.allocate(bytes).ok_or(self.exhausted())
    }

    /// Memory outside the heap is held to the same limit. The system is asked too, as a failed allocation aborts.
    #[inline]
    pub fn check_outside(&self, bytes: usize) -> Result<(), Outcome> {
        let is_granted = || bytes <= LEAST_ALLOWANCE || Mapping::new(bytes).is_some();
        if bytes <= self.limit.max(MAX_INLINE_ALLOCATION) && is_granted() { Ok(()) } else { Err(self.exhausted()) }
    }

    fn check_is_due(&self) -> bool {
        self.stress.as_ref().is_some_and(Schedule::check_is_due)
    }

    fn exhausted(&self) -> Outcome {
        Outcome::OutOfHeap(Size(self.limit))
    }

    /// What the limit leaves for the old generation.
    fn budget(&self) -> usize {
        self.limit.saturating_sub(self.spaces.young.capacity()).max(self.limit / 2)
    }

    /// What is left of the budget. Old objects count twice, as a major collection copies them.
    fn headroom(&self) -> usize {
        self.budget().saturating_sub(2 * self.spaces.old.used() + self.spaces.large.bytes)
    }

    /// Even when it fails, the heap is sound, so that the machine can run again.
    fn collect(&mut self, demand: Demand, stack: &mut Stack, roots: &mut [usize]) -> Result<(), Outcome> {
        let started = Instant::now();
        let major = demand.major
            || self.allowance <= demand.old
            || self.spaces.old.room() < self.spaces.young.used() + demand.old
            || self.check_is_due()
            || self.costs.favour_major();
        let mut plan = Plan {
            condemned: 0..0,
            survivor_room: self.spaces.young.survivor_room(),
            top_frames: if self.stress.is_none() { TOP_FRAMES.0 } else { TOP_FRAMES.1 },
        };
        if demand.tenure {
            plan.survivor_room.end = plan.survivor_room.start;
        }
        let survivors_end =
            if major { self.major(plan, demand.old, stack, roots)? } else { self.minor(&plan, stack, roots) };

        self.statistics.bytes_allocated += self.uncounted();
        if let Some(schedule) = &mut self.stress {
            stress::poison(self.spaces.young.nursery());
            stress::poison(self.spaces.young.survivors.clone());
            self.spaces.young.restart_with(demand.young + schedule.interval(self.statistics.bytes_allocated));
        } else {
            self.spaces.young.restart();
        }
        self.spaces.young.flip(survivors_end);
        self.statistics.bytes_copied += self.spaces.young.survivors.len() as u64;
        self.statistics.collection_time += started.elapsed();
        if major {
            self.statistics.bytes_live = self.bytes_in_use() as u64;
            self.weigh_major(stack);
            self.statistics.most_bytes_live = self.statistics.most_bytes_live.max(self.statistics.bytes_live);
        }
        if self.reports_collections {
            self.report(major);
        }
        if major { self.plan_growth(demand.old, stack) } else { Ok(()) }
    }

    fn weigh_major(&mut self, stack: &Stack) {
        let major = self.bytes_in_use() + stack.depth() + self.spaces.statics.len() * WORD;
        self.costs = Costs { minor: self.costs.minor - self.costs.minor / 32, major };
    }

    fn bytes_in_use(&self) -> usize {
        self.spaces.young.used() + self.spaces.old.used() + self.spaces.large.bytes
    }

    #[cold]
    fn report(&self, major: bool) {
        let kind = if major { "major" } else { "minor" };
        let line = format!("[GC: a {kind} collection left {} bytes]\n", self.bytes_in_use());
        // There is nowhere left to report a failure.
        _ = wait::write_all(libc::STDERR_FILENO, &mut line.as_bytes());
    }

    fn minor(&mut self, plan: &Plan, stack: &mut Stack, roots: &mut [usize]) -> usize {
        let before = self.spaces.old.used();
        let survivors_end = copy::collect::<false>(&mut self.spaces, stack, roots, plan);
        let promoted = self.spaces.old.used() - before;
        self.allowance = self.allowance.saturating_sub(promoted);
        self.costs.minor = promoted + (survivors_end - plan.survivor_room.start);
        if !self.costs.favour_major() {
            self.spaces.young.adapt(self.costs.minor);
        }
        if let Some(schedule) = &mut self.stress {
            schedule.count_minor();
        }
        self.statistics.minor_collections += 1;
        self.statistics.bytes_copied += promoted as u64;
        survivors_end
    }

    fn major(&mut self, plan: Plan, more: usize, stack: &mut Stack, roots: &mut [usize]) -> Result<usize, Outcome> {
        if self.check_is_due() {
            stress::check(&mut self.spaces, stack, roots);
        }
        let to = self
            .empty_space(self.spaces.old.used() + self.spaces.young.used() + more, stack)
            .ok_or(self.exhausted())?;
        let from = std::mem::replace(&mut self.spaces.old, to);
        let survivors_end =
            copy::collect::<true>(&mut self.spaces, stack, roots, &Plan { condemned: from.objects(), ..plan });
        self.spaces.large.sweep();
        if self.stress.is_some() {
            stress::poison(from.objects());
            self.spaces.large.freed().for_each(|object| stress::poison(object.0..object.0 + ELEMENTS_OFFSET));
        }
        if from.used() <= GREATEST_SPARE {
            self.spare = from.emptied();
        }
        self.statistics.major_collections += 1;
        self.statistics.bytes_copied += self.spaces.old.used() as u64;
        Ok(survivors_end)
    }

    /// An empty space for at least that many bytes, and if possible for the growth that may follow.
    fn empty_space(&mut self, needed: usize, stack: &Stack) -> Option<Space> {
        let grown = needed + self.growth(needed, stack);
        let wanted = |bytes: usize| bytes.min(self.budget() / 2).max(needed) + self.spaces.young.capacity();
        let (least, ample) = (wanted(grown), wanted(grown * 2));
        let spare = Some(std::mem::take(&mut self.spare)).filter(|spare| spare.room() >= least);
        spare.or_else(|| [ample, least, needed].into_iter().find_map(Space::new))
    }

    fn growth(&self, live: usize, stack: &Stack) -> usize {
        LEAST_ALLOWANCE.max(GROWTH * live + stack.depth() + self.spaces.large.bytes)
    }

    /// After a major collection. It fails when so little room is left that the program would do nothing but collect.
    fn plan_growth(&mut self, more: usize, stack: &Stack) -> Result<(), Outcome> {
        let live = self.spaces.old.used() + more;
        let room = (self.headroom() / 2).saturating_sub(more);
        if let Some(schedule) = &mut self.stress {
            schedule.plan_check(live + stack.depth() + self.spaces.large.bytes);
        }
        if room <= live / 8 {
            self.allowance = 0;
            return Err(self.exhausted());
        }
        self.allowance = more + self.growth(live, stack).min(room);
        Ok(())
    }
}
