//! Calls of C functions, and C's calls of exported functions.
//!
//! A program passes the arguments one by one, and then makes the call. A reentrant call runs as a coroutine, which a
//! callback suspends. The program then runs the exported function as any other code, and resumes the call.

use super::view::Bytes;
use crate::context::Context;
use crate::host::State;
use crate::limits::Size;
use crate::outcome::Outcome;
use crate::system::{CArguments, Coroutine};
use std::cell::Cell;

#[derive(Default)]
struct Calls {
    next: CArguments,
    /// Where `next` takes the addresses of sequences, which may move until the call is made.
    sequence_places: Vec<usize>,
    /// What C gets in place of references, and of sequences that could move while it runs.
    copies: Vec<Vec<i64>>,
    /// The same of the call that ended last.
    returned: Vec<Vec<i64>>,
    suspended: Vec<Reentrant>,
    spare: Option<Coroutine>,
    /// Whether a reentrant call has ended whose result the program has not read.
    has_result: bool,
}

struct Reentrant {
    coroutine: Coroutine,
    copies: Vec<Vec<i64>>,
}

impl State for Calls {
    fn end_run(&mut self) {
        *self = Calls::default();
    }
}

thread_local! {
    /// The call that a coroutine starts with.
    static STARTING: Cell<(usize, CArguments)> = const { Cell::new((0, CArguments::NONE)) };
    /// The exported function that C is calling, or 0 once it has returned, and that function's arguments.
    static CALLBACK: Cell<(i64, *const i64)> = const { Cell::new((0, std::ptr::null())) };
    /// The result of a reentrant call, or of a callback.
    static RESULT: Cell<i64> = const { Cell::new(0) };
}

extern "C" fn reentrant_call() {
    let (address, arguments) = STARTING.get();
    // SAFETY: the program's `_import` vouches for the function's type.
    RESULT.set(unsafe { arguments.call(address) });
    CALLBACK.set((0, std::ptr::null()));
}

/// What an exported function calls, with its own address and its arguments.
#[unsafe(export_name = "tertium_foreign_c_callback")]
extern "C" fn c_callback(function: i64, arguments: *const i64) -> i64 {
    CALLBACK.set((function, arguments));
    if !Coroutine::suspend() {
        eprintln!("C has called an exported function outside any `_import` with the attribute `reentrant`");
        std::process::exit(1);
    }
    RESULT.get()
}

/// `c_callback` takes no context, and so is not among the others.
pub fn callback_address(name: &str) -> Option<usize> {
    (name == "c_callback").then_some(c_callback as *const () as usize)
}

impl Calls {
    fn pass_copy(&mut self, mut words: Vec<i64>) {
        self.next.push_integer(words.as_mut_ptr() as i64);
        self.copies.push(words);
    }

    /// Gives the function that a reentrant call has called back, or 0 if it has ended.
    fn settle(&mut self, call: Reentrant) -> i64 {
        let (function, _) = CALLBACK.get();
        if function == 0 {
            (self.spare, self.returned, self.has_result) = (Some(call.coroutine), call.copies, true);
        } else {
            self.suspended.push(call);
        }
        function
    }
}

fn calls(context: &mut Context) -> &mut Calls {
    context.host.state()
}

/// Reentrant calls must end in the order of their nesting, so no signal handler or finalizer starts during one.
pub fn is_in_reentrant_call(context: &mut Context) -> bool {
    let calls = calls(context);
    calls.has_result || !calls.suspended.is_empty()
}

