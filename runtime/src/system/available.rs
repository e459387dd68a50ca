//! How much memory this process can really have.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::OnceLock;

/// The least of the machine's memory, the limits of the control group, and the address space that is left.
pub fn available_memory() -> usize {
    static AVAILABLE: OnceLock<usize> = OnceLock::new();
    *AVAILABLE.get_or_init(|| {
        let physical = configuration(libc::_SC_PHYS_PAGES).saturating_mul(configuration(libc::_SC_PAGESIZE));
        [control_group_limit(), address_space_left()].into_iter().flatten().fold(physical, usize::min)
    })
}

fn configuration(name: libc::c_int) -> usize {
    // SAFETY: `sysconf` takes any name.
    unsafe { libc::sysconf(name) as usize }
}

/// A group is bound by the limits of its ancestors too.
fn control_group_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group| read_to_string(Path::new(root).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

/// What `ulimit -v` and `ulimit -d` still allow, if either is set.
pub fn address_space_left() -> Option<usize> {
    /// Each limit, with the field of `/proc/self/statm` that counts its pages.
    const RESOURCES: [(libc::c_int, usize); 2] = [(libc::RLIMIT_AS as _, 0), (libc::RLIMIT_DATA as _, 5)];
    let left = |(resource, field): (libc::c_int, usize)| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it writes one `rlimit`.
        unsafe { libc::getrlimit(resource as _, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then(|| {
            let sizes = read_to_string("/proc/self/statm").unwrap_or_default();
            let pages = sizes.split(' ').nth(field).and_then(|pages| pages.parse().ok()).unwrap_or(0usize);
            (limit.rlim_cur as usize).saturating_sub(pages * configuration(libc::_SC_PAGESIZE))
        })
    };
    RESOURCES.into_iter().filter_map(left).min()
}
