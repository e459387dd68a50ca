//! An entry of the REPL.

use super::lexer::Lexer;
use super::token::Token;
use super::{Parsed, Parser, check_height};
use crate::syntax::{Binding, Calculus, DataDeclaration, Name, Term};
use rustc_hash::FxHashSet;
use tertium_core::FileId;
use tertium_core::diagnostic::Diagnostic;

/// After the datatypes come bindings, or a term, or nothing.
#[derive(Default)]
pub(crate) struct Entry {
    pub datatypes: Vec<DataDeclaration>,
    pub recursive: bool,
    pub bindings: Vec<Binding>,
    pub term: Option<Term>,
}

/// An error comes with whether it lies at the end of the text, where more text might mend it.
pub(crate) fn parse_entry(
    file: FileId,
    text: &str,
    calculus: Calculus,
    constructors: &FxHashSet<Name>,
) -> Result<Entry, (Box<Diagnostic>, bool)> {
    let mut parser = Parser::new(Lexer::new(file, text, calculus), text).map_err(|error| (error.into(), false))?;
    parser.constructors = constructors.clone();
    parser.entry().map_err(|error| (error.into(), *parser.peek() == Token::EndOfText))
}

impl Parser<'_> {
    fn entry(&mut self) -> Parsed<Entry> {
        let mut entry = Entry { datatypes: self.data_declarations()?, ..Entry::default() };
        let (start, depth) = (self.at, self.depth);
        if *self.peek_at(1) != Token::Exception && self.eat(Token::Let) {
            entry.recursive = self.eat(Token::Rec);
            entry.bindings = self.bindings(entry.recursive)?;
            if *self.peek() != Token::EndOfText {
                (self.at, self.depth) = (start, depth);
                entry.bindings.clear();
            }
        }
        if *self.peek() != Token::EndOfText {
            let term = self.term()?;
            entry.term = Some(self.at_the_end(term)?);
        }
        entry.bindings.iter().try_for_each(|binding| check_height(&binding.value)).map(|()| entry)
    }
}