foreign! {
    fn c_pass_integer(context, bits: i64) {
        calls(context).next.push_integer(bits);
    }

    fn c_pass_real(context, bits: i64) {
        calls(context).next.push_real(bits);
    }

    /// The address of a word that holds the bits.
    fn c_pass_cell(context, bits: i64) {
        calls(context).pass_copy(vec![bits]);
    }

    /// The address of the next of the sequences that `c_call` is given.
    fn c_pass_sequence(context) {
        let calls = calls(context);
        calls.sequence_places.push(calls.next.push_integer(0));
    }

    /// The address of a copy of a sequence whose elements have `width` bytes.
    fn c_pass_copy(context, sequence: Bytes, width: i64) {
        let size = sequence.len() * width as usize;
        let mut words = vec![0i64; size / 8 + 1];
        // SAFETY: both have at least that size.
        unsafe { words.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(sequence.elements().cast(), size) };
        calls(context).pass_copy(words);
    }

    fn c_expect_real(context) {
        calls(context).next.gives_real = true;
    }

    /// Of the four, only as many are sequences as `c_pass_sequence` has been called.
    fn c_call(context, address: i64, first: Bytes, second: Bytes, third: Bytes, fourth: Bytes) -> i64 {
        let calls = calls(context);
        for (place, sequence) in calls.sequence_places.drain(..).zip([first, second, third, fourth]) {
            calls.next.replace(place, sequence.elements().cast::<u8>() as i64);
        }
        // SAFETY: the program's `_import` vouches for the function's type, and nothing moves until it returns.
        let result = unsafe { calls.next.call(address as usize) };
        calls.next.clear();
        std::mem::swap(&mut calls.copies, &mut calls.returned);
        calls.copies.clear();
        result
    }

    fn c_start(context, address: i64) -> i64 {
        let Some(mut coroutine) = calls(context).spare.take().or_else(Coroutine::new) else {
            context.stop(Outcome::OutOfStack(Size(Coroutine::STACK_SIZE)));
            return 0;
        };
        let calls = calls(context);
        STARTING.set((address as usize, std::mem::take(&mut calls.next)));
        let copies = std::mem::take(&mut calls.copies);
        coroutine.start(reentrant_call);
        calls.settle(Reentrant { coroutine, copies })
    }

    fn c_resume(context, answer: i64) -> i64 {
        let calls = calls(context);
        let Some(mut call) = calls.suspended.pop() else { return 0 };
        RESULT.set(answer);
        // SAFETY: a call is in `suspended` only while it waits in a callback.
        unsafe { call.coroutine.resume() };
        calls.settle(call)
    }

    /// Drops the innermost call, as `longjmp` would.
    fn c_abandon(context) {
        calls(context).suspended.pop();
    }

    fn c_result(context) -> i64 {
        calls(context).has_result = false;
        RESULT.get()
    }

    fn c_parameter(_, index: i64) -> i64 {
        // SAFETY: a callback reads its parameters first, while C waits, and no more of them than it has.
        unsafe { CALLBACK.get().1.add(index as usize).read() }
    }

    fn c_cell(context, copy: i64) -> i64 {
        calls(context).returned.get(copy as usize).map_or(0, |words| words[0])
    }

    fn c_copy_back(context, copy: i64, sequence: Bytes, width: i64) {
        let size = sequence.len() * width as usize;
        if let Some(words) = calls(context).returned.get(copy as usize).filter(|words| size < words.len() * 8) {
            // SAFETY: both have at least that size.
            unsafe { sequence.elements().cast::<u8>().copy_from_nonoverlapping(words.as_ptr().cast(), size) };
        }
    }

    fn c_load(_, address: i64, size: i64) -> i64 {
        let mut bytes = [0; 8];
        // SAFETY: the program's `_symbol` or `MLton.Pointer` vouches for a variable of this size, which is at most 8.
        unsafe { bytes.as_mut_ptr().copy_from_nonoverlapping(address as *const u8, size as usize) };
        i64::from_le_bytes(bytes)
    }

    fn c_store(_, address: i64, size: i64, bits: i64) {
        // SAFETY: as for `c_load`.
        unsafe { (address as *mut u8).copy_from_nonoverlapping(bits.to_le_bytes().as_ptr(), size as usize) };
    }
}
