//! Support code: the part of a calculus that is the same for every program. It is written in `exn`, in `support/`,
//! and only what a program reaches is compiled with it.

use super::strict::Strict;
use super::{Builder, primitives};
use crate::check::elaborate;
use crate::parse::parse_support;
use crate::syntax::{Program, Term, TermKind};
use crate::tree::Kind;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use tertium_core::*;

/// Declarations of datatypes, then a chain of `let`s that ends in `()`. A file sees the ones loaded before it.
pub type File = &'static str;

pub const OUTPUT: File = include_str!("../../support/output.lam");
pub const MACHINE: File = include_str!("../../support/machine.lam");
pub const TERM: File = include_str!("../../support/term.lam");
pub const NORMAL: File = include_str!("../../support/normal.lam");
pub const CANONICAL: File = include_str!("../../support/canonical.lam");
pub const NUMERAL: File = include_str!("../../support/numeral.lam");

/// A fact about the program, which support code sees as a constant.
#[derive(Clone, Copy)]
pub enum Flag {
    Eta,
    Eager,
    Handlers,
    Choice,
    Threads,
    /// A context inside an `Mfix` might be entered again.
    Reentry,
}

#[derive(Default)]
pub struct Support {
    pub values: FxHashMap<Name, (Var, Vec<TypeVar>)>,
    pub datatypes: FxHashMap<Name, Datatype>,
    pub constructors: FxHashMap<Name, (Datatype, u32)>,
}

pub static NO_SUPPORT: LazyLock<Support> = LazyLock::new(Support::default);

impl Support {
    pub fn load(cx: &mut Context, files: &[File], flags: &dyn Fn(Flag) -> bool) -> (Support, Vec<TopDec>) {
        let elaborated = elaborate(&joined(files), &primitives::SIGNATURES);
        let (tables, root) = elaborated.unwrap_or_else(|errors| unreachable!("support code is well typed: {errors:?}"));
        let Kind::Let(definitions, _) = &root.kind else { unreachable!("support code is a chain of definitions") };
        let mut strict = Strict::new(Builder::strict(cx, &tables), Some(flags));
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

    /// The types of the arguments decide the instance.
    pub fn call(&self, cx: &mut Context, name: &str, arguments: Vec<Expr>) -> Expr {
        let (var, params) = &self.values[name];
        let (mut rest, mut found) = (cx.vars[*var].ty, FxHashMap::default());
        for argument in &arguments {
            match_types(&cx.types, cx.part_type(rest, 0), argument.ty, &mut found);
            rest = cx.part_type(rest, 1);
        }
        let ty = cx.types.substitute(cx.vars[*var].ty, &|param| found.get(&param).copied());
        let function = Expr::new(ExprKind::Var(*var, params.iter().map(|param| found[param]).collect()), ty);
        arguments.into_iter().fold(function, |function, argument| cx.apply(function, argument))
    }
}

fn match_types(types: &Types, general: Type, instance: Type, found: &mut FxHashMap<TypeVar, Type>) {
    if let TypeKind::Var(variable) = types[general] {
        found.insert(variable, instance);
    }
    let parts = types[general].children().zip(types[instance].children());
    parts.for_each(|(general, instance)| match_types(types, general, instance, found));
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
