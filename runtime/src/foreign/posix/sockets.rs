//! Sockets. An address is the bytes of a `sockaddr`.

use super::call::{answer, attempt, int};
use super::ownership::adopt;
use crate::context::Context;
use crate::foreign::files::{self, MAX_READ, show_output};
use crate::foreign::reply::{self, done, number};
use crate::foreign::view::{Bytes, Sequence};
use crate::host::State;
use libc::{c_int, sockaddr, socklen_t};
use std::io;

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn listen(fd: c_int, backlog: c_int) -> c_int;
    safe fn shutdown(fd: c_int, how: c_int) -> c_int;
    safe fn sockatmark(fd: c_int) -> c_int;
    safe fn socket(family: c_int, kind: c_int, protocol: c_int) -> c_int;
}

const ADDRESS_SIZE: usize = size_of::<libc::sockaddr_storage>();

/// Where the last connection or message came from.
#[derive(Default)]
struct Sender(Vec<u8>);

impl State for Sender {}

/// Lends a call room for an address and its length, and gives the call's result with that address.
fn with_address<T>(call: impl FnOnce(*mut sockaddr, *mut socklen_t) -> T) -> (T, Vec<u8>) {
    let (mut bytes, mut length) = (vec![0; ADDRESS_SIZE], ADDRESS_SIZE as socklen_t);
    let result = call(bytes.as_mut_ptr().cast(), &raw mut length);
    bytes.truncate(length as usize);
    if bytes.is_empty() {
        // The system says nothing at all of a Unix socket that has no name.
        bytes.extend((libc::AF_UNIX as libc::sa_family_t).to_ne_bytes());
    }
    (result, bytes)
}

type NameOf = unsafe extern "C" fn(c_int, *mut sockaddr, *mut socklen_t) -> c_int;

fn name(context: &mut Context, fd: i64, name_of: NameOf) -> i64 {
    // SAFETY: it is given room for an address, and the size of that.
    let (result, address) = with_address(|address, length| attempt(|| unsafe { name_of(int(fd), address, length) }));
    number(result.map(|_| reply::text(context, address)))
}

fn receive(context: &mut Context, fd: c_int, count: usize, flags: c_int) -> io::Result<i64> {
    let (received, sender) = with_address(|address, length| {
        // SAFETY: without `MSG_TRUNC`, it fills as many bytes as it says, and no more than it is asked for.
        unsafe {
            reply::filled_text(context, count, |room| libc::recvfrom(fd, room.cast(), count, flags, address, length))
        }
    });
    *context.host.state() = Sender(sender);
    received
}

/// An empty address stands for the socket's peer.
fn send(fd: i64, address: &[u8], bytes: &[u8], flags: i64) -> i64 {
    let to = if address.is_empty() { std::ptr::null() } else { address.as_ptr().cast() };
    let (flags, length) = (int(flags) | libc::MSG_NOSIGNAL, length_of(address));
    // SAFETY: the pointers and the lengths are those of slices.
    answer(|| unsafe { libc::sendto(int(fd), bytes.as_ptr().cast(), bytes.len(), flags, to, length) } as i64)
}

fn length_of<T>(items: &[T]) -> socklen_t {
    size_of_val(items).try_into().unwrap_or(socklen_t::MAX)
}

/// The events that count for a question, as `select` counts them.
fn satisfying(question: i16) -> i16 {
    match question {
        libc::POLLIN => libc::POLLIN | libc::POLLHUP | libc::POLLERR,
        libc::POLLOUT => libc::POLLOUT | libc::POLLERR,
        _ => question,
    }
}

