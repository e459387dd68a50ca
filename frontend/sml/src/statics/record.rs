//! What elaboration notes for an editor: each name in the text, with its binding.

use super::env::{Entry, Implementation, Key};
use crate::symbol::Symbol;
use crate::types::Ty;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashSet;
use tertium_core::Span;
use tertium_core::editing::{Completion, Heading};

pub struct Occurrence {
    pub span: Span,
    pub entry: Entry,
    /// The enclosing structures.
    pub path: Symbol,
    /// The type of a value at this use.
    pub instance: Option<Ty>,
}

/// The name that is being typed.
pub struct Cursor {
    /// What stands for it in the text.
    pub name: Symbol,
    /// The structures that are written before it.
    pub path: Vec<Symbol>,
}

#[derive(Default)]
pub struct Record {
    pub occurrences: Vec<Occurrence>,
    /// A functor's body is noted when it is checked, and not at each application.
    pub noted: FxHashSet<Span>,
    pub implementations: PrimaryMap<Implementation, Span>,
    /// Each specification, with a binding that has been matched against it.
    pub matches: FxHashSet<[Span; 2]>,
    pub headings: Vec<Heading>,
    pub cursor: Option<Cursor>,
    /// The modules of CM's group in hand, which come into scope by being mentioned.
    pub unmentioned: Vec<Key>,
    /// Present once the cursor has been met.
    pub completions: Option<Vec<Completion>>,
}

impl Record {
    /// Where an entry is bound, behind any signatures.
    pub fn definition(&self, entry: &Entry) -> Option<Span> {
        entry.implementation.map(|it| self.implementations[it]).or(entry.span)
    }
}
