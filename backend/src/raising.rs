//! What the code of a program must know so that an exception can tell where it comes from.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use tertium_cps::ir::{Atom, Call, Callee, Control, Func, Function, Position, Program};
use tertium_runtime::abi::site_value;

/// The sites at which exceptions are raised, numbered.
pub struct Sites {
    pub first: u32,
    pub positions: Vec<Position>,
    numbers: FxHashMap<Position, u32>,
}

impl Sites {
    pub fn of(program: &Program, first: u32) -> Sites {
        let mut sites = Sites { first, positions: Vec::new(), numbers: FxHashMap::default() };
        let mut add = |atom: Atom| {
            if let Atom::Site(position) = atom {
                sites.numbers.entry(position).or_insert_with(|| {
                    sites.positions.push(position);
                    first + sites.positions.len() as u32 - 1
                });
            }
        };
        let blocks = program.functions.values().flat_map(|function| function.blocks.values());
        blocks.for_each(|block| block.for_each_atom(&mut add));
        program.statics.values().flat_map(|object| object.contents.atoms()).copied().for_each(add);
        sites
    }

    pub fn value(&self, position: Position) -> i64 {
        site_value(self.numbers[&position])
    }
}

/// The calls that could be tail calls, but are worth a frame in a backtrace and cannot pile frames up.
pub struct KeptFrames {
    /// The functions from which every chain of tail calls is known, and ends.
    finite: EntitySet<Func>,
}

impl KeptFrames {
    pub fn of(program: &Program) -> KeptFrames {
        let mut callers: SecondaryMap<Func, Vec<Func>> = SecondaryMap::new();
        let mut open: SecondaryMap<Func, usize> = SecondaryMap::new();
        let mut ended = Vec::new();
        for (id, function) in program.functions.iter().filter(|(_, function)| !function.is_imported()) {
            for call in function.calls().filter(|call| call.is_tail() && call.callee.control() == Control::Runs) {
                open[id] += 1;
                if let Callee::Direct { function: callee, .. } = call.callee {
                    callers[callee].push(id);
                }
            }
            ended.extend((open[id] == 0).then_some(id));
        }
        let mut finite = EntitySet::new();
        while let Some(id) = ended.pop() {
            finite.insert(id);
            for &caller in &callers[id] {
                open[caller] -= 1;
                ended.extend((open[caller] == 0).then_some(caller));
            }
        }
        KeptFrames { finite }
    }

    /// A function that only raises, like `fun error s = raise Fail s`, must not hide its caller. Nor may the last call
    /// of the top level, which runs once.
    pub fn includes(&self, caller: &Function, call: &Call) -> bool {
        let only_fails = call.returns.is_none() && call.as_direct().is_some_and(|(id, _)| self.finite.contains(id));
        only_fails || caller.is_top_level() && call.position != Position::default()
    }
}
