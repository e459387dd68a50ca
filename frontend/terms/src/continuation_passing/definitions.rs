//! `let`, `let rec` and `lazy`. A value has to stay one, or it would lose its polymorphism or its place in a `let rec`.

use super::build::{binding, call, function, let_in, var};
use super::translator::{Catch, Continuation, Part, Rest, Translator};
use crate::syntax::{Name, Term, TermKind};
use crate::tree::{Definition, Form, Kind, Local, Node};
use std::mem::replace;

impl<'t> Translator<'t> {
    /// The variable and the function of what name resolution has made of a `μ`.
    pub(super) fn as_mu(&self, definitions: &'t [Definition], body: &Node) -> Option<(Local, &'t Node)> {
        let [definition @ Definition { recursive: true, bindings, .. }] = definitions else { return None };
        let [(f, function @ Node { kind: Kind::Lambda(..), .. })] = &bindings[..] else { return None };
        let is_mu = matches!(body.kind, Kind::Var(result, _) if result == *f) && self.thunks.arity(definition) == 0;
        is_mu.then_some((*f, function))
    }

    pub(super) fn definitions(
        &mut self,
        definitions: &'t [Definition],
        body: &'t Node,
        c: Continuation<'t>,
        h: Catch,
    ) -> Term {
        let Some((definition, later)) = definitions.split_first() else { return self.term(body, c, h) };
        let (widened, is_direct, catch) = (c.has_code(), c.is_direct(), h.clone());
        let rest: Rest<()> = Box::new(move |this, ()| this.nested(|this| this.definitions(later, body, c, catch)));
        if definition.recursive || !definition.type_params.is_empty() {
            let mut lazies = Vec::new();
            definition.bindings.iter().for_each(|(_, value)| self.find_lazies(value, &mut lazies));
            return self.with_addresses(lazies, |this| this.values(definition, widened, rest));
        }
        let (local, value) = &definition.bindings[0];
        let name = self.names.bind(*local, widened);
        if is_direct {
            return let_in(name, self.direct(value), rest(self, ()));
        }
        self.term(value, Continuation::Bind(name, rest), h)
    }

    /// A recursive or polymorphic definition.
    fn values(&mut self, definition: &'t Definition, widened: bool, rest: Rest<'t, ()>) -> Term {
        let names: Vec<_> = definition.bindings.iter().map(|&(local, _)| self.names.bind(local, widened)).collect();
        let params: Vec<_> = (0..self.thunks.arity(definition)).map(|_| self.names.fresh("keep")).collect();
        let outer = (!params.is_empty()).then(|| replace(&mut self.memos, params.clone()));
        let mut values: Vec<_> = definition.bindings.iter().map(|(_, value)| self.direct(value)).collect();
        if let Some(outer) = outer {
            self.memos = outer;
        }
        if !definition.recursive {
            return let_in(names[0].clone(), function(params, values.remove(0)), rest(self, ()));
        }
        let member = |(name, value): (&Name, Term)| binding(name.clone(), self.fit_for_recursion(value));
        let group: Vec<_> = names.iter().zip(values).map(member).collect();
        if params.is_empty() {
            return Term::new(TermKind::LetRec(group, rest(self, ())));
        }
        names.into_iter().rfold(rest(self, ()), |rest, name| {
            let selected = Term::new(TermKind::LetRec(group.clone(), var(&name)));
            let_in(name, function(params.clone(), selected), rest)
        })
    }

    /// A `μ` that takes `memo` functions is one no longer, and a `let rec` takes it only when η-expanded.
    fn fit_for_recursion(&mut self, value: Term) -> Term {
        if !matches!(*value.kind, TermKind::Let(..)) {
            return value;
        }
        let argument = self.names.fresh("v");
        Term::lambda(argument.clone(), Term::apply(value, var(&argument)))
    }

    /// The `lazy` terms that evaluating a value would allocate in the store.
    fn find_lazies(&self, value: &'t Node, found: &mut Vec<&'t Node>) {
        match value.kind {
            _ if !self.effects.is_serious(value) => {}
            Kind::Form(Form::Lazy, _) => found.push(value),
            _ => value.for_each_child(|part| self.find_lazies(part, found)),
        }
    }

    /// Takes an address for each of these `lazy` terms that has none yet.
    pub(super) fn with_addresses(
        &mut self,
        mut lazies: Vec<&'t Node>,
        translate: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        lazies.retain(|&lazy| !self.addresses.contains_key(&std::ptr::from_ref(lazy)));
        let addresses: Vec<_> = lazies.iter().map(|_| self.names.fresh("i")).collect();
        self.addresses.extend(lazies.into_iter().map(std::ptr::from_ref).zip(addresses.iter().cloned()));
        let body = translate(self);
        let take = |body, address| Term::apply(var(&self.names.fixed("fresh")), Term::lambda(address, body));
        addresses.into_iter().rfold(body, take)
    }

    /// `lazy (memo i ⟦M⟧)`. The `lazy` that is left delays nothing: it lets a `let rec` define the thunk.
    pub(super) fn thunk(&mut self, lazy: &'t Node, body: &'t Node) -> Term {
        let (memo, address) = (self.memos_of(lazy).remove(0), var(&self.addresses[&std::ptr::from_ref(lazy)]));
        Term::new(TermKind::Lazy(call(memo, [address, self.implicit(Part::Whole(body))])))
    }

    pub(super) fn memos_of(&self, node: &Node) -> Vec<Term> {
        self.thunks.used_by(node).iter().map(|&place| var(&self.memos[place])).collect()
    }
}
