//! Removes the statements and block parameters on which no effect, test or result depends.

use super::*;

/// Where a variable gets its value.
enum Source<'a> {
    Given,
    Stmt(&'a [Atom]),
    Param(Block, usize),
}

/// The blocks are in reverse postorder.
pub fn remove_dead_code(program: &Program, function: &mut Function) {
    let incoming = incoming(function);
    let mut sources: Vec<Source> = function.vars.keys().map(|_| Source::Given).collect();
    let mut pending: Vec<Atom> = Vec::new();
    for (id, block) in function.blocks.iter() {
        for (at, &param) in block.params.iter().enumerate() {
            sources[param.index()] = Source::Param(id, at);
        }
        if incoming[id.index()].is_empty() {
            pending.extend(atoms_of(&block.params));
        }
        for stmt in &block.body {
            stmt.result.inspect(|result| sources[result.index()] = Source::Stmt(&stmt.args));
            if program.effect(stmt.op) == Effect::Writes {
                pending.extend(stmt.args.iter().copied().chain(stmt.result.map(Atom::Var)));
            }
        }
        pending.extend(block.exit.operands());
        pending
            .extend(block.exit.jumps().iter().filter(|jump| jump.to.as_block().is_none()).flat_map(|jump| &jump.args));
    }
    let mut live = vec![false; function.vars.len()];
    let mark = |mut pending: Vec<Atom>, live: &mut [bool]| {
        while let Some(atom) = pending.pop() {
            match atom
                .as_var()
                .filter(|var| !std::mem::replace(&mut live[var.index()], true))
                .map(|var| &sources[var.index()])
            {
                None | Some(Source::Given) => {}
                Some(&Source::Stmt(args)) => pending.extend(args),
                Some(&Source::Param(block, at)) => pending.extend(incoming[block.index()].iter().map(|args| args[at])),
            }
        }
    };
    mark(pending, &mut live);
    mark(piled_up(function, &sources, &live), &mut live);
    drop(incoming);

    for id in function.blocks.keys() {
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        for jump in exit.jumps_mut() {
            if let Cont::Block(to) = jump.to {
                let mut params = function.blocks[to].params.iter();
                jump.args.retain(|_| params.next().is_some_and(|param| live[param.index()]));
            }
        }
        function.blocks[id].exit = exit;
    }
    for block in function.blocks.values_mut() {
        block.params.retain(|param| live[param.index()]);
        block
            .body
            .retain(|stmt| stmt.result.map_or(program.effect(stmt.op) == Effect::Writes, |var| live[var.index()]));
    }
}

/// The dead parameters in which an endless loop piles up data. They stay, so that the program runs out of heap as it
/// does unoptimised, and does not hang.
fn piled_up(function: &Function, sources: &[Source], live: &[bool]) -> Vec<Atom> {
    fn holds(sources: &[Source], value: Atom, part: Var, depth: u32) -> bool {
        let Some(Source::Stmt(args)) = value.as_var().filter(|_| depth > 0).map(|var| &sources[var.index()]) else {
            return false;
        };
        args.iter().any(|&arg| arg == Atom::Var(part) || holds(sources, arg, part, depth - 1))
    }
    let is_endless = |header: Block| {
        let successors = |block: Block| function.blocks[block].exit.successors();
        let (mut seen, mut pending) = (EntitySet::new(), vec![header]);
        std::iter::from_fn(|| {
            let block = pending.pop()?;
            pending.extend(successors(block).filter(|&next| seen.insert(next)));
            Some(block)
        })
        .all(|block| !function.blocks[block].exit.conts().any(|cont| cont == Cont::Return))
    };
    let mut piles = Vec::new();
    for (from, block) in function.blocks.iter() {
        for (header, args) in block.exit.jumps().iter().filter_map(|jump| Some((jump.to.as_block()?, &jump.args))) {
            let params = function.blocks[header].params.iter().zip(args).filter(|_| header <= from);
            let dead = params.filter(|&(&param, _)| !live[param.index()] && function.vars[param] == Ty::Ptr);
            let piling = dead.filter(|&(&param, &arg)| holds(sources, arg, param, 3) && is_endless(header));
            piles.extend(piling.map(|(&param, _)| Atom::Var(param)));
        }
    }
    piles
}

/// For each block, the arguments of the jumps to it.
fn incoming(function: &Function) -> Vec<SmallVec<[&[Atom]; 2]>> {
    let mut incoming = vec![SmallVec::new(); function.blocks.len()];
    for jump in function.blocks.values().flat_map(|block| block.exit.jumps()).filter(|jump| !jump.args.is_empty()) {
        if let Cont::Block(to) = jump.to {
            incoming[to.index()].push(&jump.args[..]);
        }
    }
    incoming
}
