//! The functions that every language needs.

use super::view::Bytes;
use crate::host::State;
use crate::object::Object;
use crate::operations::site;
use crate::outcome::Outcome;
use crate::output::{STDERR, STDOUT};
use std::io::Write;

/// The result of a term, which is printed only if it is computed to the end.
#[derive(Default)]
struct Line(Vec<u8>);

impl State for Line {
    fn end_run(&mut self) {
        self.0 = Vec::new();
    }
}

foreign! {
    /// `Op::CopyElements`, for sequences of any layout.
    fn copy_elements(context, source: Object, from: i64, target: Object, to: i64, count: i64) {
        context.heap.copy_elements(source, from as usize, target, to as usize, count as usize);
    }

    fn report_uncaught(context, name: Bytes, detail: Bytes, site: i64) {
        let separator: &[u8] = if detail.is_empty() { b"" } else { b": " };
        let place = site::describe(site as usize);
        let report = [b"uncaught exception ", &*name, separator, &*detail, b"\n", place.as_bytes()].concat();
        // There is nowhere left to report a failure.
        let _ = context.host.output.write(STDERR, &report);
        context.host.status = 1;
    }

    fn exit(context, status: i64) {
        context.stop(Outcome::Exited(status as u8));
    }

    fn finish_entry(context, number: i64) {
        context.host.finished_entry = Some(number);
    }

    fn put_bytes(context, bytes: Bytes) {
        context.host.state::<Line>().0.extend_from_slice(&bytes);
    }

    fn put_int(context, number: i64) {
        write!(context.host.state::<Line>().0, "{number}").expect("a vector takes all that is written");
    }

    fn end_line(context) {
        let mut line = std::mem::take(&mut context.host.state::<Line>().0);
        line.push(b'\n');
        if let Err(errno) = context.host.output.write(STDOUT, &line) {
            context.stop(Outcome::OutputFailed(errno));
        }
    }

    fn drop_line(context) {
        context.host.state::<Line>().0.clear();
    }
}
