//! Raw access to words.
//!
//! This carries the runtime's one standing obligation: a `Slot` or an `Object` is made only from an address that
//! generated code, a root or another object gave, or that the heap reserved, and is not kept across a collection.

/// The address of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Slot(pub usize);

impl Slot {
    /// The word so many bytes further on.
    #[inline(always)]
    pub fn at(self, offset: usize) -> Slot {
        Slot(self.0 + offset)
    }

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

    pub fn bytes<'a>(self, count: usize) -> &'a [u8] {
        // SAFETY: see the module's comment.
        unsafe { std::slice::from_raw_parts(self.0 as *const u8, count) }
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
