//! The thread's floating-point environment: its rounding mode, traps and treatment of subnormal numbers.

use std::marker::PhantomData;

/// Room for C's `fenv_t`.
type Saved = [u64; 4];
/// C's `FE_DFL_ENV`.
const DEFAULT: *const Saved = std::ptr::without_provenance(usize::MAX);

unsafe extern "C" {
    fn fegetenv(environment: *mut Saved) -> i32;
    fn fesetenv(environment: *const Saved) -> i32;
}

/// Gives the thread the default environment, and on being dropped the one that it had.
pub struct DefaultFloats {
    saved: Saved,
    on_this_thread: PhantomData<*const ()>,
}

impl DefaultFloats {
    pub fn enter() -> DefaultFloats {
        let mut saved = Saved::default();
        // SAFETY: `Saved` is large enough, and Rust code assumes the default environment.
        unsafe {
            fegetenv(&mut saved);
            fesetenv(DEFAULT);
        }
        DefaultFloats { saved, on_this_thread: PhantomData }
    }
}

impl Drop for DefaultFloats {
    fn drop(&mut self) {
        // SAFETY: `fegetenv` wrote it.
        unsafe { fesetenv(&self.saved) };
    }
}
