//! Compiles the support code that a calculus needs.

use super::builder::Builder;
use super::primitives;
use super::strict::Strict;
use super::support::{Flag, Support};
use crate::check::{Tables, elaborate};
use crate::parse::parse_support;
use crate::syntax::{Calculus, Program, Strategy, Term, TermKind};
use crate::tree::{Kind, Node};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use tertium_core::{Context, DatatypeDef, Dec, TopDec};

/// Declarations of datatypes, then a chain of `let`s that ends in `()`. A file sees the ones loaded before it.
type File = &'static str;

const OUTPUT: File = include_str!("../../support/output.lam");
const MACHINE: File = include_str!("../../support/machine.lam");
const TERM: File = include_str!("../../support/term.lam");
const NORMAL: File = include_str!("../../support/normal.lam");
const CANONICAL: File = include_str!("../../support/canonical.lam");
const NUMERAL: File = include_str!("../../support/numeral.lam");

fn files(calculus: Calculus) -> &'static [File] {
    match calculus {
        Calculus::Exn | Calculus::Need => &[OUTPUT],
        Calculus::Monadic => &[OUTPUT, MACHINE],
        Calculus::Pure(Strategy::Normal | Strategy::Eta) => &[OUTPUT, TERM, NORMAL, NUMERAL],
        Calculus::Pure(Strategy::Name | Strategy::Eager) => &[OUTPUT, TERM, CANONICAL, NUMERAL],
    }
}

/// A thread checks it once, since that takes longer than compiling a small program.
fn checked(calculus: Calculus) -> Rc<(Tables, Node)> {
    thread_local! {
        static CHECKED: RefCell<FxHashMap<Calculus, Rc<(Tables, Node)>>> = RefCell::default();
    }
    let check = || {
        let elaborated = elaborate(&joined(files(calculus)), &primitives::SIGNATURES);
        Rc::new(elaborated.unwrap_or_else(|errors| unreachable!("support code is well typed: {errors:?}")))
    };
    CHECKED.with_borrow_mut(|known| known.entry(calculus).or_insert_with(check).clone())
}

impl Support {
    pub fn load(cx: &mut Context, calculus: Calculus, flags: &dyn Fn(Flag) -> bool) -> (Support, Vec<TopDec>) {
        let checked = checked(calculus);
        let (tables, root) = &*checked;
        let Kind::Let(definitions, _) = &root.kind else { unreachable!("support code is a chain of definitions") };
        let mut strict = Strict::new(Builder::strict(cx, tables), Some(flags));
        let decs: Vec<TopDec> =
            definitions.iter().map(|it| TopDec { dec: strict.define(it), on_demand: true }).collect();

        let (mut support, Builder { cx, datatypes, .. }) = (Support::default(), strict.core);
        for TopDec { dec: dec @ (Dec::Val { type_params, .. } | Dec::Rec { type_params, .. }), .. } in &decs {
            support
                .values
                .extend(dec.bindings().map(|(var, _)| (cx.vars[var].name.clone(), (var, type_params.clone()))));
        }
        for datatype in datatypes.into_values() {
            let DatatypeDef { name, constructors, .. } = &cx.types.datatypes[datatype];
            support.datatypes.insert(name.clone(), datatype);
            support
                .constructors
                .extend(constructors.iter().zip(0..).map(|(it, index)| (it.name.clone(), (datatype, index))));
        }
        (support, decs)
    }
}

/// Puts each file in place of the `()` that ends the one before.
fn joined(files: &[File]) -> Program {
    let parsed = files.iter().map(|text| parse_support(text).unwrap_or_else(|error| unreachable!("{error:?}")));
    let whole = parsed.reduce(|mut first, second| {
        first.datatypes.extend(second.datatypes);
        *end_of(&mut first.term) = second.term;
        first
    });
    whole.expect("every calculus has support code")
}

fn end_of(term: &mut Term) -> &mut Term {
    if matches!(*term.kind, TermKind::Unit) {
        return term;
    }
    let (TermKind::Let(_, body) | TermKind::LetRec(_, body)) = &mut *term.kind else {
        unreachable!("a file ends in ()")
    };
    end_of(body)
}
