//! Writes a function from its entry onwards.

use super::atom::{Atom, Atoms, atoms_of};
use super::exit::{Call, Callee, Cont, Exit, Jump};
use super::function::{Function, Stmt};
use super::ids::{Block, Layout};
use super::op::{Binary, Op, Unary};
use super::position::Position;
use super::types::{Ty, Types};
use tertium_core::Name;

pub struct Builder {
    pub function: Function,
    pub current: Block,
    /// What the next statements and calls get.
    pub position: Position,
}

impl Builder {
    pub fn new(name: impl Into<Name>, params: &[Ty], results: &[Ty]) -> Builder {
        Builder::resume(Function::new(name, params, results))
    }

    /// Goes on with a function that exists, at the end of its entry block.
    pub fn resume(function: Function) -> Builder {
        Builder { function, current: Block::ENTRY, position: Position::default() }
    }

    pub fn params(&self) -> Atoms {
        atoms_of(self.function.params())
    }

    pub fn block(&mut self, params: &[Ty]) -> Block {
        self.function.new_block(params)
    }

    /// Goes on in the block, and gives its parameters.
    pub fn enter(&mut self, block: Block) -> Atoms {
        self.current = block;
        atoms_of(&self.function.blocks[block].params)
    }

    pub fn push(&mut self, stmt: Stmt) {
        self.function.blocks[self.current].body.push(stmt);
    }

    pub fn op(&mut self, op: Op, ty: Ty) -> Atom {
        let result = self.function.vars.push(ty);
        self.push(Stmt { result: Some(result), op, position: self.position });
        Atom::Var(result)
    }

    pub fn effect(&mut self, op: Op) {
        self.push(Stmt { result: None, op, position: self.position });
    }

    /// For the operations that give an `Int`, like the next.
    pub fn unary(&mut self, op: Unary, operand: Atom) -> Atom {
        self.op(Op::Unary { op, operand }, Ty::Int)
    }

    pub fn binary(&mut self, op: Binary, left: Atom, right: Atom) -> Atom {
        self.op(Op::Binary { op, left, right }, Ty::Int)
    }

    pub fn alloc(&mut self, types: &Types, layout: Layout, fields: &[Atom]) -> Atom {
        self.op(Op::Alloc { layout, fields: fields.into() }, types.of_layout(layout))
    }

    pub fn load(&mut self, types: &Types, layout: Layout, index: u32, object: Atom) -> Atom {
        self.op(Op::Load { field: layout.field(index), object }, types.layouts[layout].fields[index as usize])
    }

    pub fn load_fields(&mut self, types: &Types, layout: Layout, object: Atom) -> Atoms {
        (0..types.layouts[layout].fields.len() as u32).map(|index| self.load(types, layout, index, object)).collect()
    }

    pub fn exit(&mut self, exit: Exit) {
        self.function.blocks[self.current].exit = exit;
    }

    pub fn jump(&mut self, to: Cont, args: &[Atom]) {
        self.exit(Exit::Jump(Jump { to, args: args.into() }));
    }

    /// Takes the jump if the condition holds, and otherwise goes on in a new block.
    pub fn leave_if(&mut self, on: Atom, jump: Jump, check: bool) {
        let rest = self.block(&[]);
        self.exit(Exit::Branch { on, jumps: Box::new([jump, Jump::to_block(rest)]), check });
        self.current = rest;
    }

    /// Ends the block with a branch, and gives the new blocks for true and for false. It goes on in the latter.
    pub fn branch(&mut self, on: Atom) -> (Block, Block) {
        let then = self.block(&[]);
        self.leave_if(on, Jump::to_block(then), false);
        (then, self.current)
    }

    pub fn call(&mut self, callee: Callee, returns: Option<Cont>, raises: Cont) {
        self.exit(Exit::Call(Call { callee, returns, raises, position: self.position }));
    }

    pub fn tail_call(&mut self, callee: Callee) {
        self.call(callee, Some(Cont::Return), Cont::Raise);
    }

    /// Calls, and goes on with the results.
    pub fn call_for(&mut self, callee: Callee, results: &[Ty], raises: Cont) -> Atoms {
        let returns = self.block(results);
        self.call(callee, Some(Cont::Block(returns)), raises);
        self.enter(returns)
    }
}
