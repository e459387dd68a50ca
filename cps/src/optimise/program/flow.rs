//! Makes a call through a closure direct where only one function can reach it (Shivers, "Control-Flow Analysis of
//! Higher-Order Languages"). `targets` has the analysis.
//!
//! ```text
//! apply unary(f, x) to k1 or raise    =>    n: int = captured unary add[0 of 1](f)
//!                                           call add(n, x) to k1 or raise
//! ```
//!
//! The calls that this makes depend on what closures hold, so no later pass may change that.

use super::optimiser::Optimiser;
use super::targets::Analysis;
use crate::ir::{Atoms, Block, Builder, Call, Callee, Exit, Func, Op, Partial, Program, World};
use crate::optimise::rewrite::Rewrite;

pub fn make_calls_direct(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let is_unknown = |call: &Call| matches!(call.callee, Callee::Closure { .. });
    let calls_closure = |&id: &Func| optimiser.program.functions[id].calls().any(is_unknown);
    if optimiser.program.world == World::Open || !census.order.iter().any(calls_closure) {
        return;
    }
    let analysis = Analysis::of(optimiser.program, &census);
    let sites = optimiser.survey(&census.order, |id, _| (id, analysis.single_targets(id)));
    let mut hosts = Vec::new();
    for (id, sites) in sites.into_iter().filter(|(_, sites)| !sites.is_empty()) {
        optimiser.fired(Rewrite::SingleTarget, sites.len());
        let mut code = Builder::resume(optimiser.take(id));
        sites.into_iter().for_each(|(site, partial)| call_directly(optimiser.program, &mut code, site, partial));
        hosts.push((id, code.function));
    }
    optimiser.put_all(hosts);
}

fn call_directly(program: &Program, code: &mut Builder, site: Block, partial: Partial) {
    let exit = std::mem::take(&mut code.function.blocks[site].exit);
    let Exit::Call(Call { callee: Callee::Closure { signature, closure, args: given }, returns, raises, position }) =
        exit
    else {
        unreachable!("the site calls a closure")
    };
    assert_eq!(signature, partial.signature, "a closure reaches only calls of its own type");
    code.enter(site);
    code.position = position;
    let held = (0..partial.held).zip(program.functions[partial.function].param_types());
    let mut args: Atoms = held.map(|(index, ty)| code.op(Op::Captured { partial, index, closure }, ty)).collect();
    args.extend(given);
    code.call(Callee::Direct { function: partial.function, args }, returns, raises);
}
