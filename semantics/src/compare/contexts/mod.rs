//! Well-typed contexts, as the text of the `M` in `let it = □ in M`.
//!
//! A context is grown from the type that it is to have, by moves. Most take a variable apart and name what comes of it,
//! and the weights favour the variables that nothing has looked at yet. So it heads for what the terms compute.

mod computations;
mod values;
mod variables;

use super::choices::{Choices, Odometer};
use super::world::{Type, World};
use fastrand::Rng;
use tertium_terms::syntax::Calculus;

/// A context with more moves than this is given up.
const MOST_MOVES: usize = 600;

/// Makes a term of a type, with the size that is left. It is an atom or in parentheses.
type Make<'a> = fn(&mut Builder<'a>, &Type, usize) -> Option<String>;

enum Move<'a> {
    Variable(usize),
    /// What the type calls for, which is no step.
    Introduce,
    Eliminate(usize),
    /// A step that has no parts.
    Leaf(Make<'a>),
    /// A step that takes nothing apart.
    Detour(Make<'a>),
}

struct Variable {
    name: String,
    ty: Type,
    uses: usize,
    /// It came from the terms, and so is worth a look.
    is_news: bool,
}

struct Builder<'a> {
    world: &'a World,
    choices: &'a mut Choices,
    /// `it` is the first.
    scope: Vec<Variable>,
    /// The datatypes whose constructors are around this point.
    constructing: Vec<usize>,
    names: usize,
    moves: usize,
}

/// The name that the hole is bound to.
pub fn hole_name(world: &World) -> String {
    unreserved("it".into(), world)
}

fn unreserved(mut name: String, world: &World) -> String {
    while world.is_constructor(&name) {
        name.push('\'');
    }
    name
}

/// The contexts from the smallest on. It is `None` for each sequence of choices that leads to no context.
pub fn enumerated(world: &World) -> impl Iterator<Item = Option<String>> {
    let (mut choices, mut size) = (Choices::Enumerated(Odometer::default()), 0);
    let larger = std::iter::repeat_with(move || {
        let context = build(world, &mut choices, size).filter(|context| *context != hole_name(world));
        if let Choices::Enumerated(odometer) = &mut choices {
            size += usize::from(!odometer.advance());
        }
        context
    });
    std::iter::once(Some(hole_name(world))).chain(larger)
}

/// The context with this index in the sequence of a seed.
pub fn random(world: &World, seed: u64, index: u64) -> String {
    const ATTEMPTS: usize = 20;
    let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(!index).u64(..));
    let mut attempt = || build(world, &mut Choices::Random(rng.fork()), rng.usize(2..14));
    (0..ATTEMPTS).find_map(|_| attempt()).unwrap_or_else(|| hole_name(world))
}

fn build(world: &World, choices: &mut Choices, size: usize) -> Option<String> {
    let hole = Variable { name: hole_name(world), ty: world.subject.clone(), uses: 0, is_news: true };
    let mut builder = Builder { world, choices, scope: vec![hole], constructing: Vec::new(), names: 0, moves: 0 };
    let weight = |ty: &Type| match ty {
        Type::Int => 24,
        Type::Bool | Type::Pair(..) | Type::Data(..) => 8,
        _ => 1,
    };
    let printed = builder.choices.pick(world.results.iter().map(|ty| (weight(ty), ty.clone())))?;
    let text = match world.calculus {
        Calculus::Monadic => builder.monadic_program(printed, size),
        _ => builder.term(&printed, size),
    };
    text.filter(|_| builder.has_used_hole())
}

