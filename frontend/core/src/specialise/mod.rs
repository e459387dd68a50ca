//! Turns polymorphic Core into monomorphic Core, and drops the declarations that nothing needs.
//!
//! A declaration that may be unused or used at several types is a *template*. Its scope is copied first, which
//! collects the instances wanted; they are then copied in its place. So a list of declarations is walked backwards.

mod copy;
mod equality;
mod events;
mod hashing;
mod limits;
mod reentry;
mod template;

use crate::diagnostic::Diagnostic;
use crate::{Context, TopDec, Unit};
use copy::Copier;
use equality::Equalities;
use events::Lookout;
use template::{Scope, is_inert, is_polymorphic};

/// Specialises a whole program, or the entries of a REPL one after another.
pub struct Specialiser {
    whole_program: bool,
    /// Every top-level declaration so far. The first templates are theirs, in the same order.
    top_level: Vec<TopDec>,
    scope: Scope,
    equalities: Equalities,
    lookout: Option<Lookout>,
}

impl Specialiser {
    /// For a program of one unit.
    pub fn whole_program() -> Self {
        Self { whole_program: true, ..Self::incremental() }
    }

    /// For units that use the variables of earlier ones. An instance is emitted in the first unit that needs it.
    pub fn incremental() -> Self {
        Self {
            whole_program: false,
            top_level: Vec::new(),
            scope: Scope::default(),
            equalities: Equalities::default(),
            lookout: None,
        }
    }

    /// After an error, later units go on as if this one had not been given.
    pub fn specialise(&mut self, cx: &mut Context, unit: Unit) -> Result<Unit, Diagnostic> {
        let first = self.top_level.len();
        self.top_level.extend(unit.decs);
        let mut copier = Copier::new(cx, &mut self.scope, &mut self.equalities, self.top_level.len());
        self.top_level[first..].iter().for_each(|top| _ = copier.declare_template(&top.dec));
        for (index, top) in self.top_level.iter().enumerate().skip(first) {
            let optional = top.on_demand || is_polymorphic(&top.dec) || self.whole_program && is_inert(&top.dec);
            if !optional {
                copier.instance(index, Vec::new(), 0);
            }
        }
        let on_uncaught = unit.on_uncaught.map(|report| copier.expr(&report));
        let mut decs = Vec::new();
        while let Some(index) = copier.wanted_at_top.pop_last() {
            let top = &self.top_level[index];
            let on_demand = top.on_demand || index < first;
            decs.extend(copier.copy_instances(index, &top.dec).into_iter().map(|dec| TopDec { dec, on_demand }));
        }
        copier.finish()?;
        let equalities = self.equalities.define(cx).into_iter().map(|dec| TopDec { dec, on_demand: true });
        let mut unit = Unit { decs: equalities.chain(decs.into_iter().rev()).collect(), on_uncaught };
        reentry::decide(&mut unit, self.whole_program);
        hashing::define(cx, &self.equalities, &mut unit);
        events::watch(cx, &mut self.lookout, &mut unit);
        Ok(unit)
    }
}
