//! The definitions that the entries of a REPL have made.
//!
//! An entry becomes a closed program, under those definitions that it mentions. No calculus has a state that outlives
//! a program, and in `exn` a handler that is re-entered needs the rest of the program as its continuation.

use crate::check;
use crate::parse::{Entry, parse_entry};
use crate::syntax::{Binding, Calculus, DataDeclaration, Name, Program, Term, TermKind, nowhere};
use crate::types::Head;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use tertium_core::FileId;
use tertium_core::diagnostic::Diagnostic;

struct Definition {
    recursive: bool,
    bindings: Vec<Binding>,
    /// The earlier definitions whose names it mentions.
    uses: Vec<usize>,
}

pub struct TopLevel {
    calculus: Calculus,
    datatypes: Vec<DataDeclaration>,
    constructors: FxHashSet<Name>,
    definitions: Vec<Definition>,
    /// The definitions of each name, the latest last.
    scope: FxHashMap<Name, Vec<usize>>,
    /// How many datatypes and definitions there were before the last entry.
    before: (usize, usize),
}

/// Something that an entry has to show.
pub struct Answer {
    pub name: Name,
    /// Absent in `pure`.
    pub ty: Option<String>,
    /// Prints the value. Absent for a definition that is not evaluated until it is used.
    pub program: Option<Program>,
}

impl TopLevel {
    pub fn new(calculus: Calculus) -> TopLevel {
        let (datatypes, constructors, definitions, scope, before) = Default::default();
        TopLevel { calculus, datatypes, constructors, definitions, scope, before }
    }

    /// Whether the text stops in the middle of an entry.
    pub fn is_incomplete(&self, text: &str) -> bool {
        matches!(parse_entry(nowhere().file, text, self.calculus, &self.constructors), Err((_, true)))
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.scope
            .iter()
            .filter(|(_, definitions)| !definitions.is_empty())
            .map(|(name, _)| name)
            .chain(&self.constructors)
    }

    /// Takes `data` declarations, and then a term or a `let` without its `in`. An error leaves all as it was.
    pub fn enter(&mut self, file: FileId, text: &str) -> Result<Vec<Answer>, Vec<Diagnostic>> {
        self.before = (self.datatypes.len(), self.definitions.len());
        let parsed = parse_entry(file, text, self.calculus, &self.constructors);
        let Entry { datatypes, recursive, bindings, term } = parsed.map_err(|(error, _)| vec![*error])?;
        self.constructors.extend(datatypes.iter().flat_map(constructor_names));
        self.datatypes.extend(datatypes);
        let names: Vec<Name> = bindings.iter().map(|binding| binding.binder.name.clone()).collect();
        if recursive && term.is_none() {
            self.define(true, bindings);
        } else {
            bindings.into_iter().for_each(|binding| self.define(false, vec![binding]));
        }
        let answers = match term {
            Some(term) => self.answer("it".into(), term, true).map(|answer| vec![answer]),
            None if names.is_empty() => {
                self.answer("it".into(), Term::new(TermKind::Int(0)), false).map(|_| Vec::new())
            }
            None => {
                let strict = self.calculus == Calculus::Exn;
                names.into_iter().map(|name| self.answer(name.clone(), Term::var(name), strict)).collect()
            }
        };
        answers.inspect_err(|_| self.retract())
    }

    /// Takes back what the last entry declared.
    pub fn retract(&mut self) {
        for name in self.datatypes.split_off(self.before.0).iter().flat_map(constructor_names) {
            if !self.datatypes.iter().flat_map(constructor_names).any(|kept| kept == name) {
                self.constructors.remove(&name);
            }
        }
        for binding in self.definitions.drain(self.before.1..).flat_map(|definition| definition.bindings) {
            self.scope.entry(binding.binder.name).or_default().pop();
        }
    }

    fn define(&mut self, recursive: bool, bindings: Vec<Binding>) {
        let mut uses = Vec::new();
        bindings.iter().for_each(|binding| self.mentioned(&binding.value, &mut uses));
        for binding in &bindings {
            self.scope.entry(binding.binder.name.clone()).or_default().push(self.definitions.len());
        }
        self.definitions.push(Definition { recursive, bindings, uses });
    }

    /// A local variable with a definition's name counts too, which costs only time.
    fn mentioned(&self, term: &Term, found: &mut Vec<usize>) {
        if let TermKind::Var(name) = &*term.kind {
            found.extend(self.scope.get(name).and_then(|definitions| definitions.last()));
        }
        term.for_each_child(|child| self.mentioned(child, found));
    }

    fn closed(&self, term: Term) -> Program {
        let (mut needed, mut pending) = (BTreeSet::new(), Vec::new());
        self.mentioned(&term, &mut pending);
        while let Some(index) = pending.pop() {
            if needed.insert(index) {
                pending.extend(&self.definitions[index].uses);
            }
        }
        let term = needed.into_iter().rfold(term, |body, index| {
            let (Definition { recursive, bindings, .. }, span) = (&self.definitions[index], body.span);
            Term::at(
                if *recursive {
                    TermKind::LetRec(bindings.clone(), body)
                } else {
                    TermKind::Let(bindings[0].clone(), body)
                },
                span,
            )
        });
        Program { calculus: self.calculus, datatypes: self.datatypes.clone(), term }
    }

    fn answer(&self, name: Name, term: Term, evaluate: bool) -> Result<Answer, Vec<Diagnostic>> {
        // A program of `monadic` is a computation, so any other term is given to `ret`.
        let monadic = self.calculus == Calculus::Monadic;
        let wrapped = if monadic { Term::at(TermKind::Ret(term.clone()), term.span) } else { term.clone() };
        let mut program = self.closed(wrapped);
        let (tables, root) = check::elaborate(&program, &[])?;
        let mut ty = if monadic { tables.types.arguments(root.ty)[0] } else { root.ty };
        if evaluate && monadic && tables.types.head(ty) == Some(Head::Computation) {
            (program, ty) = (self.closed(term), tables.types.arguments(ty)[0]);
        }
        Ok(Answer { name, ty: self.calculus.is_typed().then(|| tables.show(ty)), program: evaluate.then_some(program) })
    }
}

fn constructor_names(datatype: &DataDeclaration) -> impl Iterator<Item = Name> {
    datatype.constructors.iter().map(|constructor| constructor.name.name.clone())
}
