//! The compiler's one pool of threads, with one for each core.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::OnceLock;

/// Starts the pool when it is first wanted. There is none if the system refuses the threads, or in a forked process,
/// which has lost them; the caller then does the work alone.
pub fn pool() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<(u32, Option<ThreadPool>)> = OnceLock::new();
    let (owner, pool) = POOL.get_or_init(|| {
        let builder = ThreadPoolBuilder::new().thread_name(|index| format!("tertium-{index}"));
        (std::process::id(), tertium_runtime::without_signals(|| builder.build().ok()))
    });
    pool.as_ref().filter(|_| *owner == std::process::id())
}
