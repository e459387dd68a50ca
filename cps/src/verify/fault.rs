//! The outcome of a check.

pub type Checked<T = ()> = Result<T, String>;

pub fn ensure(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}
