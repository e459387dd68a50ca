//! How a block ends: by passing values to a continuation.

use super::atom::{Atom, Atoms};
use super::ids::{Block, Func, Layout, Lazy, Signature};
use super::position::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cont {
    /// The function's own, which takes its results.
    Return,
    /// The function's handler. Like every handler it takes an exception and its site.
    Raise,
    Block(Block),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jump {
    pub to: Cont,
    pub args: Atoms,
}

#[derive(Clone, Debug, Default)]
pub enum Exit {
    Jump(Jump),
    /// Takes the first jump unless the `Int` is 0. `check` says that the first is a failure, and so is rare.
    Branch {
        on: Atom,
        jumps: Box<[Jump; 2]>,
        check: bool,
    },
    /// Takes the jump at the position of the `Int` among the distinct `keys`, or else the one after them.
    Switch {
        on: Atom,
        keys: Vec<i64>,
        jumps: Vec<Jump>,
    },
    Call(Call),
    #[default]
    Unreachable,
}

/// With `Cont::Return` and `Cont::Raise` as its continuations, a tail call.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// `None` if the callee never returns: then it may have any results. A block here or in `raises` takes the
    /// results or the exception as its parameters, and may be the target of other calls and of jumps as well.
    pub returns: Option<Cont>,
    pub raises: Cont,
    pub position: Position,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    Direct {
        function: Func,
        args: Atoms,
    },
    Closure {
        signature: Signature,
        closure: Atom,
        args: Atoms,
    },
    /// Calls the closure with the continuation of this call.
    Capture {
        signature: Signature,
        body: Atom,
    },
    /// Calls the closure, with no argument, in place of the `Capture` that made the continuation.
    Resume {
        signature: Signature,
        continuation: Atom,
        body: Atom,
    },
    /// For a length that has been checked. Pointers start as `Blank`.
    NewArray {
        layout: Layout,
        length: Atom,
    },
    /// Core's `Substitute`, in a value that is in a record of this layout.
    Substitute {
        layout: Layout,
        value: Atom,
        old: Atom,
        new: Atom,
    },

    /// Gives the thunk's value. Only until thunks are expanded, like the next two.
    Force {
        lazy: Lazy,
        thunk: Atom,
        site: Atom,
    },
    /// The body of a thunk has returned. Gives the thunk's outcome, which is the first if the body finishes twice.
    Finish {
        lazy: Lazy,
        thunk: Atom,
        value: Atom,
    },
    /// Likewise, when the body has raised.
    Fail {
        lazy: Lazy,
        failure: Failure,
    },

    /// Calls the code of a waiting thunk. Only after thunks are expanded, like the next two.
    Enter {
        thunk: Atom,
    },
    /// Makes a running thunk remember the exception that leaves it, and gives the site to raise it with.
    RecordFailure(Failure),
    /// Gives the site of the `BlackHole` that forcing a running thunk raises.
    BlackHoleSite {
        thunk: Atom,
        site: Atom,
    },
}

/// An exception that leaves the body of a thunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    pub thunk: Atom,
    pub exception: Atom,
    pub site: Atom,
    pub origin: Atom,
}

impl Cont {
    pub fn as_block(self) -> Option<Block> {
        if let Cont::Block(block) = self { Some(block) } else { None }
    }
}

impl Jump {
    pub fn new(to: Cont, args: impl IntoIterator<Item = Atom>) -> Jump {
        Jump { to, args: args.into_iter().collect() }
    }

    /// With no arguments.
    pub fn to_block(block: Block) -> Jump {
        Jump { to: Cont::Block(block), args: Atoms::new() }
    }
}

impl Call {
    /// Whether nothing of the caller's frame is needed again.
    pub fn is_tail(&self) -> bool {
        matches!(self.returns, None | Some(Cont::Return)) && self.raises == Cont::Raise
    }

    pub fn as_direct(&self) -> Option<(Func, &Atoms)> {
        if let Callee::Direct { function, args } = &self.callee { Some((*function, args)) } else { None }
    }

    pub fn calls(&self, function: Func) -> bool {
        self.as_direct().is_some_and(|(callee, _)| callee == function)
    }
}

/// Defines a visit of a call's operands in the order in which they are passed, shared or mutable.
macro_rules! operands {
    ($name:ident $(, $mutable:tt)?) => {
        #[inline]
        pub fn $name(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Atom)) {
            match self {
                Callee::Direct { args, .. } => args.into_iter().for_each(visit),
                Callee::Closure { closure, args, .. } => {
                    visit(closure);
                    args.into_iter().for_each(visit);
                }
                Callee::Capture { body: only, .. }
                | Callee::NewArray { length: only, .. }
                | Callee::Enter { thunk: only } => visit(only),
                Callee::Resume { continuation: first, body: second, .. }
                | Callee::Force { thunk: first, site: second, .. }
                | Callee::Finish { thunk: first, value: second, .. }
                | Callee::BlackHoleSite { thunk: first, site: second } => [first, second].into_iter().for_each(visit),
                Callee::Substitute { value, old, new, .. } => [value, old, new].into_iter().for_each(visit),
                Callee::Fail { failure, .. } | Callee::RecordFailure(failure) => {
                    let Failure { thunk, exception, site, origin } = failure;
                    [thunk, exception, site, origin].into_iter().for_each(visit)
                }
            }
        }
    };
}

impl Callee {
    operands!(for_each_operand);
    operands!(for_each_operand_mut, mut);

    pub fn operands(&self) -> Atoms {
        let mut operands = Atoms::new();
        self.for_each_operand(|&atom| operands.push(atom));
        operands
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

    /// What a branch or a switch chooses by.
    pub fn tested(&self) -> Option<Atom> {
        if let Exit::Branch { on, .. } | Exit::Switch { on, .. } = self { Some(*on) } else { None }
    }

    /// The jump that a branch or a switch takes on this value.
    pub fn jump_for(&self, value: i64) -> &Jump {
        match self {
            Exit::Switch { keys, jumps, .. } => &jumps[keys.iter().position(|&key| key == value).unwrap_or(keys.len())],
            Exit::Branch { jumps, .. } => &jumps[usize::from(value == 0)],
            _ => unreachable!("only a branch or a switch chooses"),
        }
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

    pub fn goes_to(&self, cont: Cont) -> bool {
        self.conts().any(|other| other == cont)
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
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Atom)) {
        match self {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => visit(*on),
            Exit::Call(call) => call.callee.for_each_operand(|&atom| visit(atom)),
            Exit::Jump(_) | Exit::Unreachable => {}
        }
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.for_each_operand(&mut visit);
        for jump in self.jumps() {
            jump.args.iter().for_each(|&atom| visit(atom));
        }
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Exit::Branch { on, .. } | Exit::Switch { on, .. } => visit(on),
            Exit::Call(call) => call.callee.for_each_operand_mut(&mut visit),
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        for jump in self.jumps_mut() {
            jump.args.iter_mut().for_each(&mut visit);
        }
    }
}
