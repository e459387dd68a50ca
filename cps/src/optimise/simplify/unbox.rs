//! Passes the fields of an object to a block in place of the object, where that saves making it.

use super::*;

const MOST_FIELDS: usize = 8;

/// A jump, as its block and its position among that block's jumps.
type Edge = (Block, usize);

/// The function is tidy.
pub fn unbox_parameters(program: &Program, function: &mut Function) -> bool {
    let mut made = EntitySet::new();
    made.extend(
        function.stmts().filter(|stmt| program.effect(stmt.op) == Effect::Constructs).filter_map(|stmt| stmt.result),
    );
    let mut incoming: Vec<SmallVec<[Edge; 2]>> = vec![SmallVec::new(); function.blocks.len()];
    let mut passes_made = false;
    for (from, block) in function.blocks.iter() {
        for (at, jump) in block.exit.jumps().iter().enumerate() {
            let Cont::Block(to) = jump.to else { continue };
            incoming[to.index()].push((from, at));
            passes_made |= jump.args.iter().any(|arg| arg.as_var().is_some_and(|var| made.contains(var)));
        }
    }
    if !passes_made {
        return false;
    }
    let (definitions, uses) = (Definitions::of(function), use_counts(function));
    let escapes = shape::escaping(function, |_, _, _| false);
    let mut chosen = Vec::new();
    for (id, block) in function.blocks.iter() {
        for (position, &param) in block.params.iter().enumerate().rev() {
            let given = |&(from, at): &Edge| (from, function.blocks[from].exit.jumps()[at].args[position]);
            let given = || incoming[id.index()].iter().map(given);
            let Some(shape) =
                given().find_map(|(_, arg)| definitions.shape(program, function, arg).filter(|_| !arg.is_constant()))
            else {
                continue;
            };
            let known = |arg| definitions.fields(program, function, arg, &shape).is_some();
            let fresh = |arg: Atom| known(arg) && arg.as_var().is_some_and(|var| uses[var.index()] == 1);
            let is_loop = given().any(|(from, _)| from >= id);
            // If the object is needed whole, it is made here in place of before the jump: at worst once more for a loop.
            let gains = !escapes.contains(param) || given().all(|(from, arg)| fresh(arg) || (is_loop && from < id));
            let possible = shape.product(program).is_some() || given().all(|(_, arg)| known(arg));
            if gains && possible && shape.fields.len() <= MOST_FIELDS {
                chosen.push((id, position, shape));
            }
        }
    }
    for (id, position, shape) in &chosen {
        for edge in &mut incoming[id.index()] {
            spread_argument(program, function, &definitions, edge, *position, shape);
        }
        shape.spread_parameter(function, *id, *position);
    }
    !chosen.is_empty()
}

fn spread_argument(
    program: &Program,
    function: &mut Function,
    definitions: &Definitions,
    edge: &mut Edge,
    position: usize,
    shape: &Shape,
) {
    let whole = function.blocks[edge.0].exit.jumps()[edge.1].args[position];
    let fields = definitions.fields(program, function, whole, shape).unwrap_or_else(|| {
        // The loads go in a block on the edge.
        let (layout, between) = (shape.product(program).expect("only a product is loaded"), function.new_block(&[]));
        let jump = &mut function.blocks[edge.0].exit.jumps_mut()[edge.1];
        function.blocks[between].exit = Exit::Jump(std::mem::replace(jump, Jump::new(Cont::Block(between), [])));
        *edge = (between, 0);
        let fields: Vars = shape.fields.iter().map(|&ty| function.vars.push(ty)).collect();
        let load = |(field, &var)| Stmt { result: Some(var), op: Op::Load(layout, field), args: smallvec![whole] };
        function.blocks[between].body.extend((0..).zip(&fields).map(load));
        atoms_of(&fields)
    });
    let args = &mut function.blocks[edge.0].exit.jumps_mut()[edge.1].args;
    args.remove(position);
    args.insert_from_slice(position, &fields);
}
