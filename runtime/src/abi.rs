//! Everything on which generated code and the runtime must agree.
//!
//! Generated functions use Cranelift's tail convention with frame pointers and never pass anything on the stack, so
//! a frame's caller has its stack pointer 16 bytes above the frame pointer. The pinned register is the heap pointer.

pub const WORD: usize = 8;

/// A pointer value below this is a constructor without a payload. A negative one is a site: see `site_value`.
pub const IMMEDIATE_LIMIT: usize = 1 << 16;

/// What an object is. The kinds of thunk share `Kind::THUNK_BIT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Record = 0,
    /// A record with an identity, at which substitution stops.
    Cell = 1,
    /// The header, the length, then the elements. The header describes one element, and counts its raw part in
    /// bytes, not words.
    Sequence = 2,
    /// Captured frames, in a form that only the runtime knows.
    Segment = 3,
    /// Its code, then what it captured. It has at least that one field, so that it can become any of the next three.
    Thunk = 4,
    /// One pointer: the static bytes that name the thunk.
    BlackHole = 5,
    /// One pointer, never to a thunk: the value, which the collector puts in the thunk's place.
    Evaluated = 6,
    /// One pointer: a record of two pointers, the exception and its site.
    Failed = 7,
}

impl Kind {
    pub const THUNK_BIT: u8 = 4;
}

/// The first word of an object, which is where pointers to it point. The raw words follow, then the pointers.
/// Bit 0 is set, which tells it from the address that the collector leaves in a moved object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    pub const KIND_SHIFT: u32 = 1;
    pub const KIND_MASK: u64 = 7 << Self::KIND_SHIFT;
    const RAW_SHIFT: u32 = 4;
    const POINTERS_SHIFT: u32 = 16;
    /// Above the tag all is zero, so a shift reads it.
    pub const TAG_SHIFT: u32 = 28;
    /// The most raw words, and the most pointers, in a record.
    pub const MAX_FIELDS: usize = (1 << 12) - 1;

    pub const fn new(kind: Kind, raw: usize, pointers: usize, tag: u32) -> Header {
        Header(
            1 | (kind as u64) << Self::KIND_SHIFT
                | (raw as u64) << Self::RAW_SHIFT
                | (pointers as u64) << Self::POINTERS_SHIFT
                | (tag as u64) << Self::TAG_SHIFT,
        )
    }

    pub const fn kind(self) -> Kind {
        use Kind::*;
        [Record, Cell, Sequence, Segment, Thunk, BlackHole, Evaluated, Failed]
            [((self.0 & Self::KIND_MASK) >> Self::KIND_SHIFT) as usize]
    }

    pub const fn raw(self) -> usize {
        (self.0 >> Self::RAW_SHIFT) as usize & Self::MAX_FIELDS
    }

    pub const fn pointers(self) -> usize {
        (self.0 >> Self::POINTERS_SHIFT) as usize & Self::MAX_FIELDS
    }

    pub const fn tag(self) -> u32 {
        (self.0 >> Self::TAG_SHIFT) as u32
    }
}

/// The code of a closure or a waiting thunk.
pub const CODE_OFFSET: usize = WORD;
pub const LENGTH_OFFSET: usize = WORD;
pub const ELEMENTS_OFFSET: usize = 2 * WORD;
/// So many bytes after any object can be read, which lets strings be compared a word at a time.
pub const READABLE_BEYOND: usize = WORD;

/// The young generation lies in the lower half of a region of twice this size, aligned to its size, and the nursery
/// ends at the middle, where `Shared` begins. So the heap pointer alone gives the limit, the test for a young
/// object and the address of `Shared`. The heap pointer itself always stays below the middle.
pub const NURSERY_END: usize = 1 << 28;
/// An address is young if it differs from the heap pointer only below this bit.
pub const REGION_SHIFT: u32 = 29;
/// The most bytes that generated code asks for in one heap check.
pub const MAX_INLINE_ALLOCATION: usize = 1 << 17;

/// Further arguments and results go through `Shared::overflow`.
pub const INTEGER_REGISTERS: usize = 6;
pub const REAL_REGISTERS: usize = 8;
/// The size of `Shared::roots` and of `Shared::overflow`. Their pages cost nothing until they are used.
pub const SCRATCH_WORDS: usize = 1 << 16;

