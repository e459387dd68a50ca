//! ML Basis files, which are elaborated as they are parsed. Each starts from an empty basis.

use super::mlb_lexer::{Token, tokenise};
use super::{Progress, Project};
use crate::limits;
use crate::statics::env::{Binding, Entry, Env, Namespace};
use crate::syntax::ast::Id;
use std::path::Path;
use std::rc::Rc;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{FileId, Span};

const KEYWORDS: &[&str] =
    &["and", "ann", "bas", "basis", "end", "functor", "in", "let", "local", "open", "signature", "structure"];

/// The files of `$(SML_LIB)/basis` that our Basis Library stands for.
const LIBRARY_FILES: &[&str] = &["basis.mlb", "basis-2002.mlb", "basis-2002-strict.mlb", "sml-nj.mlb", "unsafe.mlb"];

struct Reader<'a, 'b> {
    project: &'a mut Project<'b>,
    folder: &'a Path,
    tokens: Vec<(Token<'a>, Span)>,
    position: usize,
}

pub fn elaborate(project: &mut Project, file: FileId, folder: &Path) -> Progress<Rc<Env>> {
    let text = project.elaborator.sources.file(file).text.clone();
    let tokens = tokenise(file, &text).or_else(|error| project.stop(*error, None))?;
    let floor = project.elaborator.scope.isolate();
    let mut reader = Reader { project, folder, tokens, position: 0 };
    let env = reader.collecting(|reader| {
        reader.declarations()?;
        if *reader.peek() == Token::End { Ok(()) } else { reader.expected("a file or a declaration") }
    });
    project.elaborator.scope.restore(floor);
    env
}

/// The value of a path variable: that of the environment variable, or else one that describes this compiler.
fn path_variable(name: &str) -> Option<String> {
    let built_in = match name {
        "TARGET_ARCH" => Some(if cfg!(target_arch = "aarch64") { "arm64" } else { "amd64" }),
        "TARGET_OS" => Some(std::env::consts::OS),
        "DEFAULT_CHAR" => Some("char8"),
        "DEFAULT_INT" => Some("int64"),
        "DEFAULT_REAL" => Some("real64"),
        "DEFAULT_WORD" => Some("word64"),
        _ => None,
    };
    std::env::var(name).ok().or(built_in.map(String::from))
}

/// A path with its variables replaced, or the name of one that has no value.
fn expand(path: &str, depth: u32) -> Result<String, String> {
    let Some((before, (name, after))) =
        path.split_once("$(").and_then(|(before, rest)| Some((before, rest.split_once(')')?)))
    else {
        return Ok(path.into());
    };
    let value = path_variable(name).filter(|_| depth < 32).ok_or(name)?;
    Ok(format!("{before}{}{}", expand(&value, depth + 1)?, expand(after, depth + 1)?))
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
            "ann" => {
                while let Token::Quoted(_) = self.peek() {
                    self.position += 1;
                }
                self.expect("in")?;
                self.nested(Self::declarations)?;
                self.expect("end")
            }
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
                Some(binding) => elaborator.scope.bind(Entry::new(name, binding)),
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
        if written.strip_prefix("$(SML_LIB)/basis/").is_some_and(|name| LIBRARY_FILES.contains(&name)) {
            self.project.elaborator.scope.import_library();
        } else {
            let path = expand(written, 0).or_else(|name| {
                let error = Diagnostic::error(format!("the path variable `{name}` has no value"));
                let error = error.hint("path variables are read from the environment");
                let built_in = "of `$(SML_LIB)`, only the Basis Library is built in: `$(SML_LIB)/basis/basis.mlb`";
                self.refuse(if name == "SML_LIB" { error.note(built_in) } else { error })
            })?;
            self.project.file(&self.folder.join(path), Some(self.here()))?;
        }
        self.position += 1;
        Ok(())
    }
}
