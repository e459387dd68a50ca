//! Calls of C functions whose types are known only at run time, and the symbols of shared libraries.
//!
//! Both targets deal integers and reals to registers of their own, in order, and give each argument that is left
//! over one word of the stack. So every function can be called as one that takes all those registers and more words.

use std::ffi::{CStr, CString};

const INTEGER_REGISTERS: usize = if cfg!(target_arch = "x86_64") { 6 } else { 8 };
const REAL_REGISTERS: usize = 8;

/// The integer registers, and then a word of stack for each of the 32 arguments that the front end admits.
const WORDS: usize = 40;

#[derive(Clone, Copy)]
pub struct CArguments {
    words: [i64; WORDS],
    reals: [f64; REAL_REGISTERS],
    integers_used: usize,
    reals_used: usize,
    stack_used: usize,
    pub gives_real: bool,
}

/// Calls a function with the reals and with these of the words. It is variadic, since the callee may be.
macro_rules! call_with {
    ($arguments:ident, $address:ident, $($word:literal)*) => {{
        type Function<T> = unsafe extern "C" fn(f64, ...) -> T;
        let ([a, b, c, d, e, f, g, h], words) = ($arguments.reals, &$arguments.words);
        if $arguments.gives_real {
            std::mem::transmute::<usize, Function<f64>>($address)(a, b, c, d, e, f, g, h, $(words[$word]),*).to_bits() as i64
        } else {
            std::mem::transmute::<usize, Function<i64>>($address)(a, b, c, d, e, f, g, h, $(words[$word]),*)
        }
    }};
}

impl Default for CArguments {
    fn default() -> Self {
        CArguments::NONE
    }
}

impl CArguments {
    pub const NONE: CArguments = CArguments {
        words: [0; WORDS],
        reals: [0.0; REAL_REGISTERS],
        integers_used: 0,
        reals_used: 0,
        stack_used: 0,
        gives_real: false,
    };

    /// Gives the argument's place, for `replace`.
    pub fn push_integer(&mut self, bits: i64) -> usize {
        if self.integers_used == INTEGER_REGISTERS {
            return self.push_on_stack(bits);
        }
        self.words[self.integers_used] = bits;
        self.integers_used += 1;
        self.integers_used - 1
    }

    /// A `float` is in the low half of the bits.
    pub fn push_real(&mut self, bits: i64) {
        if self.reals_used == REAL_REGISTERS {
            self.push_on_stack(bits);
        } else {
            self.reals[self.reals_used] = f64::from_bits(bits as u64);
            self.reals_used += 1;
        }
    }

    fn push_on_stack(&mut self, bits: i64) -> usize {
        let place = INTEGER_REGISTERS + self.stack_used;
        self.words[place] = bits;
        self.stack_used += 1;
        place
    }

    pub fn replace(&mut self, place: usize, bits: i64) {
        self.words[place] = bits;
    }

    pub fn clear(&mut self) {
        (self.integers_used, self.reals_used, self.stack_used, self.gives_real) = (0, 0, 0, false);
    }

    /// The bits of the result, of which those beyond its size mean nothing.
    ///
    /// # Safety
    /// A C function that takes these arguments is at the address.
    pub unsafe fn call(&self, address: usize) -> i64 {
        // SAFETY: the caller's promise. A callee ignores the registers and words that it does not take.
        unsafe {
            if self.stack_used == 0 {
                call_with!(self, address, 0 1 2 3 4 5 6 7)
            } else {
                call_with!(self, address, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39)
            }
        }
    }
}

/// Loads a shared library for good, so that `c_symbol` finds its symbols. It fails with the loader's message.
pub fn load_c_library(name: &[u8]) -> Result<(), String> {
    let name = CString::new(name).map_err(|error| error.to_string())?;
    // SAFETY: the name is a C string. Running the library's initialisers is what the user has asked for.
    if !unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY | libc::RTLD_GLOBAL) }.is_null() {
        return Ok(());
    }
    // SAFETY: after a failure, `dlerror` gives a C string.
    Err(unsafe { CStr::from_ptr(libc::dlerror()) }.to_string_lossy().into())
}

/// The address of a function or a variable of the shared libraries in this process.
pub fn c_symbol(name: &str) -> Option<usize> {
    let name = CString::new(name).ok()?;
    // SAFETY: the name is a C string.
    let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    (!address.is_null()).then_some(address as usize)
}
