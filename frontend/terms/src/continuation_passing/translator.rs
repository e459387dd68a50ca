//! Continuations during the translation. It takes one pass, after Danvy and Filinski: a continuation that is known
//! here is applied here, and so leaves no administrative redex.

use super::build::{call, function, is_value, let_in, var};
use super::effects::Effects;
use super::names::Names;
use super::thunks::ThunkTypes;
use crate::check::Tables;
use crate::limits::CONTINUATION_NESTING;
use crate::syntax::{Name, Term, TermKind};
use crate::tree::Node;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Style {
    /// Without the redexes that the equations themselves bring in.
    Reduced,
    /// Each subterm is a function of its continuation, as the equations have it.
    Naive,
}

pub struct Translator<'t> {
    pub tables: &'t Tables,
    pub effects: &'t Effects,
    pub thunks: &'t ThunkTypes,
    pub names: Names,
    style: Style,
    /// The `memo` functions that the nearest polymorphic definition takes, or else those of the program.
    pub memos: Vec<Name>,
    /// The addresses that have been taken for `lazy` terms.
    pub addresses: FxHashMap<*const Node, Name>,
    depth: usize,
    is_too_deep: bool,
}

/// Makes the rest of the translation from something that has been computed.
pub type Rest<'t, T> = Box<dyn FnOnce(&mut Translator<'t>, T) -> Term + 't>;

/// Where a term's value goes.
pub enum Continuation<'t> {
    Tail(Tail),
    /// To a variable of the source.
    Bind(Name, Rest<'t, ()>),
    /// To the place of an operand. The rest takes any term if it evaluates that first, and otherwise only a value.
    Operand {
        stem: &'static str,
        takes_any: bool,
        rest: Rest<'t, Term>,
    },
}

/// A continuation that can be used more than once.
#[derive(Clone)]
pub enum Tail {
    /// There is none: the term needs none, and stays in direct style.
    Direct,
    Identity,
    Named(Name),
}

/// The second continuation, if the program has one.
pub type Catch = Option<Name>;

/// A term, or a function with only its first arguments.
#[derive(Clone, Copy)]
pub enum Part<'t> {
    Whole(&'t Node),
    Call(&'t Node, &'t [Node]),
}

impl Continuation<'_> {
    pub fn is_direct(&self) -> bool {
        matches!(self, Continuation::Tail(Tail::Direct))
    }

    /// Whether it brings code under the binders of the term that it is given to.
    pub fn has_code(&self) -> bool {
        !matches!(self, Continuation::Tail(_))
    }
}

impl<'t> Translator<'t> {
    pub fn new(
        tables: &'t Tables,
        effects: &'t Effects,
        thunks: &'t ThunkTypes,
        mut names: Names,
        style: Style,
    ) -> Self {
        // These go to every function, and so have the first claim to their names.
        names.fixed("c");
        names.fixed("h");
        let memos = (0..thunks.stored.len()).map(|index| names.memo(index)).collect();
        let addresses = FxHashMap::default();
        Translator { tables, effects, thunks, names, style, memos, addresses, depth: 0, is_too_deep: false }
    }

    /// Nothing if it would be nested too deeply.
    pub fn program(mut self, root: &'t Node, final_continuation: Option<Name>) -> Option<Term> {
        let (tail, h) = (final_continuation.map_or(Tail::Identity, Tail::Named), self.own_catch());
        let term = self.term(root, Continuation::Tail(tail), h);
        (!self.is_too_deep).then_some(term)
    }

    pub fn nested(&mut self, translate: impl FnOnce(&mut Self) -> Term) -> Term {
        self.is_too_deep |= self.depth == CONTINUATION_NESTING;
        if self.is_too_deep {
            return Term::new(TermKind::Unit);
        }
        self.depth += 1;
        let term = translate(self);
        self.depth -= 1;
        term
    }

    /// c(d)
    pub fn give(&mut self, c: Continuation<'t>, term: Term) -> Term {
        match c {
            Continuation::Tail(Tail::Direct | Tail::Identity) => term,
            Continuation::Tail(Tail::Named(name)) => Term::apply(var(&name), term),
            Continuation::Bind(name, rest) => let_in(name, term, rest(self, ())),
            Continuation::Operand { takes_any, rest, .. } if takes_any || is_value(&term) => rest(self, term),
            Continuation::Operand { stem, rest, .. } => {
                let name = self.names.fresh(stem);
                let_in(name.clone(), term, rest(self, var(&name)))
            }
        }
    }

