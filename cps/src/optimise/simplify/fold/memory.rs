//! What is known of mutable memory since the last call or join, and the top-level variables that are constants.

use super::*;

const MOST_REMEMBERED: usize = 16;

/// Each load that would give a known value.
#[derive(Clone, Default)]
pub struct Memory(Vec<(Key, Atom)>);

impl Memory {
    fn add(&mut self, load: Op, address: &[Atom], value: Atom) {
        if self.0.len() == MOST_REMEMBERED {
            self.0.remove(0);
        }
        self.0.extend(Key::of(load, address).map(|key| (key, value)));
    }

    pub fn read(&self, stmt: &Stmt) -> Option<Atom> {
        let wanted = Key::of(stmt.op, &stmt.args)?;
        self.0.iter().find(|&&(key, _)| key == wanted).map(|&(_, value)| value)
    }

    pub fn learn(&mut self, stmt: &Stmt) {
        let Some(result) = stmt.result.map(Atom::Var) else { return };
        match stmt.op {
            Op::Load(..) | Op::LoadElement(..) => self.add(stmt.op, &stmt.args, result),
            Op::Alloc(layout) => {
                (0..).zip(&stmt.args).for_each(|(field, &value)| self.add(Op::Load(layout, field), &[result], value))
            }
            _ => {}
        }
    }

    /// Objects of different layouts never overlap.
    pub fn write(&mut self, stmt: &Stmt) {
        let load = match stmt.op {
            Op::Store(layout, field) => Op::Load(layout, field),
            Op::StoreElement(layout, field) => Op::LoadElement(layout, field),
            _ => return self.0.clear(),
        };
        self.0.retain(|(key, _)| !matches!(key, Key::Result(op, ..) if *op == load));
        let (value, address) = stmt.args.split_last().expect("a store has a value");
        self.add(load, address, *value);
    }
}

impl Folder<'_, '_> {
    /// Moves the assignment of a constant to a top-level variable into its static record.
    pub(super) fn settle_global(&mut self, stmt: &Stmt) -> bool {
        let (Op::Store(layout, field), &[Atom::Static(record), value]) = (stmt.op, &stmt.args[..]) else {
            return false;
        };
        let settles = value.is_constant() && self.program().layouts[layout].kind == ObjectKind::Record;
        if settles {
            self.optimiser.program.statics[record].contents.atoms_mut()[field as usize] = value;
            self.optimiser.settled.insert((record, field));
        }
        settles
    }
}
