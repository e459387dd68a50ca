//! What a run may use.

use crate::system::available_memory;
use std::fmt;
use std::str::FromStr;

pub const MAX_HEAP_VARIABLE: &str = "TERTIUM_MAX_HEAP";
pub const MAX_STACK_VARIABLE: &str = "TERTIUM_MAX_STACK";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    /// By default, a share of the memory that the process may use.
    pub max_heap: Option<Size>,
    /// Likewise.
    pub max_stack: Option<Size>,
    /// Collects at every chance, and checks the heap.
    pub gc_stress: bool,
    /// Collects at points drawn from this seed, with the same checks. `gc_stress` overrides it.
    pub gc_random: Option<u64>,
    /// How many calls and loop iterations each run of interruptible code may make.
    pub fuel: Option<u64>,
}

impl Limits {
    /// These limits, but for those that the environment sets.
    pub fn overridden_by_environment(mut self) -> Result<Limits, String> {
        for (name, limit) in [(MAX_HEAP_VARIABLE, &mut self.max_heap), (MAX_STACK_VARIABLE, &mut self.max_stack)] {
            if let Some(text) = std::env::var_os(name).filter(|text| !text.is_empty()) {
                *limit = Some(text.to_string_lossy().parse().map_err(|error| format!("error: {name}: {error}"))?);
            }
        }
        Ok(self)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.max_heap.map_or_else(|| whole_megabytes(available_memory() / 2), |size| size.0)
    }

    /// A runaway recursion touches all of it, so a large machine gives a smaller share.
    pub(crate) fn stack_bytes(&self) -> usize {
        let share = |available: usize| (available / 4).min(1 << 30).max(available / 8);
        self.max_stack.map_or_else(|| whole_megabytes(share(available_memory())), |size| size.0)
    }
}

fn whole_megabytes(bytes: usize) -> usize {
    (bytes >> 20).max(1) << 20
}

/// A number of bytes, written like `256M`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub usize);

const UNITS: [(&str, u32); 4] = [("T", 40), ("G", 30), ("M", 20), ("K", 10)];

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Size, String> {
        let upper = text.trim().to_ascii_uppercase();
        let bare = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
        let (digits, shift) =
            UNITS.iter().find_map(|&(unit, shift)| Some((bare.strip_suffix(unit)?, shift))).unwrap_or((bare, 0));
        match digits.trim_end().parse::<usize>().ok().and_then(|number| number.checked_mul(1 << shift)) {
            Some(bytes) if bytes > 0 => Ok(Size(bytes)),
            _ => Err("a size is a whole number above 0 with an optional K, M, G or T, like 256M".into()),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match UNITS.iter().find(|&&(_, shift)| self.0 > 0 && self.0.trailing_zeros() >= shift) {
            Some((unit, shift)) => write!(f, "{}{unit}", self.0 >> shift),
            None => write!(f, "{}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn sizes_read_and_print() {
        for (text, printed) in [("256M", "256M"), ("1024k", "1M"), ("2GiB", "2G"), ("3 mb", "3M"), ("1000", "1000")] {
            assert_eq!(text.parse::<Size>().unwrap().to_string(), printed);
        }
        for text in ["", "M", "0", "-1K", "1.5G", "12Q", "99999999999T"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}
