//! From syntax to a typed tree: names, then types, then the coverage of matches.

mod datatypes;
mod errors;
mod groups;
mod infer;
mod mismatch;
mod resolve;
mod show;
mod signature;
mod tables;

pub use tables::{Primitive, Tables};

use crate::syntax::Program;
use crate::tree::{Locals, Node};
use crate::types::Types;
use datatypes::Datatypes;
use errors::Errors;
use tertium_core::diagnostic::Diagnostic;

pub fn elaborate(program: &Program, primitives: &[Primitive]) -> Result<(Tables, Node), Vec<Diagnostic>> {
    let (tables, root, errors) = despite_errors(program, primitives);
    if errors.is_empty() { Ok((tables, root)) } else { Err(errors) }
}

/// After an error the tree is whole, but its types are only good for showing.
pub fn despite_errors(program: &Program, primitives: &[Primitive]) -> (Tables, Node, Vec<Diagnostic>) {
    let (mut errors, mut types) = (Errors::default(), Types::default());
    let datatypes = Datatypes::declare(program, !primitives.is_empty(), &mut types, &mut errors);
    let mut tables = Tables {
        calculus: program.calculus,
        locals: Locals::new(),
        types,
        datatypes,
        free: Vec::new(),
        at_cursor: None,
    };
    let mut root = resolve::resolve(&program.term, &mut tables, primitives, &mut errors);
    if program.calculus.is_typed() {
        infer::infer(&mut root, &mut tables, primitives, &mut errors);
    }
    errors.0.sort_by_key(|error| error.labels[0].span.start);
    (tables, root, errors.0)
}
