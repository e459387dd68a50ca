//! What both terms and values are made of.

/// The constructor of pairs.
pub const PAIR: &str = ",";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(i64),
    Bool(bool),
    Unit,
}
