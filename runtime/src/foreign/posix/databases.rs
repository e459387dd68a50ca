//! Users, groups, hosts, protocols and services. An entry is several strings, and no strings stand for no entry.

use super::call::{int, strings};
use crate::context::Context;
use crate::foreign::reply::{self, c_string};
use crate::foreign::view::Bytes;
use libc::{c_char, c_int, c_void, group, hostent, passwd, protoent, servent, socklen_t};
use std::ffi::CStr;
use std::mem::MaybeUninit;

type Text = *const c_char;
type Room = *mut c_char;
type Fields = Vec<Vec<u8>>;

// SAFETY: these are their prototypes in C. Unlike the plain functions, they keep nothing that another thread shares.
unsafe extern "C" {
    fn gethostbyname_r(name: Text, _: *mut hostent, _: Room, _: usize, _: *mut *mut hostent, _: *mut c_int) -> c_int;
    fn gethostbyaddr_r(
        address: *const c_void,
        length: socklen_t,
        family: c_int,
        _: *mut hostent,
        _: Room,
        _: usize,
        _: *mut *mut hostent,
        _: *mut c_int,
    ) -> c_int;
    fn getprotobyname_r(name: Text, _: *mut protoent, _: Room, _: usize, _: *mut *mut protoent) -> c_int;
    fn getprotobynumber_r(number: c_int, _: *mut protoent, _: Room, _: usize, _: *mut *mut protoent) -> c_int;
    fn getservbyname_r(name: Text, protocol: Text, _: *mut servent, _: Room, _: usize, _: *mut *mut servent) -> c_int;
    fn getservbyport_r(port: c_int, protocol: Text, _: *mut servent, _: Room, _: usize, _: *mut *mut servent) -> c_int;
}

trait Entry {
    /// # Safety
    /// The C library must have filled the entry, and the room that it was given must still be there.
    unsafe fn fields(&self) -> Fields;
}

/// # Safety
/// It is null or a C string.
unsafe fn text(text: Text) -> Vec<u8> {
    // SAFETY: the caller's promise.
    if text.is_null() { Vec::new() } else { unsafe { CStr::from_ptr(text) }.to_bytes().into() }
}

/// # Safety
/// A null ends the list.
unsafe fn items(list: *const Room) -> Vec<Room> {
    // SAFETY: the caller's promise.
    (0..).map(|index| unsafe { list.add(index).read_unaligned() }).take_while(|item| !item.is_null()).collect()
}

/// # Safety
/// A null ends the list, and the rest are C strings.
unsafe fn followed_by<const N: usize>(first: [Vec<u8>; N], list: *const Room) -> Fields {
    // SAFETY: the caller's promise.
    unsafe { first.into_iter().chain(items(list).into_iter().map(|item| text(item))).collect() }
}

fn decimal(number: impl ToString) -> Vec<u8> {
    number.to_string().into()
}

impl Entry for passwd {
    unsafe fn fields(&self) -> Fields {
        let (user, group) = (decimal(self.pw_uid), decimal(self.pw_gid));
        // SAFETY: the caller's promise.
        unsafe { vec![text(self.pw_name), user, group, text(self.pw_dir), text(self.pw_shell)] }
    }
}

impl Entry for group {
    unsafe fn fields(&self) -> Fields {
        // SAFETY: the caller's promise.
        unsafe { followed_by([text(self.gr_name), decimal(self.gr_gid)], self.gr_mem) }
    }
}

impl Entry for hostent {
    /// The addresses make one field, with spaces between them.
    unsafe fn fields(&self) -> Fields {
        // SAFETY: the caller's promise, and only addresses of four bytes are asked for.
        unsafe {
            let address = |bytes: Room| decimal(u32::from_be_bytes(bytes.cast::<[u8; 4]>().read()));
            let addresses: Vec<_> = items(self.h_addr_list).into_iter().map(address).collect();
            followed_by([text(self.h_name), addresses.join(&b' ')], self.h_aliases)
        }
    }
}

impl Entry for protoent {
    unsafe fn fields(&self) -> Fields {
        // SAFETY: the caller's promise.
        unsafe { followed_by([text(self.p_name), decimal(self.p_proto)], self.p_aliases) }
    }
}

impl Entry for servent {
    unsafe fn fields(&self) -> Fields {
        let port = decimal(u16::from_be(self.s_port as u16));
        // SAFETY: the caller's promise.
        unsafe { followed_by([text(self.s_name), port, text(self.s_proto)], self.s_aliases) }
    }
}

