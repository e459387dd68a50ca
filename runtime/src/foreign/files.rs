//! Open files, by descriptor. Their output is buffered here, so that it is written however a run ends.

use super::reply::{self, done, number, system_call};
use super::view::{Bytes, Sequence};
use crate::context::Context;
use crate::host::{Host, State};
use crate::output::{STDERR, STDOUT};
use crate::system::standard;
use crate::wait;
use crate::window::Window;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::time::{Duration, Instant};

const BUFFER_SIZE: usize = 1 << 15;
/// The most that one call reads, whatever it is asked for.
pub const MAX_READ: usize = 1 << 20;

/// Numbered as in `ByteFile.bufferMode`.
#[derive(Clone, Copy, PartialEq)]
enum Buffering {
    None,
    Line,
    Block,
}

impl Buffering {
    fn usual(is_terminal: bool) -> Buffering {
        if is_terminal { Buffering::Line } else { Buffering::Block }
    }
}

struct Channel {
    /// The standard streams have none: they belong to the process, and are written through the host.
    file: Option<File>,
    buffering: Buffering,
    waiting: Vec<u8>,
}

struct Channels {
    /// By descriptor. Only `settled` may be used to reach them.
    open: Vec<Option<Channel>>,
    /// What follows the waiting bytes of one file.
    window: Window,
}

impl Channels {
    fn settled(&mut self) -> &mut Vec<Option<Channel>> {
        if let Some((fd, bytes)) = self.window.empty()
            && let Some(channel) = &mut self.open[fd as usize]
        {
            channel.waiting.extend_from_slice(bytes);
        }
        &mut self.open
    }
}

fn channels(host: &mut Host) -> &mut Vec<Option<Channel>> {
    host.state::<Channels>().settled()
}

/// The window that can serve the descriptor, emptied.
fn window(host: &mut Host, fd: i64) -> &mut Window {
    if fd == STDOUT.into() {
        return host.output.window();
    }
    channels(host);
    &mut host.state::<Channels>().window
}

impl Default for Channels {
    fn default() -> Channels {
        let standard = [Buffering::None, Buffering::usual(io::stdout().is_terminal()), Buffering::None];
        let open = standard.map(|buffering| Some(Channel { file: None, buffering, waiting: Vec::new() })).into();
        Channels { open, window: Window::default() }
    }
}

impl State for Channels {
    fn end_run(&mut self) {
        for channel in self.settled().iter_mut().flatten() {
            // The program is no longer there to be told.
            let _ = channel.write_through(&[]);
        }
    }
}

impl Channel {
    /// Writes what is waiting, then the bytes. What cannot be written is dropped, so it fails only once.
    fn write_through(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        let write = |mut bytes| wait::write_all(file.as_raw_fd(), &mut bytes);
        let result = write(&self.waiting[..]).and_then(|()| write(bytes));
        self.waiting.clear();
        result
    }
}

fn channel(host: &mut Host, fd: i64) -> io::Result<&mut Channel> {
    let found = channels(host).get_mut(fd as usize).and_then(Option::as_mut);
    found.ok_or_else(|| io::Error::from_raw_os_error(libc::EBADF))
}

fn output(host: &mut Host, fd: i64, bytes: &[u8], flush: bool) -> io::Result<()> {
    let channel = channel(host, fd)?;
    let now = flush
        || match channel.buffering {
            Buffering::None => true,
            Buffering::Line => bytes.contains(&b'\n'),
            Buffering::Block => false,
        };
    if channel.file.is_none() {
        let waits = fd as i32 == STDOUT && !now;
        let result = if waits { host.output.buffer(bytes) } else { host.output.write(fd as i32, bytes) };
        return result.map_err(io::Error::from_raw_os_error);
    }
    if now || channel.waiting.len() + bytes.len() > BUFFER_SIZE {
        return channel.write_through(bytes);
    }
    channel.waiting.extend_from_slice(bytes);
    Ok(())
}

fn flush(host: &mut Host, fd: i64) -> io::Result<()> {
    output(host, fd, &[], true)
}

/// Done before the program waits for anything, so that a prompt is seen. A failure shows at the next write.
pub fn show_output(host: &mut Host) {
    let _ = host.output.flush();
}

