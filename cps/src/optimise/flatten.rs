//! Flattens the arguments and results that are made only to be taken apart. The function is split in two (Gill and
//! Hutton, "The worker/wrapper transformation"), and every direct call gets a copy of the wrapper.

use super::parameters::position_of;
use super::splice::{direct_calls, inline_call};
use super::*;

const MOST_PARAMETERS: usize = 14;
const MOST_RESULTS: usize = 6;

#[derive(Default)]
struct Plan {
    /// By rising position.
    params: Vec<(usize, Layout)>,
    result: Option<Layout>,
}

pub fn flatten(optimiser: &mut Optimiser) {
    let census = Census::take(optimiser);
    let given = tuples_given(optimiser.program, &census);
    let mut split = EntitySet::new();
    let mut callers = census.order.clone();
    for &id in &census.order {
        if census.uses[id].calls == 0 || !optimiser.is_movable(id) {
            continue;
        }
        let function = &optimiser.program.functions[id];
        let plan = Plan {
            params: flat_params(optimiser.program, id, &given),
            result: flat_result(optimiser.program, id, function),
        };
        if !plan.params.is_empty() || plan.result.is_some() {
            callers.push(split_function(optimiser, id, &plan));
            split.insert(id);
        }
    }
    for id in callers {
        let calls = direct_calls(&optimiser.program.functions[id]).map(|(site, callee, _)| (site, callee));
        let sites: Vec<(Block, Func)> = calls.filter(|&(_, callee)| split.contains(callee)).collect();
        if !sites.is_empty() {
            let mut host = optimiser.take(id);
            sites
                .into_iter()
                .for_each(|(site, wrapper)| inline_call(&mut host, site, &optimiser.program.functions[wrapper]));
            optimiser.put(id, host);
        }
    }
}

/// The parameters to which some call passes a tuple that it has just made, and whether all calls do.
fn tuples_given(program: &Program, census: &Census) -> FxHashMap<(Func, usize), (Layout, bool)> {
    let mut counts: FxHashMap<(Func, usize), (Layout, usize)> = FxHashMap::default();
    for &id in &census.order {
        let function = &program.functions[id];
        let made = tuples_made(program, function);
        if made.is_empty() {
            continue;
        }
        let uses = use_counts(function);
        for (_, callee, call) in direct_calls(function) {
            for (at, var) in call.args.iter().enumerate().filter_map(|(at, arg)| Some((at, arg.as_var()?))) {
                if let Some(&layout) = made.get(&var) {
                    counts.entry((callee, at)).or_insert((layout, 0)).1 += usize::from(uses[var.index()] == 1);
                }
            }
        }
    }
    let always = |id: Func, count| census.uses[id].held.is_none() && count == census.uses[id].calls;
    counts.into_iter().map(|(parameter, (layout, count))| (parameter, (layout, always(parameter.0, count)))).collect()
}

fn tuples_made(program: &Program, function: &Function) -> FxHashMap<Var, Layout> {
    let made = |stmt: &Stmt| if let Op::Alloc(layout) = stmt.op { stmt.result.zip(Some(layout)) } else { None };
    function.stmts().filter_map(made).filter(|&(_, layout)| program.layouts[layout].product).collect()
}

fn flat_params(program: &Program, id: Func, given: &FxHashMap<(Func, usize), (Layout, bool)>) -> Vec<(usize, Layout)> {
    let function = &program.functions[id];
    let mut count = function.params().len();
    let candidates: Vec<_> = (0..count).filter_map(|at| Some((at, *given.get(&(id, at))?))).collect();
    if candidates.is_empty() {
        return Vec::new();
    }
    let recurs =
        |var, call: &Call, at| call.callee == Callee::Direct(id) && position_of(function, Atom::Var(var)) == Some(at);
    let escapes = shape::escaping(function, recurs);
    let gains = candidates.into_iter().filter(|&(at, (_, always))| always || !escapes.contains(function.params()[at]));
    let fitting = gains.map(|(at, (layout, _))| (at, layout)).filter(|&(_, layout)| {
        count += program.layouts[layout].fields.len() - 1;
        count <= MOST_PARAMETERS
    });
    fitting.collect()
}

/// The tuple that every return makes. A tail call of another function must stay one, so there may be none.
fn flat_result(program: &Program, id: Func, function: &Function) -> Option<Layout> {
    if function.results[..] != [Ty::Ptr] || function.calls().any(|call| call.returns == Some(Cont::Return)) {
        return None;
    }
    let made = tuples_made(program, function);
    let layout = *returned(function).find_map(|value| made.get(&value.as_var()?))?;
    let recursive_calls = direct_calls(function).filter(|&(_, callee, _)| callee == id);
    let own: Vars =
        recursive_calls.filter_map(|(_, _, call)| Some(function.blocks[call.returns?.as_block()?].params[0])).collect();
    let is_new = |value: Atom| value.as_var().is_none_or(|var| made.contains_key(&var) || own.contains(&var));
    (returned(function).all(is_new) && program.layouts[layout].fields.len() <= MOST_RESULTS).then_some(layout)
}

fn returned(function: &Function) -> impl Iterator<Item = Atom> {
    let jumps = function.blocks.values().flat_map(|block| block.exit.jumps());
    jumps.filter(|jump| jump.to == Cont::Return).map(|jump| jump.args[0])
}

/// Leaves the wrapper in the function's place, and gives the worker.
fn split_function(optimiser: &mut Optimiser, id: Func, plan: &Plan) -> Func {
    let original = optimiser.take(id);
    let fields = |layout: Layout| optimiser.program.layouts[layout].fields.clone();
    let params = original.param_types();

    let mut worker = Builder::new(original.name.clone(), &params, plan.result.map_or(original.results.clone(), fields));
    let returns = plan.result.map_or(Cont::Return, |layout| {
        let unpack = worker.block(&[Ty::Ptr]);
        let tuple = worker.enter(unpack)[0];
        let results = worker.load_fields(tuple, layout, &fields(layout));
        worker.jump(Cont::Return, &results);
        Cont::Block(unpack)
    });
    let body = splice::splice(&mut worker.function, &original, Some(returns), Cont::Raise);
    let args = worker.enter(Block::ENTRY);
    worker.jump(Cont::Block(body), &args);

    let mut wrapper = Builder::new(original.name.clone(), &params, original.results.clone());
    let mut args = wrapper.params();
    for &(at, layout) in plan.params.iter().rev() {
        Shape { op: Op::Alloc(layout), fields: fields(layout) }.spread_parameter(
            &mut worker.function,
            Block::ENTRY,
            at,
        );
        let parts = wrapper.load_fields(args.remove(at), layout, &fields(layout));
        args.insert_from_slice(at, &parts);
    }
    let results = worker.function.results.clone();
    let worker = optimiser.add(worker.function);
    optimiser.generations[worker] = optimiser.generations[id];
    let mut results = wrapper.call_for(Callee::Direct(worker), args, &results, Cont::Raise);
    if let Some(layout) = plan.result {
        results = smallvec![wrapper.op(Op::Alloc(layout), &results, Ty::Ptr)];
    }
    wrapper.jump(Cont::Return, &results);
    optimiser.put(id, Function { linkage: original.linkage, ..wrapper.function });
    worker
}
