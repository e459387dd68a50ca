//! From a return address to its frame's pointers.

use crate::abi::{CallSite, Image, Table};

const HASH: usize = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Default)]
struct Site {
    /// 0 in an empty entry.
    return_address: usize,
    /// Where its list starts in `CallSites::slots`.
    slots: u32,
}

/// An open-addressed table.
pub struct CallSites {
    /// Keeps a byte offset in the table and on an entry.
    mask: usize,
    table: Vec<Site>,
    count: usize,
    slots: Vec<u32>,
}

impl CallSites {
    /// It starts with the return address of each barrier.
    pub fn new(barriers: &[usize]) -> CallSites {
        let mut sites = CallSites { mask: 0, table: Vec::new(), count: 0, slots: vec![0] };
        sites.make_room(barriers.len());
        barriers.iter().for_each(|&return_address| sites.insert(Site { return_address, slots: 0 }));
        sites
    }

    /// # Safety
    /// The image's tables must be valid.
    pub unsafe fn add(&mut self, image: &Image) {
        // SAFETY: the caller's promise.
        let (calls, slots) = unsafe { (image.calls(), image.slots.as_slice()) };
        let first_slot = self.slots.len() as u32;
        self.slots.extend_from_slice(slots);
        self.make_room(image.call_sites.length);
        calls.for_each(|(code, call)| {
            self.insert(Site { return_address: code + call.offset as usize, slots: first_slot + call.slots })
        });
    }

    /// The slots that hold pointers, as words above the stack pointer.
    #[inline]
    pub fn pointer_slots(&self, return_address: usize) -> &[u32] {
        let site = self.table[self.find(return_address)];
        assert!(site.return_address != 0, "a frame returns to an unknown call site");
        let list = &self.slots[site.slots as usize..];
        &list[1..=list[0] as usize]
    }

    /// The index of the address's entry, or of the empty one where it belongs.
    #[inline]
    fn find(&self, return_address: usize) -> usize {
        let mut offset = return_address.wrapping_mul(HASH) >> 32;
        loop {
            let index = (offset & self.mask) / size_of::<Site>();
            if [return_address, 0].contains(&self.table[index].return_address) {
                return index;
            }
            offset += size_of::<Site>();
        }
    }

    fn insert(&mut self, site: Site) {
        let index = self.find(site.return_address);
        self.table[index] = site;
    }

    fn make_room(&mut self, more: usize) {
        self.count += more;
        if self.count * 2 > self.table.len() {
            let length = (self.count * 2).next_power_of_two().max(256);
            let old = std::mem::replace(&mut self.table, vec![Site::default(); length]);
            self.mask = (length - 1) * size_of::<Site>();
            old.into_iter().filter(|site| site.return_address != 0).for_each(|site| self.insert(site));
        }
    }
}

impl Image {
    /// Each call, with the address of its function.
    ///
    /// # Safety
    /// The tables must be valid, and outlive the iterator.
    pub(crate) unsafe fn calls<'a>(&self) -> impl Iterator<Item = (usize, &'a CallSite)> + use<'a> {
        // SAFETY: the caller's promise.
        let (functions, mut rest) = unsafe { (self.functions.as_slice(), self.call_sites.as_slice()) };
        functions.iter().flat_map(move |function| {
            let own;
            (own, rest) = rest.split_at(function.call_sites as usize);
            own.iter().map(|call| (function.code, call))
        })
    }
}

impl<T> Table<T> {
    /// # Safety
    /// Unless it is empty, it must point to that many entries, which outlive the slice.
    pub(crate) unsafe fn as_slice<'a>(&self) -> &'a [T] {
        // SAFETY: the caller's promise.
        if self.length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(self.start, self.length) } }
    }
}
