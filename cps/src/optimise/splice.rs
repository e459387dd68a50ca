//! Copying one function's body into another.

use super::*;

/// Adds the callee's blocks to the host, with these continuations for its own, and gives its entry.
pub fn splice(host: &mut Function, callee: &Function, returns: Option<Cont>, raises: Cont) -> Block {
    let return_to = returns.unwrap_or_else(|| Cont::Block(host.new_block(&callee.results)));
    let (first_var, first_block) = (host.vars.len(), host.blocks.len());
    let rename = |var: &mut Var| *var = Var::new(first_var + var.index());
    for &ty in callee.vars.values() {
        host.vars.push(ty);
    }
    for block in callee.blocks.values() {
        let mut block = block.clone();
        block.params.iter_mut().chain(block.body.iter_mut().filter_map(|stmt| stmt.result.as_mut())).for_each(rename);
        block.for_each_atom_mut(|atom| {
            if let Atom::Var(var) = atom {
                rename(var)
            }
        });
        if let Exit::Call(call) = &mut block.exit {
            call.returns.take_if(|cont| *cont == Cont::Return && returns.is_none());
        }
        block.exit.for_each_cont_mut(|cont| {
            *cont = match *cont {
                Cont::Return => return_to,
                Cont::Raise => raises,
                Cont::Block(block) => Cont::Block(Block::new(first_block + block.index())),
            }
        });
        host.blocks.push(block);
    }
    Block::new(first_block)
}

/// Replaces the call that ends the block by the callee's body.
pub fn inline_call(host: &mut Function, site: Block, callee: &Function) {
    let Exit::Call(call) = std::mem::take(&mut host.blocks[site].exit) else { unreachable!("the site is a call") };
    let entry = splice(host, callee, call.returns, call.raises);
    host.blocks[site].exit = Exit::Jump(Jump { to: Cont::Block(entry), args: call.args });
}

/// The blocks that end in a direct call, with the calls' targets.
pub fn direct_calls(function: &Function) -> impl Iterator<Item = (Block, Func, &Call)> {
    function.blocks.iter().filter_map(|(site, block)| match &block.exit {
        Exit::Call(call @ Call { callee: Callee::Direct(callee), .. }) => Some((site, *callee, call)),
        _ => None,
    })
}