impl<'a> Builder<'a> {
    fn term(&mut self, ty: &Type, size: usize) -> Option<String> {
        self.moves += 1;
        if self.moves > MOST_MOVES {
            return None;
        }
        let mut moves = Vec::new();
        if self.choices.may_end(size, 0) {
            let fitting = self.scope.iter().enumerate().rev().filter(|(_, variable)| variable.ty == *ty);
            moves.extend(fitting.map(|(index, it)| (if it.is_unseen() { 40 } else { 5 }, Move::Variable(index))));
        }
        moves.push((self.weight_of_introduction(ty, size), Move::Introduce));
        if self.choices.may_end(size, 1) {
            moves.extend(self.leaves(ty).into_iter().map(|(weight, make)| (weight, Move::Leaf(make))));
        }
        if size > 0 {
            let indices = (0..self.scope.len()).rev();
            moves.extend(indices.map(|index| (self.weight_of_elimination(index, ty), Move::Eliminate(index))));
        }
        let after_detour = self.choices.after_detour(size);
        if after_detour.is_some() {
            let steps = self.value_steps(ty).into_iter().chain(self.computation_steps(ty));
            moves.extend(steps.map(|(weight, make)| (weight, Move::Detour(make))));
        }
        match self.choices.pick(moves)? {
            Move::Variable(index) => Some(self.mention(index)),
            Move::Introduce => self.introduce(ty, size),
            Move::Eliminate(index) => self.eliminate(index, ty, size - 1),
            Move::Leaf(make) => make(self, ty, 0),
            Move::Detour(make) => make(self, ty, after_detour?),
        }
    }

    /// A term on the side, which takes its share of the size.
    fn aside(&mut self, ty: &Type, size: &mut usize) -> Option<String> {
        let share = self.choices.aside(size);
        self.term(ty, share)
    }

    /// Two terms of one type, of which the first is the more important.
    fn both(&mut self, ty: &Type, mut size: usize) -> Option<(String, String)> {
        let share = self.choices.aside(&mut size);
        Some((self.term(ty, size)?, self.term(ty, share)?))
    }

    fn mention(&mut self, index: usize) -> String {
        self.scope[index].uses += 1;
        self.scope[index].name.clone()
    }

    fn has_used_hole(&self) -> bool {
        self.scope[0].uses > 0
    }

    fn has_variable(&self, ty: &Type) -> bool {
        self.scope.iter().any(|variable| variable.ty == *ty)
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        unreserved(format!("{stem}{}", self.names), self.world)
    }

    /// Builds in the scope of a new variable, and gives that back too.
    fn with_variable<T>(
        &mut self,
        ty: &Type,
        is_news: bool,
        build: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<(Variable, T)> {
        self.declare(ty, is_news);
        let built = build(self)?;
        Some((self.scope.pop()?, built))
    }

    fn declare(&mut self, ty: &Type, is_news: bool) -> String {
        let name = self.name(match ty {
            Type::Function(_, to) if **to == Type::Exn => "y",
            Type::Function(..) => "f",
            Type::Lazy(_) => "t",
            Type::M(_) => "m",
            Type::R(_) => "r",
            Type::K(_) => "k",
            _ => "x",
        });
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), uses: 0, is_news });
        name
    }

    /// The name of a variable that is worth a look, and a term in its scope.
    fn observing(&mut self, observed: &Type, ty: &Type, size: usize) -> Option<(String, String)> {
        let (variable, term) = self.with_variable(observed, true, |this| this.term(ty, size))?;
        Some((variable.name, term))
    }

    /// A type for something that the context makes for its own use.
    fn some_type(&mut self) -> Option<Type> {
        let weight = |ty: &Type| if *ty == Type::Int { 2 * self.world.components.len() as u32 } else { 1 };
        self.choices.pick(self.world.components.iter().map(|ty| (weight(ty), ty.clone())))
    }

    /// The weight of a step that makes a tool, such as a handler. That is of most use if the terms can be given it.
    fn weight_of_tool(&self, is_called_for: bool, is_first: bool) -> u32 {
        match (self.has_used_hole(), is_called_for, is_first) {
            (false, true, _) => 120,
            (false, _, true) => 25,
            _ => 4,
        }
    }
}

impl Variable {
    fn is_unseen(&self) -> bool {
        self.is_news && self.uses == 0
    }
}
