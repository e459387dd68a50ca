//! Who mentions each function.

use crate::ir::{Func, Function, Mention, Program, Static};
use cranelift_entity::{EntitySet, SecondaryMap};

#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub calls: usize,
    /// If the function has callers that cannot be seen: the fewest arguments that a closure of it holds.
    pub held: Option<usize>,
}

pub struct Census {
    pub uses: SecondaryMap<Func, Uses>,
    /// The live functions that have a body, each after those that it mentions, except around a cycle.
    pub order: Vec<Func>,
    pub statics: Vec<Static>,
}

/// What each function mentions, until it changes. Every pass takes a census, and most change few functions.
#[derive(Default)]
pub struct Mentions(SecondaryMap<Func, Option<Vec<Mention>>>);

impl Mentions {
    pub fn set(&mut self, id: Func, known: Option<Vec<Mention>>) {
        self.0[id] = known;
    }

    pub fn of(&mut self, program: &Program, id: Func) -> &[Mention] {
        self.0[id].get_or_insert_with(|| mentions_in(&program.functions[id]))
    }
}

pub fn mentions_in(function: &Function) -> Vec<Mention> {
    let mut all = Vec::new();
    function.for_each_mention(|mention| all.push(mention));
    all
}

enum Step {
    Visit(Mention),
    Finish(Func),
}

impl Census {
    pub fn take(program: &Program, mentions: &mut Mentions) -> Census {
        let mut census = Census { uses: SecondaryMap::new(), order: Vec::new(), statics: Vec::new() };
        let (mut seen_functions, mut seen_statics) = (EntitySet::new(), EntitySet::new());
        let mut steps: Vec<Step> = program.roots().map(Step::Visit).collect();
        while let Some(step) = steps.pop() {
            let first_new = steps.len();
            match step {
                Step::Finish(id) => census.order.push(id),
                Step::Visit(Mention::Static(id)) => {
                    if seen_statics.insert(id) {
                        census.statics.push(id);
                        program.statics[id].contents.for_each_mention(|next| steps.push(Step::Visit(next)));
                    }
                }
                Step::Visit(mention @ (Mention::Call(id) | Mention::Value(id, _))) => {
                    let uses = &mut census.uses[id];
                    match mention {
                        Mention::Value(_, held) => uses.held = Some(uses.held.map_or(held, |fewest| fewest.min(held))),
                        _ => uses.calls += 1,
                    }
                    if seen_functions.insert(id) && !program.functions[id].is_imported() {
                        steps.extend(mentions.of(program, id).iter().copied().map(Step::Visit));
                        steps.push(Step::Finish(id));
                    }
                }
            }
            // In the order of the source, so that the top level's constants are found before they are used.
            steps[first_new..].reverse();
        }
        census
    }
}
