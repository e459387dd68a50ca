//! Which functions and static objects a program can reach.

use super::*;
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

impl Stmt {
    /// The function that a closure or thunk will call, and the position among the arguments of those that it holds.
    pub(crate) fn partial_call(&self) -> Option<(Func, usize)> {
        match self.op {
            Op::Closure(function) => Some((function, 0)),
            Op::Thunk(function) => Some((function, 1)),
            _ => None,
        }
    }
}

impl Function {
    pub(crate) fn for_each_mention(&self, mut visit: impl FnMut(Mention)) {
        for block in self.blocks.values() {
            block.for_each_atom(|atom| Mention::of(atom).into_iter().for_each(&mut visit));
            for stmt in &block.body {
                if let Some((function, first)) = stmt.partial_call() {
                    visit(Mention::Value(function, stmt.args.len() - first));
                }
            }
            if let Exit::Call(Call { callee: Callee::Direct(function), .. }) = block.exit {
                visit(Mention::Call(function));
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Reachable {
    pub functions: EntitySet<Func>,
    pub statics: EntitySet<Static>,
}

impl Program {
    pub(crate) fn reachable(&self) -> Reachable {
        self.reachable_by(|_| {})
    }

    /// Also shows `visit` every mention in what is reached. A root counts as a value.
    pub(crate) fn reachable_by(&self, mut visit: impl FnMut(Mention)) -> Reachable {
        let exported = |linkage| matches!(linkage, Linkage::Export(_));
        let functions = self.functions.iter().filter(|(_, function)| exported(function.linkage)).map(|(id, _)| id);
        let mut pending: Vec<Mention> = functions.chain(self.main).map(|id| Mention::Value(id, 0)).collect();
        pending.extend(
            self.statics.iter().filter(|(_, object)| exported(object.linkage)).map(|(id, _)| Mention::Static(id)),
        );
        pending.extend(self.black_hole.and_then(Mention::of));
        let mut live = Reachable::default();
        while let Some(mention) = pending.pop() {
            visit(mention);
            match mention {
                Mention::Call(function) | Mention::Value(function, _) => {
                    if live.functions.insert(function) {
                        self.functions[function].for_each_mention(|next| pending.push(next));
                    }
                }
                Mention::Static(object) => {
                    if live.statics.insert(object) {
                        let contents = &self.statics[object].contents;
                        pending.extend(contents.atoms().iter().copied().filter_map(Mention::of));
                        if let Contents::Closure(function, captured) = contents {
                            pending.push(Mention::Value(*function, captured.len()));
                        }
                    }
                }
            }
        }
        live
    }
}
