//! Which functions and static objects a program can reach.

use super::atom::Atom;
use super::function::{Function, Linkage};
use super::ids::{Func, Static};
use super::op::Op;
use super::program::{Contents, Program};
use cranelift_entity::EntitySet;

/// How code or data mentions a function or a static object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mention {
    Call(Func),
    /// As a closure or thunk that holds this many of its arguments, or as an address.
    Value(Func, usize),
    Static(Static),
}

impl Mention {
    fn of(atom: Atom) -> Option<Mention> {
        match atom {
            Atom::Static(object) => Some(Mention::Static(object)),
            Atom::Code(function) => Some(Mention::Value(function, 0)),
            _ => None,
        }
    }
}

impl Function {
    pub(crate) fn for_each_mention(&self, mut visit: impl FnMut(Mention)) {
        for block in self.blocks.values() {
            block.for_each_atom(|atom| Mention::of(atom).into_iter().for_each(&mut visit));
            for stmt in &block.body {
                if let Some((function, held)) = stmt.op.partial_call() {
                    visit(Mention::Value(function, held.len()));
                }
                if let Op::Thunk { origin, .. } = stmt.op {
                    visit(Mention::Static(origin));
                }
            }
            if let Some((function, _)) = block.exit.as_call().and_then(|call| call.as_direct()) {
                visit(Mention::Call(function));
            }
        }
    }
}

impl Contents {
    pub(crate) fn for_each_mention(&self, mut visit: impl FnMut(Mention)) {
        self.atoms().iter().copied().filter_map(Mention::of).for_each(&mut visit);
        if let Contents::Closure(_, function, held) = self {
            visit(Mention::Value(*function, held.len()));
        }
    }
}

#[derive(Default)]
pub(crate) struct Reachable {
    pub functions: EntitySet<Func>,
    pub statics: EntitySet<Static>,
}

impl Program {
    /// What is used from outside.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Mention> {
        let exported = |linkage| matches!(linkage, Linkage::Export(_));
        let functions = self.functions.keys().filter(move |&id| exported(self.functions[id].linkage)).chain(self.main);
        let statics = self.statics.keys().filter(move |&id| exported(self.statics[id].linkage));
        let statics = statics.map(Mention::Static).chain(self.black_hole.and_then(Mention::of));
        statics.chain(functions.map(|id| Mention::Value(id, 0)))
    }

    pub(crate) fn reachable(&self) -> Reachable {
        let mut pending: Vec<Mention> = self.roots().collect();
        let mut live = Reachable::default();
        while let Some(mention) = pending.pop() {
            match mention {
                Mention::Call(id) | Mention::Value(id, _) if live.functions.insert(id) => {
                    self.functions[id].for_each_mention(|next| pending.push(next))
                }
                Mention::Static(id) if live.statics.insert(id) => {
                    self.statics[id].contents.for_each_mention(|next| pending.push(next))
                }
                _ => {}
            }
        }
        live
    }
}
