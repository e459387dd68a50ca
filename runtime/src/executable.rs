//! Where a standalone executable, or an object that a C program calls, enters the runtime.

use crate::abi::Image;
use crate::limits::{Limits, Size};
use crate::machine::{Config, Machine};
use crate::mlton_options::MltonOptions;
use crate::output::{Output, STDERR};
use crate::system::Dispositions;
use std::ffi::{CStr, c_char, c_int};
use std::sync::{Condvar, Mutex};

/// The symbol of `int (const Image *, const ExecutableLimits *, int argc, char **argv)`, which gives the exit status.
pub const EXECUTABLE_ENTRY: &str = "tertium_main";
/// The same for a program that may be run again. It also takes the address and the size of the static objects.
pub const FUNCTION_ENTRY: &str = "tertium_call";

/// The limits that an executable was built with. A size of 0 stands for the default.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ExecutableLimits {
    pub max_heap: usize,
    pub max_stack: usize,
    pub gc_stress: usize,
    pub gc_random: usize,
    pub gc_seed: u64,
    /// Whether the arguments can start with `@MLton ... --`.
    pub mlton_options: usize,
}

/// # Safety
/// As for `Machine::run`, and `argv` holds `argc` C strings.
#[unsafe(no_mangle)]
unsafe extern "C" fn tertium_main(
    image: &Image,
    built: &ExecutableLimits,
    argc: c_int,
    argv: *const *const c_char,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { run(image, built, argc, argv, true) }
}

/// # Safety
/// As for `tertium_main`.
unsafe fn run(
    image: &Image,
    built: &ExecutableLimits,
    argc: c_int,
    argv: *const *const c_char,
    owns_process: bool,
) -> c_int {
    // The last message may meet a closed pipe too.
    let _dispositions = Dispositions::borrow(!owns_process);
    // SAFETY: the caller's promise.
    let arguments = (0..argc as usize).map(|i| unsafe { CStr::from_ptr(*argv.add(i)) }.to_bytes().to_vec()).collect();
    let (status, message) = match start(built, Config { arguments, owns_process, ..Config::default() }) {
        Ok(mut machine) => {
            // SAFETY: the caller's promise.
            let run = unsafe { machine.run(image) };
            (run.outcome.status(), run.message)
        }
        Err((status, message)) => (status, Some(message)),
    };
    if let Some(message) = message {
        // There is nowhere left to report a failure.
        let _ = Output::new(false).write(STDERR, (message + "\n").as_bytes());
    }
    status.into()
}

/// A run changes the static objects, so calls of one program take turns, and each puts them back.
///
/// # Safety
/// As for `tertium_main`, and `statics` is the `size` bytes of the image's static objects.
#[unsafe(no_mangle)]
unsafe extern "C" fn tertium_call(
    image: &Image,
    built: &ExecutableLimits,
    argc: c_int,
    argv: *const *const c_char,
    statics: *mut u8,
    size: usize,
) -> c_int {
    static RUNNING: Mutex<Vec<usize>> = Mutex::new(Vec::new());
    static ENDED: Condvar = Condvar::new();
    let running = || RUNNING.lock().expect("nothing panics with the lock");
    let turn = ENDED.wait_while(running(), |running| running.contains(&statics.addr()));
    turn.expect("nothing panics with the lock").push(statics.addr());
    // SAFETY: the caller's promise, and no other run has the static objects.
    let status = unsafe {
        let initial = std::slice::from_raw_parts(statics, size).to_vec();
        let status = run(image, built, argc, argv, false);
        statics.copy_from_nonoverlapping(initial.as_ptr(), size);
        status
    };
    running().retain(|&other| other != statics.addr());
    ENDED.notify_all();
    status
}

/// Fails with a status and a message.
fn start(built: &ExecutableLimits, mut config: Config) -> Result<Machine, (u8, String)> {
    let mut options = MltonOptions { max_heap: None, stopped: built.mlton_options == 0 };
    options.take_from(&mut config.arguments).map_err(|fault| (1, format!("error: {fault}")))?;
    let size = |bytes| (bytes > 0).then_some(Size(bytes));
    let limits = Limits {
        max_heap: size(built.max_heap),
        max_stack: size(built.max_stack),
        gc_stress: built.gc_stress != 0,
        gc_random: (built.gc_random != 0).then_some(built.gc_seed),
        fuel: None,
    };
    let limits = limits.overridden_by_environment().map_err(|message| (2, message))?;
    Machine::new(Config { limits: Limits { max_heap: options.max_heap.or(limits.max_heap), ..limits }, ..config })
        .map_err(|error| (3, error.to_string()))
}
