//! Small questions about the IR, and visits of its parts.

use super::*;

impl Block {
    pub const ENTRY: Block = Block(0);
}

impl Atom {
    pub fn as_var(self) -> Option<Var> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }

    pub fn is_constant(self) -> bool {
        self.as_var().is_none()
    }

    /// A value of the type, for a place that is never read.
    pub fn zero(ty: Ty) -> Atom {
        match ty {
            Ty::Int => Atom::Int(0),
            Ty::Real => Atom::Real(0),
            Ty::Real32 => Atom::Real32(0),
            Ty::Ptr => Atom::Immediate(0),
        }
    }
}

impl Cont {
    pub fn as_block(self) -> Option<Block> {
        if let Cont::Block(block) = self { Some(block) } else { None }
    }
}

impl Call {
    /// Whether nothing of the caller's frame is needed again.
    pub fn is_tail(&self) -> bool {
        matches!(self.returns, None | Some(Cont::Return)) && self.raises == Cont::Raise
    }
}

impl Jump {
    pub fn new(to: Cont, args: impl IntoIterator<Item = Atom>) -> Jump {
        Jump { to, args: args.into_iter().collect() }
    }
}

impl LayoutDef {
    pub fn record(name: impl Into<Name>, fields: Tys) -> LayoutDef {
        let name = name.into();
        LayoutDef { name, kind: ObjectKind::Record, tag: 0, fields, mutable: false, product: false, width: Width::I64 }
    }

    pub fn has_identity(&self) -> bool {
        self.mutable || self.kind != ObjectKind::Record
    }
}

impl Program {
    /// Whether a call might return twice.
    pub fn may_reenter(&self) -> bool {
        let mut calls = self.functions.values().flat_map(Function::calls);
        self.world == World::Open || calls.any(|call| call.callee == Callee::Capture)
    }
}

pub fn atoms_of(vars: &[Var]) -> Atoms {
    vars.iter().map(|&var| Atom::Var(var)).collect()
}

impl Function {
    /// A function whose entry block has these parameters and is otherwise empty.
    pub fn new(name: Name, params: &[Ty], results: Tys) -> Function {
        let mut vars = PrimaryMap::new();
        let mut blocks = PrimaryMap::new();
        blocks.push(BlockDef { params: params.iter().map(|&ty| vars.push(ty)).collect(), ..BlockDef::default() });
        Function { name, linkage: Linkage::Local, top_level: false, results, blocks, vars }
    }

    pub fn params(&self) -> &[Var] {
        &self.blocks[Block::ENTRY].params
    }

    pub fn param_types(&self) -> Tys {
        self.params().iter().map(|&param| self.vars[param]).collect()
    }

    pub fn new_block(&mut self, params: &[Ty]) -> Block {
        let params = params.iter().map(|&ty| self.vars.push(ty)).collect();
        self.blocks.push(BlockDef { params, ..BlockDef::default() })
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.blocks.values().filter_map(|block| block.exit.as_call())
    }

    pub fn stmts(&self) -> impl Iterator<Item = &Stmt> {
        self.blocks.values().flat_map(|block| &block.body)
    }

    pub fn is_imported(&self) -> bool {
        matches!(self.linkage, Linkage::Import(_))
    }

    pub fn types_of(&self, atoms: &[Atom]) -> Tys {
        atoms.iter().map(|&atom| self.type_of(atom)).collect()
    }

    pub fn type_of(&self, atom: Atom) -> Ty {
        match atom {
            Atom::Var(var) => self.vars[var],
            Atom::Int(_) | Atom::Code(_) => Ty::Int,
            Atom::Real(_) => Ty::Real,
            Atom::Real32(_) => Ty::Real32,
            Atom::Immediate(_) | Atom::Static(_) => Ty::Ptr,
        }
    }

    /// The types that a continuation takes.
    pub fn takes(&self, cont: Cont) -> Tys {
        match cont {
            Cont::Return => self.results.clone(),
            Cont::Raise => Tys::from_slice(&[Ty::Ptr, Ty::Ptr]),
            Cont::Block(block) => self.blocks[block].params.iter().map(|&param| self.vars[param]).collect(),
        }
    }
}

