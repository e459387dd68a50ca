//! ML Basis files, which are elaborated as they are parsed. Each starts from an empty basis.

use super::mlb_lexer::{Token, tokenise};
use super::{Progress, Project, paths};
use crate::annotations::{Annotations, FORCE_USED};
use crate::limits;
use crate::statics::Elaborator;
use crate::statics::env::{Binding, Entry, Env, Namespace};
use crate::syntax::ast::Id;
use std::path::Path;
use std::rc::Rc;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span};

const KEYWORDS: &[&str] =
    &["and", "ann", "bas", "basis", "end", "functor", "in", "let", "local", "open", "signature", "structure"];

struct Reader<'a, 'b> {
    project: &'a mut Project<'b>,
    folder: &'a Path,
    tokens: Vec<(Token<'a>, Span)>,
    position: usize,
}

impl Project<'_> {
    pub(super) fn ml_basis(&mut self, file: FileId, folder: &Path) -> Progress<Rc<Env>> {
        let text = self.elaborator.sources.file(file).text.clone();
        let tokens = tokenise(file, &text).or_else(|error| self.stop(*error, None))?;
        let floor = self.elaborator.scope.isolate();
        let is_built_in = self.elaborator.library.owns(file);
        let initial = if is_built_in { Annotations::default() } else { self.elaborator.options.annotations };
        let outer = std::mem::replace(&mut self.annotations, initial);
        let mut reader = Reader { project: self, folder, tokens, position: 0 };
        let env = reader.collecting(|reader| {
            reader.declarations()?;
            if *reader.peek() == Token::End { Ok(()) } else { reader.expected("a file or a declaration") }
        });
        self.annotations = outer;
        self.elaborator.scope.restore(floor);
        env
    }
}

