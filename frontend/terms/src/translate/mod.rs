//! From a typed tree to Core. A program becomes one expression, so that nothing outlives its last use.

mod builder;
mod lazy;
mod load;
mod options;
mod primitives;
mod print;
mod pure;
mod simplify;
mod strict;
mod support;

pub use builder::Builder;
pub use options::{Options, Print};

use crate::check::Tables;
use crate::syntax::{Calculus, Strategy};
use crate::tree::{Form, Node};
use support::Support;
use tertium_core::{Context, Dec, TopDec, Unit};

pub fn unit(mut tables: Tables, mut root: Node, options: &Options, cx: &mut Context) -> Unit {
    let (support, mut decs) = Support::load(cx, tables.calculus, &|flag| is_set(flag, tables.calculus, &root));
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