/// The part of a running program's state that generated code touches.
#[repr(C)]
pub struct Shared {
    /// Counts down at each call and loop of interruptible code, which calls `Entry::Poll` when it falls below 0.
    pub fuel: i64,
    /// The function that `Entry::Foreign` calls.
    pub foreign: usize,
    /// The pointers that the frame which calls `Entry::Collect` holds. That frame has no others.
    pub roots: [usize; SCRATCH_WORDS],
    /// Written just before a call or return and read just after it, so the collector never sees it in use.
    pub overflow: [u64; SCRATCH_WORDS],
}

/// The routines that generated code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// `(bytes, number of roots)`, preserving all registers: collects, and leaves the heap pointer where that many
    /// bytes fit below the limit. The caller's frame is described as at any call, by the slots that stay in use.
    Collect,
    /// `(slot)`, preserving all registers: a slot outside the young generation now holds a young pointer, and did
    /// not before.
    Remember,
    /// `()`, preserving all registers: refills the fuel or ends the run. It never collects.
    Poll,
    /// `(exception, site)`, by call or tail call: goes to the nearest frame with a landing pad, which gets the two in
    /// Cranelift's payload registers. The site that it gets also stands for the frames that were left.
    Raise,
    /// `(closure)`, by call or tail call: tail-calls the closure's code with the closure and the continuation.
    Capture,
    /// `(continuation, closure)`: calls the closure's code with the closure, in the continuation.
    Resume,
    /// `(header, length) -> sequence`, with its pointers zero. It may collect, like the next three.
    NewSequence,
    /// `(value, old, new) -> value`
    Substitute,
    /// `(thunk, exception, site, origin) -> site`
    ThunkFailed,
    /// `(thunk, site) -> site`
    BlackHoleSite,
    /// In the C convention: calls `Shared::foreign` on the host's stack with the same arguments, of which the first
    /// is the address of `Shared`. It never collects, and the heap pointer stays as it is.
    Foreign,
}

impl Entry {
    pub const ALL: [Entry; 11] = {
        use Entry::*;
        [Collect, Remember, Poll, Raise, Capture, Resume, NewSequence, Substitute, ThunkFailed, BlackHoleSite, Foreign]
    };

    pub const fn symbol(self) -> &'static str {
        match self {
            Entry::Collect => "tertium_collect",
            Entry::Remember => "tertium_remember",
            Entry::Poll => "tertium_poll",
            Entry::Raise => "tertium_raise",
            Entry::Capture => "tertium_capture",
            Entry::Resume => "tertium_resume",
            Entry::NewSequence => "tertium_new_sequence",
            Entry::Substitute => "tertium_substitute",
            Entry::ThunkFailed => "tertium_thunk_failed",
            Entry::BlackHoleSite => "tertium_black_hole_site",
            Entry::Foreign => "tertium_call_foreign",
        }
    }
}

/// The symbol of the foreign function `name` is this, then the name.
pub const FOREIGN_PREFIX: &str = "tertium_foreign_";

/// One call in generated code. It holds no address, so an object file needs no relocation for it.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CallSite {
    /// The return address, counted from the start of its function.
    pub offset: u32,
    /// Where the frame catches an exception, counted likewise, or 0.
    pub landing_pad: u32,
    /// Where in `Image::slots` its list starts: a count, then the slots that hold pointers, as words above the stack
    /// pointer.
    pub slots: u32,
    /// The number of its place.
    pub place: u32,
}

/// A place in the source. Its number is one more than its index in `Image::places`, and 0 stands for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Place {
    /// Where these two start in `Image::names`. The top level has the empty name.
    pub function: u32,
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// The number of the call that this code was inlined at.
    pub caller: u32,
    /// 1 if the place stands for several calls that cannot be told apart.
    pub is_shared: u32,
}

/// What generated code raises an exception with at the site of this number.
pub const fn site_value(number: u32) -> i64 {
    !(number as i64)
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct FunctionInfo {
    pub code: usize,
    pub size: u32,
    /// How many of the next entries in `Image::call_sites` are its own.
    pub call_sites: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Table<T> {
    pub start: *const T,
    pub length: usize,
}

/// A compiled program, or one entry of the REPL.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Image {
    /// A function of no arguments and no results.
    pub main: usize,
    pub functions: Table<FunctionInfo>,
    pub call_sites: Table<CallSite>,
    pub slots: Table<u32>,
    /// The static objects that can come to hold a pointer into the heap.
    pub roots: Table<usize>,
    pub places: Table<Place>,
    /// Texts, each ended by a NUL.
    pub names: Table<u8>,
    /// The number of the place of each site at which an exception can be raised.
    pub sites: Table<u32>,
    /// The number of the first of those. The images that share a machine share one numbering.
    pub first_site: usize,
}