/// Answers with what a search finds, giving it more room for as long as it asks.
///
/// # Safety
/// The search takes an entry, room and its size, and sets the last argument to the entry if it has filled it.
unsafe fn find<T: Entry>(context: &mut Context, search: impl Fn(*mut T, Room, usize, *mut *mut T) -> c_int) -> i64 {
    let (mut entry, mut room, mut found) = (MaybeUninit::uninit(), vec![0; 1024], std::ptr::null_mut());
    while search(entry.as_mut_ptr(), room.as_mut_ptr(), room.len(), &raw mut found) == libc::ERANGE {
        room.resize(2 * room.len(), 0);
    }
    // SAFETY: the caller's promise.
    strings(context, unsafe { found.as_ref().map(|entry| entry.fields()) }.unwrap_or_default())
}

fn nothing(context: &mut Context) -> i64 {
    reply::text(context, "")
}

foreign! {
    fn user_by_number(context, user: i64) -> i64 {
        let Ok(user) = user.try_into() else { return nothing(context) };
        // SAFETY: it is such a search.
        unsafe { find(context, |entry, room, size, found| libc::getpwuid_r(user, entry, room, size, found)) }
    }

    fn user_by_name(context, name: Bytes) -> i64 {
        let Ok(name) = c_string(&name) else { return nothing(context) };
        // SAFETY: it is such a search, and is given a C string.
        unsafe { find(context, |entry, room, size, found| libc::getpwnam_r(name.as_ptr(), entry, room, size, found)) }
    }

    fn group_by_number(context, group: i64) -> i64 {
        let Ok(group) = group.try_into() else { return nothing(context) };
        // SAFETY: it is such a search.
        unsafe { find(context, |entry, room, size, found| libc::getgrgid_r(group, entry, room, size, found)) }
    }

    fn group_by_name(context, name: Bytes) -> i64 {
        let Ok(name) = c_string(&name) else { return nothing(context) };
        // SAFETY: it is such a search, and is given a C string.
        unsafe { find(context, |entry, room, size, found| libc::getgrnam_r(name.as_ptr(), entry, room, size, found)) }
    }

    fn host_by_name(context, name: Bytes) -> i64 {
        let Ok(name) = c_string(&name) else { return nothing(context) };
        let name = name.as_ptr();
        // SAFETY: it is such a search, and is given a C string.
        unsafe { find(context, |entry, room, size, found| gethostbyname_r(name, entry, room, size, found, &mut 0)) }
    }

    fn host_by_address(context, address: i64) -> i64 {
        let bytes = (address as u32).to_be_bytes();
        // SAFETY: it is such a search, and is given four bytes.
        unsafe {
            find(context, |entry, room, size, found| {
                gethostbyaddr_r(bytes.as_ptr().cast(), 4, libc::AF_INET, entry, room, size, found, &mut 0)
            })
        }
    }

    fn protocol_by_name(context, name: Bytes) -> i64 {
        let Ok(name) = c_string(&name) else { return nothing(context) };
        // SAFETY: it is such a search, and is given a C string.
        unsafe { find(context, |entry, room, size, found| getprotobyname_r(name.as_ptr(), entry, room, size, found)) }
    }

    fn protocol_by_number(context, number: i64) -> i64 {
        // SAFETY: it is such a search.
        unsafe { find(context, |entry, room, size, found| getprotobynumber_r(int(number), entry, room, size, found)) }
    }

    fn service_by_name(context, name: Bytes, has_protocol: i64, protocol: Bytes) -> i64 {
        let (Ok(name), Ok(protocol)) = (c_string(&name), c_string(&protocol)) else { return nothing(context) };
        let (name, protocol) = (name.as_ptr(), if has_protocol != 0 { protocol.as_ptr() } else { std::ptr::null() });
        // SAFETY: it is such a search, and is given C strings, of which the second may be null.
        unsafe { find(context, |entry, room, size, found| getservbyname_r(name, protocol, entry, room, size, found)) }
    }

    fn service_by_port(context, port: i64, has_protocol: i64, protocol: Bytes) -> i64 {
        let (Ok(port), Ok(protocol)) = (u16::try_from(port), c_string(&protocol)) else { return nothing(context) };
        let port = port.to_be().into();
        let protocol = if has_protocol != 0 { protocol.as_ptr() } else { std::ptr::null() };
        // SAFETY: it is such a search, and is given a C string or a null.
        unsafe { find(context, |entry, room, size, found| getservbyport_r(port, protocol, entry, room, size, found)) }
    }
}
