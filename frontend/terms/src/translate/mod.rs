//! From a typed tree to Core. A program becomes one expression, so that nothing outlives its last use.

mod builder;
mod lazy;
mod primitives;
mod print;
mod pure;
mod simplify;
mod strict;
mod support;

pub use builder::Builder;

use crate::check::Tables;
use crate::syntax::{Calculus, Program, Strategy};
use crate::tree::{Form, Node};
use std::str::FromStr;
use support::{File, Support};
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Context, Dec, TopDec, Unit};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub print: Print,
    /// How many nested constructors of a lazy result are printed.
    pub depth: u64,
    pub optimise: bool,
}

/// What is printed of a result in `pure`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Print {
    #[default]
    Term,
    /// The number that a Church numeral stands for.
    Nat,
    /// The number of its nodes.
    Size,
}

impl Default for Options {
    fn default() -> Self {
        Options { print: Print::Term, depth: 1000, optimise: true }
    }
}

impl Options {
    pub(crate) fn suit(&self, program: &Program) -> Result<(), Diagnostic> {
        if self.print == Print::Term || !program.calculus.is_typed() {
            return Ok(());
        }
        let start = tertium_core::Span { end: program.term.span.start, ..program.term.span };
        Err(Diagnostic::error("`--print nat` and `--print size` are for `calculus pure`")
            .label(start, format!("this term is in `{}`", program.calculus)))
    }
}

impl FromStr for Print {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "term" => Ok(Print::Term),
            "nat" => Ok(Print::Nat),
            "size" => Ok(Print::Size),
            _ => Err("the choices are term, nat and size".into()),
        }
    }
}

pub fn unit(mut tables: Tables, mut root: Node, options: &Options, cx: &mut Context) -> Unit {
    let (support, mut decs) = Support::load(cx, files(tables.calculus), &|flag| is_set(flag, tables.calculus, &root));
    let main = match tables.calculus {
        Calculus::Exn => strict::program(Builder::new(cx, &tables, &support), &root),
        Calculus::Pure(Strategy::Name | Strategy::Eager) => {
            pure::program(Builder::new(cx, &tables, &support), &root, options.print)
        }
        calculus => {
            simplify::simplify(&mut root, &mut tables, options.optimise);
            let core = Builder::new(cx, &tables, &support);
            if calculus.is_typed() {
                lazy::program(core, &root, options)
            } else {
                pure::program(core, &root, options.print)
            }
        }
    };
    decs.push(TopDec { dec: Dec::val(cx.fresh_var("main", main.ty), main), on_demand: false });
    Unit { decs, on_uncaught: Some(cx.use_var(support.values["uncaught"].0)) }
}

fn files(calculus: Calculus) -> &'static [File] {
    use support::{CANONICAL, MACHINE, NORMAL, NUMERAL, OUTPUT, TERM};
    match calculus {
        Calculus::Exn | Calculus::Need => &[OUTPUT],
        Calculus::Monadic => &[OUTPUT, MACHINE],
        Calculus::Pure(Strategy::Normal | Strategy::Eta) => &[OUTPUT, TERM, NORMAL, NUMERAL],
        Calculus::Pure(Strategy::Name | Strategy::Eager) => &[OUTPUT, TERM, CANONICAL, NUMERAL],
    }
}

/// The facts about a program by which support code leaves out what it does not need.
fn is_set(flag: support::Flag, calculus: Calculus, root: &Node) -> bool {
    use support::Flag;
    match flag {
        Flag::Eta => calculus == Calculus::Pure(Strategy::Eta),
        Flag::Eager => calculus == Calculus::Pure(Strategy::Eager),
        Flag::Handlers => root.contains(&Form::Handle),
        Flag::Choice => root.contains(&Form::Or),
        Flag::Threads => root.contains(&Form::Spawn),
        Flag::Reentry => root.contains(&Form::Mfix) && root.contains(&Form::Throw),
    }
}
