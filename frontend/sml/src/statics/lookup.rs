//! Resolving identifiers, and saying what may have been meant by one that is unbound.

use super::Elaborator;
use super::env::{Binding, Entry, Env, Key, Namespace, Status, Structure, TyStr, Value};
use super::scope::{INCOMPLETE, LIBRARY};
use super::typed::{Access, Operation};
use crate::annotations::Feature;
use crate::symbol::Symbol;
use crate::syntax::ast::{Id, LongId};
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::{Diagnostic, nearest};

/// What people bring from other languages, and what Standard ML has for it.
const FOREIGN_NAMES: &[(&str, &str)] = &[
    ("==", "equality is `=`"),
    ("!=", "inequality is `<>`"),
    ("&&", "conjunction is `andalso`"),
    ("||", "disjunction is `orelse`"),
    ("%", "the remainder is `mod`"),
    ("++", "strings are joined by `^`, and lists by `@`"),
    ("<-", "assignment is `:=`"),
    ("use", "`use \"file\"` works only as a top-level declaration, with a constant string"),
];

impl Elaborator {
    pub(super) fn sees_library(&self) -> bool {
        self.place.in_library || self.scope.get(LIBRARY).is_some()
    }

    pub(super) fn initial_entry(&self, key: Key) -> Option<&Entry> {
        let entry = self.initial[..=usize::from(self.place.in_library)].iter().find_map(|env| env.get(key))?;
        Some(self.as_seen(entry))
    }

    /// Gives `+` and the other overloaded names their first meanings again.
    pub fn rebind_overloaded(&mut self) {
        for entry in self.initial[0].entries() {
            if let Binding::Value(Value { access: Access::Operation(Operation::Overloaded(..), _), .. }) = entry.binding
            {
                self.scope.bind(entry.clone());
            }
        }
    }

    /// What the text in hand sees of an entry of the Basis Library.
    fn as_seen<'a>(&'a self, entry: &'a Entry) -> &'a Entry {
        if self.is_resized() { self.sizes.seen.get(&entry.key()).unwrap_or(entry) } else { entry }
    }

    /// The binding of an identifier, if it can be had without loading a file of the Basis Library.
    pub(super) fn find_loaded(&mut self, path: &[Symbol], key: Key) -> Option<Binding> {
        if let Some((&last, outer)) = path.split_last() {
            let Binding::Structure(holder) = self.find_loaded(outer, (Namespace::Structure, last))? else {
                return None;
            };
            return holder.members(&mut self.types).get(key).map(|entry| entry.binding.clone());
        }
        let shared =
            || self.initial_entry(key).or_else(|| Some(self.as_seen(self.library.loaded(key, self.place.in_library)?)));
        self.scope.get_recent(key).or_else(shared).or_else(|| self.scope.get(key)).map(|entry| entry.binding.clone())
    }

    /// The binding of a short identifier. In a pattern, only a constructor is worth loading a file for.
    pub(super) fn find(&mut self, key: Key, in_pattern: bool) -> Option<Binding> {
        if self.scope.get_recent(key).is_none() {
            let shared = match self.initial_entry(key) {
                Some(entry) => Some(entry.binding.clone()),
                None if !self.sees_library() => None,
                None if self.is_resized() => self.resized_library_binding(key, in_pattern),
                None => self.unless_withheld(key, in_pattern),
            };
            if shared.is_some() {
                return shared;
            }
        }
        let entry = self.scope.get(key)?;
        if !in_pattern || !matches!(entry.binding, Binding::Value(Value { status: Status::Variable, .. })) {
            self.usage.note_use(entry);
        }
        Some(entry.binding.clone())
    }

    /// The Basis Library's binding of a short identifier, unless that is an addition which the text is read without.
    fn unless_withheld(&mut self, key: Key, in_pattern: bool) -> Option<Binding> {
        self.library_binding(key, self.place.in_library, in_pattern)?;
        let entry = self.library.loaded(key, self.place.in_library)?.clone();
        self.note_hiding(&entry);
        (!self.withholds(&entry)).then_some(entry.binding)
    }

    /// The binding of an identifier. If it has none, that has been reported.
    pub fn lookup_short(&mut self, namespace: Namespace, id: Id) -> Option<Binding> {
        let binding = self.find((namespace, id.name), false);
        self.record_use(namespace, id, binding.as_ref());
        if binding.is_none() && self.scope.get(INCOMPLETE).is_none() {
            self.report(|this| this.unbound(namespace, id));
        }
        binding
    }

