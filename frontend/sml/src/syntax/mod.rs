//! From text to abstract syntax. Fixity is resolved here, and the syntactic restrictions (sections 2.9 and 3.5 of
//! the Definition) that need no environment are left to the elaborator, which can go on after them.

pub mod ast;
mod declaration;
mod entry;
mod expression;
mod foreign;
pub mod headings;
mod layout;
mod lexer;
mod literal;
mod module;
mod parser;
mod pattern;
mod recovery;
mod slip;
mod token;
mod types;

pub use entry::entry_length;
pub use lexer::{Tokens, comment_end, tokenise};
pub use literal::{Integer, Literal, string_constant};
pub use parser::Parser;
pub use slip::Slip;
pub use token::RESERVED;