impl Exit {
    pub fn jumps(&self) -> &[Jump] {
        match self {
            Exit::Jump(jump) => std::slice::from_ref(jump),
            Exit::Branch { jumps, .. } => &jumps[..],
            Exit::Switch { jumps, .. } => jumps,
            Exit::Call(_) | Exit::Unreachable => &[],
        }
    }

    pub fn jumps_mut(&mut self) -> &mut [Jump] {
        match self {
            Exit::Jump(jump) => std::slice::from_mut(jump),
            Exit::Branch { jumps, .. } => &mut jumps[..],
            Exit::Switch { jumps, .. } => jumps,
            Exit::Call(_) | Exit::Unreachable => &mut [],
        }
    }

    /// The jump that a branch or a switch takes on this value.
    pub fn jump_for(&self, value: i64) -> &Jump {
        &self.jumps()[match self {
            Exit::Switch { keys, .. } => keys.iter().position(|&key| key == value).unwrap_or(keys.len()),
            _ => usize::from(value == 0),
        }]
    }

    pub fn as_call(&self) -> Option<&Call> {
        if let Exit::Call(call) = self { Some(call) } else { None }
    }

    /// Every continuation that control may go to, once for each mention.
    pub fn conts(&self) -> impl DoubleEndedIterator<Item = Cont> + '_ {
        // By index, which is quicker than chained iterators, and every pass comes through here.
        let count = self.as_call().map_or(self.jumps().len(), |call| 1 + usize::from(call.returns.is_some()));
        (0..count).map(move |at| match self {
            Exit::Call(call) => call.returns.filter(|_| at == 0).unwrap_or(call.raises),
            _ => self.jumps()[at].to,
        })
    }

    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> + '_ {
        self.conts().filter_map(Cont::as_block)
    }

    pub fn for_each_cont_mut(&mut self, mut visit: impl FnMut(&mut Cont)) {
        match self {
            Exit::Call(call) => call.returns.iter_mut().chain([&mut call.raises]).for_each(visit),
            _ => self.jumps_mut().iter_mut().for_each(|jump| visit(&mut jump.to)),
        }
    }

    /// The atoms that the exit itself reads, apart from those that its jumps pass on.
    pub fn operands(&self) -> &[Atom] {
        match self {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => std::slice::from_ref(on),
            Exit::Call(call) => &call.args,
            Exit::Jump(_) | Exit::Unreachable => &[],
        }
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.operands().iter().for_each(|&atom| visit(atom));
        self.jumps().iter().for_each(|jump| jump.args.iter().for_each(|&atom| visit(atom)));
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => visit(on),
            Exit::Call(call) => call.args.iter_mut().for_each(&mut visit),
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        self.jumps_mut().iter_mut().flat_map(|jump| &mut jump.args).for_each(visit);
    }
}

impl Contents {
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Contents::Record(_, atoms) | Contents::Sequence(_, atoms) | Contents::Closure(_, atoms) => atoms,
            Contents::Bytes(_) | Contents::Imported => &[],
        }
    }

    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Contents::Record(_, atoms) | Contents::Sequence(_, atoms) | Contents::Closure(_, atoms) => atoms,
            Contents::Bytes(_) | Contents::Imported => &mut [],
        }
    }
}

impl BlockDef {
    /// The variables that the block defines.
    pub fn defined(&self) -> impl Iterator<Item = Var> + '_ {
        self.params.iter().copied().chain(self.body.iter().filter_map(|stmt| stmt.result))
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.body.iter().flat_map(|stmt| &stmt.args).copied().for_each(&mut visit);
        self.exit.for_each_atom(visit);
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        self.body.iter_mut().flat_map(|stmt| &mut stmt.args).for_each(&mut visit);
        self.exit.for_each_atom_mut(visit);
    }
}
