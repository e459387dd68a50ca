//! The operations of generated code that work on both the heap and the stack.

pub mod continuation;
pub mod site;
pub mod substitute;
