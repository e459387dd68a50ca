//! The four calculi of term files. Internal to Tertium, with no stable interface.

pub mod syntax;
