//! What one evaluation works with: an arena, fuel, and a record of what happened.

use crate::record::Record;
use bumpalo::Bump;
use std::cell::{Cell, RefCell};
use tertium_terms::syntax::Builtin;

/// The stack of a thread that evaluates. A recursion that would need more runs out of fuel.
pub const STACK_NEEDED: usize = 128 << 20;

/// The other half is for walks over a single term, which [`MAX_DEPTH`] bounds.
const STACK_FOR_RULES: usize = STACK_NEEDED / 2;

/// The deepest term that an evaluation may build.
pub const MAX_DEPTH: u32 = 10_000;

/// An evaluation that allocates more runs out of fuel, however much it was given.
const MAX_BYTES: usize = 256 << 20;

/// How many nodes a rule may visit for its unit of fuel. So fuel bounds time and memory too.
pub const WORK_PER_RULE: u64 = 32;

/// Why an evaluation has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Fault(Builtin),
    /// The denotation is proved to be ⊥.
    Bottom,
    /// The evaluation has come back to a state that it has been in.
    Diverges,
    OutOfFuel,
    /// No rule applies, which types should have ruled out.
    Stuck,
}

/// Something hard to compile that a program was seen to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    /// A handler was entered after its `⟨…⟩` had returned.
    HandlerReentered,
    /// A thunk was forced while it ran.
    BlackHoleHit,
    /// A context with an `Mfix` frame was resumed after that frame had returned.
    MfixResumed,
    /// More than one thread could take a step that the others can observe.
    ThreadsInterleaved,
}

pub struct Run {
    arena: Bump,
    allowance: u64,
    work: Cell<u64>,
    stack_base: usize,
    events: RefCell<Vec<Event>>,
    pub record: Option<RefCell<Record>>,
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Run {
    pub fn new(fuel: u64) -> Run {
        let allowance = fuel.saturating_mul(WORK_PER_RULE);
        Run {
            arena: Bump::with_capacity(1 << 13),
            allowance,
            work: Cell::new(allowance),
            stack_base: stack_position(),
            events: RefCell::default(),
            record: None,
        }
    }

    /// Nothing in the arena is ever dropped, so cycles do not leak and long chains cannot overflow the stack.
    pub fn alloc<T>(&self, value: T) -> &T {
        const { assert!(!std::mem::needs_drop::<T>()) };
        self.arena.alloc(value)
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &[T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn text(&self, text: &str) -> &str {
        self.arena.alloc_str(text)
    }

    /// Pays for one rule.
    pub fn spend(&self) -> Result<(), Stop> {
        if stack_position().abs_diff(self.stack_base) > STACK_FOR_RULES || self.arena.allocated_bytes() > MAX_BYTES {
            self.exhaust();
        }
        self.work(WORK_PER_RULE as usize)
    }

    /// Pays for visiting nodes.
    pub fn work(&self, nodes: usize) -> Result<(), Stop> {
        let left = self.work.get().checked_sub(nodes as u64);
        self.work.set(left.unwrap_or(0));
        left.map(drop).ok_or(Stop::OutOfFuel)
    }

    pub fn work_done(&self) -> u64 {
        self.allowance - self.work.get()
    }

    pub fn exhaust(&self) {
        self.work.set(0);
    }

    pub fn note(&self, event: Event) {
        let mut events = self.events.borrow_mut();
        if !events.contains(&event) {
            events.push(event);
        }
    }

    pub fn is_tracing(&self) -> bool {
        self.record.is_some()
    }

    pub fn into_events(self) -> Vec<Event> {
        self.events.into_inner()
    }
}
