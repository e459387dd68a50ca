//! Elaboration: the static semantics of the Definition, whose rule numbers tag the code.
//!
//! It goes on after an error, with `Ty::ERROR` or an erroneous environment in place of what is missing.

mod additions;
mod ascription;
mod completion;
mod declaration;
mod determine;
pub mod env;
mod expression;
mod initial;
pub mod library;
mod loading;
mod lookup;
mod mismatch;
mod pattern;
pub mod print;
mod realise;
pub mod record;
mod recording;
mod resize;
pub mod scope;
mod signature;
mod sizes;
mod structure;
#[cfg(test)]
mod tests;
mod text_constant;
mod type_declaration;
pub mod typed;
mod unused;
mod value_declaration;

use crate::annotations::{Annotations, Report, ResolveScope};
use crate::limits;
use crate::options::Options;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::ast::{Fixity, Id, Item};
use crate::syntax::{Literal, Parser, Slip, Tokens, tokenise};
use crate::types::{Equality, Ty, Types, Undetermined};
use cranelift_entity::PrimaryMap;
use env::{Binding, Entry, Env, Namespace};
use library::Library;
use record::Record;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scope;
use sizes::Sizes;
use tertium_core::diagnostic::{Diagnostic, Severity};
use tertium_core::{FileId, Sources, Span};
use typed::Variable;
use unused::Usage;

pub struct Elaborator {
    pub options: Options,
    pub sources: Sources,
    /// Those of each file that does not have the usual ones.
    annotations: FxHashMap<FileId, Annotations>,
    pub symbols: Symbols,
    pub types: Types,
    pub scope: Scope,
    /// The name of each variable.
    pub variables: PrimaryMap<Variable, Symbol>,
    pub library: Library,
    pub sizes: Sizes,
    pub usage: Usage,
    /// Present if the program is read for its names, and not for its errors.
    pub record: Option<Box<Record>>,
    /// The files of Standard ML that have been come to while errors were still reported.
    pub checked: Vec<FileId>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub slips: Vec<Slip>,
    /// A declaration that could not be read may have bound anything, so only syntax errors are reported from now on.
    pub only_parses: bool,
    /// Counts errors, those that are not shown included.
    faults: usize,
    /// What every program sees, and what only the Basis Library sees besides.
    initial: [Env; 2],
    place: Place,
    /// Whether the datatype declared at a place of a functor's body admitted equality when the functor was checked.
    checked_equality: FxHashMap<Span, Equality>,
    functor_applications: u32,
    /// The paths that have been joined. Every use of a signature joins one for each of its types.
    paths: FxHashMap<(Symbol, Symbol), Symbol>,
}

/// What elaboration knows of the text around it, other than the scope.
struct Place {
    in_library: bool,
    /// Whether the default types are the Basis Library's, whatever the program's are.
    wide: bool,
    in_functor: bool,
    resolve_scope: ResolveScope,
    /// Errors here are consequences of one that has been reported.
    muted: bool,
    /// The enclosing structures, as in `A.B.`.
    path: Symbol,
    type_variables: Vec<(Symbol, Ty)>,
    /// Numeric constants that may not fit the type that they turn out to have.
    constants: Vec<(Literal, Ty, Span)>,
    /// The steps of sequences that are to be reported unless they turn out to have the type `unit`.
    discarded: Vec<(Ty, Span)>,
}

impl Place {
    fn top(in_library: bool) -> Place {
        Place {
            in_library,
            wide: false,
            in_functor: false,
            resolve_scope: ResolveScope::Strdec,
            muted: false,
            path: Symbol::EMPTY,
            type_variables: Vec::new(),
            constants: Vec::new(),
            discarded: Vec::new(),
        }
    }
}

/// What was under way when a library was needed.
pub struct Interrupted {
    place: Place,
    undetermined: Undetermined,
    capacity: usize,
}

