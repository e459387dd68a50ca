//! Writes a function from its entry onwards.

use super::*;

pub struct Builder {
    pub function: Function,
    pub current: Block,
}

impl Builder {
    pub fn new(name: impl Into<Name>, params: &[Ty], results: Tys) -> Builder {
        Builder { function: Function::new(name.into(), params, results), current: Block::ENTRY }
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

    pub fn op(&mut self, op: Op, args: &[Atom], ty: Ty) -> Atom {
        let result = self.function.vars.push(ty);
        self.function.blocks[self.current].body.push(Stmt { result: Some(result), op, args: args.into() });
        Atom::Var(result)
    }

    pub fn effect(&mut self, op: Op, args: &[Atom]) {
        self.function.blocks[self.current].body.push(Stmt { result: None, op, args: args.into() });
    }

    pub fn load_fields(&mut self, object: Atom, layout: Layout, fields: &[Ty]) -> Atoms {
        (0..).zip(fields).map(|(field, &ty)| self.op(Op::Load(layout, field), &[object], ty)).collect()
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
        self.exit(Exit::Branch { on, jumps: Box::new([jump, Jump::new(Cont::Block(rest), [])]), check });
        self.current = rest;
    }

    /// Ends the block with a branch, and gives the new blocks for true and for false.
    pub fn branch(&mut self, on: Atom) -> (Block, Block) {
        let then = self.block(&[]);
        self.leave_if(on, Jump::new(Cont::Block(then), []), false);
        (then, self.current)
    }

    pub fn call(&mut self, callee: Callee, args: Atoms, returns: Option<Cont>, raises: Cont) {
        self.exit(Exit::Call(Call { callee, args, returns, raises }));
    }

    pub fn tail_call(&mut self, callee: Callee, args: Atoms) {
        self.call(callee, args, Some(Cont::Return), Cont::Raise);
    }

    /// Calls, and goes on with the results.
    pub fn call_for(&mut self, callee: Callee, args: Atoms, results: &[Ty], raises: Cont) -> Atoms {
        let returns = self.block(results);
        self.call(callee, args, Some(Cont::Block(returns)), raises);
        self.enter(returns)
    }
}
