//! The program's stack, which grows down from its base. `object::frames` says what a link is.

use crate::abi::WORD;
use crate::object::Slot;
use crate::object::call_sites::CallSites;
use crate::object::frames::LINK_SIZE;
use crate::system::CALLEE_SAVED;
use std::ops::Range;

/// How many frames the watermark sinks when it is returned through.
pub const WATERMARK_BATCH: usize = 128;

pub struct Stack {
    /// The link of the call into the runtime.
    pub top: usize,
    /// The registers as `Capture` found them.
    pub callee_saved: [usize; CALLEE_SAVED],
    /// The link from which on the frames are in `segment` and not here.
    pub barrier: usize,
    /// 0 if the barrier is the base.
    pub segment: usize,
    /// The link from which on no frame points to a young object, or 0. It is never the barrier.
    pub watermark: usize,
    /// The return address that the watermark replaced.
    pub watermark_return: usize,
    /// The return address that marks the watermark.
    watermark_code: usize,
    pub sites: CallSites,
    pub guard: Range<usize>,
    base: usize,
}

impl Stack {
    pub fn new(guard: Range<usize>, end: usize, sites: CallSites, watermark_code: usize) -> Stack {
        let base = end - LINK_SIZE;
        Stack {
            top: base,
            callee_saved: [0; CALLEE_SAVED],
            barrier: base,
            segment: 0,
            watermark: 0,
            watermark_return: 0,
            watermark_code,
            sites,
            guard,
            base,
        }
    }

    pub fn clear(&mut self) {
        (self.top, self.barrier, self.segment, self.watermark) = (self.base, self.base, 0, 0);
    }

    pub fn limit(&self) -> usize {
        self.base + LINK_SIZE - self.guard.end
    }

    /// The bytes of the frames that are here.
    pub fn depth(&self) -> usize {
        self.barrier - self.top
    }

    /// Removes the watermark, so that frames can be walked, and gives its link or else the barrier.
    #[inline]
    pub fn lift_watermark(&mut self) -> usize {
        match std::mem::take(&mut self.watermark) {
            0 => self.barrier,
            link => {
                Slot(link + WORD).set(self.watermark_return);
                link
            }
        }
    }

    pub fn plant_watermark(&mut self, link: usize) {
        if link != self.barrier {
            self.watermark = link;
            self.watermark_return = Slot(link + WORD).get();
            Slot(link + WORD).set(self.watermark_code);
        }
    }

    /// The link that many frames beneath the top, or `last` if that comes first.
    pub fn link_beneath(&self, frames: usize, last: usize) -> usize {
        (0..frames).fold(self.top, |link, _| if link == last { last } else { Slot(link).get() })
    }
}
