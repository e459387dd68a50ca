//! Branches, bindings and exceptions.

use super::{Form, Generator};
use crate::code::{Code, code, joined};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] = &[
    (Generator::conditional, 8),
    (Generator::case, 7),
    (Generator::block, 10),
    (Generator::statement_first, 7),
    (Generator::local_cell, 4),
    (Generator::handle, 7),
    (Generator::raise, 2),
    (Generator::lazy_knot, 2),
];

impl Generator {
    fn conditional(&mut self, ty: &Type, size: usize) -> Option<Code> {
        Some(code("(if $ then $ else $)", [self.condition(size / 3), self.expr(ty, size / 2), self.expr(ty, size / 2)]))
    }

    pub(super) fn condition(&mut self, size: usize) -> Code {
        self.expr(&Bool, size.max(2))
    }

    fn case(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let subject = match self.rng.u32(..4) {
            0 => self.any_type().inside(Optional),
            1 => Tuple(vec![self.any_type(), self.any_type()]),
            _ => self.any_type(),
        };
        let scrutinee = self.expr(&subject, size / 3);
        let count = self.rng.usize(1..4);
        let complete = self.chance(95);
        let arms = (0..=count).map(|index| {
            let arm = self.scoped(|g| {
                let pattern = g.pattern(&subject, index < count || !complete);
                code(format!("{pattern} => $"), [g.expr(ty, size / (count + 1))])
            });
            if index < count { code("$ | ", [arm]).shrinking_to("") } else { arm }
        });
        Some(code(format!("(case $ : {subject} of $)"), [scrutinee, joined("", arms.collect(), "", "")]))
    }

    fn block(&mut self, ty: &Type, size: usize) -> Option<Code> {
        Some(
            self.scoped(|g| {
                code("(let $ in $ end)", [g.declaration(size / 2).shrinking_to(""), g.expr(ty, size * 2 / 3)])
            }),
        )
    }

    pub(super) fn statement(&mut self, size: usize) -> Code {
        let store = if self.chance(50) { self.store(&Unit, size) } else { None };
        let statement = store.unwrap_or_else(|| {
            if self.chance(50) {
                return self.expr(&Unit, size);
            }
            let ty = self.any_type();
            code("($ $)", [self.observer(&ty), self.expr(&ty, size)])
        });
        statement.shrinking_to("()")
    }

    fn statement_first(&mut self, ty: &Type, size: usize) -> Option<Code> {
        Some(code("($; $)", [self.statement(size / 2), self.expr(ty, size / 2)]))
    }

    /// A reference that is read after whatever happens to it, also when that ends in an exception.
    fn local_cell(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let (name, initial) = (self.name("r"), self.expr(ty, size / 4));
        let handler = self.pick(&["", " handle e => noteExn e"]);
        self.scoped(|g| {
            g.bind(&name, &ty.inside(Ref));
            let parts = [initial, g.statement(size / 3), g.statement(size / 2)];
            Some(code(format!("(let val {name} : {ty} ref = ref $ in ($; $){handler}; !{name} end)"), parts))
        })
    }

    fn handle(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let body = self.expr(ty, size * 2 / 3);
        let first = self.scoped(|g| code(format!("{} => $", g.pattern(&Exn, true)), [g.expr(ty, size / 3)]));
        let rest = match self.rng.u32(..5) {
            0 => code("", []),
            1 => code(" | e => (noteExn e; raise e)", []),
            _ => code(" | e => (noteExn e; $)", [self.expr(ty, size / 4)]),
        };
        Some(code("($ handle $$)", [body, first, rest.shrinking_to("")]))
    }

    fn raise(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let parts = [self.condition(size / 3), self.expr(&Exn, size / 3), self.expr(ty, size / 2)];
        Some(code("(if $ then raise $ else $)", parts))
    }

    /// Lazy bindings that see each other. They carry no code, which could loop.
    fn lazy_knot(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let is_offered = self.features.lazy && self.features.unportable;
        let tied = Some(self.any_type()).filter(|tied| is_offered && !tied.carries_code())?;
        let (a, b) = (self.name("z"), self.name("z"));
        let both = [(a.as_str(), &tied), (b.as_str(), &tied)];
        let parts = [&tied, &tied, ty].map(|ty| self.expr_with(&both, ty, size / 3));
        Some(code(format!("(let val rec lazy {a} = ($ : {tied}) and lazy {b} = ($ : {tied}) in $ end)"), parts))
    }
}
