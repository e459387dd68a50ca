//! `pure`: untyped terms, compiled at one recursive type of values that can be read back as terms.

mod canonical;
mod normal;

use super::builder::Builder;
use super::options::Print;
use crate::check::Tables;
use crate::syntax::{Calculus, Strategy};
use crate::tree::Node;
use tertium_core::Expr;

pub fn program(mut core: Builder, root: &Node, print: Print) -> Expr {
    let value = match core.tables.calculus {
        Calculus::Pure(Strategy::Name | Strategy::Eager) => canonical::value(&mut core, root),
        _ => normal::value(&mut core, root),
    };
    let printing = match print {
        Print::Nat => core.call("put_numeral", vec![value]),
        Print::Size => core.call("put_size", vec![value]),
        Print::Term => {
            let arguments = vec![core.call("quote", vec![value]), Expr::bytes(prefix(core.tables).as_bytes())];
            core.call("put_term", arguments)
        }
    };
    core.call("finish_line", vec![printing])
}

/// Bound variables are printed as this and a number, which no free variable may look like.
fn prefix(tables: &Tables) -> String {
    let names = tables.free.iter().map(|&local| &*tables.locals[local].name);
    let stems = names.filter_map(|name| name.strip_suffix(|c: char| c.is_ascii_digit()));
    let taken: rustc_hash::FxHashSet<&str> =
        stems.map(|stem| stem.trim_end_matches(|c: char| c.is_ascii_digit())).collect();
    let mut prefix = String::from("x");
    while taken.contains(prefix.as_str()) {
        prefix.push('_');
    }
    prefix
}