impl<'a> Reader<'a, '_> {
    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.position].0
    }

    fn here(&self) -> Span {
        self.tokens[self.position].1
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = matches!(self.peek(), Token::Word(next) if *next == word);
        self.position += usize::from(found);
        found
    }

    fn refuse<T>(&mut self, error: Diagnostic) -> Progress<T> {
        self.project.stop(error, Some(self.here()))
    }

    fn expected<T>(&mut self, what: &str) -> Progress<T> {
        let found = match self.peek() {
            Token::Word(word) => format!("`{word}`"),
            Token::Quoted(_) => "a string".into(),
            Token::End => "the end of the file".into(),
        };
        self.refuse(Diagnostic::error(format!("expected {what}, found {found}")))
    }

    fn expect(&mut self, word: &str) -> Progress {
        if self.eat(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    fn try_id(&mut self) -> Option<Id> {
        let &Token::Word(word) = self.peek() else { return None };
        let is_id = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c));
        (is_id && !KEYWORDS.contains(&word)).then(|| {
            self.position += 1;
            Id { name: self.project.elaborator.symbols.intern(word), span: self.tokens[self.position - 1].1 }
        })
    }

    fn id(&mut self) -> Progress<Id> {
        self.try_id().map_or_else(|| self.expected("a name"), Ok)
    }

    /// Takes out of scope, and returns, what `read` brings into it.
    fn collecting(&mut self, read: impl FnOnce(&mut Self) -> Progress) -> Progress<Rc<Env>> {
        let mark = self.project.elaborator.scope.mark();
        self.nested(read)?;
        Ok(Rc::new(self.project.elaborator.scope.take(mark, |_| true)))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Progress) -> Progress {
        if self.project.depth == limits::NESTING {
            return self
                .refuse(Diagnostic::error(format!("the limit on nesting, {} levels, is exceeded", limits::NESTING)));
        }
        self.project.depth += 1;
        let progress = read(self);
        self.project.depth -= 1;
        progress
    }

    fn declarations(&mut self) -> Progress {
        loop {
            match self.peek().clone() {
                Token::End | Token::Word("in" | "end") => return Ok(()),
                Token::Quoted(path) => self.path(&path)?,
                Token::Word(word) if word.contains(['.', '/']) => self.path(word)?,
                Token::Word(word) => self.declaration(word)?,
            }
        }
    }

    fn declaration(&mut self, keyword: &str) -> Progress {
        self.position += 1;
        match keyword {
            ";" => Ok(()),
            "local" => self.local(Self::declarations),
            "ann" => self.annotated(),
            "open" => {
                let names: Vec<_> = [self.id()?].into_iter().chain(std::iter::from_fn(|| self.try_id())).collect();
                names.into_iter().for_each(|name| self.open(name));
                Ok(())
            }
            "basis" => self.bindings(|this, _| {
                this.expect("=")?;
                Ok(Some(Binding::Basis(this.collecting(Self::basis)?)))
            }),
            "structure" => self.renamings(Namespace::Structure),
            "signature" => self.renamings(Namespace::Signature),
            "functor" => self.renamings(Namespace::Functor),
            _ => {
                self.position -= 1;
                self.expected("a file or a declaration")
            }
        }
    }

    /// `annotations in declarations end`
    fn annotated(&mut self) -> Progress {
        let (outer, mark, mut forces_use) = (self.project.annotations, self.project.elaborator.scope.mark(), false);
        while let Token::Quoted(annotation) = self.peek().clone() {
            forces_use |= self.annotate(&annotation) == Some(FORCE_USED);
            self.position += 1;
        }
        self.expect("in")?;
        self.nested(Self::declarations)?;
        self.project.annotations = outer;
        let Elaborator { scope, usage, .. } = &mut *self.project.elaborator;
        if forces_use && usage.is_wanted {
            scope.since(mark).for_each(|entry| usage.force(entry));
        }
        self.expect("end")
    }

    /// Gives its name, unless it is disabled or starts with the name of another compiler, as `mlkit: ...` does.
    fn annotate<'t>(&mut self, annotation: &'t str) -> Option<&'t str> {
        let annotation = match annotation.split_once(':') {
            Some((compiler, own)) if compiler.trim() == "mlton" => own,
            Some(_) => return None,
            None => annotation,
        };
        let (place, elaborator) = (self.here(), &mut *self.project.elaborator);
        let name = annotation.split_whitespace().next().unwrap_or_default();
        if elaborator.options.disabled_annotations.iter().any(|disabled| disabled == name)
            && !elaborator.library.owns(place.file)
        {
            return None;
        }
        if let Err(fault) = self.project.annotations.set(annotation) {
            elaborator.warnings.push(Diagnostic::warning(fault).label(place, "this is ignored"));
        }
        Some(name)
    }

    /// `declarations in body end`
    fn local(&mut self, body: fn(&mut Self) -> Progress) -> Progress {
        let start = self.project.elaborator.scope.mark();
        self.nested(Self::declarations)?;
        self.expect("in")?;
        let end = self.project.elaborator.scope.mark();
        self.nested(body)?;
        self.project.elaborator.scope.hide(start, end);
        self.expect("end")
    }

    /// Brings what a basis expression denotes into scope.
    fn basis(&mut self) -> Progress {
        if self.eat("bas") {
            self.declarations()?;
            self.expect("end")
        } else if self.eat("let") {
            self.local(Self::basis)
        } else {
            self.id().map(|name| self.open(name))
        }
    }

    fn open(&mut self, name: Id) {
        let elaborator = &mut *self.project.elaborator;
        let basis = elaborator.lookup_short(Namespace::Basis, name);
        let env = if let Some(Binding::Basis(env)) = basis { env } else { Env::erroneous() };
        elaborator.scope.open(&env);
    }

    /// Bindings joined by `and`, none of which sees the others.
    fn bindings(&mut self, mut right_side: impl FnMut(&mut Self, Id) -> Progress<Option<Binding>>) -> Progress {
        let mut bindings = Vec::new();
        while bindings.is_empty() || self.eat("and") {
            let name = self.id()?;
            bindings.push((name, right_side(self, name)?));
        }
        let elaborator = &mut *self.project.elaborator;
        elaborator.check_distinct(bindings.iter().map(|binding| binding.0), "declared");
        for (name, binding) in bindings {
            match binding {
                Some(binding) => {
                    let entry = Entry::new(name, binding);
                    elaborator.record_binding(&entry);
                    elaborator.scope.bind(entry)
                }
                None => elaborator.scope.open(&Env::erroneous()),
            }
        }
        Ok(())
    }

    fn renamings(&mut self, namespace: Namespace) -> Progress {
        self.bindings(|this, name| {
            let original = if this.eat("=") { this.id()? } else { name };
            Ok(this.project.elaborator.lookup_short(namespace, original))
        })
    }

    fn path(&mut self, written: &str) -> Progress {
        let path = paths::resolve(written, self.folder, &self.project.elaborator.options);
        let path = path.or_else(|error| self.refuse(*error));
        let progress = path.and_then(|path| self.project.file(&path, Some(self.here())));
        self.project.go_on_after(progress)?;
        self.position += 1;
        Ok(())
    }
}