    fn lookup(&mut self, namespace: Namespace, id: &LongId) -> Option<Binding> {
        let Some(&first) = id.path.first() else {
            return self.lookup_short(namespace, Id { name: id.name, span: id.span });
        };
        self.complete_if_cursor(namespace, id.name);
        let first = Id { name: first, span: self.part_of(id, 0) };
        let Binding::Structure(holder) = self.lookup_short(Namespace::Structure, first)? else { return None };
        let env = holder.members(&mut self.types);
        self.lookup_in(&env, namespace, id, 1)
    }

    /// Looks up what follows the first `depth` structures of a long identifier, in the last of those.
    pub(super) fn lookup_in(&mut self, env: &Env, namespace: Namespace, id: &LongId, depth: usize) -> Option<Binding> {
        let key = id.path.get(depth).map_or((namespace, id.name), |&name| (Namespace::Structure, name));
        let entry = env.get(key).filter(|entry| !self.withholds(entry)).inspect(|entry| self.usage.note_use(entry));
        match entry.inspect(|entry| self.record_member(id, depth, entry)).map(|entry| &entry.binding) {
            Some(Binding::Structure(inner)) if depth < id.path.len() => {
                let members = inner.members(&mut self.types);
                self.lookup_in(&members, namespace, id, depth + 1)
            }
            Some(binding) => Some(binding.clone()),
            None if env.erroneous => None,
            None => {
                self.report(|this| this.no_member(env, key, id, depth));
                None
            }
        }
    }

    pub(super) fn lookup_value(&mut self, id: &LongId) -> Option<Value> {
        if let Binding::Value(value) = self.lookup(Namespace::Value, id)? { Some(value) } else { None }
    }

    pub(super) fn lookup_type(&mut self, id: &LongId) -> Option<TyStr> {
        if let Binding::Type(tystr) = self.lookup(Namespace::Type, id)? { Some(tystr) } else { None }
    }

    pub(super) fn lookup_structure(&mut self, id: &LongId) -> Rc<Structure> {
        match self.lookup(Namespace::Structure, id) {
            Some(Binding::Structure(structure)) => structure,
            _ => Structure::erroneous(),
        }
    }

    /// The constructor that a short identifier in a pattern is, if it is one.
    pub(super) fn find_constructor(&mut self, name: Symbol) -> Option<Value> {
        match self.find((Namespace::Value, name), true)? {
            Binding::Value(value) if value.status != Status::Variable => Some(value),
            _ => None,
        }
    }

    /// Where one component of a long identifier is written. The whole span may take in parentheses and `op`.
    pub(super) fn part_of(&self, id: &LongId, index: usize) -> Span {
        let width = |&name: &Symbol| self.symbols[name].len() as u32;
        let rest = id.path[index..].iter().map(|name| width(name) + 1).sum::<u32>() + width(&id.name);
        let text = &self.sources.file(id.span.file).text[..id.span.end as usize];
        let start = (text.trim_end_matches([')', ' ']).len() as u32).saturating_sub(rest);
        let name = &self.symbols[*id.path.get(index).unwrap_or(&id.name)];
        let found = text.get(start as usize..).is_some_and(|text| text.starts_with(name));
        if found { Span { start, end: start + name.len() as u32, ..id.span } } else { id.span }
    }

