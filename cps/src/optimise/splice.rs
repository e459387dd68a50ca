//! Copying one function's body into another.

use crate::ir::{Atom, Block, Call, Callee, Cont, Exit, Function, Inlined, Jump, Position, Var};
use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::PackedOption;

/// A copy remembers so many of the calls that its code was already inlined at. That keeps a long chain of wrappers
/// from taking quadratic time.
const MOST_FRAMES: usize = 24;

/// Where a body is copied to: the continuations that take the place of its own, and the position of the call.
#[derive(Clone, Copy)]
pub struct Site {
    pub returns: Option<Cont>,
    pub raises: Cont,
    pub position: Position,
}

impl Site {
    /// For a copy that stands for no call of the source.
    pub fn returning_to(returns: Cont) -> Site {
        Site { returns: Some(returns), raises: Cont::Raise, position: Position::default() }
    }
}

/// Adds the callee's blocks to the host, and gives its entry.
pub fn splice(host: &mut Function, callee: &Function, site: Site) -> Block {
    let return_to = site.returns.unwrap_or_else(|| Cont::Block(host.new_block(&callee.results)));
    let (first_var, first_block) = (host.vars.len(), host.blocks.len());
    let rename = |var: &mut Var| *var = Var::new(first_var + var.index());
    callee.vars.values().for_each(|&ty| _ = host.vars.push(ty));
    let mut frames = Frames::new(host, callee, site.position);
    for block in callee.blocks.values() {
        let mut block = block.clone();
        block.defined_mut().for_each(rename);
        block.for_each_atom_mut(|atom| {
            if let Atom::Var(var) = atom {
                rename(var)
            }
        });
        block.for_each_position_mut(|position| {
            position.inlined_at = frames.copy(host, position.inlined_at, MOST_FRAMES)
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
pub fn inline_call(host: &mut Function, block: Block, callee: &Function) {
    let exit = std::mem::take(&mut host.blocks[block].exit);
    let Exit::Call(Call { callee: Callee::Direct { args, .. }, returns, raises, position }) = exit else {
        unreachable!("only a direct call is inlined")
    };
    assert_eq!(args.len(), callee.params().len(), "a call gives its callee's arguments");
    let entry = splice(host, callee, Site { returns, raises, position });
    host.blocks[block].exit = Exit::Jump(Jump { to: Cont::Block(entry), args });
}

/// The callee's inlined calls, which are copied to the host as its code turns out to need them.
struct Frames<'a> {
    callee: &'a Function,
    /// What the callee's own code is now inlined at.
    outermost: PackedOption<Inlined>,
    copies: Vec<PackedOption<Inlined>>,
}

impl<'a> Frames<'a> {
    fn new(host: &mut Function, callee: &'a Function, call: Position) -> Self {
        let outermost = if call.place.is_some() { host.inlined.push(call).into() } else { call.inlined_at };
        Frames { callee, outermost, copies: vec![PackedOption::default(); callee.inlined.len()] }
    }

    fn copy(&mut self, host: &mut Function, frame: PackedOption<Inlined>, most: usize) -> PackedOption<Inlined> {
        let Some(frame) = frame.expand().filter(|_| most > 0) else { return self.outermost };
        if self.copies[frame.index()].is_none() {
            let call = self.callee.inlined[frame];
            let inlined_at = self.copy(host, call.inlined_at, most - 1);
            self.copies[frame.index()] = host.inlined.push(Position { inlined_at, ..call }).into();
        }
        self.copies[frame.index()]
    }
}