impl Elaborator {
    pub fn new(options: Options) -> Elaborator {
        let mut symbols = Symbols::default();
        let mut types = Types::new(&mut symbols);
        Elaborator {
            sizes: Sizes::new(options.default_types, &mut types, &mut symbols),
            usage: Usage::default(),
            initial: initial::environments(&mut types, &mut symbols),
            sources: Sources::default(),
            annotations: FxHashMap::default(),
            symbols,
            types,
            scope: Scope::default(),
            variables: PrimaryMap::new(),
            library: Library::new(options.as_mlton),
            options,
            record: None,
            checked: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            slips: Vec::new(),
            only_parses: false,
            faults: 0,
            place: Place::top(false),
            checked_equality: FxHashMap::default(),
            functor_applications: 0,
            paths: FxHashMap::default(),
        }
    }

    /// Forgets what a failed entry left undetermined, and renews the limits that hold for one entry.
    pub fn start_entry(&mut self) {
        (self.place, self.types.undetermined, self.types.exhausted) = (Place::top(false), Default::default(), false);
        self.types.capacity = self.types.size() + limits::TYPE_NODES;
        (self.functor_applications, self.only_parses) = (0, false);
        self.slips.clear();
    }

    /// Raises the limits that follow the size of the source.
    pub fn allow_for(&mut self, text: &str) {
        self.types.capacity = self.types.capacity.saturating_add(text.len() * limits::TYPE_NODES_PER_BYTE);
    }

    /// Whether there is no use in going on.
    pub fn has_given_up(&self) -> bool {
        let past_limit = self.types.size() > self.types.capacity && (!self.errors.is_empty() || self.record.is_some())
            || self.functor_applications > limits::FUNCTOR_APPLICATIONS;
        let is_answered = self.record.as_ref().is_some_and(|record| record.completions.is_some());
        !self.place.in_library && (past_limit || is_answered || self.errors.len() >= limits::ERRORS)
    }

    pub fn tokenise(&mut self, file: FileId, annotations: Annotations) -> Tokens {
        let mut tokens = tokenise(file, self.sources.file(file).text.clone(), annotations, &mut self.symbols);
        if self.record.is_some() {
            tokens.keep_faulty_starts();
        }
        tokens
    }

    /// Parses the next step of a file, under the fixities now in scope. It gives `None` if it cannot go on.
    pub fn parse(&mut self, tokens: &mut Tokens) -> Option<Item> {
        let fixity = |name| {
            let key = (Namespace::Fixity, name);
            match self.scope.get_recent(key).or_else(|| self.initial[0].get(key)).or_else(|| self.scope.get(key)) {
                Some(&Entry { binding: Binding::Fixity(fixity), .. }) => fixity,
                _ => Fixity::Nonfix,
            }
        };
        let mut parser = Parser::new(tokens, &mut self.symbols, &fixity, self.place.in_library);
        let item = parser.item();
        let Parser { mut errors, slips, .. } = parser;
        self.slips.extend(slips);
        let item = item.map_err(|error| errors.push(*error)).ok();
        let only_parses = std::mem::take(&mut self.only_parses);
        errors.into_iter().for_each(|error| self.report(|_| error));
        self.only_parses = only_parses;
        item
    }

    pub fn annotate(&mut self, file: FileId, annotations: Annotations) {
        if annotations != Annotations::default() {
            self.annotations.insert(file, annotations);
            self.usage.is_wanted |= annotations.warn_unused;
        }
    }

    pub fn annotations(&self, file: FileId) -> Annotations {
        self.annotations.get(&file).copied().unwrap_or_default()
    }

    pub fn is_wide(&self) -> bool {
        self.place.wide
    }

    /// Goes on as in a library, until `leave_library`.
    pub fn enter_library(&mut self, wide: bool) -> Interrupted {
        Interrupted {
            place: std::mem::replace(&mut self.place, Place { wide, ..Place::top(true) }),
            undetermined: std::mem::take(&mut self.types.undetermined),
            capacity: std::mem::replace(&mut self.types.capacity, usize::MAX),
        }
    }

    pub fn leave_library(&mut self, Interrupted { place, undetermined, capacity }: Interrupted) {
        (self.place, self.types.undetermined, self.types.capacity) = (place, undetermined, capacity);
    }

