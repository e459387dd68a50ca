//! Flattens the tuples that are passed or returned only to be taken apart. The function is split in two (Gill and
//! Hutton, "The worker/wrapper transformation"), and every direct call gets a copy of the wrapper.
//!
//! ```text
//! t: tuple = alloc tuple(a, b, c, d)    =>    call f.2(a, b, c, d)
//! call f(t)
//! ```
//!
//! The wrapper loads the fields without a test, so the parameter's type must be the tuple's. A lazy one is not, even
//! if some caller is seen to pass a tuple.

use super::applications::{Parameter, position_of};
use super::census::Census;
use super::optimiser::Optimiser;
use crate::ir::{Atom, Block, Builder, Call, Callee, Cont, Func, Function, Layout, Op, Program, Stmt, Ty, Var, Vars};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::{Shape, escaping};
use crate::optimise::splice::{Site, splice};
use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

const MOST_PARAMETERS: usize = 14;
const MOST_RESULTS: usize = 6;

struct Plan {
    /// By rising position.
    params: Vec<(usize, Layout)>,
    result: Option<Layout>,
}

/// A parameter to which some call passes a tuple that it has just made.
#[derive(Clone, Copy)]
struct Given {
    layout: Layout,
    /// How many calls make it for that purpose alone.
    made_for_call: usize,
}

pub fn flatten(optimiser: &mut Optimiser) {
    let census = optimiser.census();
    let given = tuples_given(optimiser, &census);
    let mut wrappers = EntitySet::new();
    let mut callers = census.order.clone();
    for &id in &census.order {
        if census.uses[id].calls == 0 || !optimiser.is_movable(id) {
            continue;
        }
        let plan = Plan {
            params: flat_params(optimiser.program, &census, id, &given),
            result: flat_result(optimiser.program, id),
        };
        if !plan.params.is_empty() || plan.result.is_some() {
            callers.push(split_function(optimiser, id, &plan));
            wrappers.insert(id);
        }
    }
    if wrappers.is_empty() {
        return;
    }
    let sites = optimiser.survey(&callers, |id, function| {
        let calls = function.direct_calls().map(|(site, callee, _)| (site, callee));
        (id, Vec::from_iter(calls.filter(|&(_, callee)| wrappers.contains(callee))))
    });
    let sites = sites.into_iter().filter(|(_, sites)| !sites.is_empty());
    let hosts = sites.map(|(id, sites)| (id, optimiser.take_inlined(id, sites))).collect();
    optimiser.put_all(hosts);
}

fn tuples_given(optimiser: &Optimiser, census: &Census) -> FxHashMap<Parameter, Given> {
    let found = optimiser.survey(&census.order, |_, function| {
        let (made, mut passed) = (tuples_made(optimiser.program, function), Vec::new());
        if !made.is_empty() {
            let uses = function.use_counts();
            for (_, callee, args) in function.direct_calls() {
                for (at, var) in args.iter().enumerate().filter_map(|(at, arg)| Some((at, arg.as_var()?))) {
                    passed.extend(made.get(&var).map(|&layout| ((callee, at), layout, uses[var.index()] == 1)));
                }
            }
        }
        passed
    });
    let mut given: FxHashMap<Parameter, Given> = FxHashMap::default();
    for (parameter, layout, is_for_call) in found.into_iter().flatten() {
        given.entry(parameter).or_insert(Given { layout, made_for_call: 0 }).made_for_call += usize::from(is_for_call);
    }
    given
}

fn tuples_made(program: &Program, function: &Function) -> FxHashMap<Var, Layout> {
    let made = |stmt: &Stmt| match stmt.op {
        Op::Alloc { layout, .. } if program.types.layouts[layout].tuple => Some((stmt.result?, layout)),
        _ => None,
    };
    function.stmts().filter_map(made).collect()
}

