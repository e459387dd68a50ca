//! Clocks, in nanoseconds, and the local time zone.

use super::reply;
use std::ffi::CStr;
use std::time::{SystemTime, UNIX_EPOCH};

pub fn usage(who: i32) -> libc::rusage {
    // SAFETY: an `rusage` is made of integers, and `getrusage` is given a valid one.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(who, &mut usage);
        usage
    }
}

pub fn nanoseconds(time: libc::timeval) -> i64 {
    time.tv_sec * 1_000_000_000 + time.tv_usec * 1000
}

unsafe extern "C" {
    fn tzset();
}

/// Where the C library knows no answer, all is zero, as for UTC.
fn local(moment: i64) -> libc::tm {
    // SAFETY: a `tm` is made of integers and a pointer that may be null, and `localtime_r` is given a valid one.
    unsafe {
        let mut fields = std::mem::zeroed();
        // `localtime_r` need not look at TZ again, which the program may have set.
        tzset();
        libc::localtime_r(&moment, &mut fields);
        fields
    }
}

foreign! {
    fn time_now(_) -> i64 {
        SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_nanos() as i64)
    }

    fn time_elapsed(context) -> i64 {
        context.host.started.elapsed().as_nanos() as i64
    }

    fn time_user(_) -> i64 {
        nanoseconds(usage(libc::RUSAGE_THREAD).ru_utime)
    }

    fn time_system(_) -> i64 {
        nanoseconds(usage(libc::RUSAGE_THREAD).ru_stime)
    }

    fn time_collecting(context) -> i64 {
        context.heap.statistics.collection_time.as_nanos() as i64
    }

    fn zone_seconds_east(_, moment: i64) -> i64 {
        local(moment).tm_gmtoff
    }

    fn zone_is_summer_time(_, moment: i64) -> i64 {
        (local(moment).tm_isdst > 0).into()
    }

    fn zone_name(context, moment: i64) -> i64 {
        let name = local(moment).tm_zone;
        // SAFETY: a zone's name is a C string that the library keeps.
        reply::text(context, if name.is_null() { &[] } else { unsafe { CStr::from_ptr(name) }.to_bytes() })
    }
}
