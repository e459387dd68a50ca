//! Groups of functions that can be changed at once. A function comes later than what it could learn from: the functions
//! before it in the census that it mentions, and the part of the top level that assigns a variable which it reads.

use super::census::{Census, Mentions};
use crate::ir::{Contents, Func, Mention, Program, Static};
use cranelift_entity::SecondaryMap;

/// How far into static objects, and how many of their fields, are searched for closures.
const DEEPEST: u32 = 3;
const WIDEST: usize = 8;

/// The first wave that may follow each function and each variable's assignment.
struct Order<'a> {
    program: &'a Program,
    after_function: SecondaryMap<Func, usize>,
    after_assignment: SecondaryMap<Static, usize>,
}

impl Order<'_> {
    fn after(&self, mention: Mention, depth: u32) -> usize {
        match mention {
            Mention::Call(function) | Mention::Value(function, _) => self.after_function[function],
            Mention::Static(object) => {
                let (contents, mut wave) = (&self.program.statics[object].contents, self.after_assignment[object]);
                if depth < DEEPEST && contents.atoms().len() <= WIDEST {
                    contents.for_each_mention(|inner| wave = wave.max(self.after(inner, depth + 1)));
                }
                wave
            }
        }
    }

    /// The first part of the top level to mention a variable assigns it.
    fn note_assignment(&mut self, mention: Mention, wave: usize) {
        if let Mention::Static(object) = mention
            && let Contents::Record(layout, _) = self.program.statics[object].contents
            && self.program.types.layouts[layout].mutable
            && self.after_assignment[object] == 0
        {
            self.after_assignment[object] = wave + 1;
        }
    }
}

pub fn waves(program: &Program, census: &Census, mentions: &mut Mentions) -> Vec<Vec<Func>> {
    let mut order = Order { program, after_function: SecondaryMap::new(), after_assignment: SecondaryMap::new() };
    let mut waves: Vec<Vec<Func>> = Vec::new();
    for &id in &census.order {
        let mentions = mentions.of(program, id);
        let wave = mentions.iter().map(|&mention| order.after(mention, 0)).max().unwrap_or(0);
        waves.resize_with(waves.len().max(wave + 1), Vec::new);
        waves[wave].push(id);
        order.after_function[id] = wave + 1;
        if program.functions[id].is_top_level() {
            mentions.iter().for_each(|&mention| order.note_assignment(mention, wave));
        }
    }
    waves
}
