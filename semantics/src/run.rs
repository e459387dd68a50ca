//! What one evaluation works with: an arena, fuel, and a record of what happened.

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
const WORK_PER_RULE: u64 = 32;

/// Why an evaluation has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Fault(Builtin),
    /// The denotation is proved to be ⊥.
    Bottom,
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

/// A line of a trace: a step, or a judgement whose premises follow it one level deeper.
pub struct Step {
    pub level: usize,
    /// Empty for the starting point, and for a judgement that was never finished.
    pub rule: &'static str,
    pub text: String,
}

pub struct Run {
    arena: Bump,
    work: Cell<u64>,
    stack_base: usize,
    events: RefCell<Vec<Event>>,
    steps: Option<RefCell<Vec<Step>>>,
    level: Cell<usize>,
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Run {
    pub fn new(fuel: u64, tracing: bool) -> Run {
        Run {
            arena: Bump::with_capacity(1 << 13),
            work: Cell::new(fuel.saturating_mul(WORK_PER_RULE)),
            stack_base: stack_position(),
            events: RefCell::default(),
            steps: tracing.then(RefCell::default),
            level: Cell::new(0),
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
        self.steps.is_some()
    }

    /// Records a small step, with what it leads to.
    pub fn step(&self, rule: &'static str, text: impl FnOnce() -> String) {
        if let Some(steps) = &self.steps {
            steps.borrow_mut().push(Step { level: self.level.get(), rule, text: text() });
        }
    }

    /// Pays for a judgement `subject arrow result` and records it, above the premises that `prove` derives.
    pub fn derive<T: Copy>(
        &self,
        subject: T,
        arrow: &str,
        show: impl Fn(T) -> String,
        prove: impl FnOnce() -> Result<(&'static str, T), Stop>,
    ) -> Result<T, Stop> {
        self.spend()?;
        let Some(steps) = &self.steps else { return Ok(prove()?.1) };
        let line = steps.borrow().len();
        self.step("", || format!("{} {arrow}", show(subject)));
        let (rule, result) = self.nested(prove)?;
        let step = &mut steps.borrow_mut()[line];
        (step.rule, step.text) = (rule, format!("{} {}", step.text, show(result)));
        Ok(result)
    }

    /// Records the steps of `body` one level deeper.
    pub fn nested<T>(&self, body: impl FnOnce() -> T) -> T {
        self.level.set(self.level.get() + 1);
        let result = body();
        self.level.set(self.level.get() - 1);
        result
    }

    pub fn into_events(self) -> Vec<Event> {
        self.events.into_inner()
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.steps.unwrap_or_default().into_inner()
    }
}
