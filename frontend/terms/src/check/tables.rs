//! What checking makes besides the tree, and what it is given besides the program.

use super::datatypes::Datatypes;
use crate::syntax::{Calculus, TypeExpr};
use crate::tree::{Local, Locals};
use crate::types::Types;

/// What the nodes of a program refer to.
pub struct Tables {
    pub calculus: Calculus,
    pub locals: Locals,
    pub types: Types,
    pub datatypes: Datatypes,
    /// The variables that an open term of `pure` does not bind.
    pub free: Vec<Local>,
    /// The variables in scope at an editor's cursor.
    pub at_cursor: Option<Vec<Local>>,
}

/// An operation that only support code can name.
pub struct Primitive {
    pub name: &'static str,
    pub operands: Vec<TypeExpr>,
    pub result: TypeExpr,
}
