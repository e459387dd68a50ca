//! Raw access to words and objects.
//!
//! These types carry the runtime's one standing obligation: a `Slot` or an `Object` is made only from an address that
//! generated code, a root or another object gave, or that the heap reserved, and is not kept across a collection.

use crate::abi::{ELEMENTS_OFFSET, Header, IMMEDIATE_LIMIT, Kind, LENGTH_OFFSET, WORD};
use crate::stack::call_sites::CallSites;
use crate::stack::segment;
use std::ops::Range;

/// The address of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Slot(pub usize);

impl Slot {
    #[inline(always)]
    pub fn get(self) -> usize {
        // SAFETY: see the module's comment.
        unsafe { *(self.0 as *const usize) }
    }

    #[inline(always)]
    pub fn set(self, value: usize) {
        // SAFETY: see the module's comment.
        unsafe { *(self.0 as *mut usize) = value }
    }

    /// Copies two words. The fence keeps a short loop of these from becoming a call to `memcpy`.
    #[inline(always)]
    pub fn copy_pair_from(self, source: Slot) {
        // SAFETY: see the module's comment.
        unsafe { *(self.0 as *mut [usize; 2]) = *(source.0 as *const [usize; 2]) };
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    }

    /// The two ranges may overlap.
    #[inline]
    pub fn copy_from(self, source: Slot, bytes: usize) {
        // SAFETY: see the module's comment.
        unsafe { std::ptr::copy(source.0 as *const u8, self.0 as *mut u8, bytes) }
    }

    #[inline]
    pub fn fill(self, byte: u8, bytes: usize) {
        // SAFETY: see the module's comment.
        unsafe { std::ptr::write_bytes(self.0 as *mut u8, byte, bytes) }
    }
}

/// The address of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(pub usize);

impl Object {
    /// What a pointer value points to, unless it is an immediate.
    pub fn of(value: usize) -> Option<Object> {
        (value >= IMMEDIATE_LIMIT).then_some(Object(value))
    }

    /// Writes a record that has only pointers.
    pub fn write_record(address: usize, pointers: &[usize]) -> Object {
        let record = Object(address);
        record.set_header(Header::new(Kind::Record, 0, pointers.len(), 0));
        pointers.iter().enumerate().for_each(|(index, &pointer)| record.field(index).set(pointer));
        record
    }

    #[inline(always)]
    pub fn at(self, offset: usize) -> Slot {
        Slot(self.0 + offset)
    }

    #[inline(always)]
    pub fn field(self, index: usize) -> Slot {
        self.at((1 + index) * WORD)
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        Header(self.at(0).get() as u64)
    }

    #[inline(always)]
    pub fn set_header(self, header: Header) {
        self.at(0).set(header.0 as usize);
    }

    /// Of a sequence.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.at(LENGTH_OFFSET).get()
    }

    /// Of a sequence of bytes.
    pub fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: see the module's comment.
        unsafe { std::slice::from_raw_parts((self.0 + ELEMENTS_OFFSET) as *const u8, self.length()) }
    }

    /// In bytes.
    #[inline(always)]
    pub fn size(self) -> usize {
        let header = self.header();
        if header.is(Kind::Sequence) {
            ELEMENTS_OFFSET + (self.length() * header.element_size()).next_multiple_of(WORD)
        } else if header.is(Kind::Segment) {
            segment::size(header)
        } else {
            header.record_size()
        }
    }

    /// Visits every word that holds a pointer value.
    #[inline(always)]
    pub fn for_each_slot(self, sites: &CallSites, mut visit: impl FnMut(Slot)) {
        let header = self.header();
        if header.is(Kind::Sequence) {
            self.for_each_element_slot(0..self.length(), visit);
        } else if header.is(Kind::Segment) {
            segment::for_each_slot(self, sites, visit);
        } else {
            (header.raw()..header.raw() + header.pointers()).for_each(|index| visit(self.field(index)));
        }
    }

    #[inline(always)]
    pub fn for_each_element_slot(self, elements: Range<usize>, mut visit: impl FnMut(Slot)) {
        let header = self.header();
        if header.pointers() > 0 {
            for element in elements {
                let first = ELEMENTS_OFFSET + element * header.element_size() + header.raw();
                (0..header.pointers()).for_each(|index| visit(self.at(first + index * WORD)));
            }
        }
    }
}

impl Header {
    #[inline(always)]
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.0 & Header::KIND_MASK == (kind as u64) << Header::KIND_SHIFT
    }

    /// Holds for none but records, cells, and thunks that wait or run, which the collector can simply copy.
    #[inline(always)]
    pub(crate) fn is_plain(self) -> bool {
        const BIT: u8 = Kind::Sequence as u8 & Kind::Segment as u8 & Kind::Evaluated as u8;
        const { assert!(BIT != 0) };
        self.0 & u64::from(BIT) << Header::KIND_SHIFT == 0
    }

    /// In bytes, of any object but a sequence or a segment.
    #[inline(always)]
    pub(crate) fn record_size(self) -> usize {
        (1 + self.raw() + self.pointers()) * WORD
    }

    /// In bytes.
    #[inline(always)]
    pub(crate) fn element_size(self) -> usize {
        self.raw() + self.pointers() * WORD
    }
}
