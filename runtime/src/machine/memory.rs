//! The two mappings that every machine has. They are pooled, since a short run costs less than its page faults.

use super::stubs;
use crate::abi::{NURSERY_END, REGION_SHIFT};
use crate::backtrace::log::{LAP, Log};
use crate::context::Context;
use crate::heap::Young;
use crate::stack::Stack;
use crate::system::{HUGE_PAGE, Mapping, PAGE, SIGNAL_STACK_SIZE};
use std::ops::Range;
use std::sync::Mutex;

/// Larger than any frame that does not probe the stack.
const GUARD_SIZE: usize = 1 << 20;
/// So much of the stack and of the nursery stays in small pages, and resident between runs.
const WARM: usize = HUGE_PAGE;
const POOL_SIZE: usize = 8;

static POOL: Mutex<Vec<Memory>> = Mutex::new(Vec::new());

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sizes {
    pub nursery: usize,
    pub stack: usize,
}

#[derive(Default)]
pub struct Memory {
    sizes: Sizes,
    /// The young generation, the context, then a stack for signals.
    region: Mapping,
    /// The log of raises, the guard, then the stack.
    stack: Mapping,
    log_size: usize,
}

impl Memory {
    pub fn acquire(sizes: Sizes) -> Option<Memory> {
        if let Ok(mut pool) = POOL.lock() {
            match pool.iter().rposition(|memory| memory.sizes == sizes) {
                Some(index) => return Some(pool.swap_remove(index)),
                // Their address space may be needed.
                None => pool.clear(),
            }
        }
        let above = size_of::<Context>().next_multiple_of(PAGE) + SIGNAL_STACK_SIZE;
        let region = Mapping::in_region(REGION_SHIFT, NURSERY_END - Young::extent(sizes.nursery)..NURSERY_END + above)?;
        // Where the address space is short, a smaller stack is better than none.
        let mut halves = std::iter::successors(Some(sizes.stack), |&size| (size > PAGE).then_some(size / 2));
        let (stack, log_size) = halves.find_map(|size| {
            let log_size = Log::size_for(size).next_multiple_of(PAGE) + PAGE;
            Some((Mapping::new(size.saturating_add(log_size + GUARD_SIZE))?, log_size))
        })?;
        let memory = Memory { sizes, region, stack, log_size };
        memory.stack.guard(memory.guard())?;
        memory.stack.prefer_huge_pages(memory.cold_stack());
        memory.region.prefer_huge_pages(memory.middle() - sizes.nursery..memory.middle() - WARM);
        Some(memory)
    }

    /// `collected` says whether more than the top of the nursery may have been touched.
    pub fn recycle(self, collected: bool) {
        if collected {
            self.region.release(self.region.start()..self.middle() - WARM);
        }
        if let Ok(mut pool) = POOL.lock()
            && pool.len() < POOL_SIZE
        {
            pool.push(self);
        }
    }

    /// Gives back the memory of a deep recursion, and of the log of a raise out of it.
    pub fn trim_stack(&self) {
        self.stack.release(self.stack.start() + LAP..self.cold_stack().end.max(self.guard().end));
    }

    pub fn context(&self) -> *mut Context {
        self.middle() as *mut Context
    }

    pub fn new_young(&self) -> Young {
        Young::new(self.middle(), self.sizes.nursery)
    }

    pub fn new_stack(&self) -> Stack {
        let log = Log::new(self.stack.start()..self.guard().start, self.stack.end() - self.guard().end);
        Stack::new(self.guard(), self.stack.end(), log, stubs::barriers(), stubs::watermark())
    }

    pub fn signal_stack(&self) -> Range<usize> {
        self.region.end() - SIGNAL_STACK_SIZE..self.region.end()
    }

    fn middle(&self) -> usize {
        self.region.start() + Young::extent(self.sizes.nursery)
    }

    pub fn guard(&self) -> Range<usize> {
        let start = self.stack.start() + self.log_size;
        start..start + GUARD_SIZE
    }

    fn cold_stack(&self) -> Range<usize> {
        self.guard().end..self.stack.end() - WARM
    }
}
