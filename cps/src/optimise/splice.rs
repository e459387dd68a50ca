//! Copying one function's body into another.

use super::inlined::note_inlined;
use crate::ir::{Atom, Block, Call, Callee, Cont, Exit, Function, InlinedCalls, Jump, Var};
use cranelift_entity::EntityRef;

/// Where a body is copied to: the continuations that take the place of its own.
#[derive(Clone, Copy)]
pub struct Site {
    pub returns: Option<Cont>,
    pub raises: Cont,
}

impl Site {
    /// For a copy that stands for no call of the source.
    pub fn returning_to(returns: Cont) -> Site {
        Site { returns: Some(returns), raises: Cont::Raise }
    }
}

/// Adds the callee's blocks to the host, and gives its entry.
pub fn splice(host: &mut Function, callee: &Function, site: Site) -> Block {
    let return_to = site.returns.unwrap_or_else(|| Cont::Block(host.new_block(&callee.results)));
    let (first_var, first_block) = (host.vars.len(), host.blocks.len());
    let rename = |var: &mut Var| *var = Var::new(first_var + var.index());
    callee.vars.values().for_each(|&ty| _ = host.vars.push(ty));
    for block in callee.blocks.values() {
        let mut block = block.clone();
        block.defined_mut().for_each(rename);
        block.for_each_atom_mut(|atom| {
            if let Atom::Var(var) = atom {
                rename(var)
            }
        });
        if let Exit::Call(call) = &mut block.exit {
            call.returns.take_if(|cont| *cont == Cont::Return && site.returns.is_none());
        }
        block.exit.for_each_cont_mut(|cont| {
            *cont = match *cont {
                Cont::Return => return_to,
                Cont::Raise => site.raises,
                Cont::Block(block) => Cont::Block(Block::new(first_block + block.index())),
            }
        });
        host.blocks.push(block);
    }
    Block::new(first_block)
}

/// Replaces the direct call that ends the block by the callee's body.
pub fn inline_call(host: &mut Function, block: Block, callee: &Function, inlined: &mut InlinedCalls) {
    let exit = std::mem::take(&mut host.blocks[block].exit);
    let Exit::Call(Call { callee: Callee::Direct { args, .. }, returns, raises, position }) = exit else {
        unreachable!("only a direct call is inlined")
    };
    assert_eq!(args.len(), callee.params().len(), "a call gives its callee's arguments");
    let entry = splice(host, callee, Site { returns, raises });
    note_inlined(host, entry, position, inlined);
    host.blocks[block].exit = Exit::Jump(Jump { to: Cont::Block(entry), args });
}
