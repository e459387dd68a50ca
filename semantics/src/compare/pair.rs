//! Two terms that can stand in the same contexts.

use super::contexts::hole_name;
use super::world::World;
use std::fmt;
use tertium_terms::syntax::{Binder, Binding, Calculus, DataDeclaration, Name, Program, Term, TermKind, nowhere};

pub struct Pair {
    pub(super) terms: [Term; 2],
    /// Absent in `pure`, which has no types and needs no contexts.
    pub(super) world: Option<World>,
    /// The most general type that both have, with `int` for its variables.
    pub ty: String,
}

/// Why two programs cannot be compared.
#[derive(Debug, PartialEq, Eq)]
pub enum Mismatch {
    Calculi([Calculus; 2]),
    Types([String; 2]),
    Datatype(Name),
    /// A constructor of one is a variable of the other, or a constructor of another type.
    Constructors,
}

impl Pair {
    /// Takes well-typed programs.
    pub fn new(left: &Program, right: &Program) -> Result<Pair, Mismatch> {
        let calculus = left.calculus;
        if calculus != right.calculus {
            return Err(Mismatch::Calculi([calculus, right.calculus]));
        }
        let terms = [left.term.clone(), right.term.clone()];
        if !calculus.is_typed() {
            return Ok(Pair { terms, world: None, ty: "untyped".into() });
        }
        let datatypes = merged(&left.datatypes, &right.datatypes)?;
        let program = |term: Term| Program { calculus, datatypes: datatypes.clone(), term };
        let has_more = |own: &Program| own.datatypes.len() < datatypes.len();
        if [left, right].into_iter().any(|own| has_more(own) && !can_be_read(&program(own.term.clone()))) {
            return Err(Mismatch::Constructors);
        }
        let Some(ty) = tertium_terms::ground_type(&program(either(&terms))) else {
            return Err(Mismatch::Types([left, right].map(|own| tertium_terms::check(own).ty.unwrap_or_default())));
        };
        let world = World::new(calculus, datatypes, &ty, terms.each_ref());
        Ok(Pair { terms, world: Some(world), ty: ty.to_string() })
    }
}

/// `let it = term in context`
pub(super) fn plugged(world: &World, context: &Program, term: &Term) -> Program {
    let term = let_in(&hole_name(world), term.clone(), context.term.clone());
    Program { calculus: context.calculus, datatypes: context.datatypes.clone(), term }
}

fn let_in(name: &str, value: Term, body: Term) -> Term {
    Term::new(TermKind::Let(Binding { binder: Binder::new(name), value }, body))
}

/// A term that has the type of both. Each is a definition, so that the type variables of its annotations are its own.
fn either([left, right]: &[Term; 2]) -> Term {
    let choice = TermKind::If(Term::new(TermKind::Bool(true)), Term::var("#left"), Term::var("#right"));
    let_in("#left", left.clone(), let_in("#right", right.clone(), Term::new(choice)))
}

fn merged(left: &[DataDeclaration], right: &[DataDeclaration]) -> Result<Vec<DataDeclaration>, Mismatch> {
    let mut all = left.to_vec();
    for datatype in right {
        match left.iter().find(|other| other.name.name == datatype.name.name) {
            Some(other) if other.to_string() == datatype.to_string() => {}
            Some(_) => return Err(Mismatch::Datatype(datatype.name.name.clone())),
            None => all.push(datatype.clone()),
        }
    }
    Ok(all)
}

fn can_be_read(program: &Program) -> bool {
    let read = tertium_terms::parse(nowhere().file, &program.to_string(), program.calculus);
    read.is_ok_and(|read| tertium_terms::check(&read).ty.is_some())
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Mismatch::Calculi([left, right]) => write!(f, "the terms are of different calculi, `{left}` and `{right}`"),
            Mismatch::Types([left, right]) => write!(f, "the terms have different types, `{left}` and `{right}`"),
            Mismatch::Datatype(name) => write!(f, "the two files declare the type `{name}` differently"),
            Mismatch::Constructors => {
                f.write_str("one file uses the name of a constructor of the other for something else")
            }
        }
    }
}
