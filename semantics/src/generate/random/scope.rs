//! The variables in scope, and the terms that use them.

use super::generator::{Entry, Generator};
use crate::generate::types::Type;

/// A use with more steps than this is not looked for.
const LONGEST_PATH: usize = 4;

impl<'a> Generator<'a> {
    pub(super) fn entry(&self, text: &str, ty: Type<'a>) -> Entry<'a> {
        Entry { text: self.arena.alloc_str(text), ty, generic: None, safe_from: 0 }
    }

    pub(super) fn fresh(&mut self, stem: &str, ty: Type<'a>) -> Entry<'a> {
        let name = self.name(stem);
        self.entry(&name, ty)
    }

    /// A variable whose definition is under way.
    pub(super) fn unfinished(&self, entry: Entry<'a>) -> Entry<'a> {
        Entry { safe_from: self.delays + 1, ..entry }
    }

    pub(super) fn within<T>(&mut self, entries: &[Entry<'a>], body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(entries);
        let result = body(self);
        self.scope.truncate(outer);
        result
    }

    pub(super) fn under(&mut self, entries: &[Entry<'a>], ty: Type<'a>, size: usize) -> String {
        self.within(entries, |this| this.term(ty, size))
    }

    /// One of the entries that are wanted, the newer the likelier.
    pub(super) fn recent(&mut self, wanted: impl Fn(&Entry<'a>) -> bool) -> Option<Entry<'a>> {
        let dares = self.dares();
        let usable = self.scope.iter().filter(|entry| (dares || entry.safe_from <= self.delays) && wanted(entry));
        let usable: Vec<_> = usable.copied().collect();
        let count = (!usable.is_empty()).then_some(usable.len())?;
        Some(usable[self.rng.usize(..count).max(self.rng.usize(..count))])
    }

    pub(super) fn variable(&mut self, ty: Type<'a>) -> Option<String> {
        self.recent(|entry| entry.ty == ty && entry.generic.is_none()).map(|entry| entry.text.into())
    }

    /// Whether a term of the type can be made here.
    pub(super) fn is_inhabited(&self, ty: Type<'a>) -> bool {
        match ty {
            Type::Var(_) | Type::R(_) | Type::K(_) => {
                self.scope.iter().any(|entry| entry.ty == ty && entry.generic.is_none() && entry.safe_from == 0)
            }
            Type::M(_) => true,
            Type::Fun(_, result) => self.is_inhabited(*result),
            _ => ty.arguments().all(|argument| self.is_inhabited(argument)),
        }
    }

    /// `ty[argument/variable]`
    pub(super) fn instantiate(&self, ty: Type<'a>, variable: usize, argument: Type<'a>) -> Type<'a> {
        let part = |part: &Type<'a>| self.alloc(self.instantiate(*part, variable, argument));
        match ty {
            Type::Var(found) if found == variable => argument,
            Type::Var(_) | Type::Int | Type::Bool | Type::Unit | Type::Exn => ty,
            Type::Fun(a, b) => Type::Fun(part(a), part(b)),
            Type::Pair(a, b) => Type::Pair(part(a), part(b)),
            Type::Lazy(a) => Type::Lazy(part(a)),
            Type::M(a) => Type::M(part(a)),
            Type::R(a) => Type::R(part(a)),
            Type::K(a) => Type::K(part(a)),
            Type::Data(name, a) => Type::Data(name, part(a)),
        }
    }

    /// A type at which to use an entry, preferably one that involves `hint`.
    pub(super) fn instance(&mut self, entry: Entry<'a>, hint: Type<'a>) -> Type<'a> {
        let Some(variable) = entry.generic else { return entry.ty };
        let argument = if self.chance(40) { hint } else { self.any_type(1) };
        self.instantiate(entry.ty, variable, argument)
    }

    /// Applies, projects, forces and raises a variable until it has the type.
    pub(super) fn use_variable(&mut self, goal: Type<'a>, size: usize) -> Option<String> {
        for _ in 0..4 {
            let entry = self.recent(|entry| entry.ty.arguments().next().is_some() || entry.ty == Type::Exn)?;
            let mut path = vec![self.instance(entry, goal)];
            if self.find_path(&mut path, goal, size) {
                let size = size / path.len().saturating_sub(1).max(1);
                return Some(
                    path.windows(2).fold(entry.text.into(), |term, step| self.take(term, step[0], step[1], size)),
                );
            }
        }
        None
    }

    /// Extends a list of types, each of which [`take`](Self::take) gets from the last, to the goal.
    fn find_path(&mut self, path: &mut Vec<Type<'a>>, goal: Type<'a>, size: usize) -> bool {
        while let Some(&ty) = path.last().filter(|&&ty| ty != goal) {
            match ty {
                _ if path.len() > LONGEST_PATH => return false,
                Type::Exn if self.chance(40) => path.push(goal),
                // Without size to spend, generation ends only if there is one argument, of a type that has constants.
                Type::Fun(from, _)
                    if size == 0
                        && (!matches!(from, Type::Int | Type::Bool | Type::Unit)
                            || path.iter().filter(|ty| matches!(ty, Type::Fun(..))).count() > 1) =>
                {
                    return false;
                }
                _ => match self.part_of(ty) {
                    Some(part) => path.push(part),
                    None => return false,
                },
            }
        }
        true
    }

    /// The type of something that one step gets out of a value.
    pub(super) fn part_of(&mut self, ty: Type<'a>) -> Option<Type<'a>> {
        match ty {
            Type::Fun(from, to) => self.is_inhabited(*from).then_some(*to),
            Type::Pair(first, second) => Some(*self.pick(&[first, second])),
            Type::Lazy(value) => Some(*value),
            _ => None,
        }
    }

    /// Takes that step.
    pub(super) fn take(&mut self, term: String, from: Type<'a>, to: Type<'a>, size: usize) -> String {
        match from {
            Type::Fun(argument, _) => format!("({term} {})", self.term(*argument, size)),
            Type::Pair(first, second) if *first == to && (*second != to || self.rng.bool()) => format!("(fst {term})"),
            Type::Pair(..) => format!("(snd {term})"),
            Type::Lazy(_) => format!("(force {term})"),
            _ => format!("(raise {term})"),
        }
    }
}
