//! Terms as a trace shows them: with functions by name, the redex marked, and what is far from it left out.

use crate::record::{Abbreviation, Glossary, primed};
use crate::term::{Binder, Form, Name, Term, assemble, fingerprint};
use tertium_terms::layout::{INDENT, Layout};
use tertium_terms::syntax::{self, Span, nowhere};

/// For so many of the nodes that a term may show, it can have one level around its redex, and one below any part.
const NODES_PER_LEVEL: usize = 8;

/// For so many of them, a line can have one handler, binding or frame.
const NODES_PER_ITEM: usize = 20;

/// And for so many, it can bring in one definition.
const NODES_PER_DEFINITION: usize = 10;

/// And for so many, it can have one node beside the way to its redex.
const NODES_PER_NODE_OF_CONTEXT: usize = 4;

/// Draws one line of a trace.
pub struct View<'g> {
    glossary: &'g mut Glossary,
    nodes_in_a_term: usize,
    definitions_left: usize,
    /// Those that a fresh variable has at least.
    pub primes: usize,
}

/// The state of one term's conversion.
struct Walk<'a> {
    nodes_left: usize,
    /// How far the part in hand is from the way to the redex.
    depth: usize,
    /// The bound variables, with their spellings.
    scope: Vec<(Name<'a>, String)>,
}

fn redex_span() -> Span {
    Span { end: 1, ..nowhere() }
}

/// The name of a `μ` function, or of an unfolded member of a `let rec`.
fn recursive_name<'a>(form: Form<'a>) -> Option<Name<'a>> {
    match form {
        Form::Binder(Binder::Mu, f, _) => Some(f),
        Form::LetRec(xs, ms, body) => ms.iter().position(|&m| std::ptr::eq(m, body)).map(|i| xs[i]),
        _ => None,
    }
}

pub fn abbreviation(glossary: &Glossary, term: Term) -> Option<Abbreviation> {
    let key = term.fingerprint();
    let recursive = || recursive_name(term.form).map(|f| Abbreviation { stem: f.text.into(), key });
    glossary.abbreviations.get(&key).cloned().or_else(recursive)
}

impl<'g> View<'g> {
    pub fn new(glossary: &'g mut Glossary, nodes_in_a_term: usize) -> Self {
        View { glossary, nodes_in_a_term, definitions_left: nodes_in_a_term / NODES_PER_DEFINITION, primes: 0 }
    }

    /// How many handlers, bindings or frames are worth drawing.
    pub fn most_items(&self) -> usize {
        self.nodes_in_a_term / NODES_PER_ITEM
    }

    /// The spelling of a variable that nothing in the term binds.
    pub fn variable(&mut self, x: Name) -> String {
        if x.serial == 0 { x.text.into() } else { self.glossary.name(fingerprint(&x), x.text, self.primes) }
    }

    pub fn term(&mut self, out: &mut Layout, term: Term) {
        self.part_of_a_state(out, term, None, false);
    }

    /// `path` has the position of each part on the way to the redex.
    pub fn redex(&mut self, out: &mut Layout, term: Term, path: &[usize]) {
        self.part_of_a_state(out, term, Some(path), false);
    }

    /// A term whose context is left out is written `…[term]`.
    pub fn part_of_a_state(&mut self, out: &mut Layout, term: Term, path: Option<&[usize]>, has_context: bool) {
        let way = path.unwrap_or_default();
        let (outer, inner) = way.split_at(way.len().saturating_sub(self.most_levels()));
        let term = outer.iter().fold(term, |term, &position| term.parts()[position]);
        let syntax = self.part(term, path.map(|_| inner), &mut self.walk());
        if has_context || !outer.is_empty() {
            out.fixed("…[").group(INDENT, |out| _ = out.term_marking(&syntax, redex_span())).fixed("]");
        } else {
            out.term_marking(&syntax, redex_span());
        }
    }

    fn most_levels(&self) -> usize {
        self.nodes_in_a_term / NODES_PER_LEVEL
    }

    fn walk<'a>(&self) -> Walk<'a> {
        Walk { nodes_left: self.nodes_in_a_term, depth: 0, scope: Vec::new() }
    }