    /// A continuation as a term.
    fn reify(&mut self, c: Continuation<'t>) -> Term {
        match c {
            Continuation::Tail(Tail::Named(name)) => var(&name),
            Continuation::Bind(name, rest) => Term::lambda(name, rest(self, ())),
            Continuation::Tail(_) => {
                let name = self.names.fresh("v");
                Term::lambda(name.clone(), var(&name))
            }
            Continuation::Operand { stem, rest, .. } => {
                let name = self.names.fresh(stem);
                Term::lambda(name.clone(), rest(self, var(&name)))
            }
        }
    }

    /// Applies an implicit value to the continuations.
    pub fn run(&mut self, implicit: Term, c: Continuation<'t>, h: Catch) -> Term {
        call(implicit, [self.reify(c)].into_iter().chain(h.as_ref().map(var)))
    }

    /// Names a continuation if it has code, which would otherwise be copied.
    pub fn shared(&mut self, c: Continuation<'t>, translate: impl FnOnce(&mut Self, Tail) -> Term) -> Term {
        if let Continuation::Tail(tail) = c {
            return translate(self, tail);
        }
        let name = self.names.fresh("c");
        let body = translate(self, Tail::Named(name.clone()));
        let_in(name, self.reify(c), body)
    }

    fn own_catch(&mut self) -> Catch {
        (!self.effects.caught.is_empty()).then(|| self.names.fixed("h"))
    }

    /// ⟦M⟧, a function of the continuations. It refers to no others, so theirs can be the same names everywhere.
    pub fn implicit(&mut self, part: Part<'t>) -> Term {
        let (c, h) = (self.names.fixed("c"), self.own_catch());
        let named = Continuation::Tail(Tail::Named(c.clone()));
        let body = match self.style {
            Style::Naive => self.equation(part, named, h.clone()),
            Style::Reduced => self.part(part, named, h.clone()),
        };
        function([c].into_iter().chain(h), body)
    }

    pub fn term(&mut self, node: &'t Node, c: Continuation<'t>, h: Catch) -> Term {
        self.part(Part::Whole(node), c, h)
    }

    pub fn direct(&mut self, node: &'t Node) -> Term {
        self.term(node, Continuation::Tail(Tail::Direct), None)
    }

    /// ⟦M⟧ c
    fn part(&mut self, part: Part<'t>, c: Continuation<'t>, h: Catch) -> Term {
        if c.is_direct() {
            self.equation(part, c, h)
        } else if self.style == Style::Naive {
            let implicit = self.implicit(part);
            self.run(implicit, c, h)
        } else if self.stays_direct(part) {
            let term = self.equation(part, Continuation::Tail(Tail::Direct), None);
            self.give(c, term)
        } else {
            self.equation(part, c, h)
        }
    }

    fn stays_direct(&self, part: Part) -> bool {
        self.style == Style::Reduced && matches!(part, Part::Whole(node) if !self.effects.is_serious(node))
    }

    /// Evaluates operands from left to right. If `rest` evaluates them first, in that order, they need not be values.
    pub fn in_turn(
        &mut self,
        mut parts: Vec<(Part<'t>, &'static str)>,
        mut done: Vec<Term>,
        is_in_order: bool,
        h: Catch,
        rest: Rest<'t, Vec<Term>>,
    ) -> Term {
        if parts.is_empty() {
            return rest(self, done);
        }
        let (part, stem) = parts.remove(0);
        let takes_any = is_in_order && parts.iter().all(|&(later, _)| self.stays_direct(later));
        let catch = h.clone();
        let rest: Rest<Term> = Box::new(move |this, operand| {
            done.push(operand);
            this.nested(|this| this.in_turn(parts, done, is_in_order, catch, rest))
        });
        self.part(part, Continuation::Operand { stem, takes_any, rest }, h)
    }

    /// Evaluates operands, and goes on with them and the continuations.
    pub fn operands(
        &mut self,
        nodes: &'t [Node],
        is_in_order: bool,
        c: Continuation<'t>,
        h: Catch,
        rest: impl FnOnce(&mut Self, Vec<Term>, Continuation<'t>, Catch) -> Term + 't,
    ) -> Term {
        if c.is_direct() {
            let operands = nodes.iter().map(|node| self.direct(node)).collect();
            return rest(self, operands, c, h);
        }
        let parts = nodes.iter().map(|node| (Part::Whole(node), "v")).collect();
        let catch = h.clone();
        self.in_turn(parts, Vec::new(), is_in_order, h, Box::new(move |this, operands| rest(this, operands, c, catch)))
    }

    /// As `operands`, for one that `rest` evaluates first.
    pub fn operand(
        &mut self,
        node: &'t Node,
        c: Continuation<'t>,
        h: Catch,
        rest: impl FnOnce(&mut Self, Term, Continuation<'t>, Catch) -> Term + 't,
    ) -> Term {
        self.operands(std::slice::from_ref(node), true, c, h, |this, mut only, c, h| rest(this, only.remove(0), c, h))
    }
}
