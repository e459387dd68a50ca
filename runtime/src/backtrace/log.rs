//! What `tertium_raise` writes down, which is one *record* each time: the site that it was given, and the low half of
//! the return address of each frame that it looks at, up to the one that catches.
//!
//! The handler gets a *ticket* for its site. That has the sign bit, the lap, the record's offset in fours of bytes, and
//! then the low half of the site at which the exception was first raised. So a handler that passes the exception on
//! links the next record to this one, and one that does not has paid for a few stores.
//!
//! Once the log is longer than `LAP`, the next new exception starts it again. A ticket is no pointer: at worst its
//! record has been overwritten, and only the first site is known.

use super::path::Path;
use super::places::Places;
use crate::abi::WORD;
use crate::object::Slot;
use std::ops::Range;

/// Small enough to stay in the cache, and large enough for a handler to clean up before it raises again.
pub const LAP: usize = 1 << 16;
/// An exception that is passed on and on starts the log again only here. A ticket can hold any offset below it.
const LONGEST_LAP: usize = 15 << 20;

pub const OFFSET_SHIFT: u32 = 30;
pub const LAP_SHIFT: u32 = 54;
const LAPS: usize = 1 << (63 - LAP_SHIFT);
const SIGN: usize = 1 << 63;
const ENTRY: usize = size_of::<u32>();

pub struct Log {
    pub start: usize,
    /// Where the next record goes.
    pub cursor: usize,
    /// The last addresses for the record of a new exception, and of one that is passed on.
    pub limit: usize,
    pub last: usize,
    /// Makes a ticket, when the shifted address of a record and the first site, which is negative, are added.
    pub bias: usize,
    end: usize,
}

impl Log {
    /// For a stack of so many bytes, in which no frame has fewer than 16.
    pub fn size_for(stack: usize) -> usize {
        Log::longest_lap(stack) + stack / 4 + LAP
    }

    fn longest_lap(stack: usize) -> usize {
        (stack / 4).clamp(LAP, LONGEST_LAP)
    }

    pub fn new(memory: Range<usize>, stack: usize) -> Log {
        let Range { start, end } = memory;
        let (limit, last) = (start + LAP, start + Log::longest_lap(stack));
        Log { start, cursor: start, limit, last, bias: bias(0, start), end }
    }

    /// Makes every ticket stale.
    pub fn clear(&mut self) {
        (self.cursor, self.bias) = (self.start, bias((self.lap() + 2) % LAPS, self.start));
    }

    fn lap(&self) -> usize {
        (self.bias.wrapping_add(self.start << OFFSET_SHIFT) >> LAP_SHIFT) % LAPS
    }

    /// The address of a ticket's record, unless that has been overwritten. A pair is less if its record is older.
    fn find(&self, ticket: usize) -> Option<(bool, usize)> {
        let record = self.start + ((ticket % (1 << LAP_SHIFT)) >> 32) * ENTRY;
        let age = (self.lap() + LAPS - (ticket >> LAP_SHIFT) % LAPS) % LAPS;
        let is_there = age == usize::from(record >= self.cursor) && record <= self.last;
        (is_there && entry(record) == ticket as u32).then_some((age == 0, record))
    }

    /// The way of the exception that has come with this site, which is not in the heap.
    pub fn path(&self, mut site: usize, places: &mut Places) -> Path {
        let (mut path, mut records) = (Path::starting_at(site), Vec::new());
        while is_ticket(site) {
            let Some(found) = self.find(site).filter(|found| records.last().is_none_or(|later| found < later)) else {
                path.push_gap();
                break;
            };
            records.push(found);
            site = entry(found.1) as usize | (entry(found.1 + ENTRY) as usize) << 32;
        }
        for (_, record) in records.into_iter().rev() {
            for return_address in (record + WORD..self.end).step_by(ENTRY).map(entry) {
                path.push(return_address);
                if !places.passes_exceptions(return_address) {
                    break;
                }
            }
        }
        path
    }
}

fn bias(lap: usize, start: usize) -> usize {
    (SIGN | lap << LAP_SHIFT | 1 << 32).wrapping_sub(start << OFFSET_SHIFT)
}

fn is_ticket(site: usize) -> bool {
    (site as i64) < i32::MIN.into()
}

fn entry(address: usize) -> u32 {
    u32::from_le_bytes(Slot(address).bytes(ENTRY).try_into().expect("an entry has four bytes"))
}