    /// Elaborates a file of the Basis Library, whatever else is under way.
    pub fn library_file(&mut self, tokens: &mut Tokens) -> (Env, Vec<typed::Dec>) {
        let interrupted = self.enter_library(true);
        let (floor, mark, mut decs) = (self.scope.isolate(), self.scope.mark(), Vec::new());
        loop {
            match self.parse(tokens) {
                Some(Item::Dec(dec)) => self.declaration(&dec, &mut decs),
                Some(Item::Semicolon) => {}
                Some(Item::End) | None => break,
            }
        }
        self.determine();
        let env = self.scope.take(mark, |_| true);
        self.scope.restore(floor);
        self.leave_library(interrupted);
        (env, decs)
    }

    /// Records an error, which is only put into words if it will be shown.
    pub fn report(&mut self, describe: impl FnOnce(&mut Self) -> Diagnostic) {
        self.faults += 1;
        if self.place.muted || self.only_parses || self.record.is_some() || self.errors.len() >= limits::ERRORS {
            return;
        }
        let error = describe(self);
        let place = |error: &Diagnostic| error.labels.first().map(|label| label.span);
        if !self.errors.iter().any(|other| other.message == error.message && place(other) == place(&error)) {
            self.errors.push(error);
        }
    }

    /// Records what an annotation has made an error or a warning.
    fn report_as(&mut self, report: Report, diagnostic: Diagnostic) {
        let place = |diagnostic: &Diagnostic| diagnostic.labels.first().map(|label| label.span);
        match report {
            Some(Severity::Error) => self.report(|_| diagnostic),
            // The body of a functor is elaborated many times.
            Some(severity) if self.warnings.iter().all(|earlier| place(earlier) != place(&diagnostic)) => {
                self.warnings.push(Diagnostic { severity, ..diagnostic })
            }
            _ => {}
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(|_| Diagnostic::error(message).label(span, ""));
    }

    /// Reports that all the types together are past their limit, even if no copy has failed for that.
    fn check_total_size(&mut self, span: Span) {
        self.types.exhausted |= self.types.size() > self.types.capacity && self.errors.is_empty();
        self.check_size(span);
    }

    /// Reports a type that has grown past a limit since the last call.
    fn check_size(&mut self, span: Span) {
        if !std::mem::take(&mut self.types.exhausted) {
            return;
        }
        let message = match self.types.size() > self.types.capacity {
            true => format!(
                "the limit on the size of all types together, {} parts and {} for each byte of source, is exceeded",
                limits::TYPE_NODES,
                limits::TYPE_NODES_PER_BYTE
            ),
            false => format!("the limit on the size of a type, {} parts, is exceeded", limits::TYPE_SIZE),
        };
        self.error(span, message);
    }

    /// The source text of a span, if it is short enough for a message.
    fn quote(&self, span: Span) -> Option<&str> {
        let text = self.sources.file(span.file).text.get(span.start as usize..span.end as usize)?;
        (text.len() <= 40 && !text.contains(char::is_control)).then_some(text)
    }

    /// Checks that no name comes twice (sections 2.9 and 3.5). `verb` says what is done to the names.
    pub fn check_distinct(&mut self, ids: impl Iterator<Item = Id> + Clone, verb: &str) -> bool {
        const FEW: usize = 8;
        let few = ids.size_hint().1.is_some_and(|count| count <= FEW);
        let mut seen = FxHashSet::default();
        let repeated = ids.clone().enumerate().find(|&(index, id)| match few {
            true => ids.clone().take(index).any(|earlier| earlier.name == id.name),
            false => !seen.insert(id.name),
        });
        let Some((_, second)) = repeated else { return true };
        let first = ids.clone().find(|id| id.name == second.name);
        self.report_twice(second, first.map(|first| first.span), verb);
        false
    }

    fn report_twice(&mut self, second: Id, first: Option<Span>, verb: &str) {
        self.report(|this| {
            let error = Diagnostic::error(format!("`{}` is {verb} twice", &this.symbols[second.name]));
            first
                .into_iter()
                .fold(error.label(second.span, "again here"), |error, span| error.label(span, "first here"))
        });
    }
}

/// A count with its noun, as in "2 arguments".
fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
