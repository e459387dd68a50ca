//! What the runtime alone asks of a header.

use crate::abi::{Header, Kind, WORD};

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