    pub(super) fn dotted<'a>(&self, names: impl IntoIterator<Item = &'a Symbol>) -> String {
        names.into_iter().map(|&name| &self.symbols[name]).collect::<Vec<_>>().join(".")
    }

    pub(super) fn long_name(&self, id: &LongId) -> String {
        self.dotted(id.path.iter().chain([&id.name]))
    }

    /// The names of one kind among `entries`.
    pub(super) fn names<'a>(
        &'a self,
        namespace: Namespace,
        entries: impl IntoIterator<Item = &'a Entry>,
    ) -> impl Iterator<Item = &'a str> {
        entries.into_iter().filter(move |entry| entry.key().0 == namespace).map(|entry| &self.symbols[entry.name])
    }

    fn no_member(&self, env: &Env, (namespace, name): Key, id: &LongId, depth: usize) -> Diagnostic {
        let owner = match depth {
            0 => "the signature".into(),
            _ => format!("structure `{}`", self.dotted(&id.path[..depth])),
        };
        let name = &self.symbols[name];
        let error = Diagnostic::error(format!("{owner} has no {} `{name}`", namespace.noun()));
        suggest(error.label(self.part_of(id, depth), ""), name, self.names(namespace, env.entries()))
    }

    fn unbound(&self, namespace: Namespace, id: Id) -> Diagnostic {
        let name = &self.symbols[id.name];
        let error = Diagnostic::error(format!("unbound {} `{name}`", namespace.noun())).label(id.span, "");
        if self.is_binary_constant(id) {
            return error.hint(format!("a binary constant needs {}", Feature::ExtendedNumConsts.switch()));
        }
        if let Some(hint) = self.explain_unbound(namespace, id.name) {
            return error.hint(hint);
        }
        if let Some((span, hint)) = self.untimely_declaration(namespace, id) {
            return error.label(span, "declared here").hint(hint);
        }
        let nearby = self.names(namespace, self.scope.visible().chain(self.initial[0].entries()));
        suggest(error, name, nearby.chain(self.library.public_names(namespace)))
    }

    /// Whether a name is what follows the `0` of `0b101` or `0wb101`.
    fn is_binary_constant(&self, Id { name, span }: Id) -> bool {
        let digits = self.symbols[name].trim_start_matches('w').strip_prefix('b');
        digits.is_some_and(|digits| digits.starts_with(['0', '1']))
            && self.sources.file(span.file).text[..span.start as usize].ends_with('0')
    }

    /// A declaration of the name in the same file that is not yet in force where the name is used.
    fn untimely_declaration(&self, namespace: Namespace, Id { name, span }: Id) -> Option<(Span, &'static str)> {
        let (text, name) = (&*self.sources.file(span.file).text, &self.symbols[name]);
        let keywords: &[&str] = match namespace {
            Namespace::Value => &["val ", "fun ", "exception "],
            Namespace::Type => &["type ", "datatype "],
            Namespace::Structure => &["structure "],
            _ => return None,
        };
        let declares = |&at: &usize| {
            text[at + name.len()..].starts_with(' ') && keywords.iter().any(|keyword| text[..at].ends_with(keyword))
        };
        let place = |at: usize| Span { start: at as u32, end: (at + name.len()) as u32, ..span };
        let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
        let line = before.rfind('\n').map_or(0, |end| end + 1);
        if let Some(at) = before[line..].find(&format!("val {name} = fn ")) {
            return Some((
                place(line + at + "val ".len()),
                "a function that calls itself is declared with `fun` or `val rec`",
            ));
        }
        let later = after.match_indices(name).map(|(at, _)| span.end as usize + at).find(declares)?;
        Some((
            place(later),
            "a name is declared before it is used; declarations that need each other are joined by `and`",
        ))
    }

    fn explain_unbound(&self, namespace: Namespace, symbol: Symbol) -> Option<String> {
        let name = &self.symbols[symbol];
        if !self.sees_library() && self.library.public_names(namespace).any(|other| other == name) {
            return Some("it is in the Basis Library: list `$(SML_LIB)/basis/basis.mlb` before this file".into());
        }
        if self.place.in_library && self.library.is_loading(namespace, name) {
            return Some("the file that declares it is waiting for this one".into());
        }
        if let Some((_, hint)) = FOREIGN_NAMES.iter().find(|known| namespace == Namespace::Value && known.0 == name) {
            return Some((*hint).into());
        }
        if (namespace, name) == (Namespace::Structure, "CM") {
            return Some(
                "there is only `CM.make \"file\"`, as the first thing that a top-level declaration does".into(),
            );
        }
        let holds = |entry: &&Entry| match &entry.binding {
            Binding::Structure(structure) => structure.outline().get((namespace, symbol)).is_some(),
            _ => false,
        };
        if let Some(holder) = self.scope.visible().filter(holds).last() {
            return Some(format!("did you mean `{}.{name}`?", &self.symbols[holder.name]));
        }
        let other = Namespace::OF_NAMES.into_iter().find(|&kind| self.scope.get((kind, symbol)).is_some())?;
        Some(format!("`{name}` is a {}, not a {}", other.noun(), namespace.noun()))
    }
}

/// Adds the nearest of `candidates` as a hint, if any is near.
pub(super) fn suggest<'a>(error: Diagnostic, name: &str, candidates: impl Iterator<Item = &'a str>) -> Diagnostic {
    match near(name, candidates) {
        Some(near) => error.hint(format!("did you mean `{near}`?")),
        None => error,
    }
}

pub(super) fn near<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let candidates: Vec<_> = candidates.filter(|other| other.len() <= LONGEST && name.len() <= LONGEST).collect();
    let by_case = candidates.iter().copied().find(|candidate| candidate.eq_ignore_ascii_case(name));
    by_case.or_else(|| nearest(name, candidates))
}
