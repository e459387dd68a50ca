//! `MLton.Exn.history`. A handler keeps only addresses, which become text if the program asks.

use crate::backtrace::Path;
use crate::foreign::reply;
use crate::foreign::view::Bytes;
use crate::operations::site;
use std::fmt::Write;

foreign! {
    fn record_history(context, site: i64) -> i64 {
        let path = site::history(site as usize, &mut context.stack);
        reply::text(context, path.to_bytes())
    }

    /// Each place, innermost first, with a NUL after it.
    fn describe_history(context, path: Bytes) -> i64 {
        let mut text = String::new();
        for step in Path::from_bytes(&path).steps() {
            for frame in context.stack.places.frames(step) {
                write!(text, "{frame}\0").expect("a string takes all that is written");
            }
            if !context.affords(text.len()) {
                return 0;
            }
        }
        reply::text(context, text)
    }
}