/// As `show_output`, for every file.
pub fn flush_all(host: &mut Host) {
    show_output(host);
    for Channel { file, waiting, .. } in channels(host).iter_mut().flatten() {
        let mut rest = &waiting[..];
        let _ = file.as_ref().map(|file| wait::write_all(file.as_raw_fd(), &mut rest));
        waiting.drain(..waiting.len() - rest.len());
    }
}

fn open(host: &mut Host, path: &[u8], flags: i32) -> io::Result<i64> {
    let (path, for_output) = (reply::c_string(path)?, flags != libc::O_RDONLY);
    // SAFETY: it is given a C string.
    let fd = system_call(|| unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC, 0o666) }.into())?;
    // SAFETY: nothing else knows the descriptor.
    let file = File::from(standard::clear_of_streams(unsafe { OwnedFd::from_raw_fd(fd as i32) })?);
    if !for_output && file.metadata()?.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    let (fd, buffering) = (file.as_raw_fd() as usize, Buffering::usual(for_output && file.is_terminal()));
    let channels = channels(host);
    channels.resize_with(channels.len().max(fd + 1), || None);
    channels[fd] = Some(Channel { file: Some(file), buffering, waiting: Vec::new() });
    Ok(fd as i64)
}

pub fn is_buffered_file(host: &mut Host, fd: i64) -> bool {
    channel(host, fd).is_ok_and(|channel| channel.file.is_some())
}

pub fn close(host: &mut Host, fd: i64) -> io::Result<()> {
    window(host, fd).open(None);
    let flushed = flush(host, fd);
    if fd as i32 > STDERR {
        let file = channels(host).get_mut(fd as usize).and_then(|slot| slot.take()?.file);
        file.map_or(Ok(()), |file| standard::close(file.into()))?;
    } else if host.owns_process {
        standard::plug(fd as i32);
    }
    flushed
}

/// Answers with what one call of the system gives.
pub fn read(context: &mut Context, fd: i32, count: i64) -> io::Result<i64> {
    if fd == 0 {
        show_output(&mut context.host);
    }
    let count = MAX_READ.min(count as usize);
    // SAFETY: `read` fills as many bytes as it says, and no more than it is asked for.
    unsafe { reply::filled_text(context, count, |room| libc::read(fd, room.cast(), count)) }
}

fn seek(fd: i64, offset: i64, origin: i32) -> io::Result<i64> {
    // SAFETY: it takes no pointer.
    system_call(|| unsafe { libc::lseek(fd as i32, offset, origin) })
}

fn status(fd: i64) -> io::Result<libc::stat> {
    // SAFETY: a `stat` is made of integers.
    let mut status = unsafe { std::mem::zeroed() };
    // SAFETY: it is given a valid `stat`.
    system_call(|| unsafe { libc::fstat(fd as i32, &mut status) }.into())?;
    Ok(status)
}

/// Numbered as in `OS.IO.Kind`.
pub fn kind(mode: libc::mode_t, is_terminal: bool) -> i64 {
    match mode & libc::S_IFMT {
        libc::S_IFREG => 0,
        libc::S_IFDIR => 1,
        libc::S_IFLNK => 2,
        _ if is_terminal => 3,
        libc::S_IFIFO => 4,
        libc::S_IFSOCK => 5,
        _ => 6,
    }
}

pub fn questions(descriptors: &[i64], conditions: &[i64]) -> Vec<libc::pollfd> {
    let question = |(&fd, &events)| libc::pollfd { fd: fd as i32, events: events as i16, revents: 0 };
    descriptors.iter().zip(conditions).map(question).collect()
}

/// Waits for ever if the time is negative.
pub fn poll(questions: &mut [libc::pollfd], nanoseconds: i64) -> io::Result<i64> {
    let (started, timeout) = (Instant::now(), u64::try_from(nanoseconds).ok().map(Duration::from_nanos));
    let ready = system_call(|| {
        let left = timeout.map(|timeout| timeout.saturating_sub(started.elapsed()));
        let milliseconds = left.map_or(-1, |left| left.as_nanos().div_ceil(1_000_000).min(i32::MAX as u128) as i32);
        // SAFETY: the pointer and the length are those of a slice.
        unsafe { libc::poll(questions.as_mut_ptr(), questions.len() as _, milliseconds) }.into()
    })?;
    if questions.iter().any(|question| question.fd < 0 || question.revents & libc::POLLNVAL != 0) {
        return Err(io::Error::from_raw_os_error(libc::EBADF));
    }
    Ok(ready)
}

