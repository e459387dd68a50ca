//! The shapes of objects and frames: how large each is, and which of its words hold pointers.

pub mod call_sites;
pub mod frames;
pub mod handlers;
mod header;
pub mod segment;
mod slot;

pub use slot::Slot;

use crate::abi::{ELEMENTS_OFFSET, Header, IMMEDIATE_LIMIT, Kind, LENGTH_OFFSET, WORD};
use call_sites::CallSites;
use std::ops::Range;

/// The address of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(pub usize);

impl Object {
    /// What a pointer value points to, unless it is an immediate or a site.
    pub fn of(value: usize) -> Option<Object> {
        (value as isize >= IMMEDIATE_LIMIT as isize).then_some(Object(value))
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
        self.at(ELEMENTS_OFFSET).bytes(self.length())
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
            segment::for_each_slot(self.at(0), sites, visit);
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