fn flat_params(
    program: &Program,
    census: &Census,
    id: Func,
    given: &FxHashMap<Parameter, Given>,
) -> Vec<(usize, Layout)> {
    let function = &program.functions[id];
    let mut count = function.params().len();
    if !(0..count).any(|at| given.contains_key(&(id, at))) {
        return Vec::new();
    }
    let recurs = |var, call: &Call, at| call.calls(id) && position_of(function, Atom::Var(var)) == Some(at);
    let escapes = escaping(function, recurs);
    let mut flat = Vec::new();
    for (at, &param) in function.params().iter().enumerate() {
        let Some(&Given { layout, made_for_call }) = given.get(&(id, at)) else { continue };
        let always = census.uses[id].held.is_none() && made_for_call == census.uses[id].calls;
        let is_tuple = Shape::Record(layout).tuple_for(program, function.vars[param]).is_some();
        if always || is_tuple && !escapes.contains(param) {
            count += program.types.layouts[layout].fields.len() - 1;
            flat.extend((count <= MOST_PARAMETERS).then_some((at, layout)));
        }
    }
    flat
}

/// The tuple that every return makes. A tail call of another function must stay one, so there may be none.
fn flat_result(program: &Program, id: Func) -> Option<Layout> {
    let function = &program.functions[id];
    let [Ty::Object(layout)] = function.results[..] else { return None };
    let definition = &program.types.layouts[layout];
    let has_tail_call = || function.calls().any(|call| call.returns == Some(Cont::Return));
    if !definition.tuple || definition.fields.len() > MOST_RESULTS || has_tail_call() {
        return None;
    }
    let made = tuples_made(program, function);
    let result_of = |call: &Call| Some(function.blocks[call.returns?.as_block()?].params[0]);
    let own: Vars = function.calls().filter(|call| call.calls(id)).filter_map(result_of).collect();
    let jumps = || function.blocks.values().flat_map(|block| block.exit.jumps());
    let returned = || jumps().filter(|jump| jump.to == Cont::Return).filter_map(|jump| jump.args[0].as_var());
    let is_made = |var: Var| made.contains_key(&var);
    (returned().any(is_made) && returned().all(|var| is_made(var) || own.contains(&var))).then_some(layout)
}

/// Leaves the wrapper in the function's place, and gives the worker.
fn split_function(optimiser: &mut Optimiser, id: Func, plan: &Plan) -> Func {
    optimiser.fired(Rewrite::FlattenParameter, plan.params.len());
    optimiser.fired(Rewrite::FlattenResult, usize::from(plan.result.is_some()));
    let original = optimiser.take(id);
    let worker = optimiser.add(worker(optimiser.program, &original, plan));
    optimiser.generations[worker] = optimiser.generations[id];
    optimiser.put(id, wrapper(optimiser.program, &original, plan, worker));
    worker
}

fn worker(program: &Program, original: &Function, plan: &Plan) -> Function {
    let results = plan.result.map_or(&original.results, |layout| &program.types.layouts[layout].fields);
    let mut code = Builder::new(original.name.clone(), &original.param_types(), results);
    let returns = plan.result.map_or(Cont::Return, |layout| {
        let unpack = code.block(&[Ty::Object(layout)]);
        let tuple = code.enter(unpack)[0];
        let fields = code.load_fields(&program.types, layout, tuple);
        code.jump(Cont::Return, &fields);
        Cont::Block(unpack)
    });
    let body = splice(&mut code.function, original, Site::returning_to(returns));
    let args = code.enter(Block::ENTRY);
    code.jump(Cont::Block(body), &args);
    for &(at, layout) in plan.params.iter().rev() {
        Shape::Record(layout).spread_parameter(program, &mut code.function, Block::ENTRY, at);
    }
    code.function
}

fn wrapper(program: &Program, original: &Function, plan: &Plan, worker: Func) -> Function {
    let mut params = original.param_types();
    // If it was lazy, every call has been seen to pass the tuple itself.
    plan.params.iter().for_each(|&(at, layout)| params[at] = Ty::Object(layout));
    let mut code = Builder::new(original.name.clone(), &params, &original.results);
    let mut args = code.params();
    for &(at, layout) in plan.params.iter().rev() {
        let fields = code.load_fields(&program.types, layout, args.remove(at));
        args.insert_from_slice(at, &fields);
    }
    let call = Callee::Direct { function: worker, args };
    let mut results = code.call_for(call, &program.functions[worker].results, Cont::Raise);
    if let Some(layout) = plan.result {
        results = smallvec![code.alloc(&program.types, layout, &results)];
    }
    code.jump(Cont::Return, &results);
    Function { linkage: original.linkage, ..code.function }
}
