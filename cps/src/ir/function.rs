//! Functions, their blocks and their statements.

use super::atom::{Atom, Atoms, Vars};
use super::exit::{Call, Cont, Exit};
use super::ids::{Block, Func, Layout, Symbol, Var};
use super::op::Op;
use super::position::Position;
use super::types::{Ty, Tys};
use cranelift_entity::{EntityRef, PrimaryMap};
use tertium_core::Name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Linkage {
    #[default]
    Local,
    /// Later entries may use it, so it keeps its signature and is never dead.
    Export(Symbol),
    /// An earlier entry defines it. An imported function has only its entry block, which is unreachable.
    Import(Symbol),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Ordinary,
    /// A part of the top level: it runs at most once, and is never inlined.
    TopLevel,
    /// The code of the closures or thunks of this layout. Its first parameter is the object itself.
    Entry(Layout),
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub linkage: Linkage,
    pub role: Role,
    pub results: Tys,
    /// The first block is the entry. Its parameters are the function's, and nothing jumps to it.
    pub blocks: PrimaryMap<Block, BlockDef>,
    pub vars: PrimaryMap<Var, Ty>,
}

#[derive(Clone, Debug, Default)]
pub struct BlockDef {
    pub params: Vars,
    pub body: Vec<Stmt>,
    pub exit: Exit,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub result: Option<Var>,
    pub op: Op,
    pub position: Position,
}

impl Stmt {
    /// A statement with no place in the source.
    pub fn defining(result: Var, op: Op) -> Stmt {
        Stmt { result: Some(result), op, position: Position::default() }
    }
}

impl Function {
    /// A function whose entry block has these parameters and is otherwise empty.
    pub fn new(name: impl Into<Name>, params: &[Ty], results: &[Ty]) -> Function {
        let mut function = Function {
            name: name.into(),
            linkage: Linkage::Local,
            role: Role::Ordinary,
            results: results.into(),
            blocks: PrimaryMap::new(),
            vars: PrimaryMap::new(),
        };
        function.new_block(params);
        function
    }

    pub fn params(&self) -> &[Var] {
        &self.blocks[Block::ENTRY].params
    }

    pub fn param_types(&self) -> Tys {
        self.takes(Cont::Block(Block::ENTRY))
    }

    pub fn new_vars(&mut self, types: &[Ty]) -> Vars {
        types.iter().map(|&ty| self.vars.push(ty)).collect()
    }

    pub fn new_block(&mut self, params: &[Ty]) -> Block {
        let params = self.new_vars(params);
        self.blocks.push(BlockDef { params, ..BlockDef::default() })
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.blocks.values().filter_map(|block| block.exit.as_call())
    }

    /// The blocks that end in a direct call, with its target and its arguments.
    pub fn direct_calls(&self) -> impl Iterator<Item = (Block, Func, &Atoms)> {
        self.blocks.iter().filter_map(|(site, block)| {
            let (callee, args) = block.exit.as_call()?.as_direct()?;
            Some((site, callee, args))
        })
    }

    pub fn stmts(&self) -> impl Iterator<Item = &Stmt> {
        self.blocks.values().flat_map(|block| &block.body)
    }

    pub fn is_imported(&self) -> bool {
        matches!(self.linkage, Linkage::Import(_))
    }

    pub fn is_top_level(&self) -> bool {
        self.role == Role::TopLevel
    }

    /// Whether the atom may be a thunk. No constant is one.
    pub fn is_lazy(&self, atom: Atom) -> bool {
        atom.as_var().is_some_and(|var| self.vars[var].is_lazy())
    }

    pub fn is_pointer(&self, atom: Atom) -> bool {
        match atom {
            Atom::Var(var) => self.vars[var].is_pointer(),
            Atom::Int(_) | Atom::Real(_) | Atom::Real32(_) | Atom::Code(_) => false,
            Atom::Immediate(_) | Atom::Static(_) | Atom::Site(_) | Atom::Blank => true,
        }
    }

    /// The types that a continuation takes.
    pub fn takes(&self, cont: Cont) -> Tys {
        match cont {
            Cont::Return => self.results.clone(),
            Cont::Raise => Tys::from_slice(&Ty::RAISED),
            Cont::Block(block) => self.blocks[block].params.iter().map(|&param| self.vars[param]).collect(),
        }
    }

    /// How often each variable is used.
    pub fn use_counts(&self) -> Vec<u32> {
        let mut uses = vec![0; self.vars.len()];
        for block in self.blocks.values() {
            block.for_each_atom(|atom| {
                if let Atom::Var(var) = atom {
                    uses[var.index()] += 1;
                }
            });
        }
        uses
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        self.blocks.values_mut().for_each(|block| block.for_each_atom_mut(&mut visit));
    }
}

impl BlockDef {
    /// The variables that the block defines.
    pub fn defined(&self) -> impl Iterator<Item = Var> + '_ {
        self.params.iter().copied().chain(self.body.iter().filter_map(|stmt| stmt.result))
    }

    pub fn defined_mut(&mut self) -> impl Iterator<Item = &mut Var> {
        self.params.iter_mut().chain(self.body.iter_mut().filter_map(|stmt| stmt.result.as_mut()))
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        for stmt in &self.body {
            stmt.op.for_each_operand(|&atom| visit(atom));
        }
        self.exit.for_each_atom(visit);
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        for stmt in &mut self.body {
            stmt.op.for_each_operand_mut(&mut visit);
        }
        self.exit.for_each_atom_mut(visit);
    }

    pub fn for_each_position_mut(&mut self, mut visit: impl FnMut(&mut Position)) {
        self.body.iter_mut().for_each(|stmt| visit(&mut stmt.position));
        if let Exit::Call(call) = &mut self.exit {
            visit(&mut call.position);
        }
        self.for_each_atom_mut(|atom| {
            if let Atom::Site(position) = atom {
                visit(position)
            }
        });
    }
}
