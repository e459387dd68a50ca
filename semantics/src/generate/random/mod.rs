//! Random well-typed programs.
//!
//! A term is grown from its type, by productions that each calculus lists with their weights. Every program scales the
//! weights in its own way, so that some are all handlers and others all arithmetic. Most recursion is bounded, and a
//! variable that is still being defined is mostly used where that is safe: a program that loops or raises at once
//! tests little.

mod data;
mod digest;
mod exn;
mod functions;
mod generator;
mod monadic;
mod numbers;
mod pure;
mod scope;
mod sharing;

use super::types::Type;
use bumpalo::Bump;
use fastrand::Rng;
use generator::{Generator, Production};
use tertium_terms::syntax::Calculus;

/// The program with this index in the sequence of a seed.
pub fn random(calculus: Calculus, seed: u64, index: u64) -> String {
    random_within(calculus, seed, index, usize::MAX)
}

/// As [`random`], but a typed program is grown by about `most_steps` productions at most.
pub fn random_within(calculus: Calculus, seed: u64, index: u64, most_steps: usize) -> String {
    let mut rng = Rng::with_seed(Rng::with_seed(Rng::with_seed(seed).u64(..) ^ index).u64(..));
    let own: &[(u32, Production)] = match calculus {
        Calculus::Pure(strategy) => return format!("calculus {calculus}\n{}\n", pure::program(&mut rng, strategy)),
        Calculus::Exn => exn::PRODUCTIONS,
        Calculus::Need => functions::NEED_PRODUCTIONS,
        Calculus::Monadic => monadic::PRODUCTIONS,
    };
    let tables = [functions::PRODUCTIONS, data::PRODUCTIONS, numbers::PRODUCTIONS, sharing::PRODUCTIONS, own].concat();
    let productions = tables.iter().map(|&(weight, make)| (weight * [0, 1, 1, 2, 4][rng.usize(..5)], make)).collect();
    let mut generator = Generator {
        arena: &Bump::new(),
        daring: [0, 2, 5, 20][rng.usize(..4)],
        rng,
        calculus,
        productions,
        scope: Vec::new(),
        delays: 0,
        names: 0,
        datatypes: Vec::new(),
    };
    let term = generator.program(most_steps);
    format!("calculus {calculus}\n{}{term}\n", generator.declarations())
}

impl<'a> Generator<'a> {
    fn program(&mut self, most_steps: usize) -> String {
        // Compiling is nearly all the cost of a check, so most programs are small and a few are large.
        let most = self.pick(&[12, 12, 12, 12, 18, 18, 18, 30, 30, 90]);
        let size = self.rng.usize(5..most).min(most_steps);
        let ty = if self.chance(70) { Type::Int } else { self.any_type(2) };
        if self.calculus == Calculus::Monadic {
            self.term(Type::M(self.alloc(ty)), size)
        } else if self.chance(50) {
            self.table(ty, size)
        } else {
            self.term(ty, size)
        }
    }

    /// A term of a type that [is inhabited](Self::is_inhabited).
    fn term(&mut self, ty: Type<'a>, size: usize) -> String {
        const ATTEMPTS: usize = 12;
        let total: u32 = self.productions.iter().map(|(weight, _)| weight).sum();
        for _ in 0..if size > 1 && total > 0 { ATTEMPTS } else { 0 } {
            let mut ticket = self.rng.u32(..total);
            let winner = self.productions.iter().find(|(weight, _)| {
                let wins = ticket < *weight;
                ticket = ticket.saturating_sub(*weight);
                wins
            });
            if let Some(term) = winner.copied().and_then(|(_, make)| make(self, ty, size - 1)) {
                return term;
            }
        }
        self.leaf(ty)
    }

    /// A term that is not run where it stands.
    fn delayed(&mut self, ty: Type<'a>, size: usize) -> String {
        self.delays += 1;
        let term = self.term(ty, size);
        self.delays -= 1;
        term
    }

    fn leaf(&mut self, ty: Type<'a>) -> String {
        if self.chance(80)
            && let Some(variable) = self.variable(ty)
        {
            return if ty == Type::Int { self.mixed(variable) } else { variable };
        }
        if self.chance(50)
            && let Some(term) = self.use_variable(ty, 0)
        {
            return term;
        }
        let introduced = match ty {
            Type::Int => Some(self.literal()),
            Type::Bool => Some(self.rng.bool().to_string()),
            Type::Unit => Some("()".into()),
            Type::Fun(..) => self.lambda(ty, 0),
            Type::Pair(..) | Type::Data(..) => self.construct(ty, 0),
            Type::Lazy(_) => self.lazy(ty, 0),
            Type::M(_) => self.ret(ty, 0).or_else(|| self.allocate(ty, 0)).or_else(|| Some("fail".into())),
            Type::Exn => self.use_variable(ty, 0).or_else(|| Some("•".into())),
            Type::Var(_) | Type::R(_) | Type::K(_) => None,
        };
        introduced.or_else(|| self.variable(ty)).expect("the type is inhabited")
    }

    /// An inhabited type, often one that something in scope has.
    fn any_type(&mut self, depth: usize) -> Type<'a> {
        if self.chance(25)
            && let Some(entry) = self.recent(|entry| entry.generic.is_none())
            && self.is_inhabited(entry.ty)
        {
            return entry.ty;
        }
        let part = |this: &mut Self| this.arena.alloc(this.any_type(depth - 1)) as &Type;
        match (self.rng.usize(..if depth == 0 { 8 } else { 22 }), self.calculus) {
            (0..=5, _) => Type::Int,
            (6, _) => Type::Bool,
            (7, _) => [Type::Unit, Type::Int, Type::Int][self.rng.usize(..3)],
            (8..=11, _) => Type::Fun(part(self), part(self)),
            (12..=13, _) => Type::Pair(part(self), part(self)),
            (14..=16, Calculus::Exn) => Type::Lazy(part(self)),
            (14..=16, Calculus::Monadic) => Type::M(part(self)),
            (17, Calculus::Exn) if self.recent(|entry| matches!(entry.ty, Type::Fun(_, Type::Exn))).is_some() => {
                Type::Exn
            }
            _ => {
                let argument = *part(self);
                self.any_datatype(argument)
            }
        }
    }

    fn alloc(&self, ty: Type<'a>) -> &'a Type<'a> {
        self.arena.alloc(ty)
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn dares(&mut self) -> bool {
        self.chance(self.daring)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    /// Shares out a size.
    fn split<const N: usize>(&mut self, size: usize) -> [usize; N] {
        let shares = [(); N].map(|()| self.rng.usize(1..8));
        let total: usize = shares.iter().sum();
        shares.map(|share| (size * share).div_ceil(total))
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }
}
