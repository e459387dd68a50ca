//! The CPS IR, from conversion to closed code. Internal to Tertium, with no stable interface.

pub mod ir;
