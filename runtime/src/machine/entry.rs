//! The Rust halves of `abi::Entry`, which the stubs call on the host's stack.

use crate::abi::Header;
use crate::context::Context;
use crate::object::Slot;
use crate::operations::{continuation, site, substitute};
use crate::outcome::Outcome;

/// How often interruptible code looks for an interrupt, in calls and loop iterations.
const POLL_INTERVAL: u64 = 1 << 16;

/// The stub ignores the result of an entry that stops the run.
#[inline(always)]
fn or_stop<T: Default>(context: &mut Context, entry: impl FnOnce(&mut Context) -> Result<T, Outcome>) -> T {
    entry(context).unwrap_or_else(|outcome| {
        context.stop(outcome);
        T::default()
    })
}

pub extern "C" fn collect(context: &mut Context, bytes: usize, roots: usize) {
    or_stop(context, |context| context.heap.collect_for(bytes, &mut context.stack, &mut context.shared.roots[..roots]))
}

pub extern "C" fn remember(context: &mut Context, slot: Slot) {
    context.heap.spaces.remembered.add(slot);
}

pub extern "C" fn poll(context: &mut Context) {
    let portion = context.fuel.unwrap_or(u64::MAX).min(POLL_INTERVAL);
    if context.interrupter.take() {
        context.stop(Outcome::Interrupted);
    } else if portion == 0 {
        context.stop(Outcome::OutOfFuel);
    } else {
        context.fuel = context.fuel.map(|fuel| fuel - portion);
        // The step that found the tank empty takes the first unit.
        context.shared.fuel = portion as i64 - 1;
    }
}

/// The closure, which may have moved, and the continuation.
#[derive(Default)]
#[repr(C)]
pub struct Captured(usize, usize);

pub extern "C" fn capture(context: &mut Context, closure: usize) -> Captured {
    or_stop(context, |context| {
        let mut roots = [closure];
        let continuation = continuation::capture(&mut context.heap, &mut context.stack, &mut roots)?;
        Ok(Captured(roots[0], continuation.0))
    })
}

pub extern "C" fn new_sequence(context: &mut Context, header: Header, length: usize) -> usize {
    or_stop(context, |context| Ok(context.heap.new_sequence(header, length, &mut context.stack)?.0))
}

pub extern "C" fn substitute(context: &mut Context, value: usize, old: usize, new: usize) -> usize {
    or_stop(context, |context| substitute::substitute(&mut context.heap, &mut context.stack, [value, old, new]))
}

pub extern "C" fn thunk_failed(
    context: &mut Context,
    thunk: usize,
    raised: usize,
    site: usize,
    origin: usize,
) -> usize {
    or_stop(context, |context| site::thunk_failed(&mut context.heap, &mut context.stack, [thunk, raised, site, origin]))
}

pub extern "C" fn black_hole_site(context: &mut Context, thunk: usize, place: usize) -> usize {
    or_stop(context, |context| site::black_hole(&mut context.heap, &mut context.stack, [thunk, place]))
}
