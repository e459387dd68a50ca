//! Where an exception comes from. A site is 0 if that is unknown, an `abi::site_value`, a ticket of `backtrace::log`,
//! or for a black hole a step of a trail.
//!
//! A trail starts when a running thunk, its target, is forced. Each thunk that the exception then leaves adds a step,
//! until the target itself is left and the steps are the cycle. Steps never change, as failed thunks share them.

use crate::abi::{ELEMENTS_OFFSET, Header, Kind, LENGTH_OFFSET, WORD};
use crate::backtrace::{Path, report};
use crate::heap::Heap;
use crate::object::{Object, Slot};
use crate::outcome::Outcome;
use crate::stack::Stack;

/// The fields of a trail.
mod trail {
    pub const TARGET: usize = 0;
    pub const ORIGIN: usize = 1;
    /// The bytes of a `Path` from where the target was forced.
    pub const PATH: usize = 2;
    /// The last step before the target was left, or 0.
    pub const CYCLE: usize = 3;
    pub const WORDS: usize = 5;
}

/// The fields of a step. The first step stands for no thunk, and has 0 as its previous one.
mod step {
    pub const TRAIL: usize = 0;
    pub const ORIGIN: usize = 1;
    pub const PREVIOUS: usize = 2;
    pub const WORDS: usize = 4;
}

const FAILURE_WORDS: usize = 3;
/// The tag of an exception that stands for a jump.
const JUMP_TAG: u32 = 1;
/// How many thunks a report names at each end of a long cycle.
const SHOWN: usize = 4;
/// How many frames a trail keeps. They are read at once, so that catching a black hole does not cost the stack's depth.
const MOST_FRAMES: usize = 64;
/// Likewise, how many callers of its handler a history keeps.
const MOST_CALLERS: usize = 256;

fn running(thunk: usize) -> Option<Object> {
    Object::of(thunk).filter(|thunk| thunk.header().is(Kind::BlackHole))
}

/// The trail, if the site is a step.
fn trail_of(site: usize) -> Option<Object> {
    Object::of(site).filter(|site| site.header().is(Kind::Record)).map(|site| Object(site.field(step::TRAIL).get()))
}

/// The operands are the thunk and the place where it is forced.
pub fn black_hole(heap: &mut Heap, stack: &mut Stack, mut operands: [usize; 2]) -> Result<usize, Outcome> {
    let mut path = Path::starting_at(operands[1]);
    // The first frame is that of the code which all forcing shares, and the site stands for the second.
    path.extend(stack.return_addresses().skip(2), MOST_FRAMES);
    let path = path.to_bytes();
    let records = (trail::WORDS + step::WORDS) * WORD;
    let bytes = records + ELEMENTS_OFFSET + path.len().next_multiple_of(WORD);
    let start = heap.reserve(bytes, stack, &mut operands)?;
    let (thunk, kept) = (operands[0], Object(start + records));
    kept.set_header(Header::new(Kind::Sequence, 1, 0, 0));
    kept.at(LENGTH_OFFSET).set(path.len());
    kept.at(ELEMENTS_OFFSET).copy_from(Slot(path.as_ptr().expose_provenance()), path.len());
    let origin = running(thunk).map_or(0, |thunk| thunk.field(0).get());
    let trail = Object::write_record(start, &[thunk, origin, kept.0, 0]);
    let step = Object::write_record(start + trail::WORDS * WORD, &[trail.0, 0, 0]);
    heap.commit(start..start + bytes, stack);
    Ok(step.0)
}

