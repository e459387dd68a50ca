//! Where the JIT puts code and data.

use cranelift_jit::{ArenaMemoryProvider, BranchProtection, JITMemoryKind, JITMemoryProvider};
use cranelift_module::ModuleResult;
use std::io;
use std::ops::Range;

const GREATEST_BLOCK: usize = 4 << 20;
const BLOCK_ALIGNMENT: usize = 16;

/// Takes writable data from blocks that many programs share. Otherwise pages of code and of data would alternate, and
/// each would be one of the 65,530 mappings that Linux allows a process.
pub struct Arena {
    pages: ArenaMemoryProvider,
    /// What is left of the last block.
    free: Range<usize>,
    /// The size of all blocks, with which the next one grows.
    taken: usize,
}

impl Arena {
    pub fn new(pages: ArenaMemoryProvider) -> Arena {
        Arena { pages, free: 0..0, taken: 0 }
    }
}

impl JITMemoryProvider for Arena {
    fn allocate(&mut self, size: usize, align: u64, kind: JITMemoryKind) -> io::Result<*mut u8> {
        if !matches!(kind, JITMemoryKind::Writable) || align as usize > BLOCK_ALIGNMENT {
            return self.pages.allocate(size, align, kind);
        }
        let size = size.max(1).next_multiple_of(BLOCK_ALIGNMENT);
        if size > self.free.len() {
            let block = size.max(self.taken.min(GREATEST_BLOCK));
            let start = self.pages.allocate(block, BLOCK_ALIGNMENT as u64, kind)?.expose_provenance();
            (self.free, self.taken) = (start..start + block, self.taken + block);
        }
        self.free.start += size;
        Ok(std::ptr::with_exposed_provenance_mut(self.free.start - size))
    }

    #[allow(unsafe_code, reason = "the JIT's boundary")]
    unsafe fn free_memory(&mut self) {
        self.free = 0..0;
        // SAFETY: the caller's promise that the memory is no longer used.
        unsafe { JITMemoryProvider::free_memory(&mut self.pages) }
    }

    fn finalize(&mut self, protection: BranchProtection) -> ModuleResult<()> {
        JITMemoryProvider::finalize(&mut self.pages, protection)
    }
}