foreign! {
    fn file_open_in(context, path: Bytes) -> i64 {
        number(open(&mut context.host, &path, libc::O_RDONLY))
    }

    fn file_open_out(context, path: Bytes) -> i64 {
        number(open(&mut context.host, &path, libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC))
    }

    fn file_open_append(context, path: Bytes) -> i64 {
        let opened = open(&mut context.host, &path, libc::O_WRONLY | libc::O_CREAT | libc::O_APPEND);
        // Writes go to the end in any case. This is so that the position says so, where there is one.
        number(opened.inspect(|&fd| drop(seek(fd, 0, libc::SEEK_END))))
    }

    fn file_close(context, fd: i64) -> i64 {
        done(close(&mut context.host, fd))
    }

    fn file_read(context, fd: i64, count: i64) -> i64 {
        number(wait::blocking(fd as i32, libc::POLLIN, || read(context, fd as i32, count)))
    }

    fn file_output(context, fd: i64, bytes: Bytes, offset: i64, count: i64) -> i64 {
        done(output(&mut context.host, fd, bytes.range(offset, count), false))
    }

    /// Opens the window for the bytes that follow, if they may wait.
    fn file_output1(context, fd: i64, byte: i64) -> i64 {
        let host = &mut context.host;
        let is_buffered = |it: &mut Channel| it.buffering == Buffering::Block && (it.file.is_some() || fd == STDOUT.into());
        if channel(host, fd).is_ok_and(is_buffered) {
            window(host, fd).open(Some(fd));
        }
        done(output(host, fd, &[byte as u8], false))
    }

    fn file_window_bytes(context, fd: i64) -> usize {
        window(&mut context.host, fd).address(true)
    }

    fn file_window_marks(context, fd: i64) -> usize {
        window(&mut context.host, fd).address(false)
    }

    fn file_print(context, fd: i64, bytes: Bytes) -> i64 {
        done(output(&mut context.host, fd, &bytes, true))
    }

    fn file_flush(context, fd: i64) -> i64 {
        done(flush(&mut context.host, fd))
    }

    fn file_drop_buffered(context) {
        channels(&mut context.host).iter_mut().flatten().for_each(|channel| channel.waiting.clear());
        if !context.host.output.is_captured() {
            context.host.output.take();
        }
    }

    fn file_buffer_mode(context, fd: i64) -> i64 {
        channel(&mut context.host, fd).map_or(Buffering::None, |channel| channel.buffering) as i64
    }

    fn file_set_buffer_mode(context, fd: i64, mode: i64) {
        window(&mut context.host, fd).open(None);
        if let Ok(channel) = channel(&mut context.host, fd) {
            channel.buffering = [Buffering::None, Buffering::Line, Buffering::Block][mode as usize];
        }
    }

    fn file_position(_, fd: i64) -> i64 {
        number(seek(fd, 0, libc::SEEK_CUR))
    }

    fn file_seek(_, fd: i64, position: i64) -> i64 {
        number(seek(fd, position, libc::SEEK_SET))
    }

    fn file_length(_, fd: i64) -> i64 {
        number(status(fd).map(|status| status.st_size))
    }

    fn file_kind(_, fd: i64) -> i64 {
        // SAFETY: it takes no pointer.
        number(status(fd).map(|status| kind(status.st_mode, unsafe { libc::isatty(fd as i32) } == 1)))
    }

    fn file_ready(context, fd: i64, writing: i64, waiting: i64) -> i64 {
        if waiting != 0 {
            show_output(&mut context.host);
        }
        let events = if writing != 0 { libc::POLLOUT } else { libc::POLLIN };
        number(poll(&mut [libc::pollfd { fd: fd as i32, events, revents: 0 }], -waiting))
    }

    /// Leaves, of each descriptor's conditions, those that hold.
    fn file_poll(context, descriptors: Sequence<i64>, mut conditions: Sequence<i64>, nanoseconds: i64) -> i64 {
        show_output(&mut context.host);
        let mut questions = questions(&descriptors, &conditions);
        let result = poll(&mut questions, nanoseconds);
        for (condition, question) in conditions.iter_mut().zip(questions) {
            // After a hang-up or an error, no operation would block.
            if question.revents & (libc::POLLHUP | libc::POLLERR) == 0 {
                *condition &= i64::from(question.revents);
            }
        }
        number(result)
    }
}
