//! The functions that every language needs.

use super::view::Bytes;
use crate::context::Context;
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

/// The line, with room for so many more bytes and its end, unless the run is out of heap.
fn line_with_room(context: &mut Context, more: usize) -> Option<&mut Vec<u8>> {
    let Line(line) = context.host.state();
    let (length, needed) = (line.len(), line.len() + more + 1);
    if needed > line.capacity() {
        let ample = Some(2 * needed).filter(|&size| context.heap.check_outside(size).is_ok());
        let size = ample.unwrap_or(needed + needed / 16);
        context.affords(size).then(|| context.host.state::<Line>().0.reserve_exact(size - length))?;
    }
    Some(&mut context.host.state::<Line>().0)
}

foreign! {
    /// `Op::CopyElements`, for sequences of any layout.
    fn copy_elements(context, source: Object, from: i64, target: Object, to: i64, count: i64) {
        context.heap.copy_elements(source, from as usize, target, to as usize, count as usize);
    }

    fn report_uncaught(context, name: Bytes, detail: Bytes, site: i64) {
        if is_lost_reader(&name, &detail) {
            context.host.status = 1;
            return;
        }
        let separator: &[u8] = if detail.is_empty() { b"" } else { b": " };
        let place = site::describe(site as usize, &mut context.stack);
        if !context.affords(detail.len()) {
            return;
        }
        let report = [b"uncaught exception ", &*name, separator, &*detail, b"\n", place.as_bytes()].concat();
        // There is nowhere left to report a failure.
        let _ = context.host.output.write(STDERR, &report);
        context.host.status = 1;
    }

    fn report_line(context, line: Bytes) {
        // There is nowhere left to report a failure.
        let _ = context.host.output.write(STDERR, &[&*line, b"\n"].concat());
    }

    fn exit(context, status: i64) {
        context.stop(Outcome::Exited(status as u8));
    }

    fn finish_entry(context, number: i64) {
        context.host.finished_entry = Some(number);
    }

    fn request_export(context, name: Bytes) -> i64 {
        context.host.export = context.host.can_export.then(|| name.to_vec());
        context.host.can_export.into()
    }

    fn put_bytes(context, bytes: Bytes) {
        if let Some(line) = line_with_room(context, bytes.len()) {
            line.extend_from_slice(&bytes);
        }
    }

    fn put_int(context, number: i64) {
        if let Some(line) = line_with_room(context, "-9223372036854775808".len()) {
            write!(line, "{number}").expect("a vector takes all that is written");
        }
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

/// Whether an exception only says that the reader of standard output has gone, of which a Unix filter says nothing.
fn is_lost_reader(name: &[u8], detail: &[u8]) -> bool {
    name == b"Io" && detail.starts_with(br#"{cause = SysErr "Broken pipe""#) && detail.ends_with(br#""<stdOut>"}"#)
}
