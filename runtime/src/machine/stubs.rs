//! The assembly between generated code and Rust. `x86_64.s` and `aarch64.s` hold the same routines in the same order.
//!
//! A routine finds the `Context` from the heap pointer. Its "state" is the address just after `Context::shared`, from
//! which the offsets below are counted. A "link" is the address of a saved frame pointer and return address.

use super::entry;
use crate::abi::{CODE_OFFSET, Entry, Header, NURSERY_END, Shared};
use crate::backtrace::log;
use crate::context::Context;
use crate::object::{handlers, segment};
use crate::operations::continuation;
use std::mem::offset_of;

macro_rules! state {
    ($($field:ident).+) => {
        offset_of!(Context, $($field).+) - size_of::<Shared>()
    };
}

macro_rules! assemble {
    ($file:literal) => {
        std::arch::global_asm!(
            include_str!($file),
            nursery_mask = const NURSERY_END - 1,
            shared_size = const size_of::<Shared>(),
            foreign = const offset_of!(Shared, foreign),
            code = const CODE_OFFSET,
            tag_shift = const Header::TAG_SHIFT,
            host_stack = const state!(host_stack),
            stopped = const state!(stopped),
            heap_pointer = const state!(heap.spaces.young.pointer),
            remembered_next = const state!(heap.spaces.remembered.next),
            remembered_end = const state!(heap.spaces.remembered.end),
            top = const state!(stack.top),
            barrier = const state!(stack.barrier),
            segment = const state!(stack.segment),
            watermark = const state!(stack.watermark),
            watermark_return = const state!(stack.watermark_return),
            watermark_batch = const crate::stack::WATERMARK_BATCH,
            handlers = const state!(stack.handlers.start),
            handlers_mask = const state!(stack.handlers.mask),
            handler_hash = const handlers::HASH,
            handler_shift = const handlers::HASH_SHIFT,
            log_start = const state!(stack.log.start),
            log_cursor = const state!(stack.log.cursor),
            log_limit = const state!(stack.log.limit),
            log_last = const state!(stack.log.last),
            log_bias = const state!(stack.log.bias),
            offset_shift = const log::OFFSET_SHIFT,
            lap_shift = const log::LAP_SHIFT,
            segment_next = const segment::NEXT,
            segment_frames = const segment::FRAMES,
            segment_link = const segment::LINK,
            segment_header = const segment::header(0).0,
            least_segment = const segment::SIZES.start,
            continuation_header = const continuation::HEADER.0,
            continuation_size = const continuation::SIZE,
            continuation_link = const continuation::LINK,
            continuation_segment = const continuation::SEGMENT,
            collect = sym entry::collect,
            remember = sym entry::remember,
            poll = sym entry::poll,
            capture = sym entry::capture,
            new_sequence = sym entry::new_sequence,
            substitute = sym entry::substitute,
            thunk_failed = sym entry::thunk_failed,
            black_hole_site = sym entry::black_hole_site,
        );
    };
}

#[cfg(target_arch = "x86_64")]
assemble!("x86_64.s");
#[cfg(target_arch = "aarch64")]
assemble!("aarch64.s");

#[allow(improper_ctypes, reason = "the assembly is given the offsets of the fields")]
unsafe extern "C" {
    /// Calls `main` on the program's stack, and returns when the run ends.
    #[link_name = "tertium_enter"]
    pub fn enter(context: *mut Context, main: usize);
    /// Returns from `enter`.
    #[link_name = "tertium_abandon"]
    pub fn abandon(context: *mut Context) -> !;
}

/// The address of a label. Rust never calls one, so its type does not matter.
macro_rules! label {
    ($name:ident) => {{
        unsafe extern "C" {
            fn $name();
        }
        $name as *const () as usize
    }};
}

pub fn entry_address(entry: Entry) -> usize {
    match entry {
        Entry::Collect => label!(tertium_collect),
        Entry::Remember => label!(tertium_remember),
        Entry::Poll => label!(tertium_poll),
        Entry::Raise => label!(tertium_raise),
        Entry::Capture => label!(tertium_capture),
        Entry::Resume => label!(tertium_resume),
        Entry::NewSequence => label!(tertium_new_sequence),
        Entry::Substitute => label!(tertium_substitute),
        Entry::ThunkFailed => label!(tertium_thunk_failed),
        Entry::BlackHoleSite => label!(tertium_black_hole_site),
        Entry::Foreign => label!(tertium_call_foreign),
    }
}

/// The return address that marks the watermark.
pub fn watermark() -> usize {
    label!(tertium_watermark)
}

/// The return address of each barrier, with the landing pad that takes an exception through it.
pub fn barriers() -> [(usize, usize); 3] {
    [
        (label!(tertium_barrier), label!(tertium_barrier_raise)),
        (label!(tertium_captured_barrier), label!(tertium_barrier_raise)),
        (watermark(), label!(tertium_watermark_raise)),
    ]
}
