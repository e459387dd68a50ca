//! From syntax to a typed tree: names, then types, then the coverage of matches.

mod datatypes;
mod groups;
mod infer;
mod mismatch;
mod resolve;
mod show;
mod signature;
mod types;

pub use datatypes::{Constructor, DataId, Datatypes};
pub use types::{Head, Shape, Ty, Types};

use crate::limits;
use crate::syntax::{Calculus, Program, TypeExpr};
use crate::tree::{Local, Locals, Node};
use tertium_core::diagnostic::Diagnostic;

/// What the nodes of a program refer to.
pub struct Tables {
    pub calculus: Calculus,
    pub locals: Locals,
    pub types: Types,
    pub datatypes: Datatypes,
    /// The variables that an open term of `pure` does not bind.
    pub free: Vec<Local>,
}

/// An operation that only support code can name.
pub struct Primitive {
    pub name: &'static str,
    pub operands: Vec<TypeExpr>,
    pub result: TypeExpr,
}

/// Keeps the first few errors: the later ones cost time and are seldom read.
#[derive(Default)]
struct Errors(Vec<Diagnostic>);

impl Errors {
    fn report(&mut self, error: impl FnOnce() -> Diagnostic) {
        if self.0.len() < limits::ERRORS {
            self.0.push(error());
        }
    }
}

pub fn elaborate(program: &Program, primitives: &[Primitive]) -> Result<(Tables, Node), Vec<Diagnostic>> {
    let (mut errors, mut types) = (Errors::default(), Types::default());
    let datatypes = Datatypes::declare(program, !primitives.is_empty(), &mut types, &mut errors);
    let mut tables = Tables { calculus: program.calculus, locals: Locals::new(), types, datatypes, free: Vec::new() };
    let mut root = resolve::resolve(&program.term, &mut tables, primitives, &mut errors);
    if program.calculus.is_typed() {
        infer::infer(&mut root, &mut tables, primitives, &mut errors);
    }
    errors.0.sort_by_key(|error| error.labels[0].span.start);
    if errors.0.is_empty() { Ok((tables, root)) } else { Err(errors.0) }
}

impl Tables {
    /// A type in full, as an annotation would have it.
    pub fn show(&self, ty: Ty) -> String {
        show::Namer::new(self, limits::TYPE_SIZE).show(ty)
    }
}

fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    tertium_core::diagnostic::nearest(name, candidates).map(|near| format!("did you mean `{near}`?"))
}

/// `1 field`, `2 fields`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
