//! Anonymous memory, which costs nothing until it is touched.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A multiple of every page size in use.
pub const PAGE: usize = 1 << 16;
pub const HUGE_PAGE: usize = 1 << 21;

/// The default is empty.
#[derive(Default)]
pub struct Mapping {
    start: usize,
    size: usize,
}

impl Mapping {
    pub fn new(size: usize) -> Option<Mapping> {
        Mapping::near(0, size)
    }

    /// Maps `part` of a region of `1 << shift` bytes that is aligned to its size. The rest of the region is not
    /// reserved, which `ulimit -v` might not allow, but it lies where the system puts nothing of its own accord.
    pub fn in_region(shift: u32, part: Range<usize>) -> Option<Mapping> {
        /// Far above a program's image, and far below the mappings even of a 39-bit address space.
        const UNUSED: Range<usize> = 1 << 36..1 << 38;
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        // Only when hundreds of machines run at once are the further regions needed.
        let regions = UNUSED.len() >> shift;
        let first = NEXT.fetch_add(1, Ordering::Relaxed);
        for region in (0..regions).map(|i| (first + i) % regions).chain(regions..regions * 64) {
            let start = UNUSED.start + (region << shift) + part.start;
            let mapping = Mapping::near(start, part.len())?;
            if mapping.start == start {
                return Some(mapping);
            }
        }
        None
    }

    fn near(hint: usize, size: usize) -> Option<Mapping> {
        let size = size.checked_next_multiple_of(PAGE)?;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: without `MAP_FIXED`, no other mapping is disturbed.
        let start = unsafe { libc::mmap(hint as *mut _, size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Mapping { start: start as usize, size })
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn end(&self) -> usize {
        self.start + self.size
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Makes every access to these addresses fault.
    pub fn guard(&self, addresses: Range<usize>) -> Option<()> {
        assert!(self.start <= addresses.start && addresses.end <= self.end());
        // SAFETY: the range is part of this mapping.
        (unsafe { libc::mprotect(addresses.start as *mut _, addresses.len(), libc::PROT_NONE) } == 0).then_some(())
    }

    /// One fault then brings in 512 pages, so this is for memory that only larger programs reach.
    pub fn prefer_huge_pages(&self, addresses: Range<usize>) {
        if addresses.len() >= HUGE_PAGE {
            self.advise(addresses, libc::MADV_HUGEPAGE);
        }
    }

    /// Gives the memory back to the system. Its contents are lost.
    pub fn release(&self, addresses: Range<usize>) {
        self.advise(addresses, libc::MADV_DONTNEED);
    }

    fn advise(&self, addresses: Range<usize>, advice: libc::c_int) {
        if !addresses.is_empty() {
            assert!(self.start <= addresses.start && addresses.end <= self.end());
            // SAFETY: the range is part of this mapping. Advice that is refused does no harm.
            unsafe { libc::madvise(addresses.start as *mut _, addresses.len(), advice) };
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if self.size > 0 {
            // SAFETY: this value owns the mapping.
            unsafe { libc::munmap(self.start as *mut _, self.size) };
        }
    }
}
