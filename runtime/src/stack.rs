//! The program's stack, which grows down from its base. `object::frames` says what a link is.

use crate::abi::{Image, WORD};
use crate::backtrace::Places;
use crate::backtrace::log::Log;
use crate::object::call_sites::CallSites;
use crate::object::frames::{LINK_SIZE, return_addresses};
use crate::object::handlers::Handlers;
use crate::object::{Slot, segment};
use std::ops::Range;

/// How many frames the watermark sinks when it is returned through.
pub const WATERMARK_BATCH: usize = 128;

pub struct Stack {
    /// The link of the call into the runtime.
    pub top: usize,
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
    pub handlers: Handlers,
    pub log: Log,
    pub places: Places,
    pub guard: Range<usize>,
    base: usize,
}

impl Stack {
    /// `barriers` are the return address of each, with its landing pad.
    pub fn new(
        guard: Range<usize>,
        end: usize,
        log: Log,
        barriers: [(usize, usize); 3],
        watermark_code: usize,
    ) -> Stack {
        let base = end - LINK_SIZE;
        Stack {
            top: base,
            barrier: base,
            segment: 0,
            watermark: 0,
            watermark_return: 0,
            watermark_code,
            sites: CallSites::new(&barriers.map(|barrier| barrier.0)),
            handlers: Handlers::new(&barriers),
            log,
            places: Places::default(),
            guard,
            base,
        }
    }

    /// # Safety
    /// The image's tables must be valid for as long as the stack is used.
    pub unsafe fn add_image(&mut self, image: &Image) {
        // SAFETY: the caller's promise.
        unsafe {
            self.sites.add(image);
            self.handlers.add(image);
            self.places.add(image);
        }
    }

    /// Those of all the frames, here and in segments, from the top on. No collection may come while they are read.
    pub fn return_addresses(&self) -> impl Iterator<Item = usize> + use<> {
        let Stack { watermark_code, watermark_return, .. } = *self;
        let here = return_addresses(self.top..self.barrier, 0);
        let here = here.map(move |address| if address == watermark_code { watermark_return } else { address });
        here.chain(segment::chain_return_addresses(self.segment))
    }

    /// Takes the top from the frame pointer at an overflow, which is no link just after a call at the barrier.
    pub fn overflowed_at(&mut self, link: usize) {
        self.top = if (self.guard.end..self.barrier).contains(&link) { link } else { self.barrier };
    }

    pub fn clear(&mut self) {
        self.log.clear();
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