foreign! {
    fn socket_new(context, family: i64, kind: i64, protocol: i64) -> i64 {
        adopt(&mut context.host, answer(|| socket(int(family), int(kind), int(protocol))))
    }

    fn socket_pair(context, family: i64, kind: i64, protocol: i64, mut ends: Sequence<i64>) -> i64 {
        let mut pair = [0; 2];
        // SAFETY: it is given room for two descriptors.
        let made = attempt(|| unsafe { libc::socketpair(int(family), int(kind), int(protocol), pair.as_mut_ptr()) });
        done(made.map(|_| ends.copy_from_slice(&pair.map(|fd| adopt(&mut context.host, fd.into())))))
    }

    fn socket_bind(_, fd: i64, address: Bytes) -> i64 {
        // SAFETY: the pointer and the length are those of a slice.
        answer(|| unsafe { libc::bind(int(fd), address.as_ptr().cast(), length_of(&address)) })
    }

    fn socket_connect(_, fd: i64, address: Bytes) -> i64 {
        // SAFETY: the pointer and the length are those of a slice.
        answer(|| unsafe { libc::connect(int(fd), address.as_ptr().cast(), length_of(&address)) })
    }

    fn socket_listen(_, fd: i64, backlog: i64) -> i64 {
        answer(|| listen(int(fd), int(backlog)))
    }

    fn socket_accept(context, fd: i64) -> i64 {
        show_output(&mut context.host);
        // SAFETY: it is given room for an address, and the size of that.
        let accept = |address, length| answer(|| unsafe { libc::accept(int(fd), address, length) });
        let (accepted, sender) = with_address(accept);
        *context.host.state() = Sender(sender);
        adopt(&mut context.host, accepted)
    }

    fn socket_shut_down(_, fd: i64, how: i64) -> i64 {
        answer(|| shutdown(int(fd), int(how)))
    }

    fn socket_own_address(context, fd: i64) -> i64 {
        name(context, fd, libc::getsockname)
    }

    fn socket_peer_address(context, fd: i64) -> i64 {
        name(context, fd, libc::getpeername)
    }

    fn socket_sender(context) -> i64 {
        let Sender(address) = std::mem::take(context.host.state());
        reply::text(context, address)
    }

    fn socket_send(_, fd: i64, bytes: Bytes, offset: i64, count: i64, flags: i64) -> i64 {
        send(fd, &[], bytes.range(offset, count), flags)
    }

    fn socket_send_to(_, fd: i64, address: Bytes, bytes: Bytes, flags: i64) -> i64 {
        send(fd, &address, &bytes, flags)
    }

    fn socket_receive(context, fd: i64, count: i64, flags: i64) -> i64 {
        // Asked for nothing, the system would still wait for a byte.
        let flags = int(flags) | if count == 0 { libc::MSG_DONTWAIT } else { 0 };
        match receive(context, int(fd), MAX_READ.min(count as usize), flags) {
            Err(error) if count == 0 && error.kind() == io::ErrorKind::WouldBlock => 0,
            received => number(received),
        }
    }

    /// The value of an option is one or more of C's `int`s.
    fn socket_option(_, fd: i64, level: i64, option: i64, mut values: Sequence<i64>) -> i64 {
        let mut found: Vec<c_int> = vec![0; values.len()];
        let (mut length, room) = (length_of(&found), found.as_mut_ptr().cast());
        // SAFETY: the pointer and the length are those of a slice.
        let result = answer(|| unsafe { libc::getsockopt(int(fd), int(level), int(option), room, &mut length) });
        values.iter_mut().zip(found).for_each(|(value, found)| *value = found.into());
        result
    }

    fn socket_set_option(_, fd: i64, level: i64, option: i64, values: Sequence<i64>) -> i64 {
        let values: Vec<c_int> = values.iter().copied().map(int).collect();
        let (length, values) = (length_of(&values), values.as_ptr().cast());
        // SAFETY: the pointer and the length are those of a slice.
        answer(|| unsafe { libc::setsockopt(int(fd), int(level), int(option), values, length) })
    }

    fn socket_unread(_, fd: i64) -> i64 {
        let mut count: c_int = 0;
        // SAFETY: this request writes one `int`.
        number(attempt(|| unsafe { libc::ioctl(int(fd), libc::FIONREAD, &raw mut count) }).map(|_| count.into()))
    }

    fn socket_at_mark(_, fd: i64) -> i64 {
        answer(|| sockatmark(int(fd)))
    }

    /// Each descriptor is asked about one event, which is left as zero if it has not happened.
    fn socket_select(context, descriptors: Sequence<i64>, mut events: Sequence<i64>, nanoseconds: i64) -> i64 {
        show_output(&mut context.host);
        if descriptors.iter().any(|&fd| fd < 0) {
            return -i64::from(libc::EBADF);
        }
        let mut questions = files::questions(&descriptors, &events);
        let result = files::poll(&mut questions, nanoseconds);
        for (event, question) in events.iter_mut().zip(questions) {
            *event = (question.revents & satisfying(question.events)).into();
        }
        number(result)
    }
}