/// The operands are the thunk, the exception, its site and the thunk's origin. Gives the site from here on.
pub fn thunk_failed(heap: &mut Heap, stack: &mut Stack, mut operands: [usize; 4]) -> Result<usize, Outcome> {
    let is_jump = Object::of(operands[1]).is_some_and(|exception| exception.header().tag() == JUMP_TAG);
    if is_jump || running(operands[0]).is_none() {
        return Ok(operands[2]);
    }
    let start = heap.reserve((step::WORDS + FAILURE_WORDS) * WORD, stack, &mut operands)?;
    let [thunk, exception, mut site, origin] = operands;
    let mut next = start;
    if let Some(trail) = trail_of(site) {
        let target = trail.field(trail::TARGET).get();
        if target == thunk {
            heap.store(trail.field(trail::CYCLE), site);
        } else if running(target).is_some() {
            site = Object::write_record(next, &[trail.0, origin, site]).0;
            next += step::WORDS * WORD;
        }
    }
    let failure = Object::write_record(next, &[exception, site]);
    heap.commit(start..next + FAILURE_WORDS * WORD, stack);
    Object(thunk).set_header(Header::new(Kind::Failed, 0, 1, 0));
    heap.store(Object(thunk).field(0), failure.0);
    Ok(site)
}

/// The calls that the exception has left. For a black hole, they are all that led to it.
pub fn path(site: usize, stack: &mut Stack) -> Path {
    match trail_of(site) {
        Some(trail) => Path::from_bytes(Object(trail.field(trail::PATH).get()).bytes()),
        None => stack.log.path(site, &mut stack.places),
    }
}

/// The same with the callers of the handler, which must be in the top frame.
pub fn history(site: usize, stack: &mut Stack) -> Path {
    let mut path = path(site, stack);
    if trail_of(site).is_none() {
        path.extend(stack.return_addresses().skip(1), MOST_CALLERS);
    }
    path
}

/// The lines that say where and why, each with its newline.
pub fn describe(site: usize, stack: &mut Stack) -> String {
    let mut lines = report(path(site, stack).steps(), "raised at", &mut stack.places);
    if let Some(trail) = trail_of(site) {
        lines.insert(lines.len().min(1), format!("  {}\n", explain(trail, site)));
    }
    lines.concat()
}

fn explain(trail: Object, site: usize) -> String {
    let target = Origin::read(trail.field(trail::ORIGIN).get());
    let cycle = trail.field(trail::CYCLE).get();
    if cycle != 0 {
        let again = match (target.name.as_str(), needs(cycle)) {
            ("", between) if between.is_empty() => "itself".into(),
            ("", between) => between + "the first",
            (name, between) => between + name,
        };
        format!("{target} needs {again}")
    } else if running(trail.field(trail::TARGET).get()).is_some() {
        format!("{}{target}, whose evaluation was abandoned by a jump", needs(site))
    } else {
        format!("{}{target}, which was being evaluated at the time", needs(site))
    }
}

/// The thunks of the steps, outermost first, each followed by " needs ".
fn needs(last: usize) -> String {
    let previous = |step: &Object| Object::of(step.field(step::PREVIOUS).get());
    let steps = || std::iter::successors(Some(Object(last)), previous).filter(|step| previous(step).is_some());
    let count = steps().count();
    let hidden = if count > 2 * SHOWN + 1 { SHOWN..count - SHOWN } else { 0..0 };
    let mention = |(index, step): (usize, Object)| match index {
        _ if !hidden.contains(&index) => Some(format!("{} needs ", Origin::read(step.field(step::ORIGIN).get()))),
        SHOWN => Some(format!("... {} more ... needs ", hidden.len())),
        _ => None,
    };
    steps().enumerate().filter_map(mention).collect()
}

fn text(bytes: usize) -> String {
    Object::of(bytes).map(|bytes| String::from_utf8_lossy(bytes.bytes()).into_owned()).unwrap_or_default()
}

struct Origin {
    name: String,
    place: String,
}

impl Origin {
    fn read(bytes: usize) -> Origin {
        let text = text(bytes);
        let (name, place) = text.split_once('\0').unwrap_or((&text, ""));
        Origin { name: name.into(), place: place.into() }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if self.name.is_empty() { "a thunk" } else { &self.name })?;
        if self.place.is_empty() { Ok(()) } else { write!(f, " ({})", self.place) }
    }
}
