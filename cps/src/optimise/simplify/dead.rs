//! Removes the statements and block parameters on which no effect, test or result depends.

use super::*;

/// Where a variable gets its value.
enum Source<'a> {
    Given,
    Stmt(&'a [Atom]),
    /// The arguments of the jumps to its block, and its position.
    Param(&'a [&'a [Atom]], usize),
}

impl Source<'_> {
    fn inputs(&self) -> impl Iterator<Item = Atom> {
        let (args, jumps, at): (&[Atom], &[&[Atom]], usize) = match *self {
            Source::Given => (&[], &[], 0),
            Source::Stmt(args) => (args, &[], 0),
            Source::Param(jumps, at) => (&[], jumps, at),
        };
        args.iter().copied().chain(jumps.iter().map(move |args| args[at]))
    }
}

/// The blocks are in reverse postorder.
pub fn remove_dead_code(program: &Program, function: &mut Function) {
    let incoming = incoming(function);
    let mut sources: Vec<Source> = function.vars.keys().map(|_| Source::Given).collect();
    let mut pending: Vec<Atom> = Vec::new();
    for (id, block) in function.blocks.iter() {
        for (at, &param) in block.params.iter().enumerate() {
            sources[param.index()] = Source::Param(&incoming[id.index()], at);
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
            if let Some(var) = atom.as_var().filter(|var| !std::mem::replace(&mut live[var.index()], true)) {
                pending.extend(sources[var.index()].inputs());
            }
        }
    };
    mark(pending, &mut live);
    mark(piled_up(function, &sources, &live), &mut live);
    drop(sources);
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
    /// How many variables are searched for the one that is piled up.
    const MOST_SEARCHED: usize = 32;
    let holds = |value: Atom, pile: Var| {
        let mut parts = vec![value];
        for at in 0..MOST_SEARCHED {
            let Some(part) = parts.get(at) else { break };
            let inputs = part.as_var().filter(|&var| var != pile).map(|var| sources[var.index()].inputs());
            parts.extend(inputs.into_iter().flatten().filter(|atom| !atom.is_constant()).take(MOST_SEARCHED));
        }
        parts[1..].contains(&Atom::Var(pile))
    };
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
            let piling = dead.filter(|&(&param, &arg)| holds(arg, param) && is_endless(header));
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