    fn part<'a>(&mut self, term: Term<'a>, path: Option<&[usize]>, walk: &mut Walk<'a>) -> syntax::Term {
        match path {
            Some([]) => {
                let redex = syntax::Term { span: redex_span(), ..self.part(term, None, walk) };
                walk.nodes_left = walk.nodes_left.min(self.nodes_in_a_term / NODES_PER_NODE_OF_CONTEXT);
                redex
            }
            Some(_) => self.written_out(term, path, walk),
            None => self.name_of(term, walk).map_or_else(|| self.written_out(term, None, walk), syntax::Term::var),
        }
    }

    fn written_out<'a>(&mut self, term: Term<'a>, path: Option<&[usize]>, walk: &mut Walk<'a>) -> syntax::Term {
        let mut parts = Vec::new();
        term.form.for_each_part(|bound, part| parts.push((bound.to_vec(), part)));
        if (walk.nodes_left == 0 || walk.depth >= self.most_levels()) && path.is_none() && !parts.is_empty() {
            return syntax::Term::var("…");
        }
        walk.nodes_left = walk.nodes_left.saturating_sub(1);
        let spellings = self.spellings(term, parts.iter().flat_map(|(bound, _)| bound.iter().copied()), walk);
        // The redex has the first claim on the nodes.
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_key(|position| path.and_then(<[usize]>::first) != Some(position));
        let mut converted = vec![syntax::Term::var("…"); parts.len()];
        walk.depth += usize::from(path.is_none());
        for position in order {
            let ((bound, part), outer) = (&parts[position], walk.scope.len());
            let is_in_scope = |x: &Name| bound.contains(x) && !is_lifted_handler(term, *x);
            walk.scope.extend(spellings.iter().filter(|(x, _)| is_in_scope(x)).cloned());
            converted[position] = match (path, term.form) {
                (Some([next, rest @ ..]), _) if *next == position => self.part(part, Some(rest), walk),
                (_, Form::Let(x, ..)) if position == 0 && self.is_defined_as(part, x) => {
                    self.written_out(part, None, walk)
                }
                _ => self.part(part, None, walk),
            };
            walk.scope.truncate(outer);
        }
        walk.depth -= usize::from(path.is_none());
        let spelling = |x: Name| spellings.iter().find(|(other, _)| *other == x).map(|(_, text)| text.clone());
        assemble(term.form, converted, &|x| spelling(x).unwrap_or_default())
    }

    fn is_defined_as(&self, term: Term, x: Name) -> bool {
        abbreviation(self.glossary, term).is_some_and(|abbreviation| abbreviation.stem == x.text)
    }

    fn spelling(&mut self, x: Name, walk: &Walk) -> String {
        let bound = walk.scope.iter().rfind(|(other, _)| *other == x);
        bound.map_or_else(|| self.variable(x), |(_, text)| text.clone())
    }

    /// Of the variable that a term is, or of those that it binds, which get primes where they would capture.
    fn spellings<'a>(
        &mut self,
        term: Term<'a>,
        bound: impl Iterator<Item = Name<'a>>,
        walk: &Walk,
    ) -> Vec<(Name<'a>, String)> {
        if let Form::Var(x) = term.form {
            return vec![(x, self.spelling(x, walk))];
        }
        let mut spellings: Vec<(Name, String)> = Vec::new();
        for x in bound {
            if is_lifted_handler(term, x) {
                spellings.push((x, self.variable(x)));
            } else if spellings.iter().all(|(other, _)| *other != x) {
                let others = term.free.iter().filter(|&&free| free != x).map(|&free| self.spelling(free, walk));
                let siblings = spellings.iter().filter(|(other, _)| other.text != x.text).map(|(_, text)| text.clone());
                let taken: Vec<String> = others.chain(siblings).collect();
                let free = (0..).map(|primes| primed(x.text, primes)).find(|text| !taken.contains(text));
                spellings.push((x, free.unwrap_or_default()));
            }
        }
        spellings
    }

    /// The name that stands for a term here. Its first use adds its definition to the glossary.
    fn name_of(&mut self, term: Term, walk: &Walk) -> Option<String> {
        let Abbreviation { stem, key } = abbreviation(self.glossary, term)?;
        if walk.scope.iter().any(|(x, _)| term.free.contains(x)) {
            return None;
        }
        if !self.glossary.knows(key) {
            self.definitions_left = self.definitions_left.checked_sub(1)?;
            let name = self.glossary.name(key, &stem, 0);
            self.define(name, term);
        }
        let name = self.glossary.name(key, &stem, 0);
        walk.scope.iter().all(|(_, text)| *text != name).then_some(name)
    }

    fn define(&mut self, name: String, term: Term) {
        let (mut walk, mut members) = (self.walk(), vec![(name, term)]);
        if let Form::LetRec(xs, ms, body) = term.form
            && recursive_name(term.form).is_some()
        {
            members[0].1 = body;
            for (&x, &m) in xs.iter().zip(ms) {
                let key = fingerprint(&Form::LetRec(xs, ms, m));
                let is_new = !self.glossary.knows(key);
                let name = self.glossary.name(key, x.text, 0);
                members.extend(is_new.then(|| (name.clone(), m)));
                walk.scope.push((x, name));
            }
        }
        for (name, term) in members {
            walk.nodes_left = self.nodes_in_a_term;
            let (mut layout, syntax) = (Layout::default(), self.written_out(term, None, &mut walk));
            layout.name(name).fixed(" = ").term(&syntax);
            self.glossary.definitions.push(layout);
        }
    }
}

/// The variable of an outermost handler is fresh, and has one spelling in the whole trace.
fn is_lifted_handler(term: Term, x: Name) -> bool {
    matches!(term.form, Form::Handler(..)) && x.serial > 0
}
