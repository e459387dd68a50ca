//! The first reading of a member in Standard ML, which shows what it declares before anything is elaborated.

use crate::project::{Progress, Project, Stopped};
use crate::statics::env::{Key, Namespace};
use crate::syntax::ast::{Dec, DecKind, Id, Item};
use tertium_core::{FileId, Span};

/// No file can pass a fixity to another, so each can be parsed alone.
pub fn parse(project: &mut Project, file: FileId) -> Progress<Vec<Dec>> {
    let elaborator = &mut *project.elaborator;
    let mut tokens = elaborator.tokenise(file, project.annotations);
    let (floor, mut decs) = (elaborator.scope.isolate(), Vec::new());
    let parsed = loop {
        match elaborator.parse(&mut tokens) {
            Some(Item::Dec(dec)) => {
                for_each_exposed(&dec, &mut |dec| match dec.kind {
                    DecKind::Fixity(..) => elaborator.declaration(dec, &mut Vec::new()),
                    DecKind::Faulty { names: None, .. } => elaborator.only_parses = true,
                    _ => {}
                });
                decs.push(dec);
            }
            Some(Item::Semicolon) => {}
            Some(Item::End) => break Ok(decs),
            None => break Err(Stopped),
        }
    };
    elaborator.scope.restore(floor);
    parsed
}

/// Visits the declarations whose bindings last beyond `dec`.
fn for_each_exposed(dec: &Dec, visit: &mut impl FnMut(&Dec)) {
    match &dec.kind {
        DecKind::Local(_, body) | DecKind::Abstype(_, body) => body.iter().for_each(|dec| for_each_exposed(dec, visit)),
        DecKind::Faulty { start: Some(start), .. } => for_each_exposed(start, visit),
        _ => visit(dec),
    }
}

/// The modules that a file declares, which are all that other files can see of it.
pub fn declared(decs: &[Dec]) -> Vec<(Key, Span)> {
    let mut modules = Vec::new();
    let mut add = |namespace, id: Id| modules.push(((namespace, id.name), id.span));
    for dec in decs {
        for_each_exposed(dec, &mut |dec| match &dec.kind {
            DecKind::Structure(bindings) => bindings.iter().for_each(|it| add(Namespace::Structure, it.0)),
            DecKind::Signature(bindings) => bindings.iter().for_each(|it| add(Namespace::Signature, it.0)),
            DecKind::Functor(bindings) => bindings.iter().for_each(|it| add(Namespace::Functor, it.name)),
            _ => {}
        });
    }
    modules
}
