//! How an evaluator reports its steps. Nothing is drawn unless a trace shows it.

use crate::constant::Constant;
use crate::data::Shape;
use crate::environment::Environment;
use crate::record::{Kind, Notation};
use crate::run::{Run, Stop};
use crate::term::{Binary, Binder, Form, Term, Unary, assemble};
use crate::view::{View, abbreviation};
use tertium_terms::layout::{INDENT, Layout};
use tertium_terms::syntax;

/// How many nested constructors of a denotation are drawn.
const DEEPEST_DATA: usize = 3;

impl Run {
    /// Records a state, with the rule that applies to it.
    pub fn step(&self, notation: &'static Notation, rule: &'static str, draw: impl FnOnce(&mut Layout, &mut View)) {
        self.enter(Kind::Step, notation, rule, draw);
    }

    /// Records a state that is the last, or that has come before.
    pub fn end(&self, notation: &'static Notation, draw: impl FnOnce(&mut Layout, &mut View)) {
        self.enter(Kind::End, notation, "", draw);
    }

    pub fn aside(&self, notation: &'static Notation, rule: &'static str, draw: impl FnOnce(&mut Layout, &mut View)) {
        self.enter(Kind::Aside, notation, rule, draw);
    }

    /// Pays for a judgement, and records it above the premises that `prove` derives. That may change the rule.
    pub fn derive<T>(
        &self,
        (notation, mut rule): (&'static Notation, &'static str),
        subject: impl FnOnce(&mut Layout, &mut View),
        prove: impl FnOnce(&mut &'static str) -> Result<T, Stop>,
        result: impl FnOnce(&mut Layout, &mut View, &T),
    ) -> Result<T, Stop> {
        self.spend()?;
        let Some(record) = &self.record else { return prove(&mut rule) };
        let position = record.borrow().entries.len();
        let shown = self.enter(Kind::Judgement, notation, rule, subject);
        record.borrow_mut().level += 1;
        let proved = prove(&mut rule);
        record.borrow_mut().level -= 1;
        record.borrow_mut().entries[position].rule = rule;
        self.draw(shown, |out, view| {
            out.group(INDENT, |out| {
                out.gap().fixed(notation.arrow).fixed(" ");
                match &proved {
                    Ok(value) => result(out, view, value),
                    Err(stop) => draw_stop(out, *stop),
                }
            });
        });
        proved
    }

    /// Has a trace show a function that recursion has unfolded by the name that it had.
    pub fn keep_name(&self, folded: Term, unfolded: Term) {
        let Some(record) = self.record.as_ref().filter(|_| unfolded.is_lambda()) else { return };
        let glossary = &mut record.borrow_mut().glossary;
        if let Some(known) = abbreviation(glossary, folded) {
            glossary.abbreviations.entry(unfolded.fingerprint()).or_insert(known);
        }
    }

    fn enter(
        &self,
        kind: Kind,
        notation: &'static Notation,
        rule: &'static str,
        draw: impl FnOnce(&mut Layout, &mut View),
    ) -> Option<usize> {
        let shown = self.record.as_ref()?.borrow_mut().push(kind, notation, rule);
        self.draw(shown, draw);
        shown
    }

    /// Adds to the layout of an entry that is shown.
    fn draw(&self, position: Option<usize>, draw: impl FnOnce(&mut Layout, &mut View)) {
        let (Some(record), Some(position)) = (&self.record, position) else { return };
        let record = &mut *record.borrow_mut();
        let mut view = View::new(&mut record.glossary, record.nodes_in_a_term);
        record.entries[position].layout.get_or_insert_default().group(0, |out| draw(out, &mut view));
    }
}

/// The name of the semantic equation for a term.
pub fn equation(term: Term) -> &'static str {
    match term.form {
        Form::Var(_) => "variable",
        Form::Binder(Binder::Mu, ..) => "fixed-point",
        Form::Binder(..) => "abstraction",
        Form::Binary(Binary::Apply, ..) => "application",
        Form::Binary(Binary::Try(_), ..) => "try",
        Form::Binary(..) => "operator",
        Form::Unary(Unary::Raise, _) => "raise",
        Form::Unary(..) => "thunk",
        Form::Handler(..) => "handler",
        Form::LetRec(..) => "letrec",
        Form::Let(..) => "let",
        Form::If(..) => "if",
        Form::Case(..) => "case",
        Form::Data(..) | Form::Defined(..) => "data",
        Form::Fault(_) => "black-hole",
        _ => "constant",
    }
}

/// `⟦term⟧[x ↦ d, …]`, with only the variables that the term has free.
pub fn draw_meaning<'a, D: Copy>(
    out: &mut Layout,
    view: &mut View,
    (term, rho): (Term<'a>, Environment<'a, D>),
    draw: impl Fn(&mut Layout, &mut View, D),
) {
    out.fixed("⟦").group(1, |out| view.term(out, term)).fixed("⟧").fixed("[").group(INDENT, |out| {
        let bindings: Vec<_> = term.free.iter().filter_map(|&x| Some((x, rho.get(x).ok()?))).collect();
        draw_list(out, view, &bindings, |out, view, &(x, d)| {
            out.name(view.variable(x)).fixed(" ↦ ");
            draw(out, view, d);
        });
    });
    out.fixed("]");
}

/// The last of many items, with commas.
pub fn draw_list<T>(out: &mut Layout, view: &mut View, items: &[T], draw: impl Fn(&mut Layout, &mut View, &T)) {
    let hidden = items.len().saturating_sub(view.most_items());
    if hidden > 0 {
        out.fixed("…");
    }
    for (index, item) in items.iter().enumerate().skip(hidden) {
        out.fixed(if index > 0 { "," } else { "" }).group(0, |out| {
            if index > 0 {
                out.gap();
            }
            out.group(INDENT, |out| draw(out, view, item));
        });
    }
}

/// A denotation, of which `peek` gives the outermost layer without working anything out.
pub fn draw_value<'a, D: Copy + 'a>(out: &mut Layout, value: D, peek: impl Fn(D) -> Result<Shape<'a, D>, Stop>) {
    out.term(&value_syntax(value, &peek, DEEPEST_DATA));
}

fn value_syntax<'a, D: Copy + 'a>(
    value: D,
    peek: &impl Fn(D) -> Result<Shape<'a, D>, Stop>,
    depth: usize,
) -> syntax::Term {
    match peek(value) {
        Ok(Shape::Constant(constant)) => constant_syntax(constant),
        Ok(Shape::Opaque(text)) => syntax::Term::var(text),
        Ok(Shape::Data(_, [_, ..])) if depth == 0 => syntax::Term::var("…"),
        Ok(Shape::Data(constructor, fields)) => {
            let fields = fields.iter().map(|&field| value_syntax(field, peek, depth - 1)).collect();
            assemble(Form::Data(constructor, &[]), fields, &|_| String::new())
        }
        Err(stop) => stop_syntax(stop),
    }
}

fn constant_syntax(constant: Constant) -> syntax::Term {
    assemble(Form::Constant(constant), Vec::new(), &|_| String::new())
}

fn stop_syntax(stop: Stop) -> syntax::Term {
    match stop {
        Stop::Fault(fault) => assemble(Form::Fault(fault), Vec::new(), &|_| String::new()),
        Stop::Bottom => syntax::Term::var("⊥"),
        Stop::Diverges | Stop::OutOfFuel | Stop::Stuck => syntax::Term::var("…"),
    }
}

pub fn draw_stop(out: &mut Layout, stop: Stop) {
    out.term(&stop_syntax(stop));
}
