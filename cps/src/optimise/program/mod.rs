//! The passes that need the whole program, and the running of any pass by its name.

mod applications;
mod census;
mod contify;
mod flatten;
mod flow;
mod globals;
mod inline;
mod optimiser;
mod parameters;
mod specialise;
mod split;
mod targets;
mod unroll;
mod waves;

pub use optimiser::{Optimiser, Pool};

use super::function;
use super::pass::Pass;

pub fn run(optimiser: &mut Optimiser, pass: Pass) {
    match pass {
        Pass::Shrink if optimiser.knowledge.skipped.contains(pass) => {
            optimiser.change_each(|view, _, function| _ = function::tidy(view, function));
        }
        _ if optimiser.knowledge.skipped.contains(pass) => {}
        Pass::Split => split::split_huge_functions(optimiser),
        Pass::Shrink | Pass::Fold | Pass::SelfCalls | Pass::Cells | Pass::Thread | Pass::Unbox => {
            optimiser.change_each(function::simplify);
        }
        Pass::Globals => globals::settle(optimiser),
        Pass::Inline => inline::inline(optimiser),
        Pass::Parameters => parameters::trim(optimiser),
        Pass::Contify => contify::contify(optimiser),
        Pass::Flatten => flatten::flatten(optimiser),
        Pass::Specialise => specialise::specialise(optimiser),
        Pass::Flow => flow::make_calls_direct(optimiser),
        Pass::Unroll => unroll::unroll(optimiser),
        Pass::InlineEntries => inline::into_entries(optimiser),
        Pass::Rotate => optimiser.change_each(function::rotate),
        Pass::Masks => optimiser.change_each(|view, _, function| function::remove_masks(view, function)),
        Pass::Sink => optimiser.change_each(|view, _, function| function::sink(view, function)),
        Pass::TailConstruct => {
            optimiser.change_each(|view, id, function| function::loop_constructions(view, id, function))
        }
    }
}
